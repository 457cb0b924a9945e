// Generated from crates/core by `npm run build:types`.
import type { Drive } from "./laser.js";
import type { Element } from "./potential.js";

/**
 * Adds `even cos(frequency t) - i odd sin(frequency t)` to the correlation function. Far out on a smooth density such
 * oscillations cancel, which sparse lines would not do. There they die away as `exp(-(fading t)^4)`.
 */
export type Line = { frequency: number; even: number; odd: number; fading: number };

/**
 * The Hamiltonian gains the bath's force times `operator`.
 */
export type MasterBath = {
  operator: Array<Element>;
  /**
   * Its place among the spectra. Independent baths may share one.
   */
  spectrum: number;
  /**
   * The bath starts in equilibrium with this value of the operator.
   */
  displacement: number;
};

export type MasterSpec = {
  theory: Theory;
  states: number;
  /**
   * Elements in one place add up, here and in the baths' operators.
   */
  hamiltonian: Array<Element>;
  spectra: Array<Spectrum>;
  baths: Array<MasterBath>;
  /**
   * Row by row, as real and imaginary parts.
   */
  density: Array<[number, number]>;
  /**
   * Förster's theory takes none.
   */
  drive?: Drive;
  step: number;
};

export type Spectrum = {
  /**
   * By rising `fading`.
   */
  lines: Array<Line>;
  /**
   * The lines are the nodes of a density, so what they dephase never recurs.
   */
  continuous: boolean;
};

export type Theory = "redfield" | "forster";
