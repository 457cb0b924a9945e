// A scan's points as its tables and pictures show them.
import { brief, JobError, printable, quote } from "../job/errors.js";
import { matchingSeries } from "../job/matching.js";
import { type Axis, expandedAxes, type Series } from "../job/result.js";
import { unknown } from "../job/suggest.js";
import { ATOMIC_UNIT, areAlike, type Kind, type Measure, measure, UnitError } from "../job/units.js";
import type { Result } from "../run.js";
import type { Comparison } from "../studies/compare.js";
import type { AnyScan, Scan } from "../studies/scan.js";
import type { Choice } from "./figures.js";
import { type LabelledTable, labelledTable } from "./labelled.js";
import { defaultSeries, extent, withSeries } from "./selection.js";

export interface ScanChoice extends Choice {
  /** The point of each result's axis that stands for it; the last by default. A plain number is in the axis' unit. */
  at?: string;
}

/** One of a scan's fields. */
export interface Parameter {
  field: string;
  /** Of each of its values. */
  texts: string[];
  /** Absent unless all values are numbers. Plain ones have the unit 1. */
  axis?: Axis;
  /** Which of the values each run has. */
  ofRun: number[];
}

/** As a job would write it on one line. */
function valueText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "").replace(/[:,]/g, "$& ");
}

export function pointName(values: Record<string, unknown>): string {
  return Object.entries(values)
    .map(([field, value]) => printable(`${field}=${valueText(value)}`))
    .join(", ");
}

/** Equally spaced entries, and the last. */
export function evenly<T>(all: T[], most: number): T[] {
  const stride = Math.ceil((all.length - 1) / (most - 1)) || 1;
  return all.filter((_, index) => index % stride === 0 || index === all.length - 1);
}

function measured(text: string, kind?: Kind): Measure | undefined {
  try {
    return measure(text, kind);
  } catch (error) {
    if (error instanceof UnitError) return undefined;
    throw error;
  }
}

/** NaN where the one is not to be had in the other. */
function converted(value: number, unit: string, wanted: string): number {
  if (unit === wanted) return value;
  const [from, to] = [unit, wanted].map((name) => measured(`1 ${name}`));
  return from && to && areAlike(from, to) ? Number(((value * from.size) / to.size).toPrecision(15)) : NaN;
}

export function parametersOf({ fields, runs }: AnyScan): Parameter[] {
  return fields.map((field) => {
    const each = runs.map(({ values }) => valueText(values[field]));
    const texts = [...new Set(each)];
    const places = new Map(texts.map((text, index) => [text, index]));
    const measures = texts.map((text) => measured(text));
    const { unit } = measures.find((own) => own && own.unit !== ATOMIC_UNIT) ?? { unit: ATOMIC_UNIT };
    const values = measures.map((own) => (own ? converted(own.number, own.unit, unit) : NaN));
    // A value that is no number does not count if its runs have failed.
    const isSound = runs.every(({ error }, run) => error || Number.isFinite(values[places.get(each[run]) as number]));
    const axis = { name: field, unit: unit === ATOMIC_UNIT ? "1" : unit, values };
    return { field, texts, axis: isSound ? axis : undefined, ofRun: each.map((text) => places.get(text) as number) };
  });
}

export function isOfMethods(scan: AnyScan): scan is Scan<Comparison> {
  return scan.runs.some(({ result }) => result && "ranking" in result);
}

/** Each run's table, where it has one, in the units of the first. */
export function tablesOf({ runs }: Scan, name?: string): (LabelledTable | undefined)[] {
  const has = (result?: Result): result is Result =>
    result !== undefined && (name === undefined || Object.hasOwn(result.tables ?? {}, name));
  const tables = runs.map(({ result }) => (has(result) ? labelledTable(result, name) : undefined));
  const first = tables.find(Boolean);
  if (!first && name === undefined) throw new JobError([], "no point has a result");
  if (!first) {
    const known = [...new Set(runs.flatMap(({ result }) => Object.keys(result?.tables ?? {})))];
    throw new JobError(["table"], unknown("table", name as string, known));
  }
  const inUnit = (values: number[], unit = "1", wanted = unit): number[] | undefined => {
    if (unit === wanted || Number.isNaN(converted(1, unit, wanted))) return undefined;
    return values.map((value) => converted(value, unit, wanted));
  };
  return tables.map((table) => {
    if (!table) return undefined;
    const series = Object.entries(table.series).map(([key, own]): [string, Series] => {
      const { unit } = first.series[key] ?? own;
      const [mean, stderr] = [own.mean, own.stderr].map((values) => inUnit(values, own.unit, unit));
      return [key, mean && stderr ? { mean, stderr, unit } : own];
    });
    const values = table.axis.name === first.axis.name && inUnit(table.axis.values, table.axis.unit, first.axis.unit);
    return { ...table, axis: values ? { ...first.axis, values } : table.axis, series: Object.fromEntries(series) };
  });
}

/** Those `asked` for; else what the job asked for and the populations in its start's basis; else the usual ones. */
function seriesOf(scan: Scan, tables: (LabelledTable | undefined)[], asked?: readonly string[]): string[] {
  const present = tables.filter((table) => table !== undefined);
  const known = [...new Set(present.flatMap(({ series }) => Object.keys(series)))];
  if (asked?.length) return matchingSeries(asked, known, present[0].labels);
  const { initial } = (scan.runs.find(({ result }) => result)?.result?.job ?? {}) as { initial?: { basis?: string } };
  const groups = ["observable.", `population.${initial?.basis}.`].map((start) =>
    known.filter((name) => name.startsWith(start)),
  );
  const usual = defaultSeries({ ...present[0], series: Object.assign({}, ...present.map(({ series }) => series)) });
  return groups.find(({ length }) => length > 0) ?? usual;
}

/** With only the `asked` series in each result's main table, or else in the one named. */
export function scanWithSeries(scan: Scan, asked: readonly string[], table?: string): Scan {
  const tables = tablesOf(scan, table);
  const names = seriesOf(scan, tables, asked);
  const runs = scan.runs.map((run, index) => {
    const own = names.filter((name) => tables[index]?.series[name]);
    return run.result && tables[index] ? { ...run, result: withSeries(run.result, own, table) } : run;
  });
  return { ...scan, runs };
}

/** One number of each series for each run, and NaN where a run has none. */
export interface Summary {
  /** Says which number. */
  caption: string;
  /** Where on the axis, if all agree. */
  position?: number;
  /** Its axis is that of the results; its series go by the runs. */
  table: LabelledTable;
}

/** Atomic units do not tell what an axis measures. */
const AXIS_KINDS: ReadonlyMap<string, Kind> = new Map([
  ["time", "time"],
  ["delay", "time"],
  ["position", "length"],
  ["momentum", "momentum"],
  ["temperature", "temperature"],
  ["energy", "energy"],
  ["energyGap", "energy"],
]);

/** The nearest point, unless `at` lies beyond the axis. */
function rowAt({ name, unit, values }: Axis, at?: string): number | undefined {
  if (at === undefined) return values.length - 1;
  const given = measured(at, AXIS_KINDS.get(name));
  const wanted = given && (Number.isFinite(Number(at)) ? given.number : converted(given.number, given.unit, unit));
  if (wanted === undefined || Number.isNaN(wanted))
    throw new JobError(["at"], `${quote(at)} is no point of the axis, which is ${printable(`${name} (${unit})`)}`);
  const [low, high] = extent(values);
  const slack = 1e-3 * (high - low || Math.abs(high));
  if (wanted < low - slack || wanted > high + slack) return undefined;
  return values.reduce(
    (best, value, row) => (Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? row : best),
    0,
  );
}

export function summaryOf(scan: Scan, choice: ScanChoice): Summary {
  const tables = tablesOf(scan, choice.table);
  const first = tables.find(Boolean) as LabelledTable;
  if (expandedAxes(first).length > 1) throw new JobError(["table"], "a scan of maps is to be had only as CSV or JSON");
  const { name, unit } = first.axis;
  const rows = tables.map((table) => (table?.axis.name === name ? rowAt(table.axis, choice.at) : undefined));
  const positions = new Set(
    rows.flatMap((row, run) => (row === undefined ? [] : (tables[run]?.axis.values[row] ?? []))),
  );
  if (positions.size === 0) {
    const ends = extent(first.axis.values).map(brief).join(" to ");
    throw new JobError(
      ["at"],
      `${quote(String(choice.at))} is beyond the results' ${printable(`${name}, ${ends} ${unit}`)}`,
    );
  }
  const series = seriesOf(scan, tables, choice.series).map((key): [string, Series] => {
    const column = (part: "mean" | "stderr"): number[] =>
      tables.map((table, run) => table?.series[key]?.[part][rows[run] ?? -1] ?? NaN);
    const own = tables.find((table) => table?.series[key])?.series[key];
    return [key, { unit: own?.unit, mean: column("mean"), stderr: column("stderr") }];
  });
  const [position] = positions.size === 1 ? positions : [];
  const elsewhere =
    choice.at === undefined ? `at the last ${name} of each run` : `at the ${name} nearest to ${choice.at}`;
  const caption = position === undefined ? elsewhere : `at ${name} ${Number(position.toPrecision(6))} ${unit}`;
  return { caption, position, table: { axis: first.axis, labels: first.labels, series: Object.fromEntries(series) } };
}

/** For each method, the best first: its error at each run, with its noise as `stderr`. There is none without an exact answer. */
export function errorsOf({ runs }: Scan<Comparison>): [string, Series][] {
  const methods = new Set(runs.flatMap(({ result }) => result?.ranking.map(({ method }) => method) ?? []));
  const errors = [...methods].map((name): [string, Series] => {
    const entries = runs.map(({ result }) => result?.reference && result.ranking.find(({ method }) => method === name));
    return [name, { mean: entries.map((own) => own?.error ?? NaN), stderr: entries.map((own) => own?.noise ?? NaN) }];
  });
  const worst = ({ mean }: Series): number => Math.abs(extent(mean)[1]);
  return errors.sort(([, one], [, other]) => worst(one) - worst(other) || 0);
}
