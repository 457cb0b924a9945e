// A small chart in characters, for a terminal.
import { fitted, LETTER_WIDTH, labelOf } from "../plot/axes.js";
import { describeAxis } from "../plot/meanings.js";
import type { CurvePanel, MapPanel, Panel } from "../plot/panels.js";
import { type Point, pointsOf, rangeOf, thinned } from "../plot/points.js";
import { extent } from "../plot/selection.js";

const ROWS = 11;
/** The nearest to the palette among a terminal's 256 colours. */
const COLOURS = [32, 166, 36, 175, 178, 74];
/** They tell curves apart without colour. */
const MARKERS = "o+x*#@%=svn&";
const SHADES = " ░▒▓█";
/** A Braille character has two columns of four dots. These are their bits. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const BRAILLE = 0x2800;

interface Cell {
  dots: number;
  marker?: string;
  curve: number;
}

/** What differs between curves and maps. */
interface Drawing {
  heading: string;
  rows(columns: number): string[];
  /** The ticks at the top, in the middle and at the bottom. */
  levels: string[];
  xLabel: string;
  xRange: [number, number];
  /** Each with its width on the screen. */
  legend: [string, number][];
}

/** Enough digits to tell `value` from a value `span` away. */
function tick(value: number, span: number): string {
  if (Math.abs(value) < span / 1000) return "0";
  const digits = Math.min(8, Math.max(3, 2 + Math.ceil(Math.log10(Math.abs(value) / span || 1))));
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace("+", "");
}

/** `points` run from 0 to 1 across the chart, and from 0 to 1 down it. */
function trace(cells: (Cell | undefined)[][], points: Pick<Point, "x" | "y">[], curve: number, curves: number): void {
  const columns = cells[0].length;
  const touched: Cell[] = [];
  const dot = (x: number, y: number): void => {
    const [across, down] = [Math.round(x * (2 * columns - 1)), Math.round(y * (4 * ROWS - 1))];
    if (!(down >= 0 && down < 4 * ROWS)) return;
    const cell = cells[down >> 2][across >> 1] ?? { dots: 0, curve };
    cells[down >> 2][across >> 1] = cell;
    cell.dots |= DOTS[across % 2][down % 4];
    if (!cell.marker) cell.curve = curve;
    if (touched.at(-1) !== cell) touched.push(cell);
  };
  for (const [index, to] of points.entries()) {
    const from = index > 0 && !Number.isNaN(points[index - 1].y) ? points[index - 1] : to;
    const steps = Math.ceil(Math.max(2 * columns * (to.x - from.x), 4 * ROWS * Math.abs(to.y - from.y), 1));
    for (let step = 0; step <= steps; step++) {
      dot(from.x + ((to.x - from.x) * step) / steps, from.y + ((to.y - from.y) * step) / steps);
    }
  }
  if (curves === 1 && touched.length > 1) return;
  // Each curve has its markers at other places, so that curves which coincide all show.
  for (const third of [0, 1, 2]) {
    const cell = touched[Math.floor((touched.length * (third + (curve + 0.5) / curves)) / 3)];
    if (cell) Object.assign(cell, { marker: MARKERS[curve], curve });
  }
}

function curvesDrawing(whole: CurvePanel, inColour: boolean): Drawing {
  const panel = { ...whole, curves: whole.curves.slice(0, MARKERS.length) };
  const { curves, scale } = panel;
  const isLog = scale === "log";
  const points = curves.map((curve) => thinned(pointsOf({ ...curve, stderr: [] }, isLog), 200));
  const [low, high] = rangeOf(panel, points).domain.map((end) => (isLog ? Math.log10(end) : end));
  const [start, end] = extent(points.flat().map(({ x }) => x));
  const offset = curves[0].ink.colour === "currentColor" ? 1 : 0;
  const paint = (text: string, curve: number): string =>
    inColour && curve >= offset ? `\x1b[38;5;${COLOURS[(curve - offset) % COLOURS.length]}m${text}\x1b[39m` : text;
  const rows = (columns: number): string[] => {
    const cells = Array.from({ length: ROWS }, () => new Array<Cell | undefined>(columns).fill(undefined));
    for (const [curve, own] of points.entries()) {
      const scaled = own.map(({ x, y }) => ({
        x: (x - start) / (end - start) || 0,
        y: Math.max(-2, Math.min(3, (high - (isLog ? Math.log10(y) : y)) / (high - low))),
      }));
      trace(cells, scaled, curve, curves.length);
    }
    const sign = (cell?: Cell): string =>
      cell ? paint(cell.marker ?? String.fromCharCode(BRAILLE + cell.dots), cell.curve) : " ";
    return cells.map((row) => row.map(sign).join(""));
  };
  const labels = curves.length > 1 ? curves.map(({ label }) => fitted(label, 24 * LETTER_WIDTH)) : [];
  return {
    heading: [labelOf(panel.y), panel.title, isLog && "log scale"].filter(Boolean).join(", "),
    rows,
    levels: [high, (low + high) / 2, low].map((level) =>
      isLog ? tick(10 ** level, 10 ** level) : tick(level, high - low),
    ),
    xLabel: labelOf(panel.x),
    xRange: [start, end],
    legend: labels.map((label, curve) => [`${paint(MARKERS[curve], curve)} ${label}`, label.length + 2]),
  };
}

/** Each character shows the largest size among the values that it covers. */
function mapDrawing({ x, y, values, colour, title }: MapPanel): Drawing {
  const most = extent(values.map(Math.abs))[1] || 1;
  const covered = (cell: number, cells: number, count: number): number[] => {
    const from = Math.floor((cell * count) / cells);
    return Array.from(
      { length: Math.max(1, Math.floor(((cell + 1) * count) / cells) - from) },
      (_, index) => from + index,
    );
  };
  const shade = (column: number, columns: number, row: number): string => {
    const [across, up] = [covered(column, columns, x.values.length), covered(ROWS - 1 - row, ROWS, y.values.length)];
    const [, size] = extent([0, ...across.flatMap((i) => up.map((j) => Math.abs(values[i * y.values.length + j])))]);
    return SHADES[Math.round(Math.sqrt(size / most) * (SHADES.length - 1))];
  };
  const [low, high] = [y.values[0], y.values[y.values.length - 1]];
  const scale = `${SHADES.slice(1)} |${labelOf(colour)}| up to ${tick(most, most)}`;
  return {
    heading: [labelOf(describeAxis(y)), title].filter(Boolean).join(", "),
    rows: (columns) =>
      Array.from({ length: ROWS }, (_, row) =>
        Array.from({ length: columns }, (_, column) => shade(column, columns, row)).join(""),
      ),
    levels: [high, y.values[y.values.length >> 1], low].map((level) => tick(level, high - low)),
    xLabel: labelOf(describeAxis(x)),
    xRange: [x.values[0], x.values[x.values.length - 1]],
    legend: [[scale, scale.length]],
  };
}

/** Lines of at most `width` characters. */
export function chartOf(panel: Panel, width: number, inColour: boolean): string[] {
  const { heading, rows, levels, xLabel, xRange, legend } =
    panel.kind === "map" ? mapDrawing(panel) : curvesDrawing(panel, inColour);
  const margin = Math.max(...levels.map(({ length }) => length));
  const columns = width - margin - 2;
  const cut = (text: string, letters: number): string => fitted(text, (letters + 0.5) * LETTER_WIDTH);
  const body = rows(columns).map((row, index) => {
    const level = levels[(2 * index) / (ROWS - 1)];
    return `${(level ?? "").padStart(margin)} ${level ? "┤" : "│"}${row}`.trimEnd();
  });
  const [left, right] = xRange.map((end) => tick(end, Math.abs(xRange[1] - xRange[0])));
  const room = columns - left.length - right.length;
  const centred = (text: string, letters: number): string =>
    text.padStart((letters + text.length) >> 1).padEnd(letters);
  const label = cut(xLabel, columns);
  const below =
    label.length + 2 <= room
      ? [left + centred(label, room) + right]
      : [room > 0 ? left + centred("", room) + right : left, centred(label, columns).trimEnd()];
  const keys: [string, number][] = [];
  for (const [text, length] of legend) {
    const last = keys.at(-1);
    if (last && last[1] + 2 + length <= width) keys[keys.length - 1] = [`${last[0]}  ${text}`, last[1] + 2 + length];
    else keys.push([length > width ? cut(text, width) : text, length]);
  }
  return [
    cut(heading, width),
    ...body,
    `${" ".repeat(margin)} └${"─".repeat(columns)}`,
    ...below.map((line) => " ".repeat(margin + 2) + line),
    ...keys.map(([text]) => text),
  ];
}
