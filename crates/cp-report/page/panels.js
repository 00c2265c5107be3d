// The text around the chart: the summary, the legend, and the path that is lit up.

import { button, capped, element, table } from "./dom.js";

/** @typedef {import("./plan.js").Plan} Plan */

/** The status, the objective, and what is late or skipped. @param {Plan} plan @param {(task: number) => void} show */
export function summary(plan, show) {
  const { title, status, totals, goals, tasks, orders } = plan.data;
  const isRanked = goals.some(({ level }) => level > 0);
  const figures = goals.map(({ meaning, value, weight, level }) => {
    const rank = isRanked ? `goal ${level + 1}: ` : "";
    const name = `${rank}${meaning}${weight === 1 ? "" : ` (counts × ${weight})`}`;
    return element("div", {}, [element("dt", {}, [name]), element("dd", {}, [value])]);
  });
  // An order's due time stands with the task that ends it.
  const late = [...tasks.entries()].flatMap(([task, { name, end, due, order }]) => {
    if (due === null || end <= due) return [];
    const whole = orders[order ?? -1];
    const endsOrder = whole?.end === end && whole.due === due;
    return { task, by: end - due, text: `${endsOrder ? whole.name : name} by ${plan.lateness(task)}` };
  });
  late.sort((a, b) => b.by - a.by);
  const skipped = [...tasks.entries()].flatMap(([task, { name, skipped }]) => (skipped ? { task, text: name } : []));
  const list = (/** @type {string} */ name, /** @type {{task: number, text: string}[]} */ items) => {
    const buttons = (/** @type {typeof items} */ some) =>
      element("span", {}, some.map(({ task, text }) => button([text], () => show(task))));
    const parts = [element("h2", {}, [`${name} (${items.length})`]), capped(items, 8, buttons)];
    return items.length > 0 ? element("section", { class: `chips ${name}`, "aria-label": name }, parts) : "";
  };
  return element("header", {}, [
    element("h1", {}, [title ? `${title}: ${status}` : status]),
    element("p", {}, [totals]),
    element("dl", {}, figures),
    list("Late", late),
    list("Skipped", skipped),
  ]);
}

/**
 * The colours, which light up their tasks so that none need be told from another by eye, and the marks.
 * @param {Plan} plan @param {(tasks: number[]) => void} light
 */
export function legend({ data, clock }, light) {
  const { tasks, resources, rows, periods } = data;
  const colours = data.legend.map(([name, colour], entry) => {
    const swatch = element("i");
    swatch.style.background = colour;
    return button([swatch, name], () => light([...tasks.keys()].filter((task) => tasks[task].colour === entry)));
  });
  const [isLate, hasLevel] = [tasks.some(({ end, due }) => end > (due ?? end)), rows.some((row) => row.level)];
  const [first, last] = data.extent;
  const hasWeekend = clock.weekends(first, Math.min(last, first + (7 * 86400) / clock.unit)).some((days) => days[1] > first);
  /** @type {[string, string, boolean][]} */
  const marks = [
    ["setup", "setup", resources.some(({ loads }) => loads.some((load) => load.change))],
    ["down", "off shift or unavailable", resources.some(({ downtime }) => periods[downtime].length > 0)],
    ["weekend", "weekend", clock.hasDates && hasWeekend],
    ["paused", "paused", tasks.some((task) => task.pauses !== undefined)],
    ["blocked", "done, but blocking", tasks.some((task) => task.leaves > task.end)],
    ["overdue", "late", isLate],
    ["met", "due", tasks.some((task) => task.due !== null)],
    ["missed", "due and missed", isLate],
    ["level", "in use", hasLevel],
    ["limit", "capacity", hasLevel],
  ];
  const samples = marks.flatMap(([mark, name, isUsed]) =>
    isUsed ? element("span", {}, [element("i", { class: mark }), name]) : [],
  );
  return element("div", { class: "legend" }, [...colours, ...samples]);
}

/**
 * The tasks that are lit up, and what each of them waited for.
 * @param {Plan} plan @param {number[]} lit @param {number | null} selected @param {(task: number) => void} show
 */
export function pathTable(plan, lit, selected, show) {
  const row = (/** @type {number} */ index) => {
    const { name, resource, start, end, due, skipped, notes } = plan.data.tasks[index];
    const link = button([name], () => show(index), { "aria-current": String(index === selected) });
    const times = skipped ? ["", "", ""] : [...plan.clock.ends(start, end), due === null ? "" : plan.clock.moment(due)];
    const on = skipped ? "skipped" : plan.resourceName(resource);
    return [link, on, ...times, plan.lateness(index), plan.wait(index), notes];
  };
  const titles = ["task", "on", "start", "end", "due", "late", "waited for", "notes"];
  return capped(lit, 30, (some) => table(titles, some.map(row)));
}
