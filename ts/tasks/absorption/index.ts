// The linear absorption spectrum, as the transform of the dipole's correlation function Tr[mu(t) mu rho].
import * as z from "zod";
import { JobError } from "../../job/errors.js";
import { fields, quantity, wholeNumber } from "../../job/fields.js";
import { LIMITS } from "../../job/limits.js";
import { atomic } from "../../job/units.js";
import type { Estimates } from "../../problem/estimates.js";
import type { Problem } from "../../problem/problem.js";
import { checkOutputSize, commonFields } from "../fields.js";
import { jointDiagnostics } from "../solve-each.js";
import { defineTask } from "../task.js";
import { stepField } from "../timing.js";
import { absorberOf } from "./absorber.js";
import { bandOf } from "./band.js";
import { coherencesOf } from "./coherences.js";
import { edgeWarnings, noiseWarnings, type Value, windowWarnings } from "./doubts.js";
import { photonScan, photonsField } from "./photons.js";
import { samplingInTime } from "./times.js";

const schema = fields({
  task: z.literal("absorption"),
  ...commonFields,
  energies: photonsField,
  broadening: quantity("energy", "positive").describe(
    "The standard deviation σ of each line's Gaussian, whose full width at half height is 2.355 σ.",
  ),
  time: fields({
    end: quantity("time", "positive").optional().describe("How long the dipole is followed. By default 4 ħ/σ."),
    step: stepField,
    points: wholeNumber(2, LIMITS.outputPoints)
      .optional()
      .describe("At how many times. By default enough for the band's width."),
  }).prefault({}),
});

/** The sum over independent problems, at one place of a series. */
function total(all: Estimates[], name: string, place: number): Value {
  return {
    mean: all.reduce((sum, { series }) => sum + series[name].mean[place], 0),
    stderr: Math.hypot(...all.map(({ series }) => series[name].stderr[place])),
  };
}

export const absorption = defineTask({
  name: "absorption",
  summary: "The linear absorption spectrum against the photon's energy or wavelength",
  schema,
  comparing: { relative: true },
  pose(given, { model, engine }) {
    const [photons, broadening] = [photonScan(given.energies), atomic(given.broadening)];
    const { initial, ...absorber } = absorberOf(model, given.initial, broadening, engine);
    const band = bandOf(absorber, broadening, engine);
    const { system, coherences, frame } = coherencesOf(absorber, band.centre);
    const { schedule, range, time, warnings } = samplingInTime(given, band);
    // Outside the range there is nothing but the images that sampling in time makes of the band.
    const inRange = photons.energies.map((energy) => Math.min(range[1], Math.max(range[0], energy)));
    checkOutputSize(schedule.points, system.states ** 2, ["broadening"]);
    if (schedule.points * inRange.length > LIMITS.outputValues)
      throw new JobError(
        ["energies"],
        `${inRange.length} energies at ${schedule.points} times are more than the limit of ${LIMITS.outputValues} values; ask for fewer, or for a wider broadening`,
      );
    const edge = [-2, 0, 2].map((away) => range[0] + away * broadening);
    const energies = [...inRange, ...edge].map((energy) => energy - frame);
    const [from, to] = [Math.min, Math.max].map((pick) => inRange.reduce((a, b) => pick(a, b)) - frame);
    const job = { ...given, initial, time };
    return {
      job,
      warnings,
      problem: coherences.map(
        ({ start, operator }): Problem => ({
          system,
          start,
          schedule,
          observables: [{ kind: "spectrum", path: ["method"], operator, energies, broadening, window: [from, to] }],
        }),
      ),
      report(...all) {
        const { zeroBound: _, ...diagnostics } = jointDiagnostics(all);
        const values = photons.energies.map((energy, place) =>
          energy === inRange[place] ? total(all, "spectrum", place) : { mean: 0, stderr: 0 },
        );
        const [mean, stderr] = (["mean", "stderr"] as const).map((part) =>
          values.map((own) => own[part] * photons.size),
        );
        const atEdge = edge.map((_, place) => total(all, "spectrum", inRange.length + place));
        diagnostics.warnings.push(
          ...windowWarnings(photons, total(all, "spectrum.area", 0), band),
          ...noiseWarnings(values, band),
          // A run that is too short or too sparse fills the edge too, and has its own warning.
          ...(warnings.length > 0 ? [] : edgeWarnings(atEdge, band, schedule.points)),
        );
        const steps = all.flatMap(({ chosen }) => chosen?.step ?? []);
        return {
          job: { ...job, time: { ...time, step: time.step ?? (steps.length > 0 ? Math.min(...steps) : undefined) } },
          axis: photons.axis,
          series: { absorption: { mean, stderr, ...photons.measure } },
          diagnostics,
        };
      },
    };
  },
});
