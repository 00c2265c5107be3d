// The page as a planner uses it. Every test also fails on a console message, an error or a request.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { frame, launch } from "./browser.js";
import { plant } from "./plant.js";

/** @typedef {import("playwright-core").Page} Page */

const browser = await launch();
after(() => browser.close());

/**
 * @param {string} name @param {{plan: object, schedule: object}} files
 * @param {(page: Page) => Promise<void>} steps @param {string[]} flags
 */
function testPage(name, files, steps, flags = []) {
  test(name, async () => {
    const { page, faults } = await browser.open(files, flags);
    await steps(page);
    await frame(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

/** The cells of each row. @param {Page} page @param {string} selector */
const rows = (page, selector) =>
  page.$$eval(`${selector} tbody tr`, (lines) => lines.map((line) => [...line.children].map((cell) => cell.textContent)));
const texts = (/** @type {Page} */ page, /** @type {string} */ selector) => page.locator(selector).allTextContents();
const shown = (/** @type {Page} */ page) => frame(page).then(() => page.locator(".shown").textContent());
const status = (/** @type {Page} */ page) => page.locator("p[role=status]").innerText();

/** A part of the chart as it is on the screen. @param {Page} page @param {number[]} box */
async function pixels(page, [left, top, width, height]) {
  await frame(page);
  const { x, y } = (await page.locator(".chart").boundingBox()) ?? assert.fail();
  return (await page.screenshot({ clip: { x: x + left, y: y + top, width, height } })).toString("base64");
}

const SMALL = plant(12);
const WHOLE = "Mon 2027-03-01 06:00 to Mon 2027-03-01 20:40";

testPage("it opens with the status, the terms and the late orders", SMALL, async (page) => {
  assert.deepEqual(await texts(page, "h1"), ["plan.json: Valid schedule"]);
  assert.deepEqual(await texts(page, "dd"), ["1 h 30 min", "0"]);
  assert.deepEqual(await texts(page, ".Late button"), ["SO-2027-0002 by 1 h 30 min"]);
  await page.locator(".Late button").click();
  assert.match(await status(page), /^SO-2027-0002\/40 .* late by 1 h 30 min/);
});

testPage("a search lights up the order, and says what each task waited for", plant(300), async (page) => {
  const saws = () => pixels(page, [120, 52, 300, 20]);
  const before = await saws();
  await page.getByRole("searchbox").fill("no such order");
  assert.equal(await status(page), "No tasks found");
  assert.notEqual(await saws(), before);
  await page.getByRole("searchbox").fill("");
  assert.equal(await saws(), before);

  await page.getByRole("searchbox").fill(" so-2027-0015");
  assert.deepEqual(
    (await rows(page, ".path")).map((cells) => [cells[0], cells.at(-1)]),
    [
      ["SO-2027-0015/10", "Saw 1, which was busy with SO-2027-0014/10"],
      ["SO-2027-0015/20", "Mill 1 to be available again"],
      ["SO-2027-0015/30", "SO-2027-0015/20 to end"],
      ["SO-2027-0015/40", "Grinder 1, which was busy with SO-2027-0014/40"],
    ],
  );
  assert.equal(await shown(page), "Mon 2027-03-01 08:52 to Tue 2027-03-02 21:58");
});

testPage("the pointer zooms, pans and picks, and the names stay in view", SMALL, async (page) => {
  const [canvas, names] = [page.locator("canvas"), () => pixels(page, [5, 50, 95, 190])];
  const [before, inOven] = [await names(), { position: { x: 750, y: 170 } }];
  await canvas.hover(inOven);
  assert.match(await page.locator(".tip").innerText(), /on Oven 1\n[^]*load 600\/900 \(67%\)/);
  await canvas.click(inOven);
  assert.deepEqual(await texts(page, ".path .on"), ["Saw 1", "Mill 1", "Oven 1", "Grinder 1"]);
  await page.keyboard.press("Escape");

  await page.getByRole("button", { name: "Zoom in" }).click();
  assert.equal(await shown(page), "Mon 2027-03-01 09:40 to Mon 2027-03-01 17:00");
  assert.equal(await names(), before);
  await canvas.dragTo(canvas, { sourcePosition: { x: 200, y: 100 }, targetPosition: { x: 1200, y: 100 } });
  assert.equal(await shown(page), "Mon 2027-03-01 06:00 to Mon 2027-03-01 13:20");
  await page.getByRole("button", { name: "Whole schedule" }).click();
  assert.equal(await shown(page), WHOLE);

  await canvas.hover(inOven);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -200);
  await page.locator(".shown", { hasNotText: WHOLE }).waitFor();
});

testPage("the keyboard does it all", SMALL, async (page) => {
  const press = async (/** @type {string[]} */ ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.getByRole("searchbox").focus();
  await press("Tab", "Tab", "Tab", "Tab", "+", "Shift+ArrowRight");
  assert.equal(await shown(page), "Mon 2027-03-01 10:22 to Mon 2027-03-01 17:42");
  await press("0", "ArrowRight", "ArrowRight", "ArrowDown");
  assert.equal(await shown(page), WHOLE);
  assert.match(await status(page), /^SO-2027-0001\/20 .* waited for SO-2027-0001\/10 to end$/);
  await press("Tab", "Enter");
  assert.deepEqual(await texts(page, ".path .on"), ["Oven 1", "Oven 1", "Oven 1"]);
});

testPage("a large plan keeps its axis in view, and paper gets every row", plant(1200), async (page) => {
  const [axis, body] = [await pixels(page, [0, 0, 600, 48]), await pixels(page, [0, 60, 600, 48])];
  await page.$eval(".chart", (chart) => chart.scrollTo(0, 1e4));
  assert.notEqual(await pixels(page, [0, 60, 600, 48]), body);
  assert.equal(await pixels(page, [0, 0, 600, 48]), axis);

  assert.equal((await rows(page, ".list")).length, 600);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal(new Set(await texts(page, ".list .task")).size, 1200);
});

testPage("each work list has a sheet of its own", SMALL, async (page) => {
  const sheets = async () => (await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g)?.length;
  assert.equal(await sheets(), 4);
  await page.getByRole("combobox").selectOption("Oven 1");
  assert.equal(await sheets(), 1);
  assert.deepEqual(
    (await rows(page, ".list")).map((cells) => cells.join("|")),
    [
      "☐|Mon 2027-03-01 12:30|16:30|SO-2027-0001/30|SO-2027-0001|harden|150|600/900 (67%)",
      "☐|||SO-2027-0002/30|SO-2027-0002||200|",
      "☐|||SO-2027-0003/30|SO-2027-0003||250|",
    ],
  );
});

testPage(
  "a range sets the first view and the work lists",
  SMALL,
  async (page) => {
    assert.equal(await shown(page), "Mon 2027-03-01 17:00 to Mon 2027-03-01 20:40");
    assert.deepEqual(await texts(page, "h3"), ["Grinder 1 plan.json from Mon 2027-03-01 17:00"]);
    await page.getByLabel("from").fill("2027-03-01T16:00");
    assert.equal((await texts(page, "h3")).length, 2);
  },
  ["--range", "2027-03-01 17:00.."],
);

const NAMES = ["</script><script>alert(1)</script>", "<!--<script>", "<img src=x onerror=alert(1)>", "=1+1", "&amp;\"'\u2028\\"];
const AWKWARD = {
  plan: {
    families: NAMES.map((name) => ({ name })),
    resources: NAMES.map((name) => ({ name, kind: "machine" })),
    orders: NAMES.map((name) => ({ name, due: 1 })),
    tasks: NAMES.map((name) => ({ name, order: name, family: name, on: name, duration: 2 })),
  },
  schedule: { tasks: NAMES.map((name) => ({ name, start: 0 })) },
};

testPage("names stay text", AWKWARD, async (page) => {
  for (const selector of [".list .task", ".list .order", ".list .family", ".legend button", "option + option"]) {
    assert.deepEqual(await texts(page, selector), NAMES, selector);
  }
  for (const name of NAMES) {
    await page.getByRole("searchbox").fill(name);
    assert.deepEqual((await rows(page, ".path"))[0].slice(0, 2), [name, name]);
  }
  assert.equal(await page.locator("main img, main script").count(), 0);
});

const MIXED = {
  plan: {
    resources: [
      { name: "mill", kind: "machine", unavailable: [[2, 5]], uses: { crew: 1 } },
      { name: "crew", kind: "cumulative", capacity: 1 },
      { name: "gas", kind: "consumable", capacity: 9 },
    ],
    tasks: [
      { name: "cut", on: "mill", duration: 3, pause: true, blocking: true },
      { name: "dry", duration: 4, after: [{ task: "cut", min: 2 }], uses: { gas: 7, crew: 1 } },
      { name: "sign", duration: 0, after: ["dry"] },
      { name: "polish", on: "mill", duration: 1, skip_cost: 3 },
    ],
  },
  schedule: {
    tasks: [{ name: "cut", start: 0 }, { name: "dry", start: 8 }, { name: "sign", start: 12 }, { name: "polish", skipped: true }],
  },
};

testPage("a crew has a work list, and a task without an order has a path", MIXED, async (page) => {
  await page.getByRole("combobox").selectOption("crew");
  assert.deepEqual((await rows(page, ".list")).map((cells) => cells.slice(1, 5).join()), ["0,6,cut,mill", "8,12,dry,"]);
  await page.getByRole("searchbox").fill("dry");
  assert.deepEqual(await texts(page, ".path .waited"), ["nothing: it starts with the plan", "its time lag to cut", "dry to end"]);
  await page.locator(".Skipped button").click();
  assert.equal(await status(page), "polish · skipped");
});

testPage("an empty plan has a page", { plan: {}, schedule: { tasks: [] } }, async (page) => {
  await page.locator(".chart").press("ArrowRight");
  assert.match(await page.locator(".lists").innerText(), /There is no work/);
});
