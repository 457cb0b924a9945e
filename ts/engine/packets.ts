// The kernel of `gaussian-packets`: two states, one coordinate.
import type { Basis } from "../job/initial.js";
import type { PotentialSpec } from "./potential.js";

/** An upright Gaussian in phase space. `width` and `height` are its standard deviations in position and momentum. */
export interface Gaussian {
  position: number;
  momentum: number;
  width: number;
  height: number;
}

export interface PacketsSpec extends Gaussian {
  potential: PotentialSpec;
  mass: number;
  state: number;
  basis: Basis;
  /** A packet must bring this share of the start's norm to the fit. */
  tolerance: number;
  /** In each density, and in the coherence. */
  maxPackets: number;
  /** Coherence between positions that are further apart is damped. */
  coherenceLength: number;
  /** The shortest time in which the nuclei see the surfaces change. */
  horizon: number;
  /** Packets that move outward past it leave. */
  boundary?: number;
}

/** The worst of all steps so far. */
export interface PacketsHealth {
  /** In one field. */
  mostPackets: number;
  /** Whether `maxPackets` has cost a packet that the tolerance asked for. */
  crowded: boolean;
  /** The norm of what one refit dropped from a field, over that of the start. */
  fitResidual: number;
  /** How far one step took the integral of a density from its population. */
  traceError: number;
}

/** The fields cannot be followed further. With a `position`, no packets are narrow enough for the surfaces there. */
export class PacketsFailure extends Error {
  constructor(readonly position?: number) {
    super("the packets failed");
  }
}

export interface PacketsKernel {
  step(step: number): void;
  /** The series of `dynamicsSeries`, for what has not left. */
  observe(): Float64Array;
  /** The mean position density in each bin: on each diabatic state, then on each adiabatic one. */
  marginals(from: number, width: number, count: number): Float64Array;
  /** At each position, for each momentum: the two adiabatic densities, and the two parts of their coherence. */
  phaseSpace(positions: Float64Array, momenta: Float64Array): Float64Array;
  /** The rows of a `ScatteringSchedule`, then what the packets of each state still hold inside. */
  channels(): Float64Array;
  health(): PacketsHealth;
  free(): void;
}
