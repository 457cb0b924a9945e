// The free energy of a cluster along a reaction coordinate (Martinez 2018, section 5.3).
import * as z from "zod";
import { range } from "../job/axis.js";
import { JobError } from "../job/errors.js";
import { choice, fields, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { type MeasuredTable, seriesFromRows } from "../job/result.js";
import { resolveClusterStart } from "../problem/cluster-start.js";
import { MEASURES } from "../problem/observable.js";
import { DEFAULT_BINS, discardField, firstOutputAfter, histogram } from "./dynamics/outputs/histograms.js";
import { checkOutputSize, commonFields, seriesCount } from "./fields.js";
import { defineTask } from "./task.js";
import { timingOf } from "./timing.js";

const schema = fields({
  task: z.literal("free-energy"),
  ...commonFields,
  trajectories: commonFields.trajectories.unwrap().default(200),
  coordinate: choice("coordinate", MEASURES).describe("The quantity along which to find the free energy."),
  bins: range("any").optional().describe("The centres of the bins. By default those of histograms."),
  time: fields({
    end: quantity("time", "positive").optional().describe("The length of each trajectory. By default the model's."),
    step: quantity("time", "positive").optional().describe("An upper bound. By default the model's."),
    points: wholeNumber(2, LIMITS.outputPoints).default(501).describe("Equally spaced samples of each trajectory."),
  }).prefault({}),
  discard: discardField,
});

/** `-ln density`, from its lowest value. Only bins of positive density have one, and the others leave the axis. */
function profileOf({ axis, series: { density } }: MeasuredTable): MeasuredTable {
  const kept = [...axis.values.keys()].filter((bin) => density.mean[bin] > 0);
  const highest = density.mean.reduce((most, value) => Math.max(most, value));
  const rows = kept.map((bin) => {
    const [value, error] = [density.mean[bin], density.stderr[bin]];
    return { mean: [Math.log(highest / value), value], stderr: [error / value, error] };
  });
  const series = seriesFromRows(["freeEnergy", "density"], rows);
  return {
    axis: { ...axis, values: kept.map((bin) => axis.values[bin]) },
    series: { freeEnergy: { ...series.freeEnergy, unit: "kT" }, density: { ...series.density, dimension: "density" } },
  };
}

export const freeEnergy = defineTask({
  name: "free-energy",
  summary:
    "The free energy of a cluster along the solvent polarization, the proton's position or the complex's distance",
  schema,
  // The main table drops its empty bins, which differ from run to run.
  comparing: { table: "histogram" },
  pose(given, { model, basis }) {
    if (!model.cluster)
      throw new JobError(["model"], `${given.model.name} has no solvent and proton; free-energy needs nanocluster`);
    const { coordinate, bins = DEFAULT_BINS[coordinate] } = given;
    const issue = range(coordinate === "polarization" ? "inverseLength" : "length").safeParse(bins).error?.issues[0];
    if (issue) throw new JobError(["bins", String(issue.path[0])], issue.message);
    const { initial, start } = resolveClusterStart(given.initial, model, basis);
    const { schedule, filled } = timingOf(given.time, model);
    checkOutputSize(schedule.points, seriesCount(model) + 2 * model.coordinates.length, ["time", "points"]);
    const firstOutput = firstOutputAfter(given.discard, schedule, ["discard"]);
    const { name, observable, table } = histogram(
      [{ measure: coordinate, centres: bins, path: ["bins"] }],
      firstOutput,
    );
    return {
      job: { ...given, initial },
      problem: { system: model, start, schedule, observables: [observable] },
      report(estimates) {
        const { tables, missing, diagnostics } = estimates;
        if (!tables?.[name]?.series.density) throw new JobError(["trajectories"], `leave no free energy: ${missing}`);
        const whole = table(tables[name]);
        const profile = profileOf(whole);
        if (profile.axis.values.length === 0)
          throw new JobError(
            ["bins"],
            `hold no probability. They are in ${whole.axis.unit}; leave them out for the usual range`,
          );
        const negative = whole.series.density.mean.filter((value) => value < 0).length;
        if (negative > 0) {
          diagnostics.warnings.push(
            `${negative} of ${bins.points} bins have a negative density and so no free energy. The table "histogram" has them, with their error bars.`,
          );
        }
        const job = { ...given, initial, bins, time: filled(estimates) };
        return { job, ...profile, tables: { histogram: whole }, diagnostics };
      },
    };
  },
});
