import { definer, type Named } from "../job/fields.js";
import type { Basis } from "../job/initial.js";
import type { Model } from "../models/model.js";
import type { Problem } from "../problem/problem.js";
import type { Solver } from "../solvers/solver.js";

/** A method is a name for a solver with its options. */
export interface Method extends Solver {
  /** That of the start, where neither the job nor the model gives one. */
  basis?: Basis;
  /** It hops between adiabatic states by amplitudes that never decohere. */
  overcoherent?: boolean;
  /** Under a pulse it moves on one dressed state at a time, so the pulse must be short. */
  hopsInField?: boolean;
  /**
   * Its trajectories feel a bath only through the summed force, and jump only along that, so fewer modes can stand for
   * the bath. That fails with the total kinetic energy or speed, and with any length in the space of the modes.
   */
  compressible?: boolean;
  /** Whether it goes by the density of the problem's bath, and not by its modes. */
  takesContinuum?(problem: Problem): boolean;
}

export function compressible(solver: Solver): Method {
  return { ...solver, compressible: true };
}

/** How a method is presented to a reader. */
export interface About {
  /** Its full name. */
  title: string;
  /** In docs/, without `.md`. */
  page: string;
}

export const defineMethod = definer<Method, [Model], About>();

/** The methods that can answer a task. */
export interface MethodTable {
  methods: readonly (Named & About & { build(given: never, model: Model): Method })[];
  /** The one that the others are held against. It converges by itself, so it has no step to check. */
  reference: Named;
}

/** The methods that a comparison runs unless it is told which. */
export interface Lineup {
  names: readonly string[];
  reference: string;
  /** Those that a bare name stands for. */
  options?: Record<string, object>;
  /** Options that describe the system, so that all methods of a comparison must have the job's. */
  shared?: readonly string[];
}
