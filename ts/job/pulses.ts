import * as z from "zod";
import { fields, listOf, quantity, wholeNumber } from "./fields.js";
import { LIMITS } from "./limits.js";

/** Each falls back on the model's. */
export const pulseShape = fields({
  frequency: quantity("energy", "non-negative").describe("Of the carrier."),
  duration: quantity("time", "positive").describe("The full width at half maximum of the field's envelope."),
  strength: quantity("energy", "non-negative").describe("The peak coupling of a resonant transition of unit dipole."),
}).partial();

export type PulseShape = z.output<typeof pulseShape>;

const pulse = fields({
  ...pulseShape.shape,
  center: quantity("time").default(0),
  phase: z.number().default(0).describe("Of the carrier at the centre, in radians."),
});

export const startField = quantity("time")
  .optional()
  .describe("When the initial state holds; by default two durations before the earliest pulse's centre.");

export const rotatingWaveField = z
  .boolean()
  .optional()
  .describe("Drops the counter-rotating terms of the field; true by default.");

export const pulseFields = {
  pulses: listOf(pulse, "pulses", LIMITS.pulses).optional().describe("Laser pulses, for a model with a dipole."),
  rotatingWave: rotatingWaveField,
  phaseMatching: fields({
    direction: listOf(wholeNumber(-LIMITS.photons, LIMITS.photons), "pulses", LIMITS.pulses).describe(
      "The multiple of each pulse's wave vector, as in [-1, 1, 1].",
    ),
    phases: wholeNumber(3, LIMITS.phaseRuns).optional().describe("Of each pulse."),
  })
    .optional()
    .describe("Adds the polarisation that radiates in one direction."),
};
