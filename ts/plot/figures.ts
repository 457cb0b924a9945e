// The figure of a result, and that of a comparison.

import { JobError } from "../job/errors.js";
import { matching, matchingSeries } from "../job/matching.js";
import type { Table } from "../job/result.js";
import type { Result } from "../run.js";
import type { Comparison } from "../studies/compare.js";
import { type LabelledTable, labelledTable } from "./labelled.js";
import { describeAxis, meaningOf } from "./meanings.js";
import { inkOf, REFERENCE_INK } from "./palette.js";
import { type CurvePanel, type Figure, joinTitles, type Key, mapOf, type Panel, panelsOf } from "./panels.js";
import { askedTables, defaultSeries, extent, mainTable, mostVarying } from "./selection.js";

const MOST_PANELS = 16;
/** Of a comparison's own series. */
const MOST_COMPARED = 8;
/** Of a panel in a comparison, as a share of the largest value of its quantity. */
const LEAST_REACH = 0.02;

export interface Choice {
  /** One of the result's `tables` in place of the main one, or several by the start of their names, as `density`. */
  table?: string;
  /** Names, or their starts up to a dot, as `population.diabatic`. Diabatic states may go by their labels. */
  series?: readonly string[];
  /** Without `table` and `series`: the tables that the job asked for follow the main one, as far as there is room. */
  overview?: boolean;
}

export function nameOf(given: unknown): string | undefined {
  const name = typeof given === "object" && given !== null && "name" in given ? given.name : given;
  return typeof name === "string" ? name : undefined;
}

function captionOf(name: string, { at }: Table): string {
  if (!at) return name;
  const { quantity, unit = "" } = describeAxis(at);
  return `${name}, at ${quantity} ${Number(at.value.toPrecision(6))} ${unit}`;
}

function chosenSeries(table: LabelledTable, asked?: readonly string[]): string[] {
  return asked?.length ? matchingSeries(asked, Object.keys(table.series), table.labels) : defaultSeries(table);
}

export function notesOn(panels: Panel[]): string[] {
  const curves = panels.flatMap((panel) =>
    panel.kind === "curves" ? panel.curves.map((curve) => ({ ...curve, isLog: panel.scale === "log" })) : [],
  );
  return [
    curves.some(({ stderr }) => stderr.some((error) => error > 0)) && "Bands and bars: ± one standard error.",
    curves.some(({ isLog, mean }) => isLog && mean.some((value) => value !== null && value <= 0)) &&
      "Values of zero or less are left off the logarithmic axis.",
  ].filter((note) => note !== false);
}

/** Within one decade a logarithmic axis has hardly a tick, and shows nothing that a linear one does not. */
function withFittingScale(panel: Panel): Panel {
  if (panel.kind !== "curves" || panel.scale !== "log") return panel;
  const [least, most] = extent(panel.curves.flatMap(({ mean }) => mean.filter((value) => value > 0)));
  return most >= 10 * least ? panel : { ...panel, scale: undefined };
}

export function finished({ title, legend, panels, notes }: Figure): Figure {
  const shown = panels.slice(0, MOST_PANELS).map(withFittingScale);
  const cut = shown.length < panels.length ? [`The first ${shown.length} of ${panels.length} panels.`] : [];
  return { title, legend, panels: shown, notes: [...notesOn(shown), ...notes, ...cut] };
}

export function resultFigure(result: Result, { table, series, overview }: Choice): Figure {
  const { job, diagnostics, tables = {} } = result;
  const further = (name: string): Panel[] => {
    const own = labelledTable(result, name);
    return panelsOf(own, chosenSeries(own, series), captionOf(name, own));
  };
  const [panels, notes]: [Panel[], string[]] = [[], []];
  const addWhileRoom = (names: string[]): void => {
    for (const [index, name] of names.entries()) {
      const more = further(name);
      if (panels.length > 0 && panels.length + more.length > MOST_PANELS) {
        const rest = names.length - index - 1;
        notes.push(`Not drawn: the table ${name}${rest > 0 ? ` and ${rest} more` : ""}.`);
        return;
      }
      panels.push(...more);
    }
  };
  if (table === undefined) {
    const main = mainTable(result);
    panels.push(...panelsOf(main, chosenSeries(main, series), undefined, diagnostics.noiseFrom));
    if (overview && !series?.length) addWhileRoom(askedTables(result));
  } else {
    addWhileRoom(matching("table", [table], Object.keys(tables)));
  }
  const method = nameOf("method" in job ? job.method : undefined);
  const count = diagnostics.trajectories > 1 && `${diagnostics.trajectories.toLocaleString("en-US")} trajectories`;
  const title = joinTitles(nameOf(job.model), job.task, job.task !== "surfaces" && method, count) ?? "";
  return finished({ title, legend: [], panels, notes });
}

interface Entry extends Key {
  table: LabelledTable;
  noiseFrom?: number;
}

/** The reference first, and then by rank. */
function entriesOf({ reference, ranking }: Comparison, table?: string, order?: string[]): Entry[] {
  const runs = [
    ...(reference ? [{ ...reference, label: reference.method, ink: REFERENCE_INK }] : []),
    ...ranking.map((run, index) => ({
      ...run,
      label: reference ? `${run.method} (${run.error.toPrecision(2)})` : run.method,
      ink: inkOf(order ? order.indexOf(run.method) : index),
    })),
  ];
  if (runs.length === 0) throw new JobError([], "no method finished, so there is nothing to plot");
  const known = [...new Set(runs.flatMap(({ result }) => Object.keys(result.tables ?? {})))];
  const [chosen, second] = table === undefined ? [] : matching("table", [table], known);
  if (second) throw new JobError(["table"], `a comparison is drawn from one table, such as ${chosen}`);
  return runs.flatMap(({ method, label, ink, result }) => {
    const own = chosen === undefined ? mainTable(result) : result.tables?.[chosen] && labelledTable(result, chosen);
    const noiseFrom = chosen === undefined ? result.diagnostics.noiseFrom : undefined;
    return own ? [{ name: method, label, ink, table: own, noiseFrom }] : [];
  });
}

function overlay(name: string, entries: Entry[]): Panel[] {
  const having = entries.filter(({ table }) => Object.hasOwn(table.series, name));
  const [{ table: first }] = having;
  const meaning = meaningOf(name, first);
  if (first.secondAxis) return having.map((entry) => mapOf(entry.table, { name, ...meaning }, entry.name));
  return [
    {
      kind: "curves",
      title: meaning.label === name && !meaning.minor ? undefined : meaning.label,
      x: describeAxis(first.axis),
      y: meaning,
      scale: meaning.scale,
      curves: having.map(({ table, ...key }) => ({ ...key, x: table.axis.values, ...table.series[name] })),
      legend: [],
    },
  ];
}

/** An empty channel, magnified to its own 10⁻⁹, would make every method look wrong beside the full ones. */
function inProportion(panels: Panel[]): Panel[] {
  const shares = panels.filter((panel): panel is CurvePanel => panel.kind === "curves" && panel.scale === "share");
  return panels.map((panel) => {
    if (panel.kind !== "curves" || panel.scale !== "share") return panel;
    const alike = shares.filter(({ y }) => y.quantity === panel.y.quantity);
    const [, most] = extent([0, ...alike.flatMap(({ curves }) => curves[0].mean)]);
    return { ...panel, reach: LEAST_REACH * most };
  });
}

/** One panel for each series, with a curve for each method. Colours go by rank, or by an `order` of all the methods. */
export function comparisonFigure(comparison: Comparison, { table, series }: Choice, order?: string[]): Figure {
  const { reference, ranking } = comparison;
  const entries = entriesOf(comparison, table, order);
  const [{ table: first }] = entries;
  const { job } = (reference ?? ranking[0]).result;
  const compared = comparison.series.filter((name) => Object.hasOwn(first.series, name));
  const usesOwn =
    table === undefined && compared.length > 0 && !(job.task === "free-energy" && compared[0] === "density");
  const usual = usesOwn ? compared : defaultSeries(first);
  const known = [...new Set(entries.flatMap((entry) => Object.keys(entry.table.series)))];
  const names = series?.length ? matchingSeries(series, known, first.labels) : mostVarying(first, usual, MOST_COMPARED);
  const measure = job.task === "rate" ? "log₁₀ of the rate" : "the compared series";
  const notes = [
    reference &&
      ranking.length > 0 &&
      `In brackets: root mean square error in ${measure}, against ${reference.method}.`,
    !reference && "There is no exact answer.",
    !series?.length && names.length < usual.length && `The ${names.length} of ${usual.length} series that vary most.`,
  ].filter((note) => typeof note === "string");
  return finished({
    title: joinTitles(nameOf(job.model), job.task, table && captionOf(table, first)) ?? "",
    legend: first.secondAxis ? [] : entries,
    panels: inProportion(names.flatMap((name) => overlay(name, entries))),
    notes,
  });
}
