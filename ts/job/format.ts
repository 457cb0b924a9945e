import * as z from "zod";
import { describe } from "./check.js";

/** Of jobs, results, checkpoints and shards. To raise it, add a migration and keep the files in tests/saved opening. */
export const FORMAT = 1;

/** Why this release cannot open a file whose `format` is `given`. */
export function otherFormat(given: unknown): string {
  return Number.isInteger(given) && (given as number) > FORMAT
    ? `is ${given}, and this release of liouville reads only format ${FORMAT}; upgrade it`
    : `must be ${FORMAT}, the version of the file's format, but is ${describe(given)}`;
}

export const formatField = z
  .literal(FORMAT, { error: ({ input }) => otherFormat(input) })
  .default(FORMAT)
  .describe("The version of the job format.");
