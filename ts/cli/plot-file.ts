// Pictures as files. The plotting library is loaded only once one is drawn.
import { JobError } from "../job/errors.js";
import type { ScanChoice } from "../plot/scan-grid.js";
import type { Result } from "../run.js";
import type { Comparison } from "../studies/compare.js";
import type { AnyScan } from "../studies/scan.js";
import { Failure, OTHER_FAILURE } from "./failure.js";
import { checkWritable, descriptorOf, type Input, writeWhole } from "./output.js";

export type Subject = Result | Comparison | AnyScan;

/** Finds out before any work whether the picture could be saved at `path`, which `flag` gave. */
export function checkPlotPath(flag: string, path: string, taken: Input[]): void {
  checkWritable(flag, path, taken);
  if (!/\.svg$/i.test(path) && descriptorOf(path) === undefined)
    throw new Failure(`${flag}: ${JSON.stringify(path)} must end in .svg; pictures are saved as SVG`);
}

export async function svgOf(subject: Subject, choice: ScanChoice & { width?: number }): Promise<string> {
  const [{ plotComparison, plotResult, plotScan, toSvgText }, { parseHTML }] = await Promise.all([
    import("../plot/index.js"),
    import("linkedom"),
  ]);
  const options = { ...choice, overview: true, document: parseHTML("<html></html>").document };
  if ("runs" in subject) return toSvgText(plotScan(subject, options));
  if (choice.at !== undefined) throw new JobError(["at"], "applies only to a scan");
  return toSvgText("ranking" in subject ? plotComparison(subject, options) : plotResult(subject, options));
}

/** For `--plot`. It comes after the result is delivered, so that no failure here can lose that. */
export async function savePlot(subject: Subject, path: string, { table, series, at }: ScanChoice): Promise<void> {
  try {
    writeWhole(path, await svgOf(subject, { table, series, at }));
  } catch (error) {
    throw new Failure(`--plot: ${(error as Error).message}. Only the picture is missing.`, OTHER_FAILURE);
  }
}
