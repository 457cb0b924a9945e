// Reads a cluster's histograms from its tally.
import { brief } from "../../../job/errors.js";
import type { Estimates } from "../../../problem/estimates.js";
import type { Of } from "../../../problem/observable.js";
import { type Divisor, divided, type Tally } from "../../../workers/tally.js";
import { binsOf } from "../layout.js";
import { countCells } from "./tally.js";

/** A larger share of the probability outside the bins earns a warning. */
const MOST_OUTSIDE = 0.01;
/** With a larger relative error of the summed weight, a ratio to it has no reliable error bar. */
const ROUGH_WEIGHT = 0.25;

/** They begin at row `first`. */
export function readHistograms(
  histograms: Of<"histogram">[],
  tally: Tally,
  first: number,
  warnings: string[],
): Pick<Estimates, "tables" | "missing"> {
  if (histograms.length === 0) return {};
  const divisor = tally.divisor as Divisor;
  const cells = histograms.map(({ axes }) => countCells(axes));
  const frames = tally.mean[cells.reduce((sum, count) => sum + 2 * count, first)];
  if (frames === 0) return { missing: "every trajectory evaporated before the first output that counts" };
  const hasWeight = divisor.mean > 0;
  const error = Math.sqrt(divisor.scatter) / tally.count / divisor.mean;
  if (hasWeight && error > ROUGH_WEIGHT) {
    warnings.push(
      `The summed weight of the trajectories is uncertain by ${brief(100 * error)}%, so densities and their error bars are rough. Run more.`,
    );
  }
  const [plain, ratios] = [binsOf(tally, first), binsOf(divided(tally, divisor), first)];
  const tables = histograms.map(({ name, axes }, index) => {
    const next = (): ReturnType<typeof plain>[] => [ratios(cells[index]), plain(cells[index])];
    const [[density], [, counts]] = [next(), next()];
    const [mean, stderr] = [counts.mean, counts.stderr].map((own) => own.map((count) => count / frames));
    const hasDensity = hasWeight && axes.every(({ measure }) => measure !== "mappingProton");
    const outside = 1 - (hasDensity ? density.mean : mean).reduce((sum, share) => sum + share);
    if (axes.length === 1 && outside > MOST_OUTSIDE)
      warnings.push(
        `${brief(100 * outside)}% of the probability lies outside ${axes[0].path.join(".")}. Widen that range.`,
      );
    return [name, { series: { ...(hasDensity && { density }), visits: { mean, stderr } } }];
  });
  const missing = hasWeight ? undefined : "the trajectories' weights have no positive sum; run more of them";
  return { tables: Object.fromEntries(tables), missing };
}
