import * as z from "zod";
import { perState } from "../engine/series.js";
import { list, scanOf } from "../job/axis.js";
import { brief, JobError } from "../job/errors.js";
import { fields, quantity } from "../job/fields.js";
import { atomic } from "../job/units.js";
import { checkOwnCoordinate } from "../models/model.js";
import type { SeriesSet } from "../problem/estimates.js";
import { MOST_CROSSINGS } from "../problem/problem.js";
import { resolveStart } from "../problem/start.js";
import { checkOutputSize, commonFields, coordinateField, coordinateIndex } from "./fields.js";
import { defineTask } from "./task.js";
import { atomicIfGiven } from "./timing.js";

const schema = fields({
  task: z.literal("scattering"),
  ...commonFields,
  momenta: list("momentum").describe("Each replaces the initial mean momentum along coordinate."),
  boundary: quantity("length", "positive")
    .optional()
    .describe("A trajectory ends when it moves outward past it, on either side. By default the model's."),
  coordinate: coordinateField.optional().describe("The one to scatter along. By default the first."),
  time: fields({
    end: quantity("time", "positive").describe(
      "What has not left by then is unfinished, and counts in no channel. By default 50 free crossings of the region.",
    ),
    step: quantity("time", "positive").describe("The time step. By default chosen."),
  })
    .partial()
    .prefault({}),
});

/** Transmission is the side that the momentum points to. The method's own series follow. */
function oriented(sides: SeriesSet, momenta: number[], states: number): SeriesSet {
  const channel = (sign: number, state: number): SeriesSet[string] => {
    const [mean, stderr] = (["mean", "stderr"] as const).map((part) =>
      momenta.map((momentum, point) => sides[`${sign * momentum > 0 ? "positive" : "negative"}.${state}`][part][point]),
    );
    return { mean, stderr };
  };
  return Object.fromEntries([
    ...perState("transmission", states).map((name, state) => [name, channel(1, state)]),
    ...perState("reflection", states).map((name, state) => [name, channel(-1, state)]),
    ...Object.entries(sides).filter(([name]) => !/^(negative|positive)\./.test(name)),
  ]);
}

/** How long a free particle takes to cross the region. */
function transitOf(momentum: number, position: number, mass: number, boundary: number): number {
  if (momentum === 0) throw new JobError(["momenta"], "a momentum of 0 has no direction to be transmitted in");
  if (Math.abs(position) >= boundary && position * momentum > 0) {
    throw new JobError(
      ["momenta"],
      `from ${brief(position)}, beyond the boundary, a momentum of ${brief(momentum)} leads away from the region`,
    );
  }
  return (mass * (boundary + Math.abs(position))) / Math.abs(momentum);
}

export const scattering = defineTask({
  name: "scattering",
  summary: "Transmission and reflection on each adiabatic state, against momentum",
  schema,
  pose(job, { model }) {
    if (model.coordinates.every(({ frequency }) => frequency !== undefined)) {
      throw new JobError(["task"], `scattering needs a free coordinate, and ${job.model.name} has only harmonic modes`);
    }
    const coordinate = coordinateIndex(job.coordinate ?? 0, model);
    checkOwnCoordinate(coordinate, model, "scattering");
    const { initial, start } = resolveStart(job.initial, model);
    const written = job.boundary ?? model.defaults.scatteringBoundary;
    if (written === undefined)
      throw new JobError(["boundary"], "is missing; a trajectory ends when it moves outward past it");
    const { axis, values: momenta } = scanOf("momentum", job.momenta);
    checkOutputSize(momenta.length, 2 * model.states, ["momenta"]);
    const boundary = atomic(written);
    const launches = momenta.map((momentum) => {
      const transit = transitOf(
        momentum,
        start.phaseSpace.mean[coordinate],
        model.coordinates[coordinate].mass,
        boundary,
      );
      return { momentum, transit, end: atomic(job.time.end ?? MOST_CROSSINGS * transit) };
    });
    const whole = { ...job, initial, boundary: written };
    return {
      job: whole,
      problem: {
        system: model,
        start,
        schedule: { kind: "scattering", coordinate, boundary, launches, step: atomicIfGiven(job.time.step) },
        observables: [{ kind: "channels", path: ["method"] }],
      },
      report: ({ series, chosen, diagnostics }) => ({
        job: { ...whole, time: { ...job.time, step: job.time.step ?? chosen?.step } },
        axis,
        series: oriented(series, momenta, model.states),
        diagnostics,
      }),
    };
  },
});
