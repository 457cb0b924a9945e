// What a ranking says of the user's question: which methods will do, and what it takes to know more.
import { DECISIVE, type Ranked } from "./ranking.js";

/** By default an error is good enough below this share of the reference's largest value. */
const SHARE = 0.03;
/** For logarithms: a factor of 1.26. */
const DECADES = 0.1;

export interface Verdict {
  /** The `error` up to which a method is good enough. */
  threshold: number;
  /** The methods whose error is below it, whatever the noise. Like `undecided`, they are in the ranking's order. */
  goodEnough: string[];
  /** Those whose noise leaves it open. All others are too far off. */
  undecided: string[];
  /** The quickest of those that are good enough. */
  cheapest?: string;
  /** The best two that the noise leaves in doubt, and about how many trajectories would order them, if any can. */
  close?: { between: [string, string]; trajectories?: number };
}

export function usualThreshold(largestValue: number, isLogarithmic = false): number {
  return isLogarithmic ? DECADES : Number((SHARE * largestValue).toPrecision(1));
}

/** The noise falls at least as 1/sqrt(trajectories), while the reference's `doubt` stays. */
function trajectoriesToOrder(one: Ranked, other: Ranked, doubt: number): number | undefined {
  const room = ((other.error - one.error) / DECISIVE) ** 2 - doubt ** 2;
  if (!(room > 0)) return undefined;
  const variances = [one, other].map(({ noise, result }) => noise ** 2 * (result.job.trajectories ?? 1));
  const needed = (variances[0] + variances[1]) / room;
  const unit = 10 ** Math.floor(Math.log10(needed));
  return Math.ceil(needed / unit) * unit;
}

/** `ranking` is not empty, and `doubt` is the reference's own error. */
export function verdictOf(ranking: Ranked[], threshold: number, doubt: number): Verdict {
  const margin = ({ noise }: Ranked): number => DECISIVE * Math.hypot(noise, doubt);
  const possible = ranking.filter((own) => own.error - margin(own) <= threshold);
  const good = possible.filter((own) => own.error + margin(own) <= threshold);
  const [cheapest] = good.toSorted((a, b) => a.seconds - b.seconds);
  const leaders = possible.length > 1 ? possible : ranking.slice(0, 2);
  const first = leaders.findIndex(
    (own, at) => at + 1 < leaders.length && own.tiedWith.includes(leaders[at + 1].method),
  );
  const [one, other] = first < 0 ? [] : leaders.slice(first);
  const trajectories = one && trajectoriesToOrder(one, other, doubt);
  return {
    threshold,
    goodEnough: good.map(({ method }) => method),
    undecided: possible.filter((own) => !good.includes(own)).map(({ method }) => method),
    ...(cheapest && { cheapest: cheapest.method }),
    ...(one && { close: { between: [one.method, other.method], ...(trajectories && { trajectories }) } }),
  };
}
