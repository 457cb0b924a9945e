// Populations and channels too near 0 or 1 for a result to tell them from that, and what is known of them.
import type { Result } from "../run.js";

const OUTCOME = /^(population|transmission|reflection)\./;
/** Sums of probabilities round at about this size. */
export const ROUNDING = 1e-14;
/** An exact value above this keeps its digits, however rough the run. */
const LEAST_SHOWN = 1e-4;

/** What stands in the place of a number, and why. */
export interface Unresolved {
  text: string;
  /** Ends "A population or channel ...". */
  cause: string;
}

/** Two digits, rounded up. */
function ceiling(bound: number): number {
  const unit = 10 ** (Math.floor(Math.log10(bound)) - 1);
  return Number((Math.ceil(bound / unit - 1e-9) * unit).toPrecision(2));
}

function written(bound: number): string {
  return bound < 1e-4 ? bound.toExponential(1) : String(bound);
}

export function isOutcome(name: string): boolean {
  return OUTCOME.test(name);
}

/** The job itself sets the first populations in the basis of its start. */
export function isGiven({ job }: Result, name: string, point: number): boolean {
  const { basis } = (job as { initial?: { basis?: string } }).initial ?? {};
  return point === 0 && name.startsWith(`population.${basis}.`);
}

/** For each point of a series of the main table; nothing where its number speaks for itself. */
export function unresolved(result: Result, name: string): (Unresolved | undefined)[] {
  if (!isOutcome(name)) return [];
  const { zeroBound, errorEstimate } = result.diagnostics;
  const { mean, stderr } = result.series[name];
  const isSampled = Object.values(result.series).some((own) => own.stderr.some((error) => error > 0));
  return mean.map((value, point) => {
    if (stderr[point] > 0 || isGiven(result, name, point)) return undefined;
    if (errorEstimate !== undefined) {
      const error = Math.max(errorEstimate, ROUNDING);
      if (Math.abs(value) >= Math.min(error, LEAST_SHOWN)) return undefined;
      const cause = `below the estimated error of ${error.toExponential(1)} is not resolved, and may be 0`;
      return { text: `< ${written(ceiling(error + Math.max(0, value)))}`, cause };
    }
    if (zeroBound !== undefined && (value === 0 || value === 1)) {
      const bound = ceiling(zeroBound);
      const cause = `that no trajectory reached is closed, or lies below ${written(bound)} with 95% confidence; one that all reached lies as near to 1`;
      return { text: value === 0 ? `< ${written(bound)}` : `> ${Number((1 - bound).toPrecision(12))}`, cause };
    }
    const cause =
      "that no trajectory reached has no upper bound, since this method's trajectories do not count equally";
    return isSampled && value === 0 ? { text: "unreached", cause } : undefined;
  });
}

/** A sentence for each kind of unresolved value that the main table has. */
export function unresolvedNotes(result: Result, names: string[] = Object.keys(result.series)): string[] {
  const causes = new Set<string>();
  for (const name of names) for (const entry of unresolved(result, name)) if (entry) causes.add(entry.cause);
  return [...causes].map((cause) => `A population or channel ${cause}.`);
}
