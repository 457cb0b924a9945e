import type { PotentialSpec } from "../engine/potential.js";
import type { JobError } from "../job/errors.js";
import { definer } from "../job/fields.js";
import type { Initial } from "../job/initial.js";
import type { Quantity } from "../job/units.js";

export interface Coordinate {
  name: string;
  mass: number;
  /** Present for a harmonic mode, whose position and momentum are plain numbers in the model's own scaling. */
  frequency?: number;
}

/** Beyond `at` on either side of one coordinate, the potential keeps its value there. */
export interface Boundary {
  coordinate: number;
  at: number;
}

/** What a job may leave out. */
export interface Defaults {
  initial?: Initial;
  end?: Quantity;
  scatteringBoundary?: Quantity;
}

/** A model as data, in atomic units. Methods and tasks know no model by name. */
export interface Model {
  states: number;
  coordinates: Coordinate[];
  defaults: Defaults;
  potential(boundary?: Boundary): PotentialSpec;
  /** Names what is not finite at these positions. */
  blame?(positions: number[]): JobError | undefined;
}

export const defineModel = definer<Model>();
