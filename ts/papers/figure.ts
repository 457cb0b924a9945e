// A paper's figure from the results of its runs, ready to be drawn.
import { FormulaError } from "../formula/graph.js";
import { JobError } from "../job/errors.js";
import { expandedAxes, type Series } from "../job/result.js";
import { unknown } from "../job/suggest.js";
import { notesOn } from "../plot/figures.js";
import type { LabelledTable } from "../plot/labelled.js";
import { describeAxis, type Meaning, meaningOf } from "../plot/meanings.js";
import { inkOf, REFERENCE_INK } from "../plot/palette.js";
import type { Curve, Figure, Measure, Panel } from "../plot/panels.js";
import { extent } from "../plot/selection.js";
import { applied } from "./formula.js";
import type { FinishedRun } from "./jobs.js";
import { LINES, type Paper, type PaperCurve, type PaperFigure, type PaperPanel } from "./paper.js";
import { exactSeries, tableOf } from "./tables.js";

/** Without a name, the first. */
function runNamed(runs: readonly FinishedRun[], name?: string): FinishedRun {
  return runs.find((run) => run.name === name) ?? runs[0];
}

/** The axes count as series. */
function seriesIn(table: LabelledTable, name: string): Series {
  if (Object.hasOwn(table.series, name)) return table.series[name];
  const axes = expandedAxes(table);
  const axis = axes.find((own) => own.name === name);
  if (axis) return exactSeries(axis.values, axis.unit);
  throw new JobError([], unknown("series", name, [...Object.keys(table.series), ...axes.map((own) => own.name)]));
}

function evaluated(formula: string, curve: PaperCurve, table: LabelledTable, runs: readonly FinishedRun[]): Series {
  const count = expandedAxes(table)[0].values.length;
  return applied(formula, count, (name) => {
    if (!Object.hasOwn(curve.with, name)) return seriesIn(table, name);
    const { run = curve.run, table: tableName = curve.table, series, at } = curve.with[name];
    const other = tableOf(runNamed(runs, run), tableName);
    const { mean, stderr } = seriesIn(other, series);
    if (at === undefined) {
      if (String(other.axis.values) === String(table.axis.values)) return { mean, stderr };
      throw new JobError(["with", name], "lies along other points than the curve");
    }
    const distances = other.axis.values.map((value) => Math.abs(value - at));
    const nearest = distances.indexOf(extent(distances)[0]);
    return { mean: Array(count).fill(mean[nearest]), stderr: Array(count).fill(stderr[nearest]) };
  });
}

function normOf(kind: PaperCurve["normalize"], x: number[], y: number[]): number {
  if (kind === "peak") return extent(y.map(Math.abs))[1];
  if (kind === "area")
    return y.slice(1).reduce((sum, value, at) => sum + ((value + y[at]) * (x[at + 1] - x[at])) / 2, 0);
  return 1;
}

interface Reading extends Series {
  x: number[];
  along: Measure;
  meaning: Meaning;
  table: LabelledTable;
}

function read(curve: PaperCurve, runs: readonly FinishedRun[]): Reading {
  const { values, series = "value", formula, rows, normalize } = curve;
  const table: LabelledTable = values
    ? { axis: { name: "x", unit: "1", values: values.x }, series: { value: exactSeries(values.y) } }
    : tableOf(runNamed(runs, curve.run), curve.table);
  const measured = (name: string): Meaning =>
    Object.hasOwn(table.series, name) ? meaningOf(name, table) : { quantity: name, label: name };
  const { mean, stderr } = formula ? evaluated(formula, curve, table, runs) : seriesIn(table, series);
  const x = curve.x ? evaluated(curve.x, curve, table, runs).mean : table.axis.values;
  const cut = (column: number[]): number[] => (rows ? column.slice(rows[0], rows[1] + 1) : column);
  const norm = normOf(normalize, cut(x), cut(mean));
  const [scaledMean, scaledError] = [mean, stderr].map((column) => cut(column).map((value) => value / norm));
  const along = curve.x ? measured(curve.x) : describeAxis(table.axis);
  return { x: cut(x), mean: scaledMean, stderr: scaledError, along, meaning: measured(formula ?? series), table };
}

function measureOf({ label, unit }: PaperPanel["x"], usual: Measure): Measure {
  return { quantity: label ?? usual.quantity, unit: unit === "1" ? undefined : (unit ?? usual.unit) };
}

function panelOf({ title, x, y, curves: given }: PaperPanel, runs: readonly FinishedRun[]): Panel {
  const readings = given.map((curve) => read(curve, runs));
  const [{ table, meaning, along, mean: values }] = readings;
  if (table.secondAxis) {
    if (given.length > 1) throw new JobError([], "a map has no room for further curves");
    const [first, second] = [table.axis, table.secondAxis].map((own, at) => ({
      ...own,
      name: [x, y][at].label ?? own.name,
    }));
    const colour = given[0].label ? { quantity: given[0].label } : meaning;
    return { kind: "map", title, x: first, y: second, colour, values };
  }
  let colours = 0;
  const curves = given.map((curve, at): Curve => {
    const run = curve.values ? undefined : runNamed(runs, curve.run);
    const result = run?.results[0];
    const isExact = result && "method" in result.job && (result.job.method as { name: string })?.name === "exact";
    const colour = curve.colour ?? (isExact ? "black" : colours++);
    const pattern = Math.max(0, LINES.indexOf(curve.line as never));
    const ink = colour === "black" ? { ...inkOf(0, pattern), colour: REFERENCE_INK.colour } : inkOf(colour, pattern);
    const label = curve.label ?? curve.run ?? readings[at].meaning.label;
    const [from, to] = x.range ?? [-Infinity, Infinity];
    const shown = (column: number[]): number[] =>
      column.filter((_, point) => readings[at].x[point] >= from && readings[at].x[point] <= to);
    const followsAxis = !run?.axis && !curve.table && !curve.x;
    return {
      name: label,
      label,
      ink: { ...ink, marks: curve.line === "points" || curve.line === "sticks" ? curve.line : undefined },
      x: shown(readings[at].x),
      mean: shown(readings[at].mean),
      stderr: shown(readings[at].stderr),
      noiseFrom: followsAxis ? result?.diagnostics.noiseFrom : undefined,
    };
  });
  return {
    kind: "curves",
    title,
    x: measureOf(x, along),
    y: measureOf(y, meaning),
    scale: y.log ? "log" : meaning.scale === "log" ? undefined : meaning.scale,
    logX: x.log,
    xRange: x.range,
    yRange: y.range,
    curves,
    legend: curves.length > 1 || given[0].label ? curves : [],
  };
}

/** Which ensembles the curves come from. */
function sizesOf(runs: readonly FinishedRun[]): string[] {
  const bySize = new Map<number, string[]>();
  for (const { name, results } of runs) {
    const [{ job, diagnostics }] = results;
    const size = (diagnostics.trajectories > 0 && job.trajectories) || 0;
    if (size > 1) bySize.set(size, [...(bySize.get(size) ?? []), name]);
  }
  const sizes = [...bySize].map(
    ([size, names]) => size.toLocaleString("en-US") + (bySize.size > 1 ? ` (${names.join(", ")})` : ""),
  );
  return sizes.length > 0 ? [`Trajectories: ${sizes.join("; ")}.`] : [];
}

export function paperFigure({ authors }: Paper, figure: PaperFigure, runs: readonly FinishedRun[]): Figure {
  const omitted = Object.keys(figure.runs).filter((name) => !runs.some((run) => run.name === name));
  const panels = figure.panels.flatMap((panel, at) => {
    const curves = panel.curves.filter(({ run }) => !run || !omitted.includes(run));
    try {
      return curves.length > 0 ? panelOf({ ...panel, curves }, runs) : [];
    } catch (error) {
      if (!(error instanceof JobError || error instanceof FormulaError)) throw error;
      throw new JobError([], `Fig. ${figure.id}, panels[${at}]: ${error.message}`);
    }
  });
  return {
    title: `After ${authors}, Fig. ${figure.id}: ${figure.caption}`,
    legend: [],
    panels,
    notes: [
      ...(figure.note ? [figure.note] : []),
      ...sizesOf(runs),
      ...(omitted.length > 0 ? [`Only in the full run: ${omitted.join("; ")}.`] : []),
      ...notesOn(panels),
    ],
  };
}
