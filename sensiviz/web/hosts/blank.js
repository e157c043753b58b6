/** A page with nothing of its own, for the sake of the messages that `mount` shows. */

export default class Blank {
  update() {}
  destroy() {}
}
