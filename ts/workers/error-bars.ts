// The standard errors of a tally's means.
import { SCRAMBLES } from "../engine/generated/tally-constants.js";
import { countIn, type Tally } from "./tally.js";

/** Of the variance. By Student's t with 15 degrees of freedom, two standard errors then cover 96%. */
export const WIDENING = 1.25;
/** The error is at least that of so many trajectories which change their outcome, added in quadrature. */
const UNSEEN_JUMPS = 2;
/** Independent samples pass this ratio of the two estimates one time in 80. */
const CLEARLY_WORSE = 2;
/** A scatter below this share of the mean may be lost in the rounding of the sums. */
const ROUNDING = 1e-10;

/**
 * About how much one trajectory can change a sum. An outcome of 0 or `size` shows in a variance as large as its mean
 * allows, however rare it is.
 */
function jumpOf(mean: number, variance: number, size: number): number {
  const share = variance / (mean * (size - mean));
  return Math.max(2 * Math.sqrt(variance), share > 0 && share < 2 ? size * Math.min(1, share) : 0);
}

/**
 * The variance of a quasi-random mean, from the scatter of its scrambles. Evenly spread points can give every scramble
 * the same count of a discrete outcome, so it has a floor. The variance that independent samples would have is known
 * far better, and takes over where the scrambles show no clear gain or loss.
 */
function scrambledVariance({ count, mean, scatter }: Tally, sums: Float64Array, row: number, size: number): number {
  const each = scatter[row] / (count - 1);
  if (each <= (ROUNDING * mean[row]) ** 2) return each / count;
  let squares = 0;
  for (let scramble = 0; scramble < SCRAMBLES; scramble++)
    squares += (sums[row * SCRAMBLES + scramble] - countIn(scramble, count) * mean[row]) ** 2;
  const ratio = (squares * SCRAMBLES) / (SCRAMBLES - 1) / (count * each);
  const floor = (UNSEEN_JUMPS * jumpOf(mean[row], each, size) ** 2) / (count * each);
  return (each / count) * Math.max(Math.min(1, WIDENING * ratio * (1 + ratio / 4) + floor), ratio / CLEARLY_WORSE);
}

/** Of the rows from `first` up to `end`. `size` is what a trajectory adds to a row that counts outcomes. */
export function standardErrors(tally: Tally, first = 0, end = tally.mean.length, size = 1): Float64Array {
  const { count, scatter, sums } = tally;
  return scatter.subarray(first, end).map((own, index) => {
    if (sums && count >= 2 * SCRAMBLES) return Math.sqrt(scrambledVariance(tally, sums, first + index, size));
    return count > 1 ? Math.sqrt(own / (count - 1) / count) : 0;
  });
}
