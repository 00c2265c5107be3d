// Questions about the data: what belongs together, what matches a search, and what a task waited for.

import { Clock } from "./clock.js";

export class Plan {
  /** @param {import("./types.js").Data} data */
  constructor(data) {
    this.data = data;
    this.clock = new Clock(data.calendar);
    /** @type {number[][]} */
    this.followers = data.tasks.map(() => []);
    data.tasks.forEach((task, index) => task.after.forEach((earlier) => this.followers[earlier].push(index)));
    /** What a search looks through, by start time. */
    this.index = this.byStart(data.tasks.keys()).map((task) => {
      const { name, labels } = data.tasks[task];
      return { task, name: name.toLowerCase(), label: labels[0].toLowerCase() };
    });
    /** @type {Map<number, import("./types.js").Load>} */
    this.loads = new Map();
    for (const load of data.resources.flatMap((resource) => resource.loads)) {
      load.tasks.forEach((task) => this.loads.set(task, load));
    }
  }

  /** @param {Iterable<number>} tasks */
  byStart(tasks) {
    const all = this.data.tasks;
    return [...tasks].sort((a, b) => all[a].start - all[b].start || a - b);
  }

  /** The task's order or, without one, all that it follows and all that follows it. @param {number} task */
  path(task) {
    const { tasks, orders } = this.data;
    const order = tasks[task].order;
    if (order !== null) return this.byStart(orders[order].tasks);
    const [earlier, later] = [new Set([task]), new Set([task])];
    for (const index of earlier) tasks[index].after.forEach((next) => earlier.add(next));
    for (const index of later) this.followers[index].forEach((next) => later.add(next));
    return this.byStart(new Set([...earlier, ...later]));
  }

  /** The tasks that have the text as their name, order or label; or else as a part of those. @param {string} text */
  search(text) {
    const wanted = text.trim().toLowerCase();
    const matching = (/** @type {(name: string) => boolean} */ test) =>
      this.index.filter(({ name, label }) => test(name) || test(label)).map(({ task }) => task);
    const exact = matching((name) => name === wanted);
    return exact.length > 0 ? exact : matching((name) => name.includes(wanted));
  }

  /** @param {number | null | undefined} resource */
  resourceName(resource) {
    return this.data.resources[resource ?? -1]?.name ?? "";
  }

  /** @param {number} task */
  orderName(task) {
    return this.data.orders[this.data.tasks[task].order ?? -1]?.name ?? "";
  }

  /** By how much the task is late, in words; nothing if it is not. @param {number} task */
  lateness(task) {
    const { end, due } = this.data.tasks[task];
    return due !== null && end > due ? this.clock.span(end - due) : "";
  }

  /** @param {number} index */
  wait(index) {
    const { tasks } = this.data;
    const { wait, resource, skipped } = tasks[index];
    if (skipped) return "";
    const [own, other] = [this.resourceName(resource), tasks[wait?.task ?? -1]?.name];
    /** @type {Record<string, string>} */
    const causes = {
      beginning: "nothing: it starts with the plan",
      begun: "nothing: it had begun already",
      release: "its earliest allowed start",
      task: `${other} to end`,
      lag: `its time lag to ${other}`,
      busy: `${own}, which was busy with ${other}`,
      setup: other === undefined ? `the first setup of ${own}` : `${own}, busy with ${other} and then a setup`,
      downtime: `${this.resourceName(wait?.resource)} to be available again`,
      shortage: `enough of ${this.resourceName(wait?.resource)} to be free`,
      mate: `${other}, which is in the same load`,
      kept: "nothing: it keeps its place from the earlier schedule",
    };
    return wait ? causes[wait.cause] : "nothing directly before it";
  }

  /** The load of the task's batch, as `700/900 (78%)`. @param {number} task */
  fill(task) {
    const [load, resource] = [this.loads.get(task), this.data.resources[this.data.tasks[task].resource ?? -1]];
    if (!load || resource.kind !== "batch") return "";
    return `${load.size}/${resource.capacity} (${Math.round((100 * load.size) / (resource.capacity || 1))}%)`;
  }

  /** All about a task, in short lines. @param {number} index */
  about(index) {
    const task = this.data.tasks[index];
    if (task.skipped) return [task.name, "skipped"];
    const lines = [
      ["", task.name],
      ["", `${this.clock.moment(task.start)} to ${this.clock.moment(task.end)}`],
      ["on ", this.resourceName(task.resource)],
      ["order ", this.orderName(index)],
      ["family ", task.family],
      ["size ", String(task.size ?? "")],
      ["load ", this.fill(index)],
      ["after a ", this.loads.get(index)?.change ?? ""],
      ["", task.notes],
      ["due ", task.due === null ? "" : this.clock.moment(task.due)],
      ["late by ", this.lateness(index)],
      ["waited for ", this.wait(index)],
    ];
    return lines.filter(([, value]) => value !== "").map((line) => line.join(""));
  }
}
