// Generated from crates/core by `npm run build:types`.
import type { Basis } from "./methods.js";
import type { PotentialSpec } from "./potential.js";
import type { ObservableSpec } from "./tape.js";

export type HoppingSpec = {
  /**
   * In the two densities together, and in the coherence.
   */
  packets: number;
  /**
   * Of the generator.
   */
  key: number;
  /**
   * Of the trajectories that place the coherence's packets.
   */
  step: number;
  steps: number;
};

/**
 * The worst of all steps so far.
 */
export type PacketsHealth = {
  /**
   * In one field.
   */
  mostPackets: number;
  /**
   * Whether `maxPackets` has cost a packet that the tolerance asked for.
   */
  crowded: boolean;
  /**
   * The norm of what one refit dropped from a field, over that of the start.
   */
  fitResidual: number;
  /**
   * How far one step took the integral of a density from its population.
   */
  traceError: number;
};

/**
 * The start is an upright Gaussian in phase space.
 */
export type PacketsSpec = {
  potential: PotentialSpec;
  mass: number;
  position: number;
  momentum: number;
  /**
   * The standard deviation of the position.
   */
  width: number;
  /**
   * The standard deviation of the momentum.
   */
  height: number;
  /**
   * A normalised ket in `basis`, as real and imaginary parts. States past its end start empty.
   */
  amplitudes: Array<[number, number]>;
  basis: Basis;
  /**
   * A packet must bring this share of the start's norm to the fit.
   */
  tolerance: number;
  /**
   * In each density, and in the coherence.
   */
  maxPackets: number;
  /**
   * Coherence between positions that are further apart is damped.
   */
  coherenceLength: number;
  /**
   * The shortest time in which the nuclei see the surfaces change.
   */
  horizon: number;
  /**
   * Packets that move outward past it leave.
   */
  boundary?: number;
  observables?: Array<ObservableSpec>;
  /**
   * Adds the series `energy.diagonal`.
   */
  diagonalEnergy?: boolean;
  /**
   * Keeps the term of second order in hbar, which the quantum-classical equation omits. Not with `hopping`.
   */
  secondOrder?: boolean;
  /**
   * The paper's scheme, in place of a refit at every step.
   */
  hopping?: HoppingSpec;
};
