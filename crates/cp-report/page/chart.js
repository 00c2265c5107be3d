// The chart as an element: its size, and what the pointer and the keys do.

import { element } from "./dom.js";
import { paint } from "./paint.js";
import { AXIS_HEIGHT, View } from "./view.js";

export class Chart {
  /** @param {import("./plan.js").Plan} plan @param {(task: number | null) => void} pick */
  constructor(plan, pick) {
    this.plan = plan;
    this.pick = pick;
    this.view = new View(plan.data);
    this.canvas = element("canvas");
    this.tip = element("div", { class: "tip", hidden: "" });
    /** Says which times are in view. */
    this.caption = element("output", { class: "shown", "aria-live": "off" });
    const spacer = element("div", {}, [this.canvas]);
    spacer.style.height = `${this.view.bottom}px`;
    const label = "Chart. Arrow keys move between tasks; plus and minus zoom.";
    this.node = element("div", { class: "chart", tabindex: "0", role: "application", "aria-label": label }, [spacer]);
    this.isStale = false;
    new ResizeObserver(() => this.redraw()).observe(this.node);
    this.node.addEventListener("scroll", () => this.redraw());
    this.node.addEventListener("keydown", (event) => this.key(event));
    this.canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.followPointer();
  }

  redraw() {
    this.tip.hidden = true;
    if (!this.isStale) requestAnimationFrame(() => this.draw());
    this.isStale = true;
  }

  draw() {
    const { view, canvas, node, plan } = this;
    const [width, height, ratio] = [node.clientWidth, node.clientHeight, devicePixelRatio];
    this.isStale = false;
    if (width < 100) return;
    const longest = view.data.resources.reduce((most, { name }) => Math.max(most, name.length), 11);
    [view.left, view.right] = [Math.min(16 + 8 * longest, 220, Math.round(width / 3)), width - 12];
    [view.height, view.scroll] = [height, node.scrollTop];
    [canvas.width, canvas.height] = [width * ratio, height * ratio];
    [canvas.style.width, canvas.style.height] = [`${width}px`, `${height}px`];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.scale(ratio, ratio);
    paint(pen, view, plan);
    this.caption.value = [view.from, view.to].map((time) => plan.clock.moment(Math.round(time))).join(" to ");
  }

  /** Zooms around the selected task if it is in view, and else around the middle. @param {number} factor */
  zoom(factor) {
    const { from, to, selected, data } = this.view;
    const start = data.tasks[selected ?? -1]?.start;
    this.view.zoom(factor, start >= from && start <= to ? start : (from + to) / 2);
    this.redraw();
  }

  /** @param {number[] | null} tasks @param {number | null} selected */
  light(tasks, selected) {
    [this.view.lit, this.view.selected] = [tasks && new Set(tasks), selected];
    this.redraw();
  }

  /** Brings tasks into view, and with `fit` zooms to them. @param {number[]} indices @param {boolean} fit */
  reveal(indices, fit) {
    const { view, node } = this;
    const drawn = indices.filter((task) => view.bars[task]);
    if (drawn.length === 0) return;
    const from = drawn.reduce((first, task) => Math.min(first, view.data.tasks[task].start), Infinity);
    const to = drawn.reduce((last, task) => Math.max(last, view.data.tasks[task].end), from);
    const length = fit ? 1.6 * (to - from) + 2 : view.to - view.from;
    if (fit || from < view.from || to > view.to) view.show((from + to - length) / 2, length);
    const { top, bottom } = view.bars[drawn[0]];
    node.scrollTop = Math.min(Math.max(node.scrollTop, bottom + 8 - node.clientHeight), top - AXIS_HEIGHT - 8);
    this.redraw();
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const { view } = this;
    const move = (/** @type {number} */ across, /** @type {number} */ down) => {
      if (event.shiftKey) return [view.pan(120 * across), this.node.scrollBy(0, 120 * down)];
      const task = view.neighbour(across, down);
      this.pick(task);
      return this.reveal(task === null ? [] : [task], false);
    };
    /** @type {Record<string, () => unknown>} */
    const actions = {
      ArrowLeft: () => move(-1, 0),
      ArrowRight: () => move(1, 0),
      ArrowUp: () => move(0, -1),
      ArrowDown: () => move(0, 1),
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(0.5),
      0: () => view.show(0, Infinity),
      Escape: () => this.pick(null),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in actions)) return;
    event.preventDefault();
    actions[event.key]();
    this.redraw();
  }

  /** The plain wheel is left to scroll the rows and the page. @param {WheelEvent} event */
  wheel(event) {
    const { view } = this;
    if (event.ctrlKey || event.metaKey) view.zoom(2 ** (-event.deltaY / 200), view.time(event.offsetX));
    else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.pan(event.deltaX || event.deltaY);
    else return;
    event.preventDefault();
    this.redraw();
  }

  followPointer() {
    const { canvas, view } = this;
    /** @type {{x: number, y: number, moved: number} | null} */
    let drag = null;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      drag = { x: event.clientX, y: event.clientY, moved: 0 };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!drag) return this.explain(event);
      const [across, down] = [drag.x - event.clientX, drag.y - event.clientY];
      drag = { x: event.clientX, y: event.clientY, moved: drag.moved + Math.hypot(across, down) };
      view.pan(across);
      this.node.scrollBy(0, down);
      this.redraw();
    });
    canvas.addEventListener("pointerup", (event) => {
      if (drag && drag.moved < 5) this.pick(view.taskAt(event.offsetX, event.offsetY));
    });
    canvas.addEventListener("lostpointercapture", () => (drag = null));
    canvas.addEventListener("pointerleave", () => (this.tip.hidden = true));
  }

  /** @param {PointerEvent} event */
  explain({ offsetX, offsetY, clientX, clientY }) {
    const [task, tip] = [this.view.taskAt(offsetX, offsetY), this.tip];
    tip.hidden = task === null;
    if (task === null) return;
    tip.textContent = this.plan.about(task).join("\n");
    tip.style.left = `${Math.max(0, Math.min(clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${clientY + 18 + tip.offsetHeight > innerHeight ? clientY - tip.offsetHeight - 8 : clientY + 18}px`;
  }
}
