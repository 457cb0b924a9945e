// The rates of one decaying population, their errors, and how well an exponential describes it.
import type { Estimate } from "../../job/result.js";
import { WIDENING } from "../../workers/error-bars.js";
import { type Exponential, fitExponential } from "./exponential.js";

export const FEWEST_FITTED = 5;
/** The default transient, as shares of the run and of a lifetime. */
const TRANSIENT = { run: 0.1, lifetime: 0.5 };
/** The second fit begins where this share of the first one's fall is over. */
const LATER = 1 / 3;
/** Beyond so many standard errors, a difference is no noise. */
const CLEAR = 3.5;
/** What an exponential may miss: of the fall at any time, of the rate later on, and of the population at time 0. */
const MOST_MISSED = { fall: 0.05, rate: 0.15, start: 0.2 };
/** Of the forward rate: a larger error, and a backward rate further below 0. */
const [MOST_NOISE, MOST_NEGATIVE] = [1 / 3, 0.03];

export type Doubt = "noisy" | "short" | "coarse" | "not-exponential" | "negative";

export interface Decay {
  fit: Exponential;
  stderr: { forward: number; backward: number };
  /** The share by which the forward rate may be off, from the population's own error and the choice of the window. */
  relativeError: number;
  doubts: Doubt[];
}

type Rate = "forward" | "backward";

/** The standard error of a statistic, from its values with each independent part left out (Tukey 1958). */
function jackknife(values: number[]): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return Math.sqrt((WIDENING * squares * (values.length - 1)) / values.length);
}

/** `transient` is the time that the fit leaves out, and `error` a bound on that of each value apart from its noise. */
export function decayOf(times: number[], population: Estimate, transient?: number, error = 0): Decay {
  const { mean, stderr, leftOut } = population;
  const [end, spacing] = [times[times.length - 1], times[1]];
  const pointAt = (time: number): number => Math.min(times.length - FEWEST_FITTED, Math.ceil(time / spacing - 1e-9));
  const fitFrom = (first: number, values = mean): Exponential =>
    fitExponential(times.slice(first), values.slice(first));
  const totalOf = ({ forward, backward }: Exponential): number => forward + backward;
  const first = pointAt(
    transient ?? Math.min(TRANSIENT.run * end, TRANSIENT.lifetime / Math.max(0, totalOf(fitFrom(1)))),
  );
  const fit = fitFrom(first);
  const fallAt = (time: number): number => Math.abs(fit.at(times[first]) - fit.at(time));
  const fall = fallAt(end);
  const second = pointAt(times.slice(first).find((time) => fallAt(time) >= LATER * fall) ?? end);
  const later = fitFrom(second);

  // Errors that all push one way: the most that they can do, however they are correlated.
  const bound = ({ slopes }: Exponential, rate: Rate, errors: number[]): number =>
    slopes[rate].reduce((sum, slope, at, { length }) => sum + Math.abs(slope) * errors[errors.length - length + at], 0);
  const refits = leftOut?.map((values) => [fitFrom(first, values), fitFrom(second, values)]);
  const noiseOf = (rate: Rate): number =>
    refits ? jackknife(refits.map(([own]) => own[rate])) : bound(fit, rate, stderr);
  const noise = { forward: noiseOf("forward"), backward: noiseOf("backward") };
  const drift = Math.abs(later.forward - fit.forward);
  const driftNoise = refits
    ? jackknife(refits.map(([own, late]) => late.forward - own.forward))
    : noise.forward + bound(later, "forward", stderr);
  const solverError = bound(
    fit,
    "forward",
    mean.map(() => error),
  );

  const misses = (at: number): number => Math.abs(mean[at] - fit.at(times[at])) - CLEAR * stderr[at] - error;
  const isMissed =
    times.some((_, at) => at >= first && misses(at) > MOST_MISSED.fall * fall + 1e-12) ||
    drift > Math.max(MOST_MISSED.rate * Math.abs(fit.forward), CLEAR * driftNoise) ||
    misses(0) > MOST_MISSED.start;
  const isNoisy = noise.forward > MOST_NOISE * Math.abs(fit.forward);
  const isShort = totalOf(fit) * (end - times[first]) < 1 || fit.forward <= 0;
  const isNegative = -fit.backward > Math.max(MOST_NEGATIVE * fit.forward, CLEAR * noise.backward);
  const found: Record<Doubt, boolean> = {
    noisy: isNoisy,
    short: isShort && !isMissed,
    coarse: totalOf(fit) * spacing > 1,
    "not-exponential": isMissed,
    negative: isNegative && !isShort && !isMissed,
  };
  return {
    fit,
    stderr: noise,
    relativeError: fit.forward > 0 ? (solverError + drift) / fit.forward : 1,
    doubts: (Object.keys(found) as Doubt[]).filter((doubt) => found[doubt]),
  };
}
