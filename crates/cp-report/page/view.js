// Where things are on the chart: the times in view, the rows, and what is lit up.

export const AXIS_HEIGHT = 48;
export const ROW_PADDING = 4;

export class View {
  /** @param {import("./types.js").Data} data */
  constructor(data) {
    this.data = data;
    this.from = data.view[0];
    this.to = data.view[1];
    /** The edges of the time axis, in pixels. */
    this.left = 0;
    this.right = 1;
    /** The height in view, and how far the rows are scrolled. */
    this.height = 0;
    this.scroll = 0;
    /** @type {Set<number> | null} The tasks that stand out; `null` if all do. */
    this.lit = null;
    /** @type {number | null} */
    this.selected = null;
    /** @type {{row: number, place: number, top: number, bottom: number}[]} By task. */
    this.bars = [];
    this.bottom = AXIS_HEIGHT;
    this.tops = data.rows.map(({ bars, height }, row) => {
      const top = this.bottom + ROW_PADDING;
      bars.forEach(([task, from, to], place) => (this.bars[task] = { row, place, top: top + from, bottom: top + to }));
      this.bottom += height + 2 * ROW_PADDING + 3;
      return top;
    });
  }

  /** Pixels for each unit of time. */
  get scale() {
    return (this.right - this.left) / (this.to - this.from);
  }

  /** A time's place, which is kept near the chart. @param {number} time */
  x(time) {
    return Math.min(Math.max(this.left + (time - this.from) * this.scale, this.left - 4), this.right + 20);
  }

  /** @param {number} x */
  time(x) {
    return this.from + (x - this.left) / this.scale;
  }

  /** Shows a length of time, as far as the schedule reaches. @param {number} from @param {number} length */
  show(from, length) {
    const [first, last] = this.data.extent;
    length = Math.min(Math.max(length, 2), last - first);
    this.from = Math.min(Math.max(from, first), last - length);
    this.to = this.from + length;
  }

  /** @param {number} factor @param {number} around The time that stays in place. */
  zoom(factor, around) {
    const length = this.to - this.from;
    const next = Math.max(length / factor, 2);
    this.show(around - ((around - this.from) * next) / length, next);
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.show(this.from + pixels / this.scale, this.to - this.from);
  }

  /** The task at a point of the canvas. @param {number} x @param {number} y */
  taskAt(x, y) {
    if (x < this.left || y < AXIS_HEIGHT) return null;
    const [depth, tasks] = [y + this.scroll, this.data.tasks];
    const row = this.tops.findLastIndex((top) => top <= depth);
    const level = (this.data.rows[row]?.bars ?? [])
      .map(([task]) => task)
      .filter((task) => this.bars[task].top <= depth && depth <= this.bars[task].bottom);
    const near = (/** @type {number} */ slack) =>
      level.find((task) => this.x(tasks[task].start) - slack <= x && x <= this.x(tasks[task].leaves) + slack);
    return near(0) ?? near(4) ?? null;
  }

  /**
   * The task `across` places along the row, or the nearest one in the next row up or `down` that has any.
   * @param {number} across @param {number} down
   */
  neighbour(across, down) {
    const { rows, tasks } = this.data;
    const here = this.bars[this.selected ?? -1];
    if (here && across !== 0) return rows[here.row].bars[here.place + across]?.[0] ?? this.selected;
    const time = here ? tasks[this.selected ?? 0].start : this.from;
    const distance = (/** @type {number} */ task) => Math.abs(tasks[task].start - time);
    const step = here ? down : 1;
    for (let row = (here?.row ?? -1) + step; rows[row]; row += step) {
      const there = rows[row].bars.map(([task]) => task);
      if (there.length > 0) return there.reduce((best, task) => (distance(task) < distance(best) ? task : best));
    }
    return this.selected;
  }
}
