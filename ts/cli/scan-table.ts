// A scan as text that fits a screen: one number of each series for each point.
import { comparedText, twoDigits } from "../formats/comparison.js";
import { onceEach, parameterCell, parameterHeading } from "../formats/scan.js";
import { printable } from "../job/errors.js";
import { labelledSeries } from "../job/labels.js";
import type { Series } from "../job/result.js";
import {
  errorsOf,
  evenly,
  isOfMethods,
  type Parameter,
  parametersOf,
  type ScanChoice,
  summaryOf,
} from "../plot/scan-grid.js";
import type { Comparison } from "../studies/compare.js";
import { DECISIVE } from "../studies/ranking.js";
import type { AnyScan, Scan } from "../studies/scan.js";
import { aligned } from "./aligned.js";
import { commonStart, formatSeries } from "./table.js";

/** Of all blocks together, and the fewest of one. */
const [MOST_ROWS, FEWEST_ROWS] = [36, 6];
/** Over two fields, more points than rows stand in a grid for each series: without `--series`, for so many. */
const MOST_GRIDS = 2;
const GAP = 2;
const NONE = "-";

interface Column {
  heading: string;
  /** One for each run. */
  cells: string[];
}

interface Contents {
  caption: string;
  columns: Column[];
  /** Whether no column may be left out. */
  isWhole: boolean;
  notes: string[];
  /** The flags that show more. */
  more: string[];
}

function cellsOf(name: string, { mean, stderr }: Series): string[] {
  const runs = [...mean.keys()].filter((run) => Number.isFinite(mean[run]));
  const texts = formatSeries(name, { mean: runs.map((run) => mean[run]), stderr: runs.map((run) => stderr[run]) });
  const cells = mean.map(() => NONE);
  for (const [index, run] of runs.entries()) cells[run] = texts[index];
  return cells;
}

function ofResults(scan: Scan, choice: ScanChoice): Contents {
  const { caption, table } = summaryOf(scan, choice);
  const names = Object.keys(table.series);
  const start = names.length > 2 ? commonStart(names) : "";
  const columns = Object.entries(table.series).map(([name, series]) => {
    const unit = (series.unit ?? "1") === "1" ? "" : ` (${series.unit})`;
    return {
      heading: printable(labelledSeries(name, table.labels).slice(start.length) + unit),
      cells: cellsOf(name, series),
    };
  });
  const more = [
    ...(choice.at === undefined && table.axis.values.length > 1
      ? [`--at for another ${printable(table.axis.name)}`]
      : []),
    ...(choice.series ? [] : ["--series for other series"]),
  ];
  return {
    caption: printable(`${start.slice(0, -1) || "Values"} ${caption}`),
    columns,
    isWhole: choice.series !== undefined,
    notes: [],
    more,
  };
}

function ofMethods(scan: Scan<Comparison>): Contents {
  const columns = errorsOf(scan).map(([method, { mean, stderr }]) => ({
    heading: printable(method),
    cells: mean.map((error, run) =>
      Number.isNaN(error) ? `${NONE} ` : twoDigits(error) + (error <= DECISIVE * stderr[run] ? "*" : " "),
    ),
  }));
  const judged = scan.runs.find(({ result }) => result?.reference && result.ranking.length > 0)?.result;
  const skipped = onceEach(scan, ({ result }) =>
    ((result as Comparison | undefined)?.skipped ?? []).map(({ method, reason }) => `${method}: ${reason}`),
  );
  const notes = [
    columns.some(({ cells }) => cells.some((cell) => cell.endsWith("*"))) && "* within its noise of the exact answer",
    skipped.length > 0 && ["Skipped", ...skipped].join("\n  "),
  ].filter((note) => note !== false);
  const caption = judged
    ? `Root mean square error in ${comparedText(judged)}\nagainst ${judged.reference?.method}`
    : "No point has both an exact answer and a method to hold against it.";
  return { caption, columns: judged ? columns : [], isWhole: true, notes, more: [] };
}

function label(parameter: Parameter, index: number): string {
  const cell = parameterCell(parameter, index);
  return typeof cell === "number" ? String(Number(cell.toPrecision(7))) : printable(cell);
}

function widthOf({ heading, cells }: Column): number {
  return cells.reduce((most, cell) => Math.max(most, cell.length), heading.length) + GAP;
}

function block(columns: Column[], rows: number[]): string {
  const lines = [columns.map(({ heading }) => heading), ...rows.map((row) => columns.map(({ cells }) => cells[row]))];
  return aligned(lines, () => false);
}

/** The blocks of text, and whether they hold every point. */
type Layout = [string[], boolean];

function asRows(parameters: Parameter[], { columns, isWhole }: Contents, width: number): Layout {
  const lead = parameters.map((own) => ({
    heading: printable(parameterHeading(own)),
    cells: own.ofRun.map((index) => label(own, index)),
  }));
  const groups: Column[][] = [];
  for (const column of columns) {
    const last = groups.at(-1);
    if (last && [...last, column].reduce((sum, own) => sum + widthOf(own), -GAP) <= width) last.push(column);
    else groups.push([...lead, column]);
  }
  const runs = [...lead[0].cells.keys()];
  const shown = isWhole ? groups : groups.slice(0, Math.max(1, Math.floor(MOST_ROWS / (runs.length + 2))));
  const rows = evenly(runs, Math.max(FEWEST_ROWS, Math.floor(MOST_ROWS / shown.length)));
  return [shown.map((group) => block(group, rows)), rows.length === runs.length];
}

function asGrids([down, across]: Parameter[], { columns, isWhole }: Contents, width: number): Layout {
  const shown = isWhole ? columns : columns.slice(0, MOST_GRIDS);
  const runs = new Map(down.ofRun.map((row, run) => [`${row},${across.ofRun[run]}`, run]));
  const lead = { heading: printable(parameterHeading(down)), cells: down.texts.map((_, row) => label(down, row)) };
  const rows = evenly([...down.texts.keys()], Math.max(FEWEST_ROWS, Math.floor(MOST_ROWS / shown.length) - 3));
  let isAll = rows.length === down.texts.length;
  const grids = shown.map(({ heading, cells }) => {
    const all = across.texts.map((_, index) => ({
      heading: label(across, index),
      cells: down.texts.map((_, row) => cells[runs.get(`${row},${index}`) ?? -1] ?? NONE),
    }));
    const kept = evenly(all, Math.max(2, Math.floor((width + GAP - widthOf(lead)) / Math.max(...all.map(widthOf)))));
    isAll &&= kept.length === all.length;
    return `${heading}, with ${printable(parameterHeading(across))} across\n${block([lead, ...kept], rows)}`;
  });
  return [grids, isAll];
}

export function scanTable(scan: AnyScan, width: number, choice: ScanChoice): string {
  const contents = isOfMethods(scan) ? ofMethods(scan) : ofResults(scan as Scan, choice);
  const parameters = parametersOf(scan);
  const layOut = parameters.length > 1 && scan.runs.length > MOST_ROWS ? asGrids : asRows;
  const [blocks, isAll] = layOut(parameters, contents, width);
  const more = [...contents.more, ...(isAll ? [] : [`--format csv for all ${scan.runs.length} points`])];
  const parts = [contents.caption, ...blocks, ...contents.notes, more.length > 0 && `More: ${more.join("; ")}`];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
