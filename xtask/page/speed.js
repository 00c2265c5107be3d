// Measures the page: `node page/speed.js [TASKS]` prints milliseconds.

import { launch } from "./browser.js";
import { plant } from "./plant.js";

const browser = await launch();
const { page } = await browser.open(plant(Number(process.argv[2] ?? 20000)));
const figures = await page.evaluate(async () => {
  const chart = /** @type {HTMLElement} */ (document.querySelector(".chart"));
  const search = /** @type {HTMLInputElement} */ (document.querySelector("[type=search]"));
  const press = (/** @type {string} */ key, shiftKey = false) =>
    chart.dispatchEvent(new KeyboardEvent("keydown", { key, shiftKey }));
  /** The time from each frame to the next, with a step in each. @param {(count: number) => void} step */
  async function frames(step) {
    /** @type {number[]} */
    const times = [];
    for (let count = 0; count <= 60; count++) {
      step(count);
      await new Promise(requestAnimationFrame);
      times.push(performance.now());
    }
    const gaps = times.slice(1).map((time, count) => Math.round(time - times[count]));
    gaps.sort((a, b) => a - b);
    return { median: gaps[30], worst: gaps[59] };
  }
  const [load] = performance.getEntriesByType("navigation");
  return {
    open: { once: Math.round(load.duration) },
    "scroll, all dates in view": await frames((count) => (chart.scrollTop = 30 * count)),
    zoom: await frames((count) => press(count % 12 < 6 ? "+" : "-")),
    pan: await frames((count) => press(count % 12 < 6 ? "ArrowRight" : "ArrowLeft", true)),
    search: await frames((count) => {
      search.value = `SO-2027-${1000 + count}`.slice(0, 1 + (count % 12));
      search.dispatchEvent(new Event("input"));
    }),
  };
});
console.table(figures);
await browser.close();
