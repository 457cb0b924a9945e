// Generated from crates/core by `npm run build:types`.
import type { Drive } from "./laser.js";
import type { Basis } from "./methods.js";
import type { PotentialSpec } from "./potential.js";
import type { ObservableSpec } from "./tape.js";

/**
 * The absorber runs from `boundary` on either side to the end of the coordinate's axis.
 */
export type AbsorberSpec = { coordinate: number; boundary: number };

/**
 * A periodic row of cells from `start` over `length`. Points sit at the cells' centres, so a grid that is symmetric
 * about a conical intersection has none on it.
 */
export type GridAxis = { start: number; length: number; points: number; mass: number };

/**
 * The oscillator state with `quanta`, whose ground state's density has the standard deviation `width`.
 */
export type Packet = { position: number; momentum: number; width: number; quanta: number };

export type WavepacketSpec = {
  potential: PotentialSpec;
  /**
   * The grid to start from. It grows when more than `edgeTolerance` of the probability nears an edge.
   */
  axes: Array<GridAxis>;
  packets: Array<Packet>;
  /**
   * A normalised ket in `basis`, as real and imaginary parts. States past its end start empty.
   */
  amplitudes: Array<[number, number]>;
  basis: Basis;
  maxStep: number;
  /**
   * Walls are cut off at this plus a hundred times the kinetic energy of the fastest wave.
   */
  energyCeiling: number;
  edgeTolerance: number;
  maxPoints: number;
  /**
   * Of grid points times states times steps.
   */
  maxWork: number;
  absorber?: AbsorberSpec;
  drive?: Drive;
  /**
   * Each holds positions alone or momenta alone.
   */
  observables?: Array<ObservableSpec>;
  /**
   * Adds the series `energy.diagonal`. Only for one axis.
   */
  diagonalEnergy?: boolean;
};
