// Lays out a figure's title, legends, panels and notes in one SVG.
import { FONT_SIZE, fitted, LETTER_WIDTH, labelOf } from "./axes.js";
import { drawCurves } from "./draw-curves.js";
import { drawMap } from "./draw-map.js";
import type { Ink } from "./palette.js";
import type { Figure, Key, Panel } from "./panels.js";
import { element, MARGINS, placed } from "./svg.js";

const NARROWEST = 320;
/** Two panels stand side by side if each gets this width. */
const COLUMN = 400;
const LINE = 18;
const PADDING = 10;
const SWATCH = 26;

const SYMBOLS: Record<Ink["symbol"], string> = {
  circle: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  square: "M-3.5-3.5h7v7h-7z",
  triangle: "M0-5l4.5 8h-9z",
  diamond: "M0-5.5l3.5 5.5l-3.5 5.5l-3.5-5.5z",
};

/** Something drawn from the origin down. */
interface Block {
  node: SVGElement;
  height: number;
}

function paragraph(
  document: Document,
  text: string | undefined,
  width: number,
  style: Record<string, string | number>,
): Block {
  const most = Math.floor(width / LETTER_WIDTH);
  const lines = fitted(text ?? "", 6 * width).match(new RegExp(`\\S.{0,${most - 1}}(?= |$)|\\S{${most}}`, "gu")) ?? [];
  const nodes = lines.map((line, row) => element(document, "text", { y: row * LINE + FONT_SIZE + 1 }, line));
  return { node: element(document, "g", style, ...nodes), height: lines.length * LINE };
}

function swatch(document: Document, { colour, dash, symbol, width }: Ink, asPoint: boolean): SVGElement {
  const drawing = asPoint
    ? { d: SYMBOLS[symbol], transform: `translate(${SWATCH - 6})`, fill: colour }
    : { d: `M0 0H${SWATCH}`, stroke: colour, "stroke-width": width + 0.5, "stroke-dasharray": dash };
  return element(document, "path", drawing);
}

/** In as few rows as fit, with the entries shared evenly among them. */
function legend(document: Document, keys: Key[], width: number, asPoints: boolean): Block {
  const labels = keys.map(({ label }) => fitted(label, width - SWATCH));
  const widths = labels.map((label) => SWATCH + 16 + label.length * LETTER_WIDTH);
  const widthsIn = (columns: number): number[] =>
    Array.from({ length: columns }, (_, column) =>
      Math.max(...widths.filter((_, index) => index % columns === column)),
    );
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  let columns = Math.max(1, Math.min(keys.length, 12));
  while (columns > 1 && sum(widthsIn(columns)) > width + 16) columns--;
  columns = Math.ceil(keys.length / Math.ceil(keys.length / columns)) || 1;
  const entries = keys.map(({ name, ink }, index) =>
    placed(
      document,
      sum(widthsIn(columns).slice(0, index % columns)),
      (Math.floor(index / columns) + 0.5) * LINE,
      element(document, "title", {}, name.slice(0, 200)),
      swatch(document, ink, asPoints || ink.marks === "points"),
      element(document, "text", { x: SWATCH + 5, y: 4 }, labels[index]),
    ),
  );
  return {
    node: element(document, "g", { "aria-label": "legend" }, ...entries),
    height: Math.ceil(keys.length / columns) * LINE,
  };
}

function stacked(document: Document, blocks: Block[], left = 0): Block {
  let height = 0;
  const nodes = blocks.flatMap((block) => {
    height += block.height;
    return block.height > 0 ? [placed(document, left, height - block.height, block.node)] : [];
  });
  return { node: element(document, "g", {}, ...nodes), height };
}

function hasOnlyPoints(panel: Panel): boolean {
  return panel.kind === "curves" && panel.curves.every(({ x }) => x.length === 1);
}

/** Panels side by side, with their frames level whatever the heights of their legends. */
function row(document: Document, panels: Panel[], width: number): Block {
  const left = width < COLUMN ? PADDING : MARGINS.marginLeft;
  const room = width - left - PADDING;
  const heads = panels.map((panel) => {
    const title = paragraph(document, panel.title, room, { "font-weight": 600 });
    const keys = legend(document, panel.kind === "curves" ? panel.legend : [], room, hasOnlyPoints(panel));
    return stacked(document, [title, keys], left);
  });
  const top = PADDING + Math.max(...heads.map(({ height }) => height));
  const canvas = { document, width, height: Math.round(Math.min(400, Math.max(250, 0.6 * width))) };
  const nodes = panels.flatMap((panel, column) => [
    placed(document, column * width, top - heads[column].height, heads[column].node),
    placed(document, column * width, top, panel.kind === "curves" ? drawCurves(panel, canvas) : drawMap(panel, canvas)),
  ]);
  return { node: element(document, "g", {}, ...nodes), height: top + canvas.height };
}

/** For those who cannot see it. */
function summaryOf({ title, panels }: Figure): string {
  const shown = panels.map((panel) =>
    panel.kind === "curves"
      ? `${labelOf(panel.y)} against ${labelOf(panel.x)}`
      : `a map of ${labelOf(panel.colour)} over ${panel.x.name} and ${panel.y.name}`,
  );
  return fitted(`${title}: ${[...new Set(shown)].join("; ")}`, 600 * LETTER_WIDTH);
}

export function drawFigure(figure: Figure, document: Document, wanted?: number): SVGSVGElement {
  const { title, panels, notes } = figure;
  const width = Math.max(NARROWEST, Math.round(wanted || (panels.length > 1 ? 960 : 640)));
  const columns = width >= 2 * COLUMN && panels.length > 1 ? 2 : 1;
  const rows = Array.from({ length: Math.ceil(panels.length / columns) }, (_, index) =>
    row(document, panels.slice(index * columns, (index + 1) * columns), Math.floor(width / columns)),
  );
  const room = width - 2 * PADDING;
  const head = [
    paragraph(document, title, room * 0.82, { "font-size": 14, "font-weight": 600 }),
    legend(document, figure.legend, room, panels.every(hasOnlyPoints)),
  ];
  const foot = paragraph(document, notes.join(" "), room, { "font-size": 11, "fill-opacity": 0.75 });
  const body = stacked(document, [stacked(document, head, PADDING), ...rows, stacked(document, [foot], PADDING)]);
  const height = body.height + 2 * PADDING;
  const attributes = {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": summaryOf(figure),
    fill: "currentColor",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": FONT_SIZE,
  };
  return element(document, "svg", attributes, placed(document, 0, PADDING, body.node)) as SVGSVGElement;
}
