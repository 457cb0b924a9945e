// The wavefunction on a grid, as the engine takes it.
import type { GridAxis } from "./generated/wavepacket.js";

export type { GridAxis, Packet, WavepacketSpec } from "./generated/wavepacket.js";

/** The wavepacket needs more than `maxPoints` or `maxWork`. */
export class GridTooLarge extends Error {}

export interface WavepacketKernel {
  /** Gives the time that is left if it stops early, which it does once `work` has reached `pause`. */
  advance(duration: number, pause?: number): number;
  /** Grid points times states, summed over the steps so far. */
  work(): number;
  save(): Float64Array;
  /** Goes on from what a kernel of the same spec saved. */
  restore(saved: Float64Array): void;
  /** The standard series, then the observables, from a grid that is `oversampling` times finer along each axis. */
  observe(oversampling: number): Record<string, number>;
  /** `polarization.re` and `polarization.im`, or `signal`, or nothing. */
  respond(): Record<string, number>;
  /** The probability in each cell of one oversampled axis: `density.diabatic.N` and `density.adiabatic.N`. */
  marginals(coordinate: number, oversampling: number): Record<string, Float64Array>;
  /** `negative.N` and `positive.N` for what has left on each adiabatic state, and `inside`. Needs an absorber. */
  channels(): Record<string, number>;
  axes(): GridAxis[];
  shortestStep(): number;
  free(): void;
}
