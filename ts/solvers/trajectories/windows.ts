// Populations that are ratios: each state's window over all windows, after the whole ensemble has been pooled.
import { SCRAMBLES } from "../../engine/generated/tally-constants.js";
import { brief } from "../../job/errors.js";
import { divided, type Tally } from "../../workers/tally.js";
import type { Layout } from "./layout.js";
import type { Histogram } from "./records.js";

/** With a smaller share of the trajectories in any window, the populations speak for too few. */
const SPARSE = 0.1;

/** A tally's rows of the `windows` of one basis at one time, and `others` that are a window times something. */
export interface WindowRows {
  basis: string;
  windows: number[];
  others: number[];
}

function rowsWhere(names: (string | undefined)[], prefix: string, first: number): number[] {
  return names.flatMap((name, row) => (name?.startsWith(prefix) ? first + row : []));
}

/** At every output and snapshot. `factors` gives, by name, the series that multiplies a mean of the nuclei. */
export function windowRows(
  layout: Layout,
  basis: string,
  factors: Map<string, string | undefined>,
  histograms: Histogram[],
): WindowRows[] {
  const { series, outputs } = layout;
  const [prefix, weights] = [`population.${basis}.`, series.map((name) => factors.get(name))];
  const found = Array.from({ length: outputs }, (_, output) => ({
    basis,
    windows: rowsWhere(series, prefix, output * series.length),
    others: rowsWhere(weights, prefix, output * series.length),
  }));
  let firstBin = layout.rows;
  for (const { snapshot, weight, bins } of histograms) {
    if (weight?.startsWith(prefix)) {
      const others = Array.from({ length: bins.count }, (_, bin) => firstBin + bin);
      found.push({ basis, windows: rowsWhere(series, prefix, layout.snapshotStart(snapshot)), others });
    }
    firstBin += bins.count;
  }
  return found;
}

/**
 * Divides rows by the share of the trajectories that are in a window. Windows exclude each other, so their sum is 0 or 1,
 * and 1 wherever such a row is not 0. The means alone therefore give its scatter, and its covariance with each row.
 * Where no trajectory is in a window, the rows stay 0.
 */
export function overWindows(tally: Tally, groups: WindowRows[], warnings: string[]): Tally {
  const { count, mean, scatter, sums, worst } = tally;
  const ratios = { count, worst, mean: mean.slice(), scatter: scatter.slice(), sums: sums?.slice() };
  const least = new Map<string, number>();
  for (const { basis, windows, others } of groups) {
    const share = windows.reduce((sum, row) => sum + mean[row], 0);
    least.set(basis, Math.min(share, least.get(basis) ?? 1));
    if (share < 0.5 / count) continue;
    const sumIn = (scramble: number, all: Float64Array): number =>
      windows.reduce((sum, row) => sum + all[row * SCRAMBLES + scramble], 0);
    const shares = sums && Float64Array.from({ length: SCRAMBLES }, (_, scramble) => sumIn(scramble, sums));
    const outside = count * (1 - share);
    for (const row of [...windows, ...others]) {
      const [own, parts] = [[row, row + 1] as const, [row * SCRAMBLES, (row + 1) * SCRAMBLES] as const];
      const ratio = divided(
        {
          count,
          worst,
          mean: mean.subarray(...own),
          scatter: scatter.subarray(...own),
          sums: sums?.subarray(...parts),
        },
        { mean: share, scatter: outside * share, cross: Float64Array.of(outside * mean[row]), sums: shares },
      );
      [ratios.mean[row], ratios.scatter[row]] = [ratio.mean[0], ratio.scatter[0]];
      if (ratio.sums) ratios.sums?.set(ratio.sums, row * SCRAMBLES);
    }
  }
  for (const [basis, share] of least) {
    if (share >= SPARSE) continue;
    const fault =
      share < 0.5 / count
        ? `no trajectory lies in a window of the ${basis} states, whose populations are then given as 0`
        : `only ${brief(100 * share)}% of the trajectories lie in a window of the ${basis} states, whose populations rest on those`;
    warnings.push(`At some point ${fault}. Run more trajectories; with many states, use spin-lsc.`);
  }
  return ratios;
}
