// Makes pages with the command, and opens them as local files in the system's Chromium.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const TOP = fileURLToPath(new URL("../..", import.meta.url));
const COMMAND = resolve(TOP, process.env.CARGO_TARGET_DIR ?? "target", "debug/cp-solve");

export async function launch() {
  const browser = await chromium.launch({ executablePath: process.env.CP_CHROMIUM ?? "/usr/bin/chromium" });
  const folder = mkdtempSync(join(tmpdir(), "cp-page-"));
  const [planFile, scheduleFile, pageFile] = ["plan.json", "schedule.json", "plan.html"].map((name) => join(folder, name));
  return {
    /**
     * The page of a schedule, and a growing list of all that it logs, throws, asks and requests.
     * @param {{plan: object, schedule: object}} files @param {string[]} flags
     */
    async open({ plan, schedule }, flags = []) {
      writeFileSync(planFile, JSON.stringify(plan));
      writeFileSync(scheduleFile, JSON.stringify(schedule));
      execFileSync(COMMAND, ["check", planFile, scheduleFile, "--gantt", pageFile, ...flags], { encoding: "utf8" });
      // The dates are the plant's own, wherever the reader is.
      const options = { viewport: { width: 1400, height: 1000 }, offline: true, timezoneId: "America/New_York" };
      const [page, address] = [await browser.newPage(options), pathToFileURL(pageFile).href];
      /** @type {string[]} */
      const faults = [];
      page.on("console", (message) => faults.push(`console: ${message.text()}`));
      page.on("pageerror", (error) => faults.push(`error: ${error.message}`));
      page.on("dialog", (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
      page.on("request", (request) => request.url() === address || faults.push(`request: ${request.url()}`));
      await page.goto(address);
      await frame(page);
      return { page, faults };
    },
    async close() {
      await browser.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Waits until what has been asked for is drawn. @param {import("playwright-core").Page} page */
export function frame(page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}
