import * as z from "zod";
import { matrixOf } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { symmetricElements } from "./matrix.js";
import type { Model } from "./model.js";

export const dipoleField = matrixOf(z.number().min(-LIMITS.operatorElement).max(LIMITS.operatorElement))
  .optional()
  .describe("For pulses: the symmetric matrix of plain numbers that multiplies their strength.");

export function dipoleOf(matrix: number[][] | undefined, states: number): Model["dipole"] {
  return matrix && symmetricElements(matrix, states, ["model", "dipole"]);
}
