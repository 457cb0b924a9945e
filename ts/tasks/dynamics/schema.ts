import * as z from "zod";
import { range } from "../../job/axis.js";
import { fields, listOf, quantity, wholeNumber } from "../../job/fields.js";
import { LIMITS } from "../../job/limits.js";
import { pulseFields, startField } from "../../job/pulses.js";
import { histogramsField } from "../cluster/histograms.js";
import { commonFields, coordinateField } from "../task.js";

export const timeField = fields({
  end: quantity("time", "positive").optional(),
  step: quantity("time", "positive").optional().describe("An upper bound. Left out, a safe one is chosen."),
  points: wholeNumber(2, LIMITS.outputPoints)
    .default(21)
    .describe("Equally spaced outputs, the start and the end included."),
}).prefault({});

const times = listOf(quantity("time"), "times", LIMITS.tables);

export const schema = fields({
  task: z.literal("dynamics").default("dynamics"),
  ...commonFields,
  time: fields({ start: startField, ...timeField.unwrap().shape }).prefault({}),
  ...pulseFields,
  boundary: quantity("length", "positive")
    .optional()
    .describe("Beyond it on either side, the potential keeps its value there."),
  coordinate: coordinateField
    .optional()
    .describe("The one that boundary and densities apply to; the first by default."),
  densities: fields({ times, positions: range("length").describe("The centres of the bins.") })
    .optional()
    .describe("The position density on each state, as the tables density.0, density.1, ..."),
  phaseSpace: fields({ times, positions: range("length"), momenta: range("momentum") })
    .optional()
    .describe("For gaussian-packets: the densities and coherence in phase space, as the tables phaseSpace.0, ..."),
  adiabaticPopulations: z
    .boolean()
    .optional()
    .describe("false leaves them out, which on many states saves the mean-field methods most of their time."),
  amplitudeHistogram: fields({ times, bins: wholeNumber(1, 1000).default(20) })
    .optional()
    .describe("How the trajectories' squared amplitudes are spread, as the tables amplitudes.0, amplitudes.1, ..."),
  histograms: histogramsField,
  saveTrajectories: listOf(wholeNumber(0, LIMITS.trajectories), "trajectories", LIMITS.tables)
    .optional()
    .describe("The trajectories, counted from 0, to save whole as the tables trajectory.N."),
});

export type DynamicsJob = z.output<typeof schema>;
