// The figure of a scan: a family of curves, values against the parameter, or maps over two parameters.
import { JobError } from "../job/errors.js";
import type { Axis, Series } from "../job/result.js";
import type { Comparison } from "../studies/compare.js";
import type { AnyScan, Scan } from "../studies/scan.js";
import { finished, nameOf } from "./figures.js";
import type { LabelledTable } from "./labelled.js";
import { describeAxis, type Meaning, meaningOf } from "./meanings.js";
import { INKS, inkOf, rampInk } from "./palette.js";
import { type CurvePanel, type Figure, joinTitles, type Key, type MapPanel, type Panel, panelsOf } from "./panels.js";
import {
  errorsOf,
  evenly,
  isOfMethods,
  type Parameter,
  parametersOf,
  type ScanChoice,
  summaryOf,
  tablesOf,
} from "./scan-grid.js";
import { extent, mostVarying } from "./selection.js";

/** Of a family whose parameter is a number; of more, an even choice is drawn. */
const MOST_MEMBERS = 11;
/** Without `series`. */
const MOST_SERIES = 6;

/** One number for each run. */
interface Quantity extends Series {
  meaning: Meaning;
  title?: string;
}

/** Whether the values span decades, and are spread more evenly in their logarithms. */
function isGeometric({ values }: Axis): boolean {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = extent(sorted);
  if (sorted.length < 3 || !(low > 0 && high >= 10 * low)) return false;
  const middle = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return Math.abs(Math.log(middle / low) / Math.log(high / low) - 0.5) < Math.abs((middle - low) / (high - low) - 0.5);
}

/** The runs that agree in these parameters, each group with its entry of the legend. */
function membersOf(parameters: Parameter[], runs: number[]): (Key & { runs: number[] })[] {
  const groups = new Map<string, number[]>();
  for (const run of runs) {
    const label = parameters
      .map(({ field, texts, axis, ofRun }) => {
        const value = axis?.values[ofRun[run]];
        if (!axis || value === undefined) return texts[ofRun[run]];
        const short = field.slice(field.lastIndexOf(".") + 1).replace(/^\d+$/, field);
        return `${short} ${Number(value.toPrecision(4))} ${describeAxis(axis).unit ?? ""}`.trim();
      })
      .join(", ");
    groups.set(label, [...(groups.get(label) ?? []), run]);
  }
  const isOrdered = parameters.length === 1 && parameters[0].axis !== undefined;
  return evenly([...groups], isOrdered ? MOST_MEMBERS : INKS).map(([label, own], index, { length }) => ({
    name: label,
    label,
    ink: isOrdered && length > 2 ? rampInk(index / (length - 1)) : inkOf(index),
    runs: own,
  }));
}

/** The runs in the order of `along`, without those whose value is no number. */
function across({ axis, ofRun }: Parameter, runs: number[], { mean, stderr, unit }: Series): Series & { x: number[] } {
  const x = (run: number): number => (axis as Axis).values[ofRun[run]];
  const kept = runs.filter((run) => Number.isFinite(x(run)));
  return { unit, x: kept.map(x), mean: kept.map((run) => mean[run]), stderr: kept.map((run) => stderr[run]) };
}

function scanMap([across, up]: Parameter[], { mean, meaning, title }: Quantity): MapPanel {
  const [x, y] = [across, up].map(({ axis }) => {
    const { name, unit, values } = axis as Axis;
    const kept = values.filter(Number.isFinite);
    if (!isGeometric(axis as Axis)) return { name, unit, values: kept };
    return { name: `log₁₀ ${name}`, unit, values: kept.map(Math.log10) };
  });
  const [columns, rows] = [across, up].map(({ axis }) => {
    let count = 0;
    return (axis as Axis).values.map((value) => (Number.isFinite(value) ? count++ : NaN));
  });
  const isLog = meaning.scale === "log";
  const values = new Array(x.values.length * y.values.length).fill(NaN);
  for (const [run, value] of mean.entries()) {
    const cell = columns[across.ofRun[run]] * y.values.length + rows[up.ofRun[run]];
    if (cell >= 0) values[cell] = isLog ? Math.log10(value) : value;
  }
  const colour = isLog ? { ...meaning, quantity: `log₁₀ ${meaning.quantity}` } : meaning;
  return { kind: "map", title, x, y, colour, values, range: extent(values) };
}

/** Over two numbers a map; over one a curve for each value of the other field; over none a point for each run. */
function panelOf(parameters: Parameter[], quantity: Quantity, fallback: Axis): Panel {
  const numbers = parameters.filter(({ axis }) => axis);
  if (numbers.length === 2) return scanMap(numbers, quantity);
  const { meaning, title, mean, stderr } = quantity;
  const [along] = numbers;
  const curves = membersOf(
    parameters.filter((own) => own !== along),
    [...mean.keys()],
  ).map(({ runs, ...key }) => ({
    ...key,
    ...(along
      ? across(along, runs, quantity)
      : { x: fallback.values, mean: [mean[runs[0]]], stderr: [stderr[runs[0]]] }),
  }));
  const x = describeAxis(along?.axis ?? fallback);
  return { kind: "curves", title, x, y: meaning, scale: meaning.scale, curves, legend: curves, ...scaleAlong(along) };
}

function scaleAlong(along?: Parameter): Pick<CurvePanel, "logX"> {
  return { logX: along?.axis && isGeometric(along.axis) };
}

/** A field with one value is no dimension of the picture, and failed values beyond the others take no room in it. */
function varied(scan: AnyScan): Parameter[] {
  const all = parametersOf(scan).map(({ axis, ...rest }): Parameter => {
    if (!axis) return rest;
    const [low, high] = extent(rest.ofRun.flatMap((index, run) => (scan.runs[run].error ? [] : axis.values[index])));
    return {
      ...rest,
      axis: { ...axis, values: axis.values.map((value) => (value < low || value > high ? NaN : value)) },
    };
  });
  const several = all.filter(({ texts }) => texts.length > 1);
  return several.length > 0 ? several : all.slice(0, 1);
}

function titleOf(meaning: Meaning, name: string): string | undefined {
  return meaning.label === name ? undefined : meaning.label;
}

function resultPanels(scan: Scan, choice: ScanChoice): Pick<Figure, "panels" | "legend" | "notes"> {
  const [parameters, tables] = [varied(scan), tablesOf(scan, choice.table)];
  const { caption, position, table } = summaryOf(scan, choice);
  const all = Object.keys(table.series);
  const names = choice.series?.length ? all : mostVarying(table, all, MOST_SERIES);
  const notes = names.length < all.length ? [`The ${names.length} of ${all.length} series that vary most.`] : [];
  const [first] = parameters;
  const runs = [...tables.keys()];
  const atPoint = (): Panel[] => {
    if (parameters.length === 1 && first.axis) {
      const series = Object.fromEntries(all.map((name) => [name, across(first, runs, table.series[name])]));
      const along = { ...table, axis: { ...first.axis, values: series[all[0]].x }, series };
      return panelsOf(along, all, caption).map((panel) => ({ ...panel, ...scaleAlong(first) }));
    }
    return names.map((name) => {
      const meaning = meaningOf(name, table);
      const quantity = { ...table.series[name], meaning, title: joinTitles(titleOf(meaning, name), caption) };
      return panelOf(parameters, quantity, { ...table.axis, values: [position ?? table.axis.values.at(-1) ?? 0] });
    });
  };
  const hasCurves = tables.some((own) => own && own.axis.values.length > 1);
  const isFamily = parameters.length === 1 || parameters.every(({ axis }) => !axis);
  if (choice.at !== undefined || !hasCurves || !isFamily) return { panels: atPoint(), legend: [], notes };
  const sound = runs.filter((run) => tables[run]?.axis.name === table.axis.name);
  const members = membersOf(parameters, sound);
  if (members.length < sound.length) notes.push(`The families show ${members.length} of ${sound.length} runs.`);
  const families = names.map((name): CurvePanel => {
    const meaning = meaningOf(name, table);
    const curves = members.flatMap(({ runs: [run], ...key }) => {
      const { axis, series } = tables[run] as LabelledTable;
      const { noiseFrom } = (choice.table === undefined && scan.runs[run].result?.diagnostics) || {};
      return Object.hasOwn(series, name) ? { ...key, x: axis.values, ...series[name], noiseFrom } : [];
    });
    const x = describeAxis(table.axis);
    return { kind: "curves", title: titleOf(meaning, name), x, y: meaning, scale: meaning.scale, curves, legend: [] };
  });
  // Where a run ends up is an answer in itself; the last point of a spectrum is none.
  const endsMatter = table.axis.name === "time" && first.axis !== undefined && sound.length > 2;
  const drawn = families.filter(({ curves }) => curves.length > 0);
  return { panels: [...drawn, ...(endsMatter ? atPoint() : [])], legend: members, notes };
}

function errorPanels(scan: Scan<Comparison>, choice: ScanChoice): Pick<Figure, "panels" | "legend" | "notes"> {
  const given = (["at", "table", "series"] as const).find((key) => choice[key] !== undefined);
  if (given) throw new JobError([given], "a scan of methods is drawn as their errors, over all that was compared");
  const [parameters, errors] = [varied(scan), errorsOf(scan).filter(([, { mean }]) => mean.some(Number.isFinite))];
  const judged = scan.runs.flatMap(({ result }) => (result?.reference && result.ranking.length > 0 ? result : []));
  if (errors.length === 0)
    throw new JobError([], "no point has an exact answer and a method, so there is no error to plot");
  const [{ reference }] = judged;
  const meaning: Meaning = { quantity: "root mean square error", label: "error", scale: "share" };
  const notes = [`Errors are against ${reference?.method}, in the compared series.`];
  const [first] = parameters;
  if (parameters.length === 1 && first.axis) {
    const curves = errors.map(([name, own], index) => ({
      name,
      label: name,
      ink: inkOf(index),
      ...across(first, [...own.mean.keys()], own),
    }));
    const x = describeAxis(first.axis);
    return {
      panels: [{ kind: "curves", x, y: meaning, scale: "share", curves, legend: curves, ...scaleAlong(first) }],
      legend: [],
      notes,
    };
  }
  // All methods share one scale, so that a colour or a height means the same in each panel.
  const [, worst] = extent(errors.flatMap(([, { mean }]) => mean));
  const panels = errors.map(([title, own]): Panel => {
    const panel = panelOf(parameters, { ...own, meaning, title }, { name: "", unit: "1", values: [0] });
    return panel.kind === "map" ? { ...panel, range: [0, worst], favoursSmall: true } : { ...panel, reach: worst };
  });
  return { panels, legend: [], notes };
}

export function scanFigure(scan: AnyScan, choice: ScanChoice): Figure {
  const { panels, legend, notes } = isOfMethods(scan) ? errorPanels(scan, choice) : resultPanels(scan as Scan, choice);
  const jobs = scan.runs.flatMap(({ result }): object | object[] => {
    if (!result) return [];
    return "ranking" in result ? result.ranking.map((run) => ({ ...run.result.job, method: undefined })) : result.job;
  });
  const common = (part: "model" | "task" | "method"): string | undefined => {
    const names = new Set(jobs.map((job) => nameOf((job as Record<string, unknown>)[part])));
    return names.size === 1 ? [...names][0] : undefined;
  };
  const failed = scan.runs.filter(({ result }) => !result || ("ranking" in result && !result.reference)).length;
  if (failed > 0)
    notes.push(
      `${failed} of ${scan.runs.length} points ${isOfMethods(scan) ? "failed or have no exact answer" : "failed"}, and are left out.`,
    );
  const title =
    joinTitles(common("model"), common("task"), common("method"), `over ${scan.fields.join(" and ")}`) ?? "";
  return finished({ title, legend, panels, notes });
}
