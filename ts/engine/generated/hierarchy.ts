// Generated from crates/core by `npm run build:types`.
import type { Drive } from "./laser.js";
import type { Element } from "./potential.js";

/**
 * The correlation function `<F(t) F(0)>` of the bath's force is the exponentials and `2 white delta(t)`.
 */
export type ContinuousBath = {
  /**
   * The Hamiltonian gains the force times this.
   */
  operator: Array<Element>;
  exponentials: Array<Exponential>;
  white: number;
  /**
   * The energy that the bath gives up in relaxing under a unit operator.
   */
  reorganization: number;
  /**
   * The bath starts in equilibrium with this value of the operator.
   */
  displacement: number;
};

/**
 * Adds `exp(-decay t) (cosine cos(frequency t) + sine sin(frequency t))` to a correlation function.
 */
export type Exponential = { decay: number; frequency: number; cosine: [number, number]; sine: [number, number] };

export type HierarchySpec = {
  states: number;
  /**
   * In the frame of the carrier.
   */
  hamiltonian: Array<Element>;
  /**
   * Bounds the differences of the Hamiltonian's eigenvalues, with the baths' mean forces.
   */
  spread: number;
  baths: Array<ContinuousBath>;
  drive?: Drive;
  /**
   * The frame turns by this frequency for each photon that a state holds.
   */
  carrier: number;
  /**
   * The density matrix of each run, row by row, as real and imaginary parts. A drive adds its other runs.
   */
  densities: Array<Array<[number, number]>>;
  duration: number;
  maxStep: number;
  /**
   * The most that a step may be, times the highest frequency of the equations.
   */
  maxPhase: number;
  /**
   * The weight from which an auxiliary matrix is kept.
   */
  threshold: number;
  /**
   * Complex numbers, in the auxiliary matrices of all runs together.
   */
  maxElements: number;
  /**
   * Of multiplications, in the run and any one window of a probe.
   */
  maxWork: number;
};
