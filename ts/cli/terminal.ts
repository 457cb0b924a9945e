// What a terminal gets beyond a pipe: a chart at the table.
import { comparisonFigure, resultFigure } from "../plot/figures.js";
import type { Panel } from "../plot/panels.js";
import type { Result } from "../run.js";
import type { Comparison } from "../studies/compare.js";
import { chartOf } from "./chart.js";

const [NARROWEST, WIDEST] = [36, 72];
const GAP = 4;
/** The reference, and the three best. */
const MOST_METHODS = 4;

/** Puts a chart at a block of lines, of these series if the chart is a result's. */
export type Illustrate = (block: string, series?: string[]) => string;

/** Beside the block where there is room, at its end since that stays on the screen; else below. */
function illustrator(panelOf: (series?: string[]) => Panel, out: string | undefined): Illustrate | undefined {
  const { isTTY, columns } = process.stdout;
  const width = (columns || 80) - 1;
  if (out !== undefined || !isTTY || process.env.TERM === "dumb" || width < NARROWEST) return undefined;
  const attach: Illustrate = (block, series) => {
    const panel = panelOf(series);
    if (panel.kind === "curves" && panel.curves[0].x.length < 2) return block;
    const lines = block.split("\n");
    const left = lines.reduce((most, line) => Math.max(most, line.length), 0) + GAP;
    const isBeside = width - left >= NARROWEST;
    const chart = chartOf(panel, Math.min(WIDEST, isBeside ? width - left : width), !process.env.NO_COLOR);
    if (!isBeside) return [block, "", ...chart].join("\n");
    const top = Math.max(0, lines.length - chart.length);
    return [...lines.slice(0, top), ...chart.map((line, row) => (lines[top + row] ?? "").padEnd(left) + line)].join(
      "\n",
    );
  };
  return (block, series) => {
    try {
      return attach(block, series);
    } catch (error) {
      // No chart is worth a lost result.
      console.error(`note: no chart: ${(error as Error).message}`);
      return block;
    }
  };
}

/** Nothing, unless the text goes to a terminal. */
export function resultChart(result: Result, table?: string, out?: string): Illustrate | undefined {
  return illustrator((series) => resultFigure(result, { table, series }).panels[0], out);
}

export function comparisonChart(comparison: Comparison, out?: string): Illustrate | undefined {
  const ranking = comparison.ranking.slice(0, MOST_METHODS - (comparison.reference ? 1 : 0));
  return illustrator(() => comparisonFigure({ ...comparison, ranking }, {}).panels[0], out);
}
