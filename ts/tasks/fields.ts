// The fields that several tasks share, and their checks.
import * as z from "zod";
import { type List, type Scan, scanOf } from "../job/axis.js";
import { JobError, type Path } from "../job/errors.js";
import { choice, wholeNumber } from "../job/fields.js";
import { formatField } from "../job/format.js";
import { initialSchema } from "../job/initial.js";
import { LIMITS } from "../job/limits.js";
import { SAMPLINGS } from "../job/result.js";
import { unitsField } from "../job/result-units.js";
import { unknown } from "../job/suggest.js";
import { ATOMIC_UNIT } from "../job/units.js";
import { methodSchema } from "../methods/index.js";
import { visibleStates } from "../models/groups.js";
import { modelSchema } from "../models/index.js";
import type { Coordinate, Model } from "../models/model.js";
import { targetErrorField } from "./target-error.js";

/** The fields of every task that moves nuclei. */
export const commonFields = {
  $schema: z.string().optional().describe("For editors; liouville ignores it."),
  format: formatField,
  model: modelSchema.describe("A model's name, or { name, ...parameters }."),
  method: methodSchema.describe("A method's name, or { name, ...options }. The task surfaces needs none."),
  initial: initialSchema.optional(),
  trajectories: wholeNumber(1, LIMITS.trajectories)
    .default(2000)
    .describe("How many to run; in scattering, for each momentum. In free-energy the default is 200."),
  sampling: choice("sampling", SAMPLINGS)
    .default("quasi-random")
    .describe("How trajectories are drawn. Quasi-random ones are spread evenly, and reach an error bar sooner."),
  targetError: targetErrorField,
  seed: wholeNumber(0, Number.MAX_SAFE_INTEGER).default(1).describe("Of the random numbers, from 0."),
  compressBaths: z
    .boolean()
    .default(true)
    .describe("false moves every mode of a bath, even where fewer would give the same answer."),
  units: unitsField,
};

/** Fields shared by deterministic tasks. Sampling fields are accepted and ignored, so one job file serves every task. */
export const deterministicFields = {
  $schema: commonFields.$schema,
  format: commonFields.format,
  model: commonFields.model,
  trajectories: commonFields.trajectories.unwrap().optional(),
  sampling: commonFields.sampling.unwrap().optional(),
  targetError: commonFields.targetError,
  seed: commonFields.seed.unwrap().optional(),
  compressBaths: commonFields.compressBaths.unwrap().optional(),
  units: unitsField,
};

export const coordinateField = z.union(
  [z.string(), wholeNumber(0, LIMITS.modes)],
  "must be a coordinate's name or number",
);

/** The index of the coordinate that a job picks by name or number. */
export function coordinateIndex(given: string | number, { coordinates }: Model): number {
  const names = coordinates.map(({ name }) => name);
  const index = typeof given === "number" ? given : names.indexOf(given);
  if (index < 0) throw new JobError(["coordinate"], unknown("coordinate", String(given), names));
  if (index >= names.length)
    throw new JobError(
      ["coordinate"],
      `there is no coordinate ${index}: the model has ${names.length}, and they count from 0`,
    );
  return index;
}

export function checkOutputSize(points: number, series: number, path: Path): void {
  if (points * series <= LIMITS.outputValues) return;
  throw new JobError(
    path,
    `${points} points of ${series} series are more than the limit of ${LIMITS.outputValues} values; ask for fewer points`,
  );
}

/** The populations in two bases, the coherences and the energy. */
export function seriesCount(model: Model): number {
  const states = visibleStates(model);
  return model.adiabaticOnly || model.levelSpacing ? states + 1 : states * states + model.states + 1;
}

/** Positions or momenta of one coordinate. Those of a harmonic mode have no unit. */
export function nuclearScan(name: "position" | "momentum", given: List, { frequency }: Coordinate, path: Path): Scan {
  const scan = scanOf(name, given, name === "position" && frequency === undefined ? ["length", 1] : undefined);
  if (frequency === undefined || scan.axis.unit === ATOMIC_UNIT) return scan;
  throw new JobError(path, `a harmonic mode's ${name} is a plain number, without a unit`);
}
