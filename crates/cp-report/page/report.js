// The whole report. `src/page/mod.rs` joins these modules into one by dropping the lines that import, so
// each import is one line, and no two modules declare the same name.

import { Chart } from "./chart.js";
import { button, element } from "./dom.js";
import { workLists } from "./lists.js";
import { legend, pathTable, summary } from "./panels.js";
import { Plan } from "./plan.js";

const HELP =
  "Click a task to follow its order. Drag to pan, and zoom with Ctrl and the wheel. " +
  "Keys in the chart: arrows move between tasks, Shift and arrows pan, + − 0 zoom, Esc clears.";

/** Fills `root` with the report of a schedule. @param {HTMLElement} root @param {import("./types.js").Data} data */
export function showReport(root, data) {
  const plan = new Plan(data);
  const chart = new Chart(plan, pick);
  const search = element("input", { type: "search", placeholder: "Find an order or task", "aria-label": "Find an order or task" });
  const message = element("p", { role: "status" }, [HELP]);
  const path = element("div", { class: "path" });

  /** @param {number[] | null} tasks @param {number | null} selected */
  function light(tasks, selected) {
    chart.light(tasks, selected);
    const found = tasks ? `${tasks.length || "No"} task${tasks.length === 1 ? "" : "s"} found` : HELP;
    message.textContent = selected === null ? found : plan.about(selected).join(" · ");
    path.replaceChildren(tasks?.length ? pathTable(plan, tasks, selected, show) : "");
  }

  /** @param {number | null} task */
  function pick(task) {
    search.value = "";
    light(task === null ? null : plan.path(task), task);
  }

  /** @param {number} task */
  function show(task) {
    pick(task);
    chart.reveal(plan.path(task), true);
    chart.reveal([task], false);
    chart.node.focus();
  }

  search.addEventListener("input", () => {
    const found = search.value.trim() === "" ? null : plan.search(search.value);
    const tasks = found?.length === 1 ? plan.path(found[0]) : found;
    light(tasks, found?.length === 1 ? found[0] : null);
    chart.reveal(tasks ?? [], true);
  });
  search.addEventListener("keydown", (event) => event.key === "Enter" && chart.node.focus());

  const controls = element("div", { class: "controls" }, [
    search,
    button(["+"], () => chart.zoom(2), { "aria-label": "Zoom in" }),
    button(["−"], () => chart.zoom(0.5), { "aria-label": "Zoom out" }),
    button(["Whole schedule"], () => chart.zoom(Number.EPSILON)),
    chart.caption,
  ]);
  const colours = legend(plan, (tasks) => light(plan.byStart(tasks), null));
  const board = element("section", { class: "board" }, [controls, chart.node, colours, message, path, chart.tip]);
  root.replaceChildren(summary(plan, show), board, workLists(plan));
}
