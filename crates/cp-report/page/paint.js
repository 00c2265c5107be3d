// One frame of the chart. The names and the axis are drawn last, so that they are always in view.

import { FONT, INK, LATE, drawLevel, drawLoads, drawTasks, hatching, shade } from "./bars.js";
import { AXIS_HEIGHT, ROW_PADDING } from "./view.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./plan.js").Plan} Plan */
/** @typedef {CanvasRenderingContext2D} Pen */

/** A longer path is only lit up, without its links and due lines. */
const LONGEST_PATH = 300;

/** @param {Pen} pen @param {View} view @param {Plan} plan */
export function paint(pen, view, plan) {
  const { rows, resources, periods } = view.data;
  const ticks = plan.clock.ticks(view.from, view.to, 64 / view.scale);
  const shown = [...rows.keys()].filter(
    (row) => view.tops[row] + rows[row].height > view.scroll && view.tops[row] < view.scroll + view.height,
  );
  const hatch = hatching(pen);
  pen.fillStyle = "#f6f8fa";
  pen.fillRect(0, 0, view.right + 20, view.height);
  pen.fillStyle = "#f7ebcf";
  shade(pen, view, plan.clock.weekends(view.from, view.to), [view.from, view.to], 0, view.height);
  pen.fillStyle = "#d8dee4";
  ticks.forEach(({ time }) => pen.fillRect(Math.round(view.x(time)), 0, 1, view.height));

  pen.translate(0, -view.scroll);
  [pen.font, pen.textAlign, pen.textBaseline] = [`11px ${FONT}`, "center", "middle"];
  for (const index of shown) {
    const [row, top] = [rows[index], view.tops[index]];
    const resource = resources[row.resource ?? -1];
    pen.fillStyle = "#8c959f52";
    shade(pen, view, periods[resource?.downtime] ?? [], [view.from, view.to], top - ROW_PADDING, row.height + 2 * ROW_PADDING);
    if (row.level) drawLevel(pen, view, row.level, top, row.height);
    else if (resource) drawLoads(pen, view, resource, top, row.height, hatch);
    drawTasks(pen, view, row);
  }
  if (view.lit && view.lit.size <= LONGEST_PATH) drawPath(pen, view, view.lit);
  drawNames(pen, view, plan, shown);
  pen.translate(0, view.scroll);
  drawAxis(pen, view, ticks);
  drawDueMarks(pen, view);
}

/** Frames, the links between the tasks, and their due times. @param {Pen} pen @param {View} view @param {Set<number>} lit */
function drawPath(pen, view, lit) {
  const { tasks } = view.data;
  const middle = (/** @type {number} */ task) => (view.bars[task].top + view.bars[task].bottom) / 2;
  const x = (/** @type {number} */ time) => view.left + (time - view.from) * view.scale;
  for (const index of [...lit].filter((task) => view.bars[task])) {
    const [{ start, end, due, after }, { top, bottom }] = [tasks[index], view.bars[index]];
    pen.strokeStyle = INK;
    pen.beginPath();
    for (const earlier of after.filter((task) => lit.has(task) && view.bars[task])) {
      pen.moveTo(x(tasks[earlier].end), middle(earlier));
      pen.lineTo(x(start), middle(index));
    }
    pen.stroke();
    pen.lineWidth = index === view.selected ? 3 : 1;
    pen.strokeRect(view.x(start), top, view.x(end) - view.x(start), bottom - top);
    pen.lineWidth = 1;
    if (due === null) continue;
    pen.strokeStyle = end > due ? LATE : INK;
    pen.setLineDash([2, 3]);
    pen.stroke(new Path2D(`M${view.x(due)} ${view.scroll}v${view.height}`));
    pen.setLineDash([]);
  }
}

/** @param {Pen} pen @param {View} view @param {Plan} plan @param {number[]} shown */
function drawNames(pen, view, plan, shown) {
  pen.fillStyle = "#fff";
  pen.fillRect(0, view.scroll, view.left, view.height);
  pen.textAlign = "left";
  for (const index of shown) {
    const { resource, usage, height } = view.data.rows[index];
    const bottom = view.tops[index] + height;
    // A tall row keeps its name in view.
    const top = Math.max(view.tops[index], Math.min(view.scroll + AXIS_HEIGHT + 4, bottom - 14 - 12 * usage.length));
    pen.fillStyle = "#d0d7de";
    pen.fillRect(0, bottom + ROW_PADDING + 1, view.right + 20, 1);
    [pen.font, pen.fillStyle] = [`bold 12px ${FONT}`, INK];
    pen.fillText(elided(pen, plan.resourceName(resource) || "tasks", view.left - 14), 8, top + 7);
    [pen.font, pen.fillStyle] = [`11px ${FONT}`, "#59636e"];
    usage.forEach((text, line) => pen.fillText(text, 8, top + 21 + 12 * line, view.left - 14));
  }
}

/** The middle goes, since names often differ only at the end. @param {Pen} pen @param {string} text @param {number} room */
function elided(pen, text, room) {
  const letters = [...text];
  for (let kept = Math.min(letters.length >> 1, 20); kept > 0 && pen.measureText(text).width > room; kept--) {
    text = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
  }
  return text;
}

/** @param {Pen} pen @param {View} view @param {ReturnType<Plan["clock"]["ticks"]>} ticks */
function drawAxis(pen, view, ticks) {
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, view.right + 20, AXIS_HEIGHT);
  pen.fillStyle = "#8c959f";
  pen.fillRect(0, AXIS_HEIGHT - 1, view.right + 20, 1);
  [pen.textAlign, pen.font] = ["left", `12px ${FONT}`];
  const edge = view.right + 10;
  let [day, free] = ["", -Infinity];
  for (const { time, near, far, isDaily } of ticks) {
    const [x, nearWidth, farWidth] = [view.x(time), pen.measureText(near).width, pen.measureText(far).width];
    pen.fillStyle = "#59636e";
    // A day's name stands to the right of the line at which it begins.
    if (!isDaily) pen.fillText(near, Math.min(x - nearWidth / 2, edge - nearWidth), 28);
    else if (x + nearWidth < edge) pen.fillText(near, x, 28);
    if (far === day || x < free || x + farWidth > edge) continue;
    pen.fillStyle = INK;
    pen.fillText(far, x, 11);
    [day, free] = [far, x + farWidth + 6];
  }
}

/**
 * A mark is hollow if it is met, and full if it is missed. Those that are missed lie on top, and one
 * mark stands for all within its width.
 * @param {Pen} pen @param {View} view
 */
function drawDueMarks(pen, view) {
  /** @type {Map<number, number>[]} */
  const marks = [new Map(), new Map()];
  view.data.tasks.forEach(({ due, end }, task) => {
    if (due === null || due < view.from || due > view.to || view.lit?.has(task) === false) return;
    marks[Number(end > due)].set(Math.round((due * view.scale) / 10), view.x(due));
  });
  marks.forEach((places, isLate) => {
    const shapes = new Path2D([...places.values()].map((x) => `M${x} ${AXIS_HEIGHT - 2}l-4 -8h8z`).join(""));
    [pen.fillStyle, pen.strokeStyle] = isLate ? [LATE, LATE] : ["#fff", "#59636e"];
    pen.fill(shapes);
    pen.stroke(shapes);
  });
}
