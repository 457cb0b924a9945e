// What released versions saved must open in every later one. Never edit or remake those files; add new ones.
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { describe, expect, test } from "vitest";
import { readJobFile } from "../../ts/cli/job-file.js";
import { svgOf } from "../../ts/cli/plot-file.js";
import { readSaved } from "../../ts/cli/saved-result.js";
import { compare } from "../../ts/index.js";
import { FORMAT } from "../../ts/job/format.js";
import { TASKS } from "../../ts/tasks/index.js";
import { liouville, root } from "../support/cli.js";
import { run } from "../support/run.js";

/** Release 0.1 lost digits of a rate in a slow continuum. tests/physics/rates.test.ts holds the right values. */
const KNOWN_ERRORS = { rate: 5e-4 };

/** Bits are promised within one version only, so a later one must agree within the error bars. */
function expectSameTable(found, saved) {
  expect(found.axis).toEqual(saved.axis);
  for (const [name, { mean, stderr }] of Object.entries(saved.series)) {
    const series = found.series[name];
    const slack =
      (KNOWN_ERRORS[name] ?? 1e-4) * Math.max(...mean.map(Math.abs)) + 1e-9 + (saved.diagnostics?.errorEstimate ?? 0);
    for (const [index, value] of mean.entries()) {
      const allowed = slack + 5 * Math.hypot(stderr[index], series.stderr[index]);
      expect(Math.abs(series.mean[index] - value), `${name}[${index}]`).toBeLessThanOrEqual(allowed);
    }
  }
}

const shapeOf = (series) =>
  Object.fromEntries(
    Object.entries(series).map(([name, { mean }]) => [name, { mean: mean.map(() => expect.any(Number)) }]),
  );

function expectSameResult(found, saved) {
  expect(found.job).toMatchObject(saved.job);
  expect(Object.keys(found.diagnostics)).toEqual(expect.arrayContaining(Object.keys(saved.diagnostics)));
  // The main table of free-energy leaves out the bins that happen to be empty; its histogram has them all.
  if (saved.job.task !== "free-energy") expectSameTable(found, saved);
  expect(Object.keys(found.series)).toEqual(expect.arrayContaining(Object.keys(saved.series)));
  for (const [name, table] of Object.entries(saved.tables ?? {})) {
    if (!name.startsWith("trajectory.")) expectSameTable(found.tables[name], table);
    // One trajectory is a random draw, which another release need not repeat.
    else expect(found.tables[name]).toMatchObject({ axis: table.axis, series: shapeOf(table.series) });
  }
}

const resultsOf = (saved) =>
  saved.ranking ? [saved.reference, ...saved.ranking].map(({ result }) => result) : [saved];

describe.each(Array.from({ length: FORMAT }, (_, index) => index + 1))("format %i", (format) => {
  const [directory, results] = ["jobs", "results"].map((part) => join(root, `tests/saved/format-${format}`, part));
  const files = readdirSync(results).map((file) => {
    const [name, path] = [parse(file).name, join(results, file)];
    return { name, path, saved: JSON.parse(readFileSync(path, "utf8")) };
  });

  test("there is a result of every task", () => {
    const tasks = files.flatMap(({ saved }) => resultsOf(saved).map(({ job }) => job.task));
    if (format === FORMAT) expect(new Set(tasks)).toEqual(new Set(TASKS.map(({ name }) => name)));
    expect(files.map(({ saved }) => saved.format)).toEqual(files.map(() => format));
  });

  test.each(files)("the job $name gives its saved result", async ({ name, saved }) => {
    const file = readdirSync(directory).find((entry) => parse(entry).name === name);
    const { job } = await readJobFile(join(directory, file));
    if (!saved.ranking) return expectSameResult(await run(job, { directory }), saved);
    const found = await compare(
      job,
      saved.ranking.map(({ result }) => result.job.method),
      { workers: 1 },
    );
    expect(Object.keys(found)).toEqual(expect.arrayContaining(Object.keys(saved)));
    for (const result of resultsOf(saved)) {
      const again = resultsOf(found).find(({ job }) => job.method.name === result.job.method.name);
      expectSameResult(again, result);
    }
  });

  test.each(files)("the job inside the result $name gives it again", async ({ saved }) => {
    for (const result of resultsOf(saved)) expectSameResult(await run(result.job), result);
  });

  test.each(files)("the result $name is read whole, and drawn", async ({ path, saved }) => {
    const opened = await readSaved(path);
    expect(opened).toMatchObject(saved);
    expect(await svgOf(opened, {})).toMatch(/<svg.*<path/s);
  });

  test("liouville plot draws a saved table", () => {
    const { status, stdout } = liouville(["plot", join(results, "dynamics.json"), "--table=density.0", "--out=-"]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringMatching(/<svg.*density.*<path/s) });
  });
});
