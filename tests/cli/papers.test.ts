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

const SCRIPTS = {
  async "bai2014-stolyarov2020-scans.mjs"(name) {
    const count = 150;
    // One momentum of each model: its case, the place in that, and the case's error as an exact answer.
    const points = {
      "tully-1": ["core/tully-1-exact", 1, 0.004],
      "tully-2": ["core/tully-2-exact", 1, 0.004],
      "tully-3": ["core/tully-3-exact", 2, 0.004],
      dumbbell: ["branching/branching-dumbbell", 6, 0.01],
      "double-arch": ["branching/branching-double-arch-packet", 2, 0.004],
    };
    const { titled } = await runScript(name, count, (job) => {
      const [file, place] = points[job.model];
      const method = nameOf(job.method) === "exact" ? COARSE : job.method;
      // Ehrenfest and branching have only the packet's narrow spread to average.
      const trajectories = ["ehrenfest", "branching"].includes(nameOf(method)) ? 16 : job.trajectories;
      return run({ ...job, method, trajectories, momenta: [readCase(file).job.momenta[place]] });
    });
    const [summary] = titled("Largest error");
    expect(summary.cells("model")).toEqual(Object.keys(points));
    for (const [row, [model, [file, place, error]]] of Object.entries(points).entries()) {
      const tables = titled(`${model}: `);
      const column = (method) => tables.map((table) => table.numbers(method)[0]);
      const exact = tables.map(({ title }) => readCase(file).expect[title.split(": ")[1]][place]);
      expectNear(column("exact"), exact, error, `${model} by exact`);
      const allowed = exact.map((share) => 0.02 + scatter(share, count));
      expectNear(column("virtual"), exact, allowed, `${model} by virtual`);
      // The mean field cannot reflect a part of the packet.
      if (model === "double-arch") expect(column("ehrenfest").slice(2)).toEqual([0, 0]);
      else
        for (const method of ["ehrenfest", "branching"])
          expectNear(column(method), exact, 0.08, `${model} by ${method}`);
      for (const method of ["ehrenfest", "fssh", "branching", "virtual"]) {
        expect(sum(column(method)), `the sum of ${model} by ${method}`).toBeCloseTo(1, 1);
        const largest = Math.max(...gaps(column(method), column("exact")));
        expectNear([summary.numbers(method)[row]], [largest], ROUNDING, `the error of ${model} by ${method}`);
      }
    }
  },
};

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
