// The fields of `rate`, and the points that it scans.
import * as z from "zod";
import { list, type Scan, scanOf } from "../../job/axis.js";
import { brief, JobError } from "../../job/errors.js";
import { fields, quantity, wholeNumber } from "../../job/fields.js";
import { LIMITS } from "../../job/limits.js";
import type { Axis } from "../../job/result.js";
import { atomic } from "../../job/units.js";
import { rateMethodSchema } from "../../methods/rates.js";
import type { RatePoint } from "../../problem/observable.js";
import { commonFields, deterministicFields } from "../fields.js";
import { timeField } from "../timing.js";

export const PER_SECOND = atomic("1e9 ns");
/** Three parameters are fitted, and the later part of the run is fitted again. */
export const FEWEST_TIMES = 10;

export const schema = fields({
  task: z.literal("rate"),
  ...deterministicFields,
  method: rateMethodSchema,
  temperatures: list("temperature").optional().describe("To scan, at the model's energy gap."),
  energyGaps: list("energy").optional().describe("To scan in place of the model's, at one temperature."),
  temperature: quantity("temperature", "non-negative")
    .optional()
    .describe("The one temperature of a scan of energyGaps."),
  initial: commonFields.initial,
  time: fields({
    ...timeField.unwrap().shape,
    end: timeField
      .unwrap()
      .shape.end.describe("How long to run, which a fit must be told. Two to five lifetimes are best."),
    points: wholeNumber(FEWEST_TIMES, LIMITS.outputPoints)
      .default(51)
      .describe("Equally spaced outputs for the fit, at least 10."),
    transient: quantity("time", "non-negative")
      .optional()
      .describe("The fit leaves it out. By default a tenth of the run, or half a lifetime if that is less."),
  })
    .optional()
    .describe("For a fit of the populations."),
  integrand: fields({
    split: quantity("energy", "positive").default("500 cm-1").describe("Between the low and the high frequencies."),
    end: quantity("time", "positive")
      .optional()
      .describe("Its last time. By default until the envelope has about died."),
    points: wholeNumber(2, 10_001).default(101).describe("Its equally spaced times."),
  })
    .prefault({})
    .describe("The table integrand of the closed forms."),
});

export type RateJob = z.output<typeof schema>;

export function scanPoints(
  { temperatures, temperature, energyGaps }: RateJob,
  gap: number,
): Scan & { points: RatePoint[] } {
  if (temperatures !== undefined && temperature !== undefined)
    throw new JobError(["temperature"], "give temperature or temperatures, not both");
  const given = temperatures ?? (temperature === undefined ? undefined : [temperature]);
  if (!given) throw new JobError(["temperatures"], 'is missing; for example ["77 K", "300 K"]');
  const thermal = scanOf("temperature", given);
  if (thermal.values.some((value) => value < 0)) throw new JobError(["temperatures"], "must not be negative");
  // Adding zero turns -0, whose inverse has the wrong sign, into 0.
  if (!energyGaps) return { ...thermal, points: thermal.values.map((kT) => ({ temperature: kT + 0, gap })) };
  if (thermal.values.length > 1) throw new JobError(["energyGaps"], "a scan of the gap takes one temperature");
  const gaps = scanOf("energyGap", energyGaps, ["energy", 1]);
  return { ...gaps, points: gaps.values.map((value) => ({ temperature: thermal.values[0] + 0, gap: value })) };
}

export function places({ name, unit, values }: Axis, points: number[]): string {
  const listed = points.slice(0, 5).map((point) => brief(values[point]));
  return `${name} ${listed.join(", ")}${points.length > 5 ? ", ..." : ""} ${unit}`;
}

export function pointsWhere({ values }: Axis, holds: (point: number) => boolean): number[] {
  return [...values.keys()].filter(holds);
}
