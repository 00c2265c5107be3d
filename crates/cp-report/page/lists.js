// A work list for each resource. On paper each has its own page.

import { button, capped, element, table } from "./dom.js";

/** @typedef {import("./plan.js").Plan} Plan */

/** The rows that the screen gets at first. Paper gets all. */
const ROWS_ON_SCREEN = 600;
/** Of each list on the screen. */
const FEWEST_ROWS = 10;
const TITLES = ["done", "start", "end", "task", "on", "order", "family", "size", "load", "due", "late", "notes"];

/**
 * A load's own cells stand in its first row only.
 * @param {Plan} plan @param {number | null} list The list's resource.
 * @param {number} index @param {number | undefined} above The task in the row above.
 */
function workRow(plan, list, index, above) {
  const { clock } = plan;
  const [task, load] = [plan.data.tasks[index], plan.loads.get(index)];
  const isFirst = !load || load !== plan.loads.get(above ?? -1);
  const length = load?.setup ? ` (${clock.span(load.setup)})` : "";
  const setup = isFirst && load?.change ? `first${length}: ${load.change}` : "";
  return [
    "☐",
    ...(isFirst ? clock.ends(task.start, task.end) : ["", ""]),
    task.name,
    task.resource === list ? "" : plan.resourceName(task.resource),
    plan.orderName(index),
    isFirst ? task.family : "",
    String(task.size ?? ""),
    isFirst ? plan.fill(index) : "",
    task.due === null ? "" : clock.moment(task.due),
    plan.lateness(index),
    [setup, task.notes].filter(Boolean).join("; "),
  ];
}

/** @param {Plan} plan */
export function workLists(plan) {
  const { data, clock } = plan;
  const own = new Map(data.rows.filter((row) => !row.level).map(({ resource, bars }) => [resource, bars]));
  const lists = [...data.resources.keys(), null].flatMap((resource) => {
    const tasks = (own.get(resource) ?? []).map(([task]) => task).concat(data.resources[resource ?? -1]?.users ?? []);
    tasks.sort((a, b) => data.tasks[a].start - data.tasks[b].start);
    return tasks.length > 0 ? { resource, name: plan.resourceName(resource) || "Other tasks", tasks } : [];
  });
  const names = ["all resources", ...lists.map(({ name }) => name)];
  const choice = element("select", {}, names.map((name) => element("option", {}, [name])));
  const type = clock.hasDates ? "datetime-local" : "number";
  const ends = data.range.map((time) => element("input", { type, value: time === null ? "" : clock.field(time) }));
  const body = element("div");

  const fill = (/** @type {number} */ most) => {
    const [from, to] = ends.map((input) => clock.read(input));
    const isWithin = (/** @type {number} */ task) => {
      const { start, end } = data.tasks[task];
      return (from === null || end > from || start >= from) && (to === null || start < to);
    };
    const limits = [from, to].flatMap((time, end) => (time === null ? [] : [["from", "until"][end], clock.moment(time)]));
    const chosen = choice.selectedIndex > 0 ? [lists[choice.selectedIndex - 1]] : lists;
    const filled = chosen.map((list) => ({ ...list, tasks: list.tasks.filter(isWithin) })).filter(({ tasks }) => tasks.length);
    const mostRows = Math.max(Math.ceil(most / filled.length), FEWEST_ROWS);
    const section = (/** @type {(typeof lists)[0]} */ { resource, name, tasks }) => {
      const heading = element("h3", {}, [name, " ", element("small", {}, [[data.title, ...limits].join(" ")])]);
      const rows = capped(tasks, mostRows, (some) =>
        table(TITLES, some.map((task, place) => workRow(plan, resource, task, some[place - 1])), heading),
      );
      return element("section", { class: "list" }, [rows]);
    };
    const all = capped(filled, most / FEWEST_ROWS, (some) => element("div", {}, some.map(section)));
    body.replaceChildren(filled.length > 0 ? all : "There is no work in this time.");
  };
  [choice, ...ends].forEach((input) => input.addEventListener("change", () => fill(ROWS_ON_SCREEN)));
  addEventListener("beforeprint", () => fill(Infinity));
  addEventListener("afterprint", () => fill(ROWS_ON_SCREEN));
  fill(ROWS_ON_SCREEN);

  const controls = element("div", { class: "controls" }, [
    element("h2", {}, ["Work lists"]),
    element("label", {}, ["for ", choice]),
    element("label", {}, ["from ", ends[0]]),
    element("label", {}, ["until ", ends[1]]),
    button(["Print"], () => print()),
  ]);
  return element("section", { class: "lists" }, [controls, body]);
}
