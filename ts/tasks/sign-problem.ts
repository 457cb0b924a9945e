// How much of an ensemble is left once weights of either sign have cancelled.

import { SQUARED_WEIGHT } from "../engine/series.js";
import { brief } from "../job/errors.js";
import type { Diagnostics, Series, Table } from "../job/result.js";

/** With fewer effective samples, the noise of the density matrix passes a tenth of its size. */
const FEWEST_SAMPLES = 100;
/** With a larger relative error of the mean squared weight, a handful of trajectories carry the variance. */
const HEAVY_TAIL = 0.5;
const MOST_FILTERED = 0.1;

/** As many trajectories of unit weight would have the same noise. */
function effectiveSamples({ mean, stderr }: Series, trajectories: number): Series {
  const samples = mean.map((squared) => (squared > 0 ? trajectories / squared : 0));
  return { mean: samples, stderr: samples.map((count, point) => count && (count * stderr[point]) / mean[point]) };
}

/**
 * Turns the mean squared weight among a weighted method's series into `effectiveSamples`, and adds to `diagnostics`
 * from when on the result is noise. `size` is that of the initial matrix, whose trace need not be 1.
 */
export function assessWeights({ axis, series }: Table, diagnostics: Diagnostics, size = 1): Table["series"] {
  const { [SQUARED_WEIGHT]: squared, filtered, ...rest } = series;
  const samples = effectiveSamples(squared, diagnostics.trajectories * size ** 2);
  const from = (point: number): string => `From ${axis.name} ${brief(axis.values[point])} ${axis.unit} on`;
  const { warnings } = diagnostics;
  const noisy = samples.mean.findIndex((count) => count < FEWEST_SAMPLES);
  if (noisy >= 0) {
    diagnostics.noiseFrom = axis.values[noisy];
    warnings.push(
      `${from(noisy)} the result is noise: the ${diagnostics.trajectories} trajectories are worth fewer than ${FEWEST_SAMPLES} there, and ${brief(samples.mean.at(-1) as number)} at the end. Run more, or stop earlier.`,
    );
  }
  const heavy = squared.stderr.findIndex((error, point) => error > HEAVY_TAIL * squared.mean[point]);
  if (heavy >= 0 && (noisy < 0 || heavy < noisy))
    warnings.push(
      `${from(heavy)} a few trajectories carry most of the variance, so the error bars are rough. Run more.`,
    );
  const biased = filtered?.mean.findIndex((share) => share > MOST_FILTERED) ?? -1;
  if (biased >= 0) {
    warnings.push(
      `${from(biased)} the filter has held back more than ${100 * MOST_FILTERED}% of the trajectories. The error bars leave out its bias; raise it to see that.`,
    );
  }
  return { ...rest, effectiveSamples: samples, ...(filtered && { filtered }) };
}
