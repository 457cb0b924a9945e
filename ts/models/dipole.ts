import * as z from "zod";
import type { Element } from "../engine/potential.js";
import { JobError, type Path } from "../job/errors.js";
import { fields, listOf, matrixOf } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { sumOf, symmetricElements } from "./matrix.js";
import type { Model } from "./model.js";

const AXES = ["x", "y", "z"] as const;
const PATH = ["model", "dipole"];

const element = z.number().min(-LIMITS.operatorElement).max(LIMITS.operatorElement);
const matrix = matrixOf(element);
const component = matrix.optional();
const ABOUT = "For pulses: the symmetric matrix of plain numbers that multiplies their strength.";

export const dipoleField = matrix.optional().describe(ABOUT);

export function dipoleOf(given: number[][] | undefined, states: number): Model["dipole"] {
  return given && symmetricElements(given, states, PATH);
}

/** For a molecule, whose dipole is a vector. */
export const vectorDipoleFields = {
  dipole: z
    .union([matrix, fields({ x: component, y: component, z: component })], "must be a matrix, or { x, y, z }")
    .optional()
    .describe(`${ABOUT} Or one for each of x, y and z.`),
  polarization: z
    .tuple([element, element, element], "must be three numbers, as in [0, 0, 1]")
    .refine((direction) => direction.some((part) => part !== 0), "is zero, which is no direction")
    .optional()
    .describe("The direction of the field, for a dipole with x, y and z. It is normalised."),
};

export const siteDipolesField = listOf(
  z.tuple([element, element, element], "must be three numbers, as in [0, 0, 1]"),
  "sites",
  LIMITS.states,
)
  .optional()
  .describe("For absorption: each site's transition dipole [x, y, z] from the common ground state.");

/** `read` turns one of the job's matrices into its elements. */
export function vectorDipoleOf(
  { dipole, polarization }: z.output<z.ZodObject<typeof vectorDipoleFields>>,
  read: (given: number[][], path: Path) => Element[],
): Pick<Model, "dipole" | "dipoleVector"> {
  if (!dipole || Array.isArray(dipole)) {
    if (polarization) throw new JobError(["model", "polarization"], "applies only to a dipole with x, y and z");
    return { dipole: dipole && read(dipole, PATH) };
  }
  const dipoleVector = AXES.map((axis) => (dipole[axis] ? read(dipole[axis], [...PATH, axis]) : []));
  if (!polarization) return { dipoleVector };
  const length = Math.hypot(...polarization);
  const parts = dipoleVector.map((own, axis) =>
    own.map((entry) => ({ ...entry, value: (entry.value * polarization[axis]) / length })),
  );
  return { dipoleVector, dipole: sumOf(...parts) };
}
