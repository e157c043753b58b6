/** Routes, as Graphviz gives them: the control points of joined cubic curves, then the arrow's tip. */

/** @typedef {import("../base/types.js").Point} Point */
/** @typedef {{centre: Point, size: Point}} Box */

const ARROW = 10;
const SAMPLES = 12;

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/**
 * @param {Point} a
 * @param {Point} b
 * @param {number} t
 * @returns {Point}
 */
export function between(a, b, t) {
  return [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export function distance(a, b) {
  return Math.hypot(b[0] - a[0], b[1] - a[1]);
}

/**
 * The straight route from the rim of one box to the rim of another.
 * @param {Box} from
 * @param {Box} to
 * @param {number} most The share of the way that may lie within either.
 * @returns {Point[]}
 */
export function straight(from, to, most = 0.5, arrow = ARROW) {
  const inside = (/** @type {Box} */ box) =>
    Math.min(most, ...[0, 1].map((k) => box.size[k] / 2 / (Math.abs(to.centre[k] - from.centre[k]) || 1e-9)));
  const start = between(from.centre, to.centre, inside(from));
  const tip = between(to.centre, from.centre, inside(to));
  const end = between(tip, start, Math.min(1, arrow / distance(start, tip)));
  return [start, start, end, end, tip];
}

/**
 * A route that was planned for other boxes, from the rim of one of these to the rim of the other.
 * @param {Point[]} route
 * @param {Box} from
 * @param {Box} to
 * @returns {Point[]}
 */
export function refitted(route, from, to) {
  const at = track(route);
  const isIn = (/** @type {Point} */ point, /** @type {Box} */ { centre, size }) =>
    [0, 1].every((k) => Math.abs(point[k] - centre[k]) < size[k] / 2 + ARROW + 2);
  const way = Array.from({ length: 7 }, (_, k) => at((k + 1) / 8)).filter(
    (point) => !isIn(point, from) && !isIn(point, to),
  );
  if (way.length < 2) return straight(from, to);
  const [start] = straight(from, { centre: way[0], size: [0, 0] }, 1);
  const [, , , base, tip] = straight({ centre: way[way.length - 1], size: [0, 0] }, to, 1);
  // A curve that takes the points as its guides, and passes through the middles between them.
  const stops = [start, ...way.slice(1).map((point, k) => between(way[k], point, 0.5)), base];
  const curves = way.flatMap((guide, k) => [
    between(stops[k], guide, 2 / 3),
    between(stops[k + 1], guide, 2 / 3),
    stops[k + 1],
  ]);
  return [start, ...curves, tip];
}

/**
 * SVG path data for the line, which stops at the arrow's base.
 * @param {Point[]} route
 */
export function linePath(route) {
  return `M${route[0]}C${route.slice(1, -1).join(" ")}`;
}

/**
 * SVG path data for the arrow's head.
 * @param {Point[]} route
 * @param {number} width
 */
export function headPath(route, width) {
  const [base, tip] = route.slice(-2);
  const across = width / 2 / (distance(base, tip) || 1);
  const [x, y] = [(base[1] - tip[1]) * across, (tip[0] - base[0]) * across];
  return `M${tip}L${base[0] + x},${base[1] + y}L${base[0] - x},${base[1] - y}Z`;
}

/**
 * A function from a share of the route's length to the point there.
 * @param {Point[]} route
 * @returns {(share: number) => Point}
 */
export function track(route) {
  const points = [route[0]];
  for (let k = 0; k + 4 < route.length; k += 3) {
    for (let n = 1; n <= SAMPLES; n++) points.push(onCurve(route.slice(k, k + 4), n / SAMPLES));
  }
  points.push(route[route.length - 1]);
  let length = 0;
  const reached = points.map((point, k) => {
    length += k ? distance(points[k - 1], point) : 0;
    return length;
  });
  return (share) => {
    const goal = clamp(share, 0, 1) * length;
    const k = Math.max(
      1,
      reached.findIndex((far) => far >= goal),
    );
    return between(points[k - 1], points[k], (goal - reached[k - 1]) / (reached[k] - reached[k - 1] || 1));
  };
}

/**
 * De Casteljau's construction.
 * @param {Point[]} controls
 * @param {number} t
 * @returns {Point}
 */
function onCurve(controls, t) {
  if (controls.length === 1) return controls[0];
  const fewer = controls.slice(1).map((point, k) => between(controls[k], point, t));
  return onCurve(fewer, t);
}

/**
 * The smallest box around some points.
 * @param {Point[]} points
 * @returns {Box}
 */
export function around(points) {
  const low = points.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])]);
  const high = points.reduce((a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])]);
  return { centre: between(low, high, 0.5), size: [high[0] - low[0], high[1] - low[1]] };
}

/**
 * @param {Box} box
 * @returns {Point[]}
 */
export function corners({ centre, size }) {
  return [-0.5, 0.5].map((side) => [centre[0] + side * size[0], centre[1] + side * size[1]]);
}
