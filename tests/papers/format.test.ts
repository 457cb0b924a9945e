// @module-tag slow
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import {
  drawFigure,
  figureCsv,
  paperFigure,
  readPaper,
  runFigures,
  runsOf,
  warningsOf,
} from "../../ts/papers/index.js";
import { liouville, root, scratchFolder } from "../support/cli.js";
import { computed } from "../support/figures.js";
import { expectNear } from "../support/papers.js";
import { run } from "../support/run.js";

const paperOf = (...figures) =>
  readPaper(
    JSON.stringify({
      authors: "A",
      subject: "B",
      citation: "C",
      figures: figures.map((own, id) => ({ id, caption: "D", panels: [{ curves: [{ series: "x" }] }], ...own })),
    }),
  );
const parabola = {
  task: "surfaces",
  model: {
    name: "custom",
    coordinates: { x: { mass: 1 } },
    potential: [
      ["x^2", 0],
      [0, 9],
    ],
  },
  positions: [0, 1, 2],
};
const drawn = async (curves, more = {}) =>
  (await computed(paperOf({ job: parabola, panels: [{ curves }], ...more }), "0")).panels[0].curves;

test("the manual's paper has a job for each value, whose width follows the momentum", () => {
  const [, text] = readFileSync(join(root, "docs/extending.md"), "utf8").match(/```text\n(authors:.*?)```/s);
  const [exact, hopping] = runsOf(readPaper(text).figures[0], { full: true });
  expect(exact.jobs).toHaveLength(5);
  expect(hopping.jobs[2]).toMatchObject({ momenta: [20], initial: { nuclei: { width: 1 } }, trajectories: 2000 });
});

test("a run's changes come between the figure's full size and its own, and a cap only lowers", () => {
  const runs = { a: {}, b: { trajectories: 1 }, c: { full: { trajectories: 50 } } };
  const [figure] = paperOf({ job: { trajectories: 10 }, full: { trajectories: 99 }, runs }).figures;
  const sizes = (size) => runsOf(figure, size).map(({ jobs }) => jobs[0].trajectories);
  expect([{}, { full: true }, { trajectories: 4 }].map(sizes)).toEqual([
    [10, 1, 10],
    [99, 1, 50],
    [4, 1, 4],
  ]);
});

test("a job that two figures share runs once, under one rising progress", async () => {
  const { task, ...rest } = parabola;
  const { figures } = paperOf(
    { job: parabola },
    { job: { ...rest, task }, runs: { same: {}, other: { positions: [3] } } },
  );
  const [jobs, fractions] = [[], []];
  const options = {
    run: (job, own) => run(jobs[jobs.push(job) - 1], own),
    onProgress: ({ fraction }) => fractions.push(fraction),
  };
  for await (const { runs } of runFigures(figures, options)) expect(runs[0].results[0].axis.values).toEqual([0, 1, 2]);
  expect(jobs).toHaveLength(2);
  expect(fractions).toEqual([0.5, 1, 1]);
});

test("curves come from formulas, other runs, single points and stated values", async () => {
  const curves = await drawn(
    [
      { formula: "2e1 * energy.0 + position" },
      { formula: "energy.0 / end", with: { end: { series: "energy.0", at: 2 } } },
      { formula: "other - energy.1", with: { other: { run: "b", series: "energy.1" } } },
      { series: "energy.0", normalize: "area" },
      { series: "position", x: "energy.0", rows: [1, 2] },
      { values: { x: [5], y: [6] } },
    ],
    { runs: { a: {}, b: { "model.potential[1][1]": 11 } } },
  );
  const wanted = [[0, 21, 82], [0, 0.25, 1], [2, 2, 2], [0, 1 / 3, 4 / 3], [1, 2], [6]];
  for (const [at, { mean }] of curves.entries()) expectNear(mean, wanted[at], 1e-12, `curve ${at}`);
  expect(curves[4].x).toEqual([1, 4]);
});

test("along an axis each job gives its last point", async () => {
  const along = { name: "k", values: [1, 2] };
  const [{ x, mean }] = await drawn([{ series: "energy.0" }], {
    along,
    job: { ...parabola, positions: [0, "$(k / 2) bohr"] },
  });
  expect(x).toEqual([1, 2]);
  expectNear(mean, [0.25, 1], 1e-12, "the energies");
});

test("a formula carries the error bar, and a table with two axes is a map", async () => {
  const axis = (name, values) => ({ name, unit: "1", values });
  const density = { mean: [1, 2, 3, 4, 5, 6], stderr: Array(6).fill(0) };
  const result = {
    job: { model: {} },
    axis: axis("time", [0, 200]),
    series: { a: { mean: [1, 0.5], stderr: [0, 0.1] } },
    tables: { joint: { axis: axis("q", [0, 1, 2]), secondAxis: axis("p", [0, 1]), series: { density } } },
    diagnostics: {},
  };
  const curves = [{ series: "a", line: "points" }, { formula: "1 - 2 * a" }];
  const panels = [{ x: { log: true, range: [10, 1000] }, curves }, { curves: [{ table: "joint", series: "density" }] }];
  const paper = paperOf({ job: {}, panels });
  const figure = paperFigure(paper, paper.figures[0], [{ name: "main", results: [result] }]);
  const [plain, doubled] = figure.panels[0].curves.map(({ stderr }) => stderr[0]);
  expect(doubled / plain).toBeCloseTo(2, 6);
  expect((await figureCsv(figure)).trim().split("\n")).toHaveLength(1 + 2 + 6);
  expect(drawFigure(figure, parseHTML("<html></html>").document).outerHTML).not.toContain("NaN");
});

test("a warning that repeats along an axis is told once", () => {
  const results = [[], ["Off by 0.1."], ["Off by 0.25."]].map((warnings) => ({ diagnostics: { warnings } }));
  const runs = [{ name: "a", axis: { name: "k", values: [1, 2, 3] }, results }];
  expect(warningsOf(runs)).toEqual(["a at k = 2 and 1 more: Off by 0.1."]);
});

test.each([
  [[{ series: "energy.7" }], /^Fig\. 0, panels\[0\]: unknown series "energy\.7"/],
  [[{ series: "energy.0", run: "mian" }], /unknown run "mian".*main/],
  [[{ series: "energy.0", formula: "1" }], /curves\[0\]: needs one of/],
  [[{ values: { x: [1, 2], y: [1] } }], /as many/],
])("a fault of a figure is named: %j", (curves, message) => expect(drawn(curves)).rejects.toThrow(message));

test("the command lists the papers, saves the figures that are asked for, and refuses others", () => {
  const cwd = scratchFolder();
  const reproduce = (...words) => liouville(["reproduce", ...words], { cwd });
  expect(reproduce().stdout).toMatch(/^nan2010: Nan et al\. 2010.*\n +1ab /m);
  expect(reproduce("nan2010", "--figure", "2").status).toBe(0);
  expect(readdirSync(join(cwd, "nan2010")).join(" ")).toBe(
    "nan2010-2a.csv nan2010-2a.svg nan2010-2b.csv nan2010-2b.svg",
  );
  expect(readFileSync(join(cwd, "nan2010/nan2010-2b.svg"), "utf8")).toContain("our own");
  expect(reproduce("nan201")).toMatchObject({ status: 2, stderr: expect.stringContaining("nan2010") });
  expect(reproduce("nan2010", "--figure", "9")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^--figure: /),
  });
  writeFileSync(join(cwd, "taken"), "");
  expect(reproduce("nan2010", "--out", "taken")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^taken: /),
  });
});

test("a run that is only in the full figure leaves no curve or empty panel in the quick one, but a note", async () => {
  const panels = [["quick", "long"], ["long"]].map((runs) => ({
    curves: runs.map((run) => ({ run, series: "energy.0" })),
  }));
  const paper = paperOf({ job: parabola, runs: { quick: {}, long: { onlyInFull: true } }, panels });
  const figureAt = async (full) => {
    const { value } = await runFigures(paper.figures, { full, run: (job) => run(job) }).next();
    return paperFigure(paper, value.figure, value.runs);
  };
  const [quick, full] = [await figureAt(false), await figureAt(true)];
  const labels = (figure) => figure.panels.map(({ curves }) => curves.map(({ label }) => label));
  expect([labels(quick), quick.notes]).toEqual([[["quick"]], ["Only in the full run: long."]]);
  expect([labels(full), full.notes]).toEqual([[["quick", "long"], ["long"]], []]);
});
