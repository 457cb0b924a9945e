// The times of a job that runs from a start to an end.
import { scanOf } from "../job/axis.js";
import { JobError } from "../job/errors.js";
import { fields, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import type { MeasuredTable } from "../job/result.js";
import { atomic, type Quantity } from "../job/units.js";
import type { Model } from "../models/model.js";
import type { Estimates } from "../problem/estimates.js";
import type { Times } from "../problem/problem.js";

export const stepField = quantity("time", "positive")
  .optional()
  .describe("An upper bound, shortened to land on the outputs. By default chosen.");

export const timeField = fields({
  end: quantity("time", "positive").optional().describe("The last output. By default the model's."),
  step: stepField,
  points: wholeNumber(2, LIMITS.outputPoints)
    .default(21)
    .describe("Equally spaced outputs, the start and the end included."),
}).prefault({});

interface Time {
  end?: Quantity;
  step?: Quantity;
  points: number;
}

export interface Timing {
  schedule: Times;
  axis: MeasuredTable["axis"];
  /** The job's `time`, with the model's defaults and the solver's choice filled in. */
  filled(estimates?: Estimates): Time;
}

export function endOf({ end }: Time, { defaults }: Model): Quantity {
  const written = end ?? defaults.end;
  if (written === undefined)
    throw new JobError(["time", "end"], "is missing; say how long to run, as in time: { end: 100 fs }");
  return written;
}

export function atomicIfGiven(given?: Quantity): number | undefined {
  return given === undefined ? undefined : atomic(given);
}

export function timingOf(time: Time, model: Model, start: Quantity = 0): Timing {
  const [end, { points, step = model.defaults.step }] = [endOf(time, model), time];
  return {
    schedule: { kind: "times", end: atomic(end) - atomic(start), points, step: atomicIfGiven(step) },
    axis: scanOf("time", { from: start, to: end, points }, ["time", 1]).axis,
    filled: (estimates) => ({ end, step: step ?? estimates?.chosen?.step, points }),
  };
}
