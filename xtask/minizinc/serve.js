// Runs the current MiniZinc compiler, which npm has as WebAssembly, once for each line of standard
// input. A line is a `Job` as JSON, and is answered by one line with its `Outcome`. One process
// serves many jobs, so that the WebAssembly is compiled only once.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";

/**
 * @typedef {object} Job
 * @property {string[]} args The command line.
 * @property {Record<string, string>} files The compiler's working folder, `/minizinc`.
 * @property {string[]} outputFiles The files to hand back.
 */

/**
 * @typedef {object} Outcome
 * @property {number} code The exit status.
 * @property {string} [stderr]
 * @property {Record<string, string | null>} [outputFiles]
 */

const require = createRequire(import.meta.url);
const workerFile = require.resolve("minizinc/minizinc-worker.js");
const folder = dirname(workerFile);
// The package's compiler is a web worker, so it is given the globals of one.
const startWorker = new Function(
  ...["addEventListener", "postMessage", "require", "__dirname", "__filename"],
  readFileSync(workerFile, "utf8"),
);

/**
 * Runs a job in a worker of its own: a compiler that has run before can fail on a sound model.
 * @param {Job} job
 * @returns {Promise<Outcome>}
 */
async function run(job) {
  /** @type {(event: { data: object }) => void} */
  let send;
  /** @type {(outcome: Outcome) => void} */
  let receive;
  /** @type {(event: string, listener: typeof send) => void} */
  const listen = (_, listener) => {
    send = listener;
  };
  /** @type {(data: object) => Promise<Outcome>} */
  const ask = (data) =>
    new Promise((resolve) => {
      receive = resolve;
      send({ data });
    });
  startWorker(listen, (/** @type {Outcome} */ outcome) => receive(outcome), require, folder, workerFile);
  await ask({ wasmURL: join(folder, "minizinc.wasm"), dataURL: join(folder, "minizinc.data") });
  return ask(job);
}

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(await run(JSON.parse(line)))}\n`);
}
