import * as Plot from "@observablehq/plot";
import type { Axis } from "../job/result.js";
import { linearAxis } from "./axes.js";
import { describeAxis } from "./meanings.js";
import type { MapPanel } from "./panels.js";
import { extent } from "./selection.js";
import { type Canvas, element, MARGINS, placed, plotGroup } from "./svg.js";

/** Along each axis. More bins are averaged, which bounds the size of the file. */
const MOST_CELLS = 128;
/** Odd, so that zero is the middle of one on a diverging scale. */
const LEVELS = 63;
/** Smaller negative values, as a share of the largest value, do not call for a diverging scale. */
const SIGNED = 0.1;
const BAR = { gap: 8, width: 12, labels: 62, margin: 10 };

interface Cells {
  /** The indices of the axis in each cell. */
  members: number[][];
  /** One more than cells. */
  edges: number[];
}

function cellsAlong({ values }: Axis): Cells {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const at = (rank: number): number => values[order[rank]];
  const count = order.length;
  const edge = (rank: number): number => {
    if (at(0) === at(count - 1)) return at(0) + (rank / count - 0.5) * (Math.abs(at(0)) || 1);
    if (rank === 0) return 1.5 * at(0) - at(1) / 2;
    return rank === count ? 1.5 * at(count - 1) - at(count - 2) / 2 : (at(rank - 1) + at(rank)) / 2;
  };
  const size = Math.ceil(count / MOST_CELLS);
  const starts = Array.from({ length: Math.ceil(count / size) }, (_, cell) => cell * size);
  return { members: starts.map((start) => order.slice(start, start + size)), edges: [...starts, count].map(edge) };
}

/** One path for each colour, far smaller than a rectangle for each cell; Plot's own raster needs a canvas. */
function cellMark(xEdges: number[], yEdges: number[], levels: number[][], colours: string[]): Plot.RenderFunction {
  return (_index, scales, _values, _dimensions, { document }) => {
    const [xs, ys] = [xEdges.map(scales.x as (x: number) => number), yEdges.map(scales.y as (y: number) => number)];
    const [x, y] = [xs, ys].map((pixels) => pixels.map((pixel) => Math.round(10 * pixel) / 10));
    const paths = colours.map(() => "");
    for (const [column, cells] of levels.entries()) {
      for (let from = 0, to = 1; from < cells.length; from = to++) {
        while (cells[to] === cells[from]) to++;
        if (!Number.isNaN(cells[from]))
          paths[cells[from]] += `M${x[column]} ${y[from]}H${x[column + 1]}V${y[to]}H${x[column]}z`;
      }
    }
    const drawn = paths.flatMap((d, level) => (d ? [element(document, "path", { fill: colours[level], d })] : []));
    return element(document, "g", { "aria-label": "map", "shape-rendering": "crispEdges" }, ...drawn);
  };
}

export function drawMap({ x, y, colour, values, range, favoursSmall }: MapPanel, canvas: Canvas): SVGElement {
  const [columns, rows] = [cellsAlong(x), cellsAlong(y)];
  const means = columns.members.map((across) =>
    rows.members.map((up) => {
      const present = across.flatMap((i) => up.map((j) => values[i * y.values.length + j])).filter(Number.isFinite);
      return present.length > 0 ? present.reduce((sum, value) => sum + value / present.length, 0) : NaN;
    }),
  );
  const [least, most] = extent([0, ...means.flat()]);
  const own = range && range[1] - range[0] > 1e-6 * Math.abs(range[1]) ? range : undefined;
  const isSigned = !own && -least > SIGNED * most;
  const size = Math.min(Math.max(-least, most), 1e307) || 1;
  const [low, high] = own ?? [isSigned ? -size : least, size];
  const { apply } = Plot.scale({
    color: { type: "linear", scheme: isSigned ? "BuRd" : "viridis", domain: [0, LEVELS - 1] },
  });
  const colours = Array.from({ length: LEVELS }, (_, level): string => apply(level));
  const power = favoursSmall && !isSigned ? 2 : 1;
  const levelOf = (value: number): number =>
    Math.min(LEVELS - 1, Math.floor(LEVELS * Math.max(0, (value - low) / (high - low)) ** (1 / power)));
  const width = canvas.width - BAR.gap - BAR.width - BAR.labels - BAR.margin;
  const axisOf = (axis: Axis, { edges }: Cells, length: number): Plot.ScaleOptions => ({
    ...linearAxis(describeAxis(axis), extent(edges), length),
    ...(axis.values.length === 1 && { ticks: axis.values }),
  });
  const map = plotGroup({
    ...canvas,
    width,
    marginRight: 0,
    x: { ...axisOf(x, columns, width), tickSpacing: 70, labelOffset: 36 },
    y: { ...axisOf(y, rows, canvas.height), tickSpacing: 40, labelOffset: MARGINS.marginLeft - 6 },
    marks: [
      cellMark(
        columns.edges,
        rows.edges,
        means.map((column) => column.map(levelOf)),
        colours,
      ),
      Plot.frame({ strokeOpacity: 0.6 }),
    ],
  });
  const steps = Array.from({ length: LEVELS + 1 }, (_, level) => low + (level / LEVELS) ** power * (high - low));
  const bar = plotGroup({
    ...canvas,
    width: BAR.width + BAR.labels,
    marginLeft: 0,
    marginRight: BAR.labels,
    x: { domain: [0, 1], axis: null },
    y: {
      ...linearAxis(colour, [low, high], canvas.height),
      axis: "right",
      tickSpacing: 40,
      labelOffset: BAR.labels - 6,
    },
    marks: [cellMark([0, 1], steps, [[...colours.keys()]], colours), Plot.frame({ strokeOpacity: 0.6 })],
  });
  return placed(canvas.document, 0, 0, map, placed(canvas.document, width + BAR.gap, 0, bar));
}
