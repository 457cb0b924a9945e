import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatResult } from "../../ts/cli/formats.js";
import { toTable } from "../../ts/cli/table.js";
import { emptyDiagnostics } from "../../ts/job/result.js";
import { liouville, scratchFolder } from "../support/cli.js";
import { range } from "../support/physics.js";

function resultWith(states, points, more = []) {
  const populations = ["diabatic", "adiabatic"].flatMap((basis) =>
    range(states).map((i) => `population.${basis}.${i}`),
  );
  const values = range(points);
  const column = (index) => ({ mean: values.map((at) => (at * index) / 1e6 + 0.1), stderr: values.map(() => 0.002) });
  return {
    job: { model: { labels: range(states).map((i) => `S${i}`) }, initial: { basis: "diabatic" } },
    axis: { name: "time", unit: "fs", values },
    series: Object.fromEntries([...populations, "energy", ...more].map((name, index) => [name, column(index)])),
    diagnostics: emptyDiagnostics(),
  };
}

test.each([
  [2, 21, 80],
  [7, 51, 80],
  [7, 1001, 160],
  [64, 201, 80],
])("%i states at %i times fit two screens of %i columns, and end at the last time", (states, points, width) => {
  const lines = toTable(resultWith(states, points), width).trimEnd().split("\n");
  expect(lines.length).toBeLessThan(80);
  expect(lines.filter(({ length }) => length > width)).toEqual([]);
  expect(lines.at(-3).trim()).toMatch(new RegExp(`^${points - 1} `));
  expect(lines.at(-1)).toMatch(/^More: --series /);
  expect(lines.slice(0, -1).join()).toMatch(/S\d/);
});

test("a job's observables stand in place of the populations", () => {
  expect(toTable(resultWith(2, 3, ["observable.bond"]), 80).split("\n")[0]).toMatch(/^time \(fs\) +observable.bond$/);
});

test("series are chosen alike in every format, with every row", async () => {
  const [result, series] = [resultWith(2, 201), ["S1", "population.adiabatic"]];
  const [table, csv, json] = await Promise.all(
    ["table", "csv", "json"].map((format) => formatResult(result, format, 160, { series })),
  );
  const names = ["population.diabatic.1", "population.adiabatic.0", "population.adiabatic.1"];
  expect(Object.keys(JSON.parse(json).series)).toEqual(names);
  expect(csv.split("\n")[0]).toBe(["time (fs)", ...names.flatMap((name) => [name, `${name}.stderr`])].join());
  expect(table.trimEnd().split("\n")).toHaveLength(202);
  await expect(formatResult(result, "csv", 80, { series: ["s1"] })).rejects.toThrow('Did you mean "S1"?');
});

test("the flag reaches the picture and the check, and a slip keeps the result", { tags: ["slow"] }, () => {
  const input = "{ model: spin-boson, method: ehrenfest, trajectories: 16, time: { end: 1, points: 3 } }";
  const call = (command, ...flags) => liouville([command, "-", "--workers", "1", ...flags], { input });
  const picture = join(scratchFolder(), "energy.svg");
  expect(call("run", "--series", "energy", "--plot", picture).stdout).not.toContain("population");
  expect(readFileSync(picture, "utf8")).toContain("total energy");
  expect(call("check", "--series", "coherence").stdout).toContain(" in coherence.0.1.");
  const slip = call("run", "--series", "energi", "--format", "csv");
  expect(slip).toMatchObject({ status: 2, stderr: expect.stringMatching(/^--series: .*Did you mean "energy"/) });
  expect(JSON.parse(slip.stdout).series).toHaveProperty(["population.diabatic.0"]);
});
