import { isGiven, isOutcome, ROUNDING, unresolved, unresolvedNotes } from "../formats/rare.js";
import { bathNotes, citationNotes, diagnosticFacts } from "../formats/result.js";
import { printable } from "../job/errors.js";
import { labelledSeries } from "../job/labels.js";
import { matchingSeries } from "../job/matching.js";
import { expandedAxes, type Series } from "../job/result.js";
import type { Choice } from "../plot/figures.js";
import { type LabelledTable, labelledTable } from "../plot/labelled.js";
import { askedTables, mostVarying } from "../plot/selection.js";
import type { Result } from "../run.js";
import { restLine, seriesChoices } from "./table-contents.js";
import type { Illustrate } from "./terminal.js";

const GAP = "  ";
/** Without flags: the rows of all blocks together, the fewest of one, the blocks of a table, and the further tables. */
const [MOST_ROWS, FEWEST_ROWS, MOST_BLOCKS, MOST_TABLES] = [64, 6, 3, 3];
const MOST_DECIMALS = 5;
const PROBABILITY = /^(population|fit|amplitude|inconsistency|coherence|transmission|reflection|filtered)\b/;

/** A mean, and its error if it has one. */
type Cell = [string, string?];

/** Fixed decimals down a column: five digits of its largest value, or two of its largest error. */
function decimalsOf({ mean, stderr }: Series, isProbability: boolean): number {
  const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const [size, error] = [isProbability ? 1 : largest(mean) || 1, largest(stderr)];
  return Math.min(MOST_DECIMALS - Math.floor(Math.log10(size)), error > 0 ? 1 - Math.floor(Math.log10(error)) : 99);
}

function rounded(value: number, decimals: number): string {
  return decimals < 0 || decimals > 10 ? value.toExponential(4) : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

/** Too large or small for decimals: two digits of the error, and the mean down to the same place. */
function scientificCell(mean: number, stderr: number): Cell {
  const [size, error] = [Math.abs(mean) || stderr, stderr].map((value) => Math.floor(Math.log10(value)));
  return [mean.toExponential(Math.min(4, Math.max(1, size - error + 1))), stderr.toExponential(1)];
}

/** A population or channel whose digits, or whose error, the column's decimals would lose. */
function rareCell(mean: number, stderr: number, decimals: number): Cell | undefined {
  const size = Math.max(Math.abs(mean), stderr);
  if (size === 0) return ["0"];
  if (size < ROUNDING) return [`< ${ROUNDING}`];
  // Two digits of the larger, and one of the error.
  const places = (value: number): number => -Math.floor(Math.log10(value));
  const needed = Math.max(places(size) + 1, stderr > 0 ? places(stderr) : 0);
  if (needed <= decimals) return undefined;
  const isTiny = needed > MOST_DECIMALS && size < 1e-3;
  const write = (value: number): string =>
    isTiny ? value.toExponential(1) : rounded(value, Math.min(MOST_DECIMALS, needed));
  return [write(mean), stderr > 0 ? write(stderr) : undefined];
}

/** `result` is given for its main table, whose outcomes are averages. */
export function formatSeries(name: string, series: Series, result?: Result): string[] {
  const { mean, stderr } = series;
  const [decimals, hasErrors] = [decimalsOf(series, PROBABILITY.test(name)), stderr.some((error) => error > 0)];
  const bounds = result ? unresolved(result, name) : [];
  const cells = mean.map((value, point): Cell => {
    if (bounds[point]) return [bounds[point].text];
    const mayBeRare = result && isOutcome(name) && !isGiven(result, name, point);
    const usual: Cell = [rounded(value, decimals), hasErrors ? rounded(stderr[point], decimals) : undefined];
    const rare = mayBeRare && rareCell(value, stderr[point], decimals);
    return rare || (stderr[point] > 0 && usual[0].includes("e") ? scientificCell(value, stderr[point]) : usual);
  });
  const width = cells.reduce((most, [, error = ""]) => Math.max(most, error.length), 0);
  return cells.map(([value, error]) => (error === undefined ? value : `${value} ± ${error.padEnd(width)}`));
}

/** An estimated count, which may fall by many orders down its column: three digits, and no fraction from 100 on. */
function formatCount(count: number): string {
  return count < 0.01 ? count.toExponential(1) : String(Number(count.toPrecision(3)));
}

function column(heading: string, cells: string[]): string[] {
  const width = cells.reduce((most, cell) => Math.max(most, cell.length), heading.length);
  return [heading, ...cells].map((cell) => cell.padStart(width));
}

/** The start of all these names, up to a dot, if they have one. */
export function commonStart([first, ...rest]: string[]): string {
  const start = /^\w+\.(?:a?diabatic\.)?/.exec(first)?.[0] ?? "";
  return rest.every((name) => name.startsWith(start)) ? start : "";
}

/** As many blocks of columns, each behind the axis, as it takes to fit `width`. `start` is left off the headings. */
function blocksOf(table: LabelledTable, names: string[], width: number, result?: Result, start = ""): string[][] {
  const first = expandedAxes(table)
    .map(({ name, unit, values }) =>
      column(
        `${name} (${unit})`,
        values.map((value) => String(Number(value.toPrecision(7)))),
      ),
    )
    .reduce((left, right) => left.map((line, row) => line + GAP + right[row]));
  const blocks: string[][] = [];
  for (const name of names) {
    const values = table.series[name];
    const { unit = "1" } = values;
    const cells = column(
      printable(labelledSeries(name, table.labels).slice(start.length)) + (unit === "1" ? "" : ` (${unit})`),
      name === "effectiveSamples" ? values.mean.map(formatCount) : formatSeries(name, values, result),
    );
    const last = blocks.at(-1);
    const block = last && last[0].length + GAP.length + cells[0].length <= width ? (blocks.pop() as string[]) : first;
    blocks.push(block.map((line, row) => line + GAP + cells[row]));
  }
  return blocks;
}

interface Layout {
  names: string[];
  /** What the headings leave out. */
  start?: string;
  blocks: string[][];
}

/** With whole names as headings, unless that takes more blocks. */
function layOut(table: LabelledTable, names: string[], width: number, result?: Result): Layout {
  const blocks = blocksOf(table, names, width, result);
  const start = blocks.length > 1 ? commonStart(names) : "";
  const narrow = start ? blocksOf(table, names, width, result, start) : blocks;
  return narrow.length < blocks.length ? { names, start, blocks: narrow } : { names, blocks };
}

/** The first of `choices` that fits the width; else as many of the last one's series as fill a few blocks. */
function fittedLayout(table: LabelledTable, choices: string[][], width: number, result?: Result): Layout {
  const attempt = (names: string[], count: number): Layout =>
    layOut(table, mostVarying(table, names, count), width, result);
  const fitting = choices.slice(0, -1).find((names) => attempt(names, width).blocks.length === 1);
  const names = fitting ?? choices[choices.length - 1];
  let layout = attempt(names, width);
  while (layout.blocks.length > MOST_BLOCKS)
    layout = attempt(names, Math.floor((layout.names.length * MOST_BLOCKS) / layout.blocks.length));
  return layout;
}

/** Evenly spaced rows behind the heading, and the last. */
function thinned([heading, ...rows]: string[], most: number): string[] {
  const stride = Math.ceil((rows.length - 1) / (most - 1)) || 1;
  return [heading, ...rows.filter((_, row) => row % stride === 0 || row === rows.length - 1)];
}

/** The tables that are shown, in `width` columns. What the flags name is shown whole, and the rest on two screens. */
export function toTable(result: Result, width: number, choice: Choice = {}, illustrate?: Illustrate): string {
  const { table: only, series: asked } = choice;
  const isNamed = only !== undefined || asked !== undefined;
  const shown = isNamed ? [only] : [undefined, ...askedTables(result).slice(0, MOST_TABLES)];
  const layouts = shown.map((name) => {
    const table = labelledTable(result, name);
    const [all, main] = [Object.keys(table.series), name === undefined ? result : undefined];
    if (isNamed) return layOut(table, asked ? matchingSeries(asked, all, table.labels) : all, width, main);
    return fittedLayout(table, seriesChoices(table, result.job), width, main);
  });
  const blockCount = layouts.reduce((sum, { blocks }) => sum + blocks.length, 0);
  const rows = isNamed ? Infinity : Math.max(FEWEST_ROWS, Math.floor(MOST_ROWS / blockCount));
  const parts = layouts.flatMap(({ names, start, blocks }, index) => {
    const name = shown[index];
    const { at } = labelledTable(result, name);
    const texts = blocks.map((lines) =>
      thinned(lines, rows)
        .map((line) => line.trimEnd())
        .join("\n"),
    );
    if (illustrate && index === 0) texts.push(illustrate(texts.pop() ?? "", names));
    if (start) texts[0] = `${start.slice(0, -1)}\n${texts[0]}`;
    if (name === undefined) return [...texts, ...unresolvedNotes(result, names)];
    return [at ? `${name}, at ${at.name} ${at.value} ${at.unit}` : name, ...texts];
  });
  const rest = restLine(
    {
      series: Object.keys(result.series).filter((name) => !layouts[0].names.includes(name)),
      tables: Object.keys(result.tables ?? {}).filter((name) => {
        const { names = [] } = layouts[shown.indexOf(name)] ?? {};
        return names.length < Object.keys(labelledTable(result, name).series).length;
      }),
      rows: layouts.some(({ blocks }) => blocks.some(({ length }) => length - 1 > rows)),
    },
    width,
  );
  const facts = [diagnosticFacts(result).join(", "), ...citationNotes(result)].join("\n");
  return `${[...parts, ...bathNotes(result), facts, !isNamed && rest].filter(Boolean).join("\n\n")}\n`;
}
