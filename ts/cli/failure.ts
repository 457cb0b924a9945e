import type { JobError } from "../job/errors.js";

/** Exit status when the job or the command line is at fault. */
export const BAD_INPUT = 2;
/** Exit status for anything else. */
export const OTHER_FAILURE = 1;
/** Exit status of `check` for a step that is too long. */
export const NOT_CONVERGED = 3;
/** Exit status under `--strict` of a command that did its work, and warned. */
export const WARNED = 4;
/** Exit status of a scan in which some points failed, and the others were kept. */
export const POINTS_FAILED = 5;

/** Ends the command with a message that is complete as it stands. `fault` is the error that the message words. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status: number = BAD_INPUT,
    readonly fault?: JobError,
  ) {
    super(message);
  }
}
