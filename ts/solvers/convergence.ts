// What the solvers without sampling say of their own accuracy.
import { brief } from "../job/errors.js";

export function unconvergedWarnings(errorEstimate: number, tolerance: number, method = "exact"): string[] {
  if (errorEstimate <= tolerance) return [];
  return [
    `${method} reached its limits before it converged: its error is about ${brief(errorEstimate)}, against a tolerance of ${tolerance}.`,
  ];
}

/** `inside` is the probability that had not left the region at the end of any run. */
export function unfinishedWarnings(inside: number, tolerance: number): string[] {
  if (inside <= tolerance) return [];
  return [
    `A probability of up to ${brief(inside)} had not left when time ran out, and counts in no channel. Raise time.end to wait longer.`,
  ];
}

/** How far the series whose names match `parts` are from summing to 1, at the worst point. */
export function normError(series: Record<string, ArrayLike<number>>, parts: RegExp): number {
  const own = Object.entries(series).flatMap(([name, values]) => (parts.test(name) ? [values] : []));
  const errors = Array.from(own[0], (_, point) => Math.abs(own.reduce((sum, values) => sum + values[point], -1)));
  return errors.reduce((most, error) => Math.max(most, error));
}

/** Between two solutions, over the series whose names match `parts`. */
export function largestChange(
  coarse: Record<string, Float64Array>,
  fine: Record<string, Float64Array>,
  parts = /./,
): number {
  let change = 0;
  for (const [name, values] of Object.entries(fine))
    if (parts.test(name))
      for (const [point, value] of values.entries()) change = Math.max(change, Math.abs(value - coarse[name][point]));
  return change;
}
