import * as z from "zod";
import type { PotentialSpec } from "../engine/potential.js";
import { standardErrors } from "../ensemble/tally.js";
import { scanOf } from "../job/axis.js";
import { JobError } from "../job/errors.js";
import { buildNamed, fields, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { type Diagnostics, type Row, seriesFromRows } from "../job/result.js";
import { atomic, type Quantity } from "../job/units.js";
import { quantumStates } from "../methods/exact/states.js";
import { METHODS } from "../methods/index.js";
import type { ExactMethod, TrajectoryMethod } from "../methods/method.js";
import { dynamicsSeries, energyIndex } from "../methods/series.js";
import { survey, type Terrain } from "../methods/terrain.js";
import type { Model } from "../models/model.js";
import { resolveStart, type Start } from "../sampling/start.js";
import { byTrajectories } from "./by-trajectories.js";
import { byWavepackets, exactDiagnostics, toleranceOf } from "./by-wavepackets.js";
import {
  type Context,
  checkOutputSize,
  commonFields,
  coordinateField,
  coordinateIndex,
  type Task,
  withModel,
} from "./task.js";

/** The search for a step begins with at least this many over the whole run. */
const FEWEST_STEPS = 64;

const schema = fields({
  task: z.literal("dynamics").default("dynamics"),
  ...commonFields,
  time: fields({
    end: quantity("time", "positive").optional(),
    step: quantity("time", "positive").optional().describe("An upper bound. Left out, a safe one is chosen."),
    points: wholeNumber(2, LIMITS.outputPoints).default(21).describe("Equally spaced outputs, 0 and the end included."),
  }).prefault({}),
  boundary: quantity("length", "positive")
    .optional()
    .describe("Beyond it on either side, the potential keeps its value there."),
  coordinate: coordinateField.optional().describe("The one that the boundary applies to; the first by default."),
});

interface Setting {
  job: z.output<typeof schema>;
  model: Model;
  potential: PotentialSpec;
  start: Start;
  terrain: Terrain;
  end: number;
}

interface Outcome {
  rows: Row[];
  step?: Quantity;
  diagnostics: Diagnostics;
}

async function average(
  method: TrajectoryMethod,
  { job, model, potential, start, terrain, end }: Setting,
  width: number,
  context: Context,
): Promise<Outcome> {
  const { points } = job.time;
  const interval = end / (points - 1);
  const { tallies, ...rest } = await byTrajectories(
    {
      method,
      potential,
      coordinates: model.coordinates,
      terrain,
      start,
      trajectories: job.trajectories,
      seed: job.seed,
      groups: [{ nuclei: start.phaseSpace, duration: end }],
      step: job.time.step,
      longestStep: interval / Math.ceil(FEWEST_STEPS / (points - 1)),
      schedule(bound) {
        // A step that divides the interval but for rounding must not gain one more.
        const stepsBetweenPoints = Math.max(1, Math.ceil((interval / bound) * (1 - 1e-12)));
        return { kind: "dynamics", step: interval / stepsBetweenPoints, stepsBetweenPoints, points };
      },
    },
    context,
  );
  const [{ mean }, stderr] = [tallies[0], standardErrors(tallies[0])];
  const rows = Array.from({ length: points }, (_, point) => ({
    mean: mean.subarray(point * width),
    stderr: stderr.subarray(point * width),
  }));
  return { rows, ...rest };
}

async function solve(
  method: ExactMethod,
  { job, model, potential, start, terrain, end }: Setting,
  context: Context,
): Promise<Outcome> {
  const tolerance = toleranceOf(method, model);
  const mixture = quantumStates(start, model, tolerance / 4);
  const schedule = { kind: "dynamics", interval: end / (job.time.points - 1), points: job.time.points } as const;
  const plan = {
    model,
    potential,
    start,
    terrain,
    tolerance,
    runs: mixture.map(({ packets }) => ({ packets, schedule })),
  };
  const solutions = await byWavepackets(plan, context);
  const weigh = (value: (index: number) => number): number =>
    mixture.reduce((sum, { weight }, index) => sum + weight * value(index), 0);
  const means = solutions[0].rows.map((row, point) =>
    row.map((_, series) => weigh((index) => solutions[index].rows[point][series])),
  );
  const diagnostics = exactDiagnostics(
    solutions,
    weigh((index) => solutions[index].errorEstimate),
    plan,
  );
  const energy = energyIndex(model.states);
  for (const mean of means) {
    const norm = mean.subarray(0, model.states).reduce((sum, population) => sum + population);
    diagnostics.maxEnergyDrift = Math.max(diagnostics.maxEnergyDrift, Math.abs(mean[energy] - means[0][energy]));
    diagnostics.maxNormError = Math.max(diagnostics.maxNormError, Math.abs(norm - 1));
  }
  return { rows: means.map((mean) => ({ mean })), step: job.time.step, diagnostics };
}

export const dynamics: Task<typeof schema> = {
  name: "dynamics",
  summary: "Populations, coherences and energy against time",
  schema,
  run: (job, context) =>
    withModel(job.model, async (model) => {
      const method = buildNamed(METHODS, job.method);
      const start = resolveStart(job.initial, model);
      const end = job.time.end ?? model.defaults.end;
      if (end === undefined) throw new JobError(["time", "end"], "is missing");
      const names = [
        ...dynamicsSeries(model.states),
        ...(method.kind === "exact" ? [] : method.extraSeries(model.states)),
      ];
      checkOutputSize(job.time.points, names.length, ["time", "points"]);
      const boundary =
        job.boundary === undefined
          ? undefined
          : { coordinate: coordinateIndex(job.coordinate ?? 0, model), at: atomic(job.boundary) };
      const potential = model.potential(boundary);
      const terrain = survey(context.pool.engine, potential, start.phaseSpace, { duration: atomic(end), boundary });
      const setting = { job, model, potential, start, terrain, end: atomic(end) };
      const { rows, step, diagnostics } = await (method.kind === "exact"
        ? solve(method, setting, context)
        : average(method, setting, names.length, context));
      return {
        job: { ...job, initial: start.initial, time: { end, step, points: job.time.points } },
        axis: scanOf("time", { from: 0, to: end, points: job.time.points }).axis,
        series: seriesFromRows(names, rows),
        diagnostics,
      };
    }),
};
