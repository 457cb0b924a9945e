// The papers' scripts take minutes. Here each runs whole, but its jobs are made smaller on their way to `run`, and
// the numbers that it prints are held against references.
// @module-tag slow
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { environment, root } from "../support/cli.js";
import { expectNear, readCase, readPrinted } from "../support/papers.js";
import { sum } from "../support/physics.js";
import { run } from "../support/run.js";

const library = { run: vi.fn() };
beforeAll(() => void vi.doMock("liouville", () => library));
// Later files share this process.
afterAll(() => vi.doUnmock("liouville"));

const folder = join(root, "examples/papers");
/** The worst of some hundred points must pass. */
const SIGMAS = 5;
/** Of a difference between numbers that are printed to three decimals. */
const ROUNDING = 0.0016;
const COARSE = { name: "exact", tolerance: 0.02 };

const nameOf = (entry) => entry.name ?? entry;
const gaps = (values, others) => values.map((value, index) => Math.abs(value - others[index]));
/** The most that a mean of `count` values between 0 and 1 strays, with room for a rare event. */
const scatter = (share, count) => SIGMAS * Math.sqrt((share * (1 - share) + 2 / count) / count);

/** Runs a script with `answer` in the place of `run`. Gives a way to find its tables by title, and the results. */
async function runScript(name, trajectories, answer = run) {
  const [tables, results, { argv }] = [[], [], process];
  library.run.mockImplementation(async (job) => results[results.push(await answer(job)) - 1]);
  const spies = [
    vi.spyOn(console, "log").mockImplementation((text) => tables.push(readPrinted(text))),
    vi.spyOn(console, "error").mockImplementation(() => {}),
  ];
  process.argv = [argv[0], name, String(trajectories)];
  onTestFinished(() => {
    process.argv = argv;
    for (const spy of spies) spy.mockRestore();
  });
  await import(join(folder, name));
  return { results, titled: (start) => tables.filter(({ title }) => title.startsWith(start)) };
}

const SCRIPTS = {};

const scripts = readdirSync(folder).filter((file) => /\d{4}.*\.mjs$/.test(file));

test.each(scripts)("%s prints the right numbers", (name) => SCRIPTS[name](name));

test("errors run over all series and points", async () => {
  const { errorAgainst } = await import("../../examples/papers/compare.mjs");
  const table = { series: { a: { mean: [5, 1], stderr: [0, 0.5] }, b: { mean: [2, 0], stderr: [0.25, 0] } } };
  const exact = { series: { x: { mean: [1, 1] }, y: { mean: [2, 3] } } };
  expect(errorAgainst(table, exact, ["a", "b"], ["x", "y"])).toEqual({ rms: 2.5, largest: 4, last: 3, noise: 0.5 });
});

test("a script starts under Node, and refuses a bad count at once", () => {
  const script = join(folder, "hsieh2013-correlation.mjs");
  const { status, stderr } = spawnSync(process.execPath, [script, "many"], { encoding: "utf8", env: environment });
  expect(status).toBe(2);
  expect(stderr).toContain("the number of trajectories");
});
