// Pictures of results, for the command line and for pages. Nothing here touches Node, and `run` never loads it.
import type { Result } from "../run.js";
import type { Comparison } from "../studies/compare.js";
import type { AnyScan } from "../studies/scan.js";
import { drawFigure } from "./draw-figure.js";
import { type Choice, comparisonFigure, resultFigure } from "./figures.js";
import { scanFigure } from "./scan-figure.js";
import type { ScanChoice } from "./scan-grid.js";

export { type Ink, inkOf, PALETTE } from "./palette.js";
export { defaultSeries } from "./selection.js";
export { toSvgText } from "./svg.js";

export interface PlotOptions extends Choice {
  document: Document;
  /** In pixels, from 320. By default 640 for one panel and 960 for more. */
  width?: number;
}

/** Text, axes and the exact answer are in `currentColor`. An unknown `table` or `series` is a `JobError`. */
export function plotResult(result: Result, options: PlotOptions): SVGSVGElement {
  return drawFigure(resultFigure(result, options), options.document, options.width);
}

/** A panel for each series, with the methods over the exact answer. */
export function plotComparison(comparison: Comparison, options: PlotOptions): SVGSVGElement {
  return drawFigure(comparisonFigure(comparison, options), options.document, options.width);
}

/** Curves for one field and maps for two; for a scan of methods, their errors. */
export function plotScan(scan: AnyScan, options: PlotOptions & ScanChoice): SVGSVGElement {
  return drawFigure(scanFigure(scan, options), options.document, options.width);
}
