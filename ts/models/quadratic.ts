// The terms of second order in a vibronic model, as a job writes them.
import * as z from "zod";
import type { Element, QuadraticTerm } from "../engine/potential.js";
import { JobError, type Path } from "../job/errors.js";
import { fields, matrixOf, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import type { Quantity } from "../job/units.js";

const term = fields({
  modes: z
    .array(wholeNumber(0, LIMITS.modes))
    .length(2, "must hold two modes, counted from 0; they may be the same")
    .describe("Two modes, counted from 0. They may be the same."),
  coupling: matrixOf(quantity("energy")).describe("The symmetric matrix that multiplies their product."),
});

export const quadraticField = z
  .array(term)
  .max(LIMITS.quadraticTerms, `has more than the limit of ${LIMITS.quadraticTerms} terms`)
  .optional()
  .describe("Each adds its coupling times the product of its two modes, once and with no factor 1/2.");

/** Those that are not zero, for a model with `modes` modes. `read` turns a matrix into its elements. */
export function quadraticTerms(
  given: z.output<typeof quadraticField>,
  modes: number,
  read: (matrix: Quantity[][], path: Path) => Element[],
): QuadraticTerm[] {
  const terms = (given ?? []).map(({ modes: pair, coupling }, index): QuadraticTerm => {
    const path = ["model", "quadratic", index];
    const beyond = pair.findIndex((mode) => mode >= modes);
    if (beyond >= 0) {
      const known = modes === 0 ? "the model has no modes" : `the model's modes count from 0 to ${modes - 1}`;
      throw new JobError([...path, "modes", beyond], `there is no mode ${pair[beyond]}: ${known}`);
    }
    return { modes: [pair[0], pair[1]], operator: read(coupling, [...path, "coupling"]) };
  });
  return terms.filter(({ operator }) => operator.length > 0);
}
