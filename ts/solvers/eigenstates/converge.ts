// A thermal correlation function in ever larger bases, until two agree.
import type { Engine } from "../../engine/engine.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import type { Diagnostics } from "../../job/result.js";
import type { Operation } from "../../workers/operation.js";
import { largestChange } from "../convergence.js";
import { type Dvr, dvrHamiltonian } from "./dvr.js";
import { countOccupations, extentsAt, guessedExtent, type NumberBasis, numberHamiltonian } from "./occupations.js";
import { BUNDLE, type Sparse } from "./sparse.js";
import { type Extent, largestOf, secondsOf, type Trace, traceOf } from "./trace.js";

/** The expected seconds of the first basis, the second, and each later one. A job that is out of reach should soon be known as such. */
export const BUDGETS = [40, 100, 200];

/** From one grid to the next, the error estimate falls by this factor at the most. */
const STEEPEST_FALL = 10;

export interface Correlating extends Trace {
  basis: NumberBasis | Dvr;
}

type Described = Pick<Diagnostics, "basis" | "grid">;

export interface Correlated extends Described {
  series: Record<string, Float64Array>;
  errorEstimate: number;
}

/** How many states one harmonic well has within reach of the temperature. */
export function thermalCount({ basis, beta, tolerance }: Pick<Correlating, "basis" | "beta" | "tolerance">): number {
  const frequencies = basis.kind === "dvr" ? basis.frequencies : basis.expansion.modes.map((mode) => mode.frequency);
  const reach = (Math.log(1 / tolerance) + 4) / beta;
  return Math.ceil(countOccupations(frequencies.map((frequency) => reach / frequency))) + BUNDLE;
}

export function refusalOf(extent: Extent | number): string {
  const need =
    typeof extent === "number"
      ? `${brief(extent)} basis states, which pass its limit of memory,`
      : `${brief(Math.min(extent.thermal, extent.size))} thermal eigenstates among ${brief(extent.size)} basis states, or ${brief(secondsOf(extent))} s a basis,`;
  return `exact would need about ${need} for this correlation function; take fewer coordinates, a lower temperature or a shorter time, or use fbts, jfbts, pbme, tbsh, ildm or ehrenfest`;
}

/** The matrix of one basis, or its size if that is too large. */
function hamiltonianAt(
  engine: Engine,
  { basis, times }: Correlating,
  level: number,
  last?: Described,
): [Sparse, Described] | number {
  const duration = times[times.length - 1];
  if (basis.kind === "dvr") {
    const built = dvrHamiltonian(engine, basis, level, duration, last?.grid);
    if (typeof built === "number") return built;
    const { matrix, axes } = built;
    return [matrix, { basis: { states: matrix.size, levels: axes.map(({ points }) => points) }, grid: axes }];
  }
  const [{ size, elements }, extents] = [guessedExtent(basis, level, duration), extentsAt(basis, level)];
  if (elements > LIMITS.matrixElements) return size;
  const matrix = numberHamiltonian(basis.expansion, extents);
  return [matrix, { basis: { states: matrix.size, levels: extents.map((extent) => Math.floor(extent) + 1) } }];
}

/** The error is in units of the operators' largest elements. If not even two bases are within reach, it says why. */
export const sumEigenstates: Operation<Correlating, Correlated | string> = {
  name: "eigenstates",
  run(request, { engine }, report) {
    const { basis, a, b, tolerance } = request;
    const unit = largestOf(a) * largestOf(b);
    let [thermal, left, earlier] = [thermalCount(request), 1, 0];
    let last: Correlated | undefined;
    for (let level = 0; ; level++) {
      const refused = (extent: Extent | number) => (last && level > 1 ? last : refusalOf(extent));
      const built = hamiltonianAt(engine, request, level, last);
      if (typeof built === "number") return refused(built);
      const [[matrix, described], share] = [built, left * (last ? 0.5 : 0.1)];
      const means = { thermal, seconds: BUDGETS[Math.min(level, BUDGETS.length - 1)] };
      const traced = traceOf(engine, matrix, request, means, (own) => report(1 - left + share * own));
      if (!("series" in traced)) return refused(traced);
      const change = last ? largestChange(last.series, traced.series) / unit : Number.POSITIVE_INFINITY;
      // The error of a grid does not fall steadily, so two may agree by chance. A third must bear them out, if it can be had.
      const doubt = basis.kind === "dvr" ? Math.max(change, earlier / STEEPEST_FALL) : change;
      const errorEstimate = (Number.isFinite(doubt) ? doubt : change) + traced.error;
      last = { ...described, series: traced.series, errorEstimate };
      if (doubt + traced.error <= tolerance) return last;
      [thermal, left, earlier] = [traced.thermal, left - share, change];
      report(1 - left);
    }
  },
};
