import type * as z from "zod";
import type { Engine } from "../engine/engine.js";
import type { ClusterPotential, Element, PotentialSpec } from "../engine/potential.js";
import { JobError, quote } from "../job/errors.js";
import { type Definition, definer, type Shape } from "../job/fields.js";
import type { Initial } from "../job/initial.js";
import { labelsField } from "../job/labels.js";
import type { PulseShape } from "../job/pulses.js";
import type { PlainUnits } from "../job/quantities.js";
import type { Quantity } from "../job/units.js";
import type { ProtonStates } from "./cluster/proton.js";
import type { Continuum } from "./continuum.js";
import { type Grouped, visibleStates } from "./groups.js";
import type { Transfer } from "./transfer.js";

export interface Coordinate {
  name: string;
  mass: number;
  /** Present for a harmonic mode, whose position and momentum are plain numbers in the model's own scaling. */
  frequency?: number;
  /** Present for a mode of a bath on another coordinate: its minimum lies at `shift` times that one's position. */
  anchor?: { coordinate: number; shift: number };
}

/** Beyond `at` on either side of one coordinate, the potential keeps its value there. */
export interface Boundary {
  coordinate: number;
  at: number;
  /** In place of `-at` and `at`, where the two sides differ. Neither is further out than `at`. */
  ends?: [number, number];
}

/** What a task needs of the potential. */
export interface Extent {
  boundary?: Boundary;
  /** Nothing further than this from the origin matters. */
  reach?: number;
  /** A model that reports its lowest states only then gives all that it has. */
  complete?: boolean;
}

/** What a job may leave out. */
export interface Defaults {
  initial?: Initial;
  end?: Quantity;
  step?: Quantity;
  boundary?: Quantity;
  scatteringBoundary?: Quantity;
  /** Of a correlation function: the inverse temperature, and the two operators in the diabatic basis. */
  beta?: Quantity;
  a?: number[][];
  b?: number[][];
  pulse?: PulseShape;
}

/** What a model of rigid molecules around a proton has besides. */
export interface Cluster {
  potential: ClusterPotential;
  proton: ProtonStates;
  /** The positions, if the job gives them. */
  geometry?: number[];
  preparation: "canonical" | "rescaled";
  equilibration: number;
  evaporationDistance: number;
}

/** A model as data, in atomic units. Methods and tasks know no model by name. */
export interface Model extends Grouped {
  coordinates: Coordinate[];
  defaults: Defaults;
  /** Doubts about its own fields, for the result. */
  warnings?: string[];
  /** Its defaults are multiples of an energy that it leaves open, and mean nothing in hartree. */
  reducedUnits?: boolean;
  plainUnits?: PlainUnits;
  /** Names of the diabatic states that a job sees: with `groups`, one for each. */
  labels?: string[];
  /** Its diabatic basis is a numerical device, so jobs neither start from it nor see it. */
  adiabaticOnly?: boolean;
  /** The trace of its matrix is a potential of the nuclei alone, and no part of the electronic Hamiltonian. */
  traceIsNuclear?: boolean;
  /** The job put a bath on a coordinate. Its modes, if any are coupled, end `coordinates`. */
  hasBath?: boolean;
  /** Where the potential alone would not tell it: with a continuous bath. */
  transfer?: Transfer;
  continuum?: Continuum;
  cluster?: Cluster;
  /** What multiplies a field, for a model that takes pulses. */
  dipole?: Element[];
  /** The matrices along x, y and z, if the job gives them. `dipole` is then the one along its polarisation, if any. */
  dipoleVector?: Element[][];
  /**
   * A common ground state below its states, which only `absorption` sees. It does not couple to the nuclei. Each state
   * has a transition dipole from it: a vector, or one number where the direction does not matter.
   */
  ground?: { energy: number; dipoles: number[][] };
  /** Its `groups` are the levels of a quantised mode on each electronic state, so far apart. Others are multiplets. */
  levelSpacing?: number;
  /** The same model with a classical mode replaced by its levels. */
  quantized?(): Model;
  potential(extent?: Extent): PotentialSpec;
  /** Names what is not finite at these positions. */
  explainFault?(positions: number[]): JobError | undefined;
}

/** The coordinates that a job lists values for: all but the modes of baths on them. */
export function ownCoordinates({ coordinates }: Model): Coordinate[] {
  return coordinates.filter(({ anchor }) => !anchor);
}

/** The model with another constant part of its matrix, which may reach further `states`. */
export function withConstant(model: Model, change: (constant: Element[]) => Element[], states = model.states): Model {
  const { continuum } = model;
  return {
    ...model,
    states,
    continuum: continuum && { ...continuum, constant: change(continuum.constant) },
    potential(extent) {
      const potential = model.potential(extent);
      return { ...potential, states, constant: change(potential.constant) };
    },
  };
}

/** Refuses a bath's mode as the job's `coordinate`, where `purpose` needs one of the model's own. */
export function checkOwnCoordinate(coordinate: number, { coordinates }: Model, purpose: string): void {
  const { name, anchor } = coordinates[coordinate];
  if (anchor)
    throw new JobError(["coordinate"], `${quote(name)} is a mode of a bath; ${purpose} needs a free coordinate`);
}

/** For tasks that know nothing of rigid bonds. */
export function refuseCluster({ cluster }: Model): void {
  if (cluster) throw new JobError(["task"], "a cluster takes only the tasks dynamics, free-energy and surfaces");
}

function withLabels(model: Model, labels?: string[]): Model {
  if (!labels) return model;
  const { adiabaticOnly, quantized } = model;
  const path = ["model", "labels"];
  if (adiabaticOnly) throw new JobError(path, "name diabatic states, and this model has adiabatic states only");
  const states = visibleStates(model);
  if (labels.length !== states)
    throw new JobError(path, `must have one label for each state (${states}), but has ${labels.length}`);
  return { ...model, labels, ...(quantized && { quantized: () => withLabels(quantized(), labels) }) };
}

/** Defines a model by its own fields, and adds those that every model takes. */
export function defineModel<Name extends string, S extends Shape>(
  about: { name: Name; summary: string; fields: S },
  build: (given: z.output<z.ZodObject<S>>, engine: Engine) => Model,
): Definition<Name, S & { labels: typeof labelsField }, Model, [Engine]> {
  const fields = { ...about.fields, labels: labelsField };
  return definer<Model, [Engine]>()({ ...about, fields }, (given, engine) => {
    const { labels, ...own } = given as { labels?: string[] };
    return withLabels(build(own as z.output<z.ZodObject<S>>, engine), labels);
  });
}
