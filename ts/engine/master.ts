// The master equations, as the engine takes them.
export type { Line, MasterBath, MasterSpec, Spectrum, Theory } from "./generated/master.js";

/** What a run has cost so far, and how far it has strained Förster's theory. */
export interface MasterRecord {
  /** Complex multiplications, and complex numbers that are kept of the past. */
  work: number;
  stored: number;
  /** The largest coherence that a population has brought about. */
  mixing: number;
  /** The most population that has gone from one state to another in unit time. */
  flux: number;
}

export interface MasterKernel {
  advance(steps: number): void;
  /** Row by row, with the real and imaginary part of each element. */
  density(): Float64Array;
  record(): MasterRecord;
  free(): void;
}
