/** The messages between Python and the browser. Cards are named by their place in `Scene.cards`. */

/** @typedef {[number, number]} Point */

/** @typedef {"chance" | "decision" | "utility"} Role */

/**
 * A utility travels as a node of two states. The first one's probability is how far up this scale it is.
 * @typedef {[least: number, span: number]} Scale
 */

/**
 * The expected `utility`, and for each decision that of taking each option now, if they can be compared.
 * @typedef {object} Choices
 * @property {number} utility
 * @property {number} tolerance Closer values are a tie.
 * @property {{name: string, label: string, titles: string[], values: number[] | null, taken: number | null}[]} decisions
 */

/**
 * @typedef {object} CardPlan
 * @property {string} name
 * @property {string} label
 * @property {string} description
 * @property {string[]} states
 * @property {string[]} titles The states as people read them.
 * @property {Role} [role]
 * @property {Scale | null} [scale]
 * @property {Point} centre
 * @property {Point} size
 * @property {number} hidden How many of its neighbours are not in the scene.
 */

/**
 * @typedef {object} Scene
 * @property {string} id
 * @property {string | null} centre The node whose neighbourhood this is; null for the whole network.
 * @property {CardPlan[]} cards
 * @property {{from: number, to: number, route: Point[]}[]} arcs
 */

/**
 * @typedef {object} About
 * @property {string} name
 * @property {string} size
 * @property {string} description
 * @property {string} source
 * @property {string[]} notices
 * @property {string} caution To be said at an intervention.
 * @property {[string, string][]} index Every node's name and label.
 * @property {boolean} drawable Whether it can be drawn whole at all.
 */

/**
 * A node in a `Spread`, with the evidence on it that `was` and is `now`.
 * @typedef {object} Moved
 * @property {string} name
 * @property {string} label
 * @property {string[]} states As people read them.
 * @property {Role} role
 * @property {Scale | null} scale
 * @property {number[]} before
 * @property {number[]} after
 * @property {Pick<Finding, "kind" | "states"> | null} was
 * @property {Pick<Finding, "kind" | "states"> | null} now
 * @property {boolean} edited Whether its table changed.
 * @property {number[] | null} together The part of its change that is the joint effect of its routes.
 */

/**
 * What one arrow brought to one of its ends. See analysis/flows/waves.py, and analysis/spread.py for the last two.
 * @typedef {object} Flow
 * @property {number} from
 * @property {number} to
 * @property {boolean} along Whether it runs the way that its arrow points.
 * @property {number[]} change All zero if it only carries news through a node that does not move.
 * @property {number} wave
 * @property {number | null} previous The flow whose news it chiefly passes on.
 * @property {{source: number, matrix: number[][]} | null} product
 * @property {{brought: number[], support: number[], rival_support: number[]} | null} rivalry
 */

/** @typedef {{labels: string[], count: number}} Some The first few labels of `count`. */
/** @typedef {Some & {kind: "observed" | "effect" | "forced" | "edited"}} Blockers */

/**
 * The last change. Here a number names one of its `nodes`, which begin with the cards, in their order.
 * @typedef {object} Spread
 * @property {Moved[]} nodes
 * @property {number} told So many nodes come with every flow into them. The rest only lie on the way.
 * @property {number[]} sources Where evidence or a table changed.
 * @property {number[]} movers Of the other nodes that are told, those that moved, largest change first.
 * @property {Mover[]} elsewhere The movers that are not among those that it tells of.
 * @property {Flow[] | null} flows By wave. Null on a large network, until a trace is asked for.
 * @property {[number, Blockers[]][]} separated Each d-separated card, and what blocks the way to it.
 * @property {Some & {blockers: Blockers[]}} unreached The same for the whole network.
 * @property {(Choices | null)[]} choices Before, and after.
 * @property {boolean} isCut Whether any node is forced, or was.
 * @property {boolean} hasOthers Whether there is any node besides the sources that is not held in one state.
 */

/** @typedef {"observe" | "exclude" | "weigh" | "shift" | "intervene"} Kind */
/** @typedef {{node: string, kind: Kind, states: string[], likelihood: number[], wanted: number[], text: string}} Finding */

/**
 * What follows from each state of one node, leaving aside any evidence on that node itself.
 * @typedef {object} Column
 * @property {string} node
 * @property {number[]} base Its own distribution.
 * @property {number[][][]} given For each card, P(card | node): a row for each of the card's states.
 * @property {{from: number, to: number, alone: boolean}[]} ways The arcs by which a change in it can enter a card.
 * @property {{values: number[], given: number[][][]}[]} [strategies] Those that may be best, with their utility given each state.
 * @property {(number[][][] | null)[]} [options] For each decision and option, the `values` of the strategies that take it.
 */

/** @typedef {{strength: number, binary: number | null}} Weight */

/**
 * @typedef {object} Frame
 * @property {number} revision Goes up with each change of findings.
 * @property {string[]} pins The nodes that stay open on a map.
 * @property {Finding[]} findings
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {number[][]} marginals
 * @property {Choices | null} choices
 * @property {Weight[] | null} weights Null for as long as the flows are.
 * @property {Spread | null} spread
 * @property {{name: string, text: string, current: boolean}[]} scenarios
 */

/**
 * Each row starts with its `keys`, and goes on with a number for each of the `columns`, the states `of` a node.
 * @typedef {{keys: string[], of: string, columns: string[], rows: string[][]}} Table
 */

/**
 * @typedef {object} Inspection
 * @property {string[]} nodes One node, or the two ends of an arc.
 * @property {string} title
 * @property {string} lead
 * @property {Table} table
 * @property {string[]} notes
 * @property {{nodes: string[], text: string}[]} links
 * @property {Working | null} [working]
 */

/**
 * A posterior as it is done by hand: paragraphs and formulas `before` the table of terms, if it has one, and `after`.
 * @typedef {{title: string, before: Line[], table: Table | null, after: Line[]}} Working
 */

/** @typedef {["text" | "formula", string]} Line */

/**
 * @typedef {{type: "observe" | "intervene", node: string, state: string}
 *   | {type: "exclude", node: string, states: string[]}
 *   | {type: "weigh" | "shift", node: string, numbers: number[], drawn?: boolean, byKey?: boolean}
 *   | {type: "retract" | "approach" | "pin", node: string}
 *   | {type: "keep" | "switch" | "forget", name: string}
 *   | {type: "clear" | "undo" | "redo" | "posteriors" | "export" | "gather" | "retell"}
 *   | {type: "trace", revision: number}
 *   | {type: "case", row: number}
 *   | {type: "select", nodes: string[]}
 *   | {type: "look", node: string | null}
 *   | {type: "move", node: string, to: Point}} Action
 */

/**
 * What a page talks to. It answers with the page's own kind of update, and each takes in all but the `pending` actions.
 * @template A
 * @typedef {object} Host
 * @property {(action: A) => void} send
 * @property {readonly A[]} pending
 * @property {(type: string) => boolean} can Whether it does such actions, or with "save" lets a page hand over files.
 * @property {() => HTMLElement} [keptLine] The way to what it keeps of the visitor's work, if it keeps any.
 */

/**
 * All of a visitor's work. Only what the browser has to understand is named here; docs/formats.md has the rest.
 * @typedef {object} Desk
 * @property {string | null} current
 * @property {{key: string, title: string, about: string, file: {id: string} | null, unsaved?: boolean}[]} networks
 * @property {{title: string, about: string, file: {id: string}} | null} [cases]
 * @property {{about: string}} lessons
 */

/**
 * What the browser sends to the server.
 * @typedef {object} Letter
 * @property {number} serial It makes each differ from the last.
 * @property {string} visitor
 * @property {string} client
 * @property {object[]} actions All that are not yet acknowledged, numbered.
 * @property {Record<string, string>} held The id of each part that we have.
 * @property {number} screen The window's width, by which charts are sized.
 * @property {string[]} received The parcels that we have.
 * @property {{desk: Desk | null, link: string}} [resume] For a session that does not know our work.
 * @property {Record<string, string | null>} [files] In Base64, or null if lost.
 */

/**
 * What every answer from the server has.
 * @typedef {object} Envelope
 * @property {string} visitor Names the server's session.
 * @property {boolean} resumed Whether it has been given our desk.
 * @property {boolean} linked Whether it was given any link.
 * @property {string} client
 * @property {number} done The number of that client's last action that has been carried out.
 * @property {{id: string, text: string, is_refusal: boolean}} message
 * @property {{id: string, name: string | null, url: string}[]} parcels Files to fetch: downloads, or without a name to keep.
 * @property {string | null} lacking A kept file that the server needs.
 * @property {Desk} desk
 * @property {string} subject Names the open network.
 * @property {string} address What should follow the question mark in the address bar.
 * @property {Record<string, string>} parts The ids of the lasting parts of the update. Those that we hold are left out.
 */

/** @typedef {{subject: string}} Answer */

/** @typedef {{name: string, text: string, change: number, p: number}} Mover */

/**
 * @typedef {Answer & {scene: Scene, about: About, frame: Frame, inspection: Inspection | null,
 *   columns: Column[], cases?: Cases | null}} Update
 */

/** @typedef {{count: number, row: number | null, text: string}} Cases The `row` counts from 0. */

/** @typedef {Answer & {scene: Scene, marginals: number[][], states: (number | null)[]} & Pick<Frame, "findings" | "canUndo" | "canRedo">} ExplanationUpdate */

/**
 * The network with its `groups` shaded, and the tree, which has a card for each group.
 * @typedef {object} TreeScene
 * @property {string} id
 * @property {Pick<Scene, "cards" | "arcs">} graph
 * @property {Pick<Scene, "cards" | "arcs">} tree
 * @property {{name: string, cards: number[]}[]} groups
 * @property {number[]} ranks Of the tree's links.
 * @property {[string, string][]} index Every node's name and label.
 */

/** @typedef {{title: string, lines: [string, number, string][]}} Method Each line's key, indent and text. */

/**
 * One step of an algorithm.
 * @typedef {object} Moment
 * @property {string} run Changes with the algorithm, the findings and the query.
 * @property {"simq" | "misq"} algorithm
 * @property {string} query
 * @property {number} step
 * @property {number} steps
 * @property {Method[]} code
 * @property {string} line
 * @property {string} sentence
 * @property {string} cost
 * @property {Table | null} table The line's Q, R, P and ΔP, with a row for each state.
 * @property {string[]} values Its Y and Z, and notes on the table.
 * @property {number | null} node The compound node at work.
 * @property {{from: number, to: number, text: string} | null} message
 * @property {number[]} barren
 * @property {{graph: number[][][], tree: number[][][]}} bars For each card, its rows now and before the run.
 */

/**
 * @typedef {Action
 *   | {type: "example"}
 *   | {type: "step", to: number}
 *   | {type: "choose", algorithm: string, query: string}} StepperAction
 */

/** @typedef {Answer & Pick<Frame, "findings" | "canUndo" | "canRedo"> & {scene: TreeScene, moment: Moment, note: string}} StepperUpdate */

/**
 * A node on the Edit page. Its table has a row for each of the `keys`, its parents' states; none if it is too large.
 * Among utilities, null marks what cannot happen.
 * @typedef {{number: number, label: string, states: string[], parents: number[], keys: string[][], rows: number[][], role: Role}} NodeForm
 */

/**
 * @typedef {object} EditState
 * @property {{name: string, notices: string[], index: [string, string][], node: NodeForm} | null} network Null until there is a node.
 * @property {Scene | null} [scene]
 * @property {Frame} [frame]
 * @property {{place: string, text: string} | null} fault
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {boolean} isDraft Whether the open network is the edited one.
 * @property {string | null} atStake The edited network's title, if it is not saved.
 */

/** @typedef {Answer & EditState} EditUpdate */

/**
 * @typedef {{type: "edit", change: string, place: string}
 *   | {type: "choose", node: number}
 *   | {type: "trace", revision: number}
 *   | {type: "save", format: string}
 *   | {type: "move", node: string, to: Point}
 *   | {type: "new" | "discard" | "undo" | "redo" | "saved"}} EditAction
 */

/** @typedef {{name: string, part: string, title: string, summary: string, steps: number, finished: boolean, link: string}} LessonEntry */

/** @typedef {"predict" | "act" | "explain" | "end"} Phase */
/** @typedef {{title: string, summary: string, seed: string | null, steps: number, nodes: number}} Outline */

/**
 * Where a visitor is in a lesson. The `step` counts from 1, and `marks` say whether each first try was right.
 * Each of the `answers` is a question, and that try.
 * @typedef {{step: number, phase: Phase, prediction: string | number | null, marks: (boolean | null)[],
 *   answers: (string[] | null)[]}} Place
 */

/**
 * One step, worked out. The findings go from `start` to `end`, by a `deed` on the `node`.
 * @typedef {Pick<Stage, "question" | "watched" | "watchedTitle" | "node" | "trail">
 *   & Record<"watchedText" | "say" | "ask" | "deed" | "how" | "result" | "detail", string>
 *   & {number: number, start: Finding[], end: Finding[], choices: Record<string, string>, answer: string | number,
 *     margin: number, click: string | null, papers: Stage["paper"][] | null}} Script
 */

/**
 * What the Learn page shows of a step. Its words come in the order `verdict`, `lead`, `prompt`, `detail`.
 * @typedef {object} Stage
 * @property {string} title
 * @property {string} summary
 * @property {string | null} seed Null unless it is a quiz.
 * @property {number} step Counts from 0.
 * @property {number} steps
 * @property {Phase} phase
 * @property {"direction" | "number" | "trail"} question
 * @property {Record<string, string>} [choices]
 * @property {number} nodes In the whole network.
 * @property {[string, string]} watched
 * @property {string} watchedTitle
 * @property {string} node The one to act on.
 * @property {string | null} state The one to click, if a click will do.
 * @property {boolean} strayed Whether the visitor has changed the findings since.
 * @property {{right: boolean, text: string}} [verdict]
 * @property {string} [lead]
 * @property {string} prompt
 * @property {string} [detail]
 * @property {{open: boolean, trail: string[], blockers: string[]} | null} trail
 * @property {{table: Table, note: string, symbols: [string, string][]} | null} paper Each node has its compound node's symbol.
 * @property {{name: string, title: string} | null} next
 */

/**
 * It has either `lessons` and `network`, or all the rest.
 * @typedef {Answer & {lessons: LessonEntry[], network: string, owner: string, scene: Scene | null,
 *   frame: Frame, columns: Column[], outline: Outline, next: Stage["next"], place?: Place,
 *   script: Script}} LearnUpdate
 */

/**
 * @typedef {Action
 *   | {type: "lesson", name: string}
 *   | {type: "file", name: string, bytes: string}
 *   | {type: "link", query: string}
 *   | {type: "quiz", seed: string}
 *   | {type: "go", place: Place}
 *   | {type: "say", text: string}
 *   | {type: "predict", answer: string | number}
 *   | {type: "example" | "close" | "forward" | "back" | "again" | "answers"}} LearnAction
 */

export {};
