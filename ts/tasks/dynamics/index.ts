import * as z from "zod";
import { JobError } from "../../job/errors.js";
import { fields, quantity } from "../../job/fields.js";
import { pulseFields, startField } from "../../job/pulses.js";
import { atomic } from "../../job/units.js";
import { checkOwnCoordinate, type Model } from "../../models/model.js";
import { resolveClusterStart } from "../../problem/cluster-start.js";
import type { Observable } from "../../problem/observable.js";
import { resolveStart } from "../../problem/start.js";
import { checkOutputSize, commonFields, coordinateField, coordinateIndex, seriesCount } from "../fields.js";
import { defineTask } from "../task.js";
import { endOf, timeField, timingOf } from "../timing.js";
import { laserOf } from "./laser.js";
import { OUTPUTS, outputFields } from "./outputs/index.js";
import type { Output } from "./outputs/output.js";

const ownFields = {
  ...pulseFields,
  boundary: quantity("length", "positive")
    .optional()
    .describe(
      "Beyond it on either side, the potential keeps its value there. Not for harmonic modes. By default the model's, if any.",
    ),
  coordinate: coordinateField
    .optional()
    .describe("The one that boundary and densities apply to. By default the first."),
  adiabaticPopulations: z
    .boolean()
    .optional()
    .describe(
      "false leaves them out, which on many states saves the mean-field methods most of their time. By default true.",
    ),
};

const schema = fields({
  task: z.literal("dynamics").default("dynamics"),
  ...commonFields,
  time: fields({ start: startField, ...timeField.unwrap().shape }).prefault({}),
  ...ownFields,
  ...outputFields,
});

type DynamicsJob = z.output<typeof schema>;

function checkFields(job: DynamicsJob, model: Model): void {
  const kind = model.cluster ? "cluster" : model.levelSpacing && "quantised mode";
  const unsuited = OUTPUTS.flatMap(({ takes, fields: own }) =>
    kind && !takes?.includes(kind) ? Object.keys(own) : [],
  );
  if (model.cluster) unsuited.push(...Object.keys(ownFields));
  const stray = unsuited.find((field) => job[field as keyof DynamicsJob] !== undefined);
  if (stray && model.cluster)
    throw new JobError(
      [stray],
      "does not apply to a cluster, which takes histograms, observables and saveTrajectories",
    );
  if (stray) throw new JobError([stray], "does not apply with a quantised mode");
  if (job.adiabaticPopulations === false && (job.densities || job.amplitudeHistogram || model.adiabaticOnly))
    throw new JobError(
      ["adiabaticPopulations"],
      "are needed for densities, histograms, and models with adiabatic states only",
    );
}

export const dynamics = defineTask({
  name: "dynamics",
  summary: "Populations, coherences and energy against time",
  schema,
  comparing: { omitted: ["densities", "phaseSpace", "amplitudeHistogram", "saveTrajectories"] },
  pose(job, { model, basis }) {
    checkFields(job, model);
    const { initial, start } = model.cluster
      ? resolveClusterStart(job.initial, model, basis)
      : resolveStart(job.initial, model);
    const { laser, ...pulsed } = laserOf(job, endOf(job.time, model), model);
    const { schedule, axis, filled } = timingOf(job.time, model, pulsed.start);
    const { boundary = model.defaults.boundary, trajectories } = job;
    const coordinate = job.coordinate === undefined ? 0 : coordinateIndex(job.coordinate, model);
    if (boundary !== undefined) {
      checkOwnCoordinate(coordinate, model, "a boundary");
      schedule.boundary = { coordinate, at: atomic(boundary) };
    }
    if (job.densities || job.phaseSpace) coordinateIndex(coordinate, model);
    checkOutputSize(schedule.points, seriesCount(model), ["time", "points"]);
    const run = { model, schedule, axis, start: laser?.start ?? 0, coordinate, trajectories };
    const requests = OUTPUTS.flatMap((output: Output) => output.ask(job, run));
    const observables: Observable[] = [
      { kind: "electronic", path: ["method"], adiabatic: job.adiabaticPopulations !== false },
      ...(laser?.cycle ? [{ kind: "polarization" as const, path: ["phaseMatching"] }] : []),
      ...requests.map(({ observable }) => observable),
    ];
    const whole = { ...job, initial, ...pulsed.filled, time: { start: pulsed.start, ...filled() }, boundary };
    return {
      job: whole,
      problem: { system: model, start, laser, schedule, observables },
      warnings: pulsed.warnings,
      report(estimates) {
        const { series, tables: found = {}, missing, diagnostics } = estimates;
        if (missing) {
          const hasVisits = Object.values(found).some((table) => table.series.visits);
          diagnostics.warnings.push(
            hasVisits
              ? `The histograms have visits but no density: ${missing}.`
              : `There are no histograms: ${missing}.`,
          );
        }
        const tables = requests.flatMap(({ observable, table }) =>
          table && "name" in observable && found[observable.name]
            ? [[observable.name, table(found[observable.name])] as const]
            : [],
        );
        // A cluster's histograms keep their own order.
        const order = (name: string): string => name.replace(/^histogram\..*/, "histogram");
        tables.sort(([a], [b]) => order(a).localeCompare(order(b), "en", { numeric: true }));
        return {
          job: { ...whole, time: { ...whole.time, ...filled(estimates) } },
          axis,
          series,
          ...(tables.length > 0 && { tables: Object.fromEntries(tables) }),
          diagnostics,
        };
      },
    };
  },
});
