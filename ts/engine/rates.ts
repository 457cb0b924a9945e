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
  return Array.from({ length: numbers.length / 7 }, (_, point) => {
    const at = (entry: number): number => numbers[7 * point + entry];
    return { logScale: at(0), value: at(1), size: at(2), settled: at(3), wander: at(4), fading: at(5), reached: at(6) };
  });
}
