// What a figure shows, apart from how it is drawn: the SVG and the terminal's chart both start here.

import type { Axis, Series, Table } from "../job/result.js";
import type { LabelledTable } from "./labelled.js";
import { describeAxis, type Meaning } from "./meanings.js";
import { INKS, type Ink, inkOf, PALETTE } from "./palette.js";
import { formsMap, groupByQuantity, mostVarying, type NamedMeaning } from "./selection.js";

export type Measure = Pick<Meaning, "quantity" | "unit">;

export interface Key {
  /** Of the series or the method. */
  name: string;
  label: string;
  ink: Ink;
}

export interface Curve extends Key, Series {
  x: number[];
  /** The point of the axis from which it is noise. */
  noiseFrom?: number;
}

export interface CurvePanel {
  kind: "curves";
  title?: string;
  x: Measure;
  y: Measure;
  scale?: Meaning["scale"];
  /** The vertical axis goes up at least this far. */
  reach?: number;
  logX?: boolean;
  /** In place of the ranges that the curves call for. */
  xRange?: [number, number];
  yRange?: [number, number];
  curves: Curve[];
  /** Empty where the axis or the figure's own legend names the curves. */
  legend: Key[];
}

export interface MapPanel {
  kind: "map";
  title?: string;
  x: Axis;
  y: Axis;
  colour: Measure;
  /** A row along `y` for each point of `x`. */
  values: number[];
  /** What the colours span, in place of a range from zero. */
  range?: [number, number];
  /** Colours change faster near zero, where a population that starts on one state soon lies. */
  favoursSmall?: boolean;
}

export type Panel = CurvePanel | MapPanel;

export interface Figure {
  title: string;
  /** Common to all panels. */
  legend: Key[];
  panels: Panel[];
  /** Sentences below the panels. */
  notes: string[];
}

export function joinTitles(...parts: (string | false | undefined)[]): string | undefined {
  return parts.filter(Boolean).join(", ") || undefined;
}

/** While the palette lasts, a series keeps its colour whichever others are drawn beside it. */
function inksOf(shown: NamedMeaning[], group: NamedMeaning[]): Ink[] {
  const hueOf = ({ hue, name }: NamedMeaning): string => hue ?? name;
  const hues = [group, shown].map((members) => [...new Set(members.map(hueOf))]);
  const fitting = hues.find(({ length }) => length <= PALETTE.length);
  return shown.map((member, index) =>
    fitting ? inkOf(fitting.indexOf(hueOf(member)), member.pattern ?? 0) : inkOf(index),
  );
}

function stateMap(table: Table, group: NamedMeaning[], title?: string): MapPanel {
  const columns = group.map(({ name }) => table.series[name].mean);
  return {
    kind: "map",
    title,
    x: table.axis,
    y: { name: "state", unit: "1", values: group.map(({ state }) => state as number) },
    colour: group[0],
    favoursSmall: true,
    values: table.axis.values.flatMap((_, point) => columns.map((column) => column[point])),
  };
}

export function mapOf(table: Table, member: NamedMeaning, title?: string): MapPanel {
  return {
    kind: "map",
    title: joinTitles(title, member.name !== "density" && member.label),
    x: table.axis,
    y: table.secondAxis as Axis,
    colour: member,
    values: table.series[member.name].mean,
  };
}

/** One panel for each quantity among `names`, or for each series of a map. */
export function panelsOf(table: LabelledTable, names: string[], title?: string, noiseFrom?: number): Panel[] {
  const whole = groupByQuantity(table, Object.keys(table.series));
  return groupByQuantity(table, names).flatMap((group): Panel[] => {
    if (table.secondAxis) return group.map((member) => mapOf(table, member, title));
    if (formsMap(group, table)) return [stateMap(table, group, title)];
    const asked = group.map(({ name }) => name);
    const kept = mostVarying(table, asked, INKS);
    const shown = group.filter(({ name }) => kept.includes(name));
    const wholeGroup = whole.find((members) => members.some(({ name }) => name === kept[0])) as NamedMeaning[];
    const inks = inksOf(shown, wholeGroup);
    const curves = shown.map(
      ({ name, label }, index): Curve => ({
        name,
        label,
        ink: inks[index],
        x: table.axis.values,
        ...table.series[name],
        noiseFrom,
      }),
    );
    const [first] = shown;
    const offered = wholeGroup.filter(({ minor }) => !minor).length;
    const isCut = shown.length < offered && offered > INKS / 2;
    const needsNoLegend =
      shown.length === 1 && [first.name, first.title].includes(first.label) && !(first.minor && first.scale);
    return [
      {
        kind: "curves",
        title: joinTitles(title, first.title, isCut && `${shown.length} of ${offered} series`),
        x: describeAxis(table.axis),
        y: first,
        scale: first.scale,
        curves,
        legend: needsNoLegend ? [] : curves,
      },
    ];
  });
}
