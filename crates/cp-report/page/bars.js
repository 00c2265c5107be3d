// Drawing what is in a row: loads, tasks and levels.

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./types.js").Pair} Pair */
/** @typedef {CanvasRenderingContext2D} Pen */

export const INK = "#1f2328";
export const LATE = "#c4001a";
export const FONT = "system-ui, sans-serif";

/**
 * Fills those of the sorted periods that lie within `bounds`, each in its true width.
 * @param {Pen} pen @param {View} view @param {Pair[]} periods @param {Pair} bounds
 * @param {number} top @param {number} height
 */
export function shade(pen, view, periods, [from, to], top, height) {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (periods[middle][1] <= from) low = middle + 1;
    else high = middle;
  }
  for (; low < periods.length && periods[low][0] < to; low++) {
    const [left, right] = [view.x(Math.max(periods[low][0], from)), view.x(Math.min(periods[low][1], to))];
    pen.fillRect(left, top, right - left, height);
  }
}

/** @param {Pen} pen */
export function hatching(pen) {
  const tile = new OffscreenCanvas(6, 6);
  const ink = /** @type {OffscreenCanvasRenderingContext2D} */ (tile.getContext("2d"));
  ink.fillStyle = "#fff";
  ink.fillRect(0, 0, 6, 6);
  ink.stroke(new Path2D("M-1 1L1 -1M0 6L6 0M5 7L7 5"));
  return pen.createPattern(tile, "repeat") ?? INK;
}

/**
 * Setups, and the frames of batches, with their fill where there is room above the tasks.
 * @param {Pen} pen @param {View} view @param {import("./types.js").Resource} resource
 * @param {number} top @param {number} height @param {CanvasPattern | string} hatch
 */
export function drawLoads(pen, view, resource, top, height, hatch) {
  for (const load of resource.loads) {
    const { start, end } = view.data.tasks[load.tasks[0]];
    if (end < view.from || start - load.setup > view.to) continue;
    const [begin, left, right] = [view.x(start - load.setup), view.x(start), view.x(end)];
    pen.globalAlpha = !view.lit || load.tasks.some((task) => view.lit?.has(task)) ? 1 : 0.25;
    if (left - begin > 0.3 || (load.change && right - left > 10)) {
      pen.fillStyle = left - begin < 3 ? "#8c959f" : hatch;
      pen.fillRect(left, top, -Math.max(left - begin, 1), height);
    }
    if (resource.kind === "batch" && right - left >= 3) {
      [pen.fillStyle, pen.strokeStyle] = ["#fff", "#59636e"];
      pen.fillRect(left, top, right - left, height);
      pen.strokeRect(left, top, right - left, height);
      const roof = load.tasks.reduce((least, task) => Math.min(least, view.bars[task].top), top + height);
      const fill = `${Math.round((100 * load.size) / (resource.capacity || 1))}%`;
      pen.fillStyle = "#59636e";
      if (roof - top >= 11 && right - left >= 30) pen.fillText(fill, (left + right) / 2, (top + roof) / 2 + 1);
    }
  }
  pen.globalAlpha = 1;
}

/** @param {Pen} pen @param {View} view @param {import("./types.js").Row} row */
export function drawTasks(pen, view, row) {
  const { tasks, legend, periods } = view.data;
  const slivers = new Slivers(pen);
  for (const [index] of row.bars) {
    const task = tasks[index];
    if (task.start > view.to) break;
    const { top, bottom } = view.bars[index];
    if (task.leaves < view.from || bottom < view.scroll || top > view.scroll + view.height) continue;
    const [left, right, height] = [view.x(task.start), view.x(task.end), bottom - top];
    const [width, isLate, isLit] = [right - left, task.end > (task.due ?? Infinity), view.lit?.has(index)];
    const [alpha, colour] = [isLit === false ? 0.25 : 1, legend[task.colour][1]];
    if (width > 0 && width < 3 && task.leaves === task.end) {
      slivers.add({ left, right, top, height, colour, alpha, isLate });
      continue;
    }
    pen.globalAlpha = alpha;
    if (task.leaves > task.end) {
      pen.fillStyle = "#57606a";
      pen.fillRect(right, top + height / 3, view.x(task.leaves) - right, height / 3);
    }
    pen.fillStyle = task.start === task.end ? INK : colour;
    if (task.start === task.end) pen.fill(new Path2D(`M${left} ${top + height / 2 - 6}l5 6l-5 6l-5 -6z`));
    else pen.fillRect(left, top, width > 4 ? width - 1 : Math.max(width, 1), height > 4 ? height - 0.5 : height);
    if (task.pauses !== undefined && width > 2) {
      pen.fillStyle = "#ffffffb8";
      const bounds = /** @type {Pair} */ ([Math.max(task.start, view.from), Math.min(task.end, view.to)]);
      shade(pen, view, periods[task.pauses], bounds, top, height);
    }
    if (isLate) markLate(pen, left, top, width, height);
    if (width >= 9 && height >= 9) caption(pen, task, Math.max(left, view.left), Math.min(right, view.right), top, height);
  }
  slivers.finish();
  pen.globalAlpha = 1;
}

/** @typedef {{left: number, right: number, top: number, height: number, colour: string, alpha: number, isLate: boolean}} Sliver */

/** Bars too thin for any detail. Neighbours that look alike are drawn as one, which is much faster. */
class Slivers {
  /** @param {Pen} pen */
  constructor(pen) {
    this.pen = pen;
    /** @type {Map<number, Sliver>} For each top, the last one, which may still grow. */
    this.open = new Map();
  }

  /** @param {Sliver} next */
  add(next) {
    const last = this.open.get(next.top);
    const isAlike = last?.height === next.height && last.alpha === next.alpha && last.isLate === next.isLate;
    // One pixel has room for one colour only.
    if (isAlike && next.left - last.right < 0.5 && (last.colour === next.colour || next.right - last.left <= 1)) {
      last.right = next.right;
      return;
    }
    if (last) this.draw(last);
    this.open.set(next.top, next);
  }

  finish() {
    this.open.forEach((sliver) => this.draw(sliver));
  }

  /** @param {Sliver} sliver */
  draw({ left, right, top, height, colour, alpha, isLate }) {
    const [pen, width] = [this.pen, Math.max(right - left, 1)];
    [pen.globalAlpha, pen.fillStyle] = [alpha, colour];
    pen.fillRect(left, top, width, height);
    if (!isLate) return;
    pen.fillStyle = LATE;
    pen.fillRect(left, top, width, 4);
  }
}

/**
 * A frame and a corner, so that colour is not the only sign. A thin bar gets a cap.
 * @param {Pen} pen @param {number} left @param {number} top @param {number} width @param {number} height
 */
function markLate(pen, left, top, width, height) {
  pen.fillStyle = pen.strokeStyle = LATE;
  if (width < 6) return pen.fillRect(left, top, Math.max(width, 1), 4);
  const side = Math.min(width, height, 9);
  pen.strokeRect(left + 0.5, top + 0.5, width - 2, height - 1);
  pen.fill(new Path2D(`M${left + width - 1} ${top}v${side}l${-side} ${-side}z`));
}

/**
 * The longest of the task's names that fits, upright if it must be.
 * @param {Pen} pen @param {import("./types.js").Task} task
 * @param {number} left @param {number} right @param {number} top @param {number} height
 */
function caption(pen, task, left, right, top, height) {
  const fitting = (/** @type {number} */ room) =>
    [task.name, ...task.labels].find((name) => name.length * 3 < room && pen.measureText(name).width <= room - 3);
  const [x, y, level] = [(left + right) / 2, top + height / 2 + 0.5, fitting(right - left)];
  pen.fillStyle = INK;
  if (level !== undefined) return pen.fillText(level, x, y);
  const size = Math.min(1, (right - left) / 12);
  const upright = size < 0.75 ? undefined : fitting(height / size);
  if (upright === undefined) return;
  pen.save();
  pen.transform(0, -size, size, 0, x, y);
  pen.fillText(upright, 0, 0);
  pen.restore();
}

/**
 * What is in use, under a dashed line for the capacity.
 * @param {Pen} pen @param {View} view @param {[Pair[], Pair[]]} level @param {number} top @param {number} height
 */
export function drawLevel(pen, view, [used, capacity], top, height) {
  const scale = height / capacity.reduce((most, step) => Math.max(most, step[1]), 1);
  const each = (/** @type {Pair[]} */ steps, /** @type {(left: number, right: number, y: number) => void} */ draw) =>
    steps.forEach(([time, amount], place) => {
      const until = steps[place + 1]?.[0] ?? view.to;
      if (until > view.from && time < view.to) draw(view.x(time), view.x(until), top + height - amount * scale);
    });
  // The highest level within each pixel is the one that matters.
  const peaks = new Float32Array(Math.ceil(view.right) + 21).fill(top + height);
  each(used, (left, right, y) => {
    for (let x = Math.round(left); x < Math.max(Math.round(right), Math.round(left) + 1); x++) {
      peaks[x] = Math.min(peaks[x], y);
    }
  });
  pen.fillStyle = "#8ea9c7";
  peaks.forEach((y, x) => pen.fillRect(x, y, 1, top + height - y));
  pen.beginPath();
  each(capacity, (left, right, y) => [left, right].forEach((x) => pen.lineTo(x, y)));
  pen.strokeStyle = INK;
  pen.setLineDash([4, 3]);
  pen.stroke();
  pen.setLineDash([]);
}
