// The data that `src/page/data.rs` writes. Times are the plan's own numbers, and tasks, resources and
// orders are known by their places in their lists.

/** @typedef {[number, number]} Pair A period, or a step of a level as its time and its amount. */

/**
 * @typedef {object} Data
 * @property {string} title
 * @property {string} status
 * @property {string} totals
 * @property {{meaning: string, value: string, weight: number, level: number}[]} goals
 * @property {Pair | null} calendar The seconds from 1970 to time 0, and those in a unit of time.
 * @property {Pair} extent All times that can be shown.
 * @property {Pair} view Those shown at first.
 * @property {[number | null, number | null]} range The ends of the view that were asked for.
 * @property {[string, string][]} legend Names and colours.
 * @property {Resource[]} resources
 * @property {Row[]} rows
 * @property {{name: string, due: number | null, end: number | null, tasks: number[]}[]} orders
 * @property {Task[]} tasks
 * @property {Pair[][]} periods Sorted lists of downtime.
 */

/**
 * @typedef {object} Resource
 * @property {string} name
 * @property {string} kind
 * @property {number} capacity
 * @property {number} downtime A place in `periods`.
 * @property {number[]} users The tasks that hold a share of it while they run elsewhere.
 * @property {Load[]} loads Its batches, and the tasks that have a setup.
 */

/** @typedef {{tasks: number[], size: number, setup: number, change?: string}} Load */

/**
 * @typedef {object} Row
 * @property {number | null} resource
 * @property {number} height
 * @property {string[]} usage The lines under its name.
 * @property {[number, number, number][]} bars Each task with its top and bottom, by start time.
 * @property {[Pair[], Pair[]] | null} level What is in use, and the capacity.
 */

/**
 * @typedef {object} Task
 * @property {string} name
 * @property {string[]} labels Ever shorter names.
 * @property {number} colour A place in `legend`.
 * @property {number} start
 * @property {number} end
 * @property {number} leaves
 * @property {number | null} resource
 * @property {number | null} order
 * @property {string} family
 * @property {number | null} size
 * @property {number | null} due
 * @property {number} [pauses] A place in `periods`.
 * @property {boolean} [skipped]
 * @property {number[]} after
 * @property {{cause: string, task?: number | null, resource?: number} | null} wait
 * @property {string} notes
 */

export {};
