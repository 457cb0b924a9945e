// Generated from crates/core by `npm run build:types`.
import type { Drive } from "./laser.js";
import type { Basis, MethodSpec } from "./methods.js";
import type { PotentialSpec } from "./potential.js";
import type { ObservableSpec } from "./tape.js";

/**
 * At a `restart`, a method that draws anew at set times does so.
 */
export type Action = "output" | "snapshot" | "restart";

/**
 * Records the series at each output in turn. Then follows, for each snapshot, the series and the position and momentum
 * of each `tracked` coordinate.
 */
export type DynamicsSpec = {
  legs: Array<Leg>;
  tracked: Array<number>;
  /**
   * The adiabatic populations will not be read, so a method may save itself their eigenvectors.
   */
  omitAdiabatic?: boolean;
  /**
   * For Ehrenfest's method, the mapping methods, and hopping among adiabatic states.
   */
  drive?: Drive;
};

export type EnsembleSpec = {
  potential: PotentialSpec;
  method: MethodSpec;
  /**
   * The basis of the samples' amplitudes.
   */
  basis: Basis;
  /**
   * Fixes the signs of an adiabatic `basis`: for each state, counted by energy, the diabatic component that is not
   * negative at the start.
   */
  positiveComponents?: Array<number>;
  schedule: Schedule;
  /**
   * For a weighted method: adds the real and imaginary part of the trace of this times the density.
   */
  operator?: Array<OperatorElement>;
  /**
   * For a dynamics schedule. They end the series.
   */
  observables?: Array<ObservableSpec>;
  /**
   * For a dynamics schedule: the sizes of consecutive groups of states, which the diabatic series count as one.
   */
  groups?: Array<number>;
};

/**
 * Takes `steps` steps and then acts, `repeat` times over.
 */
export type Leg = { step: number; steps: number; repeat: number; action: Action };

/**
 * A non-zero element of the operator `B` whose `Tr(B rho)` is wanted.
 */
export type OperatorElement = { row: number; column: number; re: number; im: number };

/**
 * Records the share of each adiabatic state that leaves on the negative side, then on the positive side.
 */
export type ScatteringSpec = { step: number; coordinate: number; boundary: number; maxSteps: number };

export type Schedule = ({ kind: "dynamics" } & DynamicsSpec) | ({ kind: "scattering" } & ScatteringSpec);
