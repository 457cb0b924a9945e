// The phase integrals of charge transfer rates, as the engines take and give them.

/**
 * Asks, at each point, for the integral from 0 to `horizon` of
 * `cos(gap t + phase(t)) exp(-sum S coth(w / 2kT) (1 - cos wt) - (broadening t)^2 / 2)`.
 */
export interface PhaseSpec {
  /** Ascending. */
  frequencies: number[];
  huangRhys: number[];
  /** Whether each mode is a node of a continuous density, whose decay does not recur. */
  continuous: boolean[];
  /** The phase is `sum S w t`, and not `sum S sin wt`. */
  classicalPhase: boolean;
  broadening: number;
  horizon: number;
  /** The integral stops short where times × modes would pass this. */
  maxWork: number;
  points: { temperature: number; gap: number }[];
}

/** Its values are taken along a shifted path, and are to be multiplied by `exp(logScale)`. */
export interface PhaseIntegral {
  logScale: number;
  value: number;
  /** The integral of the envelope. */
  size: number;
  /** The value when the envelope first died, or NaN if it never did; and how far the value wandered from it later. */
  settled: number;
  wander: number;
  /** The exponent of the decay that does not recur, at the time that was `reached`. */
  fading: number;
  reached: number;
}

/** Below `exp(-NEGLIGIBLE)` the engines take an envelope, or an alias, for zero. */
export const NEGLIGIBLE = 25;

export function readPhaseIntegrals(numbers: Float64Array): PhaseIntegral[] {
  const integrals: PhaseIntegral[] = [];
  for (let next = 0; next < numbers.length; ) {
    integrals.push({
      logScale: numbers[next++],
      value: numbers[next++],
      size: numbers[next++],
      settled: numbers[next++],
      wander: numbers[next++],
      fading: numbers[next++],
      reached: numbers[next++],
    });
  }
  return integrals;
}
