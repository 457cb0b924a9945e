// The units of a result's series, and the words of its job, in tables, CSV and pictures.
import { DOMParser } from "linkedom";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { chartOf } from "../../ts/cli/chart.js";
import { svgOf } from "../../ts/cli/plot-file.js";
import { toTable } from "../../ts/cli/table.js";
import { rankingHeading } from "../../ts/formats/comparison.js";
import { csvNotes, toCsv } from "../../ts/formats/result.js";
import { comparisonFigure, resultFigure } from "../../ts/plot/figures.js";
import { labelledTable } from "../../ts/plot/labelled.js";
import { madeResult, pictureOf, saved } from "../support/svg.js";

function resultWith(units, labels) {
  const result = madeResult([0, 1], Object.fromEntries(Object.keys(units).map((name, index) => [name, [0.1, index]])));
  for (const [name, unit] of Object.entries(units)) result.series[name].unit = unit;
  return { ...result, job: { task: "dynamics", model: { name: "made", labels } } };
}

const comparisonOf = (result, series) => ({ series, ranking: [{ method: "fssh", error: 0.1, result }] });
const legendsOf = ({ panels }) => panels.map(({ legend }) => legend.map(({ label }) => label));
const STATES = {
  "population.diabatic.0": "1",
  "population.diabatic.1": "1",
  "population.adiabatic.0": "1",
  "coherence.0.1.re": "1",
  "diabatic.0.1": "eV",
};
const labelled = resultWith(STATES, ["CT", "LE"]);

test("axes take the units of the series, and no panel has two", async () => {
  const units = {
    "energy.0": "eV",
    "energy.1": "cm-1",
    "coupling.0.1": "1/angstrom",
    "observable.s": "angstrom^2",
    rate: "1/s",
    proton: "1",
  };
  const { panels } = await pictureOf(resultWith(units));
  expect(panels.map(({ y }) => y.label)).toEqual([
    "energy (eV)",
    "energy (cm⁻¹)",
    "|derivative coupling| (Å⁻¹)",
    "observable (Å²)",
    "rate (s⁻¹)",
    "proton position",
  ]);
});

test("a free energy keeps its unit where its empty bins are put back", () => {
  const result = saved("free-energy");
  result.series.freeEnergy.unit = "eV";
  expect(resultFigure(result, {}).panels[0].y.unit).toBe("eV");
});

test("legends call diabatic states by their labels, and adiabatic ones by their numbers", () => {
  expect(legendsOf(resultFigure(labelled, {}))).toEqual([
    ["CT", "LE"],
    ["state 0"],
    ["Re ρ(CT,LE)"],
    ["states CT, LE"],
  ]);
  const further = { ...labelled, tables: { "density.0": resultWith({ "density.diabatic.1": "1/angstrom" }) } };
  expect(legendsOf(resultFigure(further, { table: "density", series: ["density.diabatic.LE"] }))).toEqual([["LE"]]);
});

test("series are chosen by label, in comparisons too", () => {
  const series = ["LE", "coherence.CT.LE"];
  expect(legendsOf(resultFigure(labelled, { series }))).toEqual([["LE"], ["Re ρ(CT,LE)"]]);
  const comparison = comparisonOf(labelled, ["population.diabatic.0"]);
  expect(comparisonFigure(comparison, { series }).panels.map(({ title }) => title)).toEqual(["LE", "Re ρ(CT,LE)"]);
  expect(rankingHeading(comparison)).toMatch(/in population\.diabatic\.CT$/);
});

test("a table's headings have labels and units, and CSV has them in its notes alone", async () => {
  expect(
    toTable(labelled, 200, { series: ["all"] })
      .split("\n")[0]
      .split(/ {2,}/),
  ).toEqual([
    "time (fs)",
    "population.diabatic.CT",
    "population.diabatic.LE",
    "population.adiabatic.0",
    "coherence.CT.LE.re",
    "diabatic.CT.LE (eV)",
  ]);
  const [header] = Papa.parse(await toCsv(labelled)).data;
  expect(header).toEqual(["time (fs)", ...Object.keys(STATES).flatMap((name) => [name, `${name}.stderr`])]);
  expect(csvNotes(labelledTable(labelled))).toEqual(["in eV: diabatic.0.1", "diabatic states: 0 = CT, 1 = LE"]);
});

test("a note names many numbered series at once", () => {
  const many = Object.fromEntries(Array.from({ length: 50 }, (_, state) => [`energy.${state}`, "eV"]));
  expect(csvNotes(resultWith(many))).toEqual(["in eV: energy.*"]);
});

test("each observable has a panel under its name", () => {
  const { panels } = resultFigure(
    resultWith({ "observable.energy": "eV", "observable.a.b": "eV", "energy.0": "eV" }),
    {},
  );
  expect(panels.map(({ title, curves }) => [title, curves.length])).toEqual([
    ["energy", 1],
    ["a.b", 1],
    [undefined, 1],
  ]);
});

const CONTROL = /[^\P{Cc}\n]|\u202e/u;

test.each(
  [
    "=1+1",
    '"a",b',
    "</text><script>alert(1)</script>",
    "__proto__",
    "\x1b[2J\r\x9b\u202ex",
    "$& a.0",
    "long ".repeat(2000),
  ].map((text) => [text.slice(0, 12), text]),
)("%j stays text as a label and as an observable's name", async (_, text) => {
  const name = `observable.${text}`;
  const result = resultWith({ "population.diabatic.0": "1", "population.diabatic.1": "1", [name]: "a.u." }, [
    text,
    "B",
  ]);
  const charts = resultFigure(result, {}).panels.flatMap((panel) => chartOf(panel, 72, false));
  const notes = csvNotes(labelledTable(result));
  const refusal = await svgOf(result, { series: ["no such series"] }).catch(({ message }) => message);
  const lines = [
    toTable(result, 160, { series: ["all"] }),
    rankingHeading(comparisonOf(result, [name])),
    refusal,
    ...charts,
    ...notes,
  ].join("\n");
  expect(lines).not.toMatch(CONTROL);
  expect(Math.max(...lines.split("\n").map(({ length }) => length))).toBeLessThan(250);
  expect(Papa.parse(await toCsv(result)).data[0].slice(-2)).toEqual([name, `${name}.stderr`]);
  const svg = new DOMParser().parseFromString(await svgOf(result, {}), "image/svg+xml");
  expect(svg.querySelector("script")).toBeNull();
  const start = CONTROL.test(text) ? "[2J x" : text.slice(0, 30);
  expect(
    [...svg.querySelectorAll("text")].filter((node) => node.textContent.trim().startsWith(start)).length,
  ).toBeGreaterThan(1);
});
