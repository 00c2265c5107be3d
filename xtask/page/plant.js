// A made-up plant of any size, with a valid schedule that needs no search.

const DAY = 24 * 60;
const FAMILIES = ["harden", "anneal", "nitride"];
const SETUP = 45;

/**
 * Each order is sawn, milled, heated together with two others, and ground. Times are minutes from a
 * Monday at 06:00.
 * @param {number} count The number of tasks, which is rounded up to whole orders.
 */
export function plant(count) {
  const orderCount = Math.ceil(count / 4);
  const lines = Math.ceil(Math.sqrt(orderCount) / 6);
  /** @type {Record<"resources" | "orders" | "tasks" | "placed", object[]>} */
  const { resources, orders, tasks, placed } = { resources: [], orders: [], tasks: [], placed: [] };
  for (const kind of ["Saw", "Mill", "Oven", "Grinder"]) {
    const oven = { kind: "batch", capacity: 900 };
    const machine = { kind: "machine", shifts: ["Mon-Fri 06:00-22:00"] };
    for (let line = 1; line <= lines; line++) {
      resources.push({ name: `${kind} ${line}`, ...(kind === "Oven" ? oven : machine) });
    }
  }
  /** @type {Record<string, number>} */
  const free = {};
  const nameOf = (/** @type {number} */ order) => `SO-2027-${String(order + 1).padStart(4, "0")}`;

  /** @param {number} order @param {number} step @param {string} on @param {number} start @param {object} keys */
  function add(order, step, on, start, keys) {
    const name = `${nameOf(order)}/${step}`;
    tasks.push({ name, order: nameOf(order), on, after: step > 10 ? [`${nameOf(order)}/${step - 10}`] : [], ...keys });
    placed.push({ name, start });
  }

  /** Within one shift. @param {number} order @param {number} step @param {string} on @param {number} ready */
  function work(order, step, on, ready) {
    const duration = 40 + 10 * ((order * 7 + step * order * order + step / 10) % 11);
    let start = Math.max(ready, free[on] ?? 0);
    while ((start % DAY) + duration > 16 * 60 || Math.floor(start / DAY) % 7 > 4) start += DAY - (start % DAY);
    add(order, step, on, start, { duration });
    return (free[on] = start + duration);
  }

  for (let load = 0; 3 * load < orderCount; load++) {
    const members = [0, 1, 2].map((place) => 3 * load + place).filter((order) => order < orderCount);
    const [line, family] = [1 + (load % lines), FAMILIES[Math.floor(load / lines) % 3]];
    const ready = members.map((order) => work(order, 20, `Mill ${line}`, work(order, 10, `Saw ${line}`, 0)));
    const oven = `Oven ${line}`;
    const start = Math.max(...ready, (free[oven] ?? 0) + SETUP);
    free[oven] = start + 240;
    for (const order of members) {
      add(order, 30, oven, start, { family, size: 150 + 50 * (order % 4) });
      const end = work(order, 40, `Grinder ${line}`, free[oven]);
      orders.push({ name: nameOf(order), due: order % 13 === 1 ? end - 90 : end + 60 * (order % 9) });
    }
  }
  const plan = {
    start: "2027-03-01 06:00",
    time_unit: "minutes",
    families: FAMILIES.map((name) => ({ name, duration: 240 })),
    setups: FAMILIES.flatMap((from) => FAMILIES.flatMap((to) => (from === to ? [] : { from, to, time: SETUP }))),
    resources,
    orders,
    tasks,
    objective: { tardiness: 10, setup: 1 },
  };
  return { plan, schedule: { tasks: placed } };
}
