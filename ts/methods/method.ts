import type { MethodSpec } from "../engine/engine.js";
import { definer } from "../job/fields.js";

/** A method that averages over sampled trajectories. */
export interface TrajectoryMethod {
  kind: "trajectories";
  spec: MethodSpec;
  /** Whether a trajectory makes random decisions on its way. */
  stochastic: boolean;
  /** The series that hold each trajectory's squared adiabatic amplitudes, if it has such. */
  amplitudes?: string;
  /** Whether its answer depends on which diabatic basis the model has. */
  needsDiabaticStates?: boolean;
  /** The series that it adds to those of `dynamicsSeries`. */
  extraSeries(states: number): string[];
}

export interface ExactMethod {
  kind: "exact";
  tolerance?: number;
}

export type Method = TrajectoryMethod | ExactMethod;

export const defineMethod = definer<Method>();
