import * as z from "zod";
import { fields, listOf, quantity, wholeNumber } from "./fields.js";
import { LIMITS } from "./limits.js";

/** Each falls back on the model's. */
export const pulseShape = fields({
  frequency: quantity("energy", "non-negative").describe("Of the carrier. By default the model's."),
  duration: quantity("time", "positive").describe(
    "The full width at half maximum of the field's envelope. By default the model's.",
  ),
  strength: quantity("energy", "non-negative").describe(
    "The peak coupling of a resonant transition of unit dipole. By default the model's.",
  ),
}).partial();

export type PulseShape = z.output<typeof pulseShape>;

const pulse = fields({
  ...pulseShape.shape,
  center: quantity("time").default(0).describe("The time of the peak."),
  phase: z.number().default(0).describe("Of the carrier at the centre, in radians."),
});

export const startField = quantity("time")
  .optional()
  .describe("With pulses: when the initial state holds. By default two durations before the earliest pulse's centre.");

export const rotatingWaveField = z
  .boolean()
  .optional()
  .describe("Drops the field's counter-rotating terms, so the step need not resolve the carrier. By default true.");

export const pulseFields = {
  pulses: listOf(pulse, "pulses", LIMITS.pulses).optional().describe("Laser pulses, for a model with a dipole."),
  rotatingWave: rotatingWaveField,
  phaseMatching: fields({
    direction: listOf(wholeNumber(-LIMITS.photons, LIMITS.photons), "pulses", LIMITS.pulses).describe(
      "The multiple of each pulse's wave vector, as in [-1, 1, 1].",
    ),
    phases: wholeNumber(3, LIMITS.phaseRuns)
      .optional()
      .describe("How many of each pulse are cycled. By default 2 more than twice the largest multiple."),
  })
    .optional()
    .describe("Adds the polarisation that radiates in one direction."),
};
