// The electronic part of a thermal density, as the engines compute it.
import type { PotentialSpec } from "./potential.js";

export type BoltzmannFactor =
  /** `exp(-beta h)` with its first correction in the velocity. A sample holds the positions, then the velocities. */
  | { form: "local"; beta: number }
  /**
   * The product of `exp(-duration h)` over beads, from left to right. A sample holds the positions of each bead; if
   * `complex`, which needs a linear h, their real and then their imaginary parts.
   */
  | { form: "path"; durations: number[]; complex: boolean };

/** The scalar energy of harmonic modes is left out. */
export interface BoltzmannSpec {
  potential: PotentialSpec;
  factor: BoltzmannFactor;
}

export interface BoltzmannKernel {
  /**
   * For each of `count` samples: a logarithm, then a complex row-major matrix that its exponential multiplies.
   * A `local` matrix has the trace 1. The logarithm is NaN where h is not finite.
   */
  weigh(inputs: Float64Array, count: number): Float64Array;
  free(): void;
}

/** How many numbers `weigh` gives for a sample. */
export function factorLength(states: number): number {
  return 1 + 2 * states * states;
}
