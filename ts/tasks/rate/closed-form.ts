// Rates of first order in the coupling, which need no run in time.
import { scanOf } from "../../job/axis.js";
import { brief, JobError } from "../../job/errors.js";
import type { Axis } from "../../job/result.js";
import { ATOMIC_UNIT, atomic, type Quantity } from "../../job/units.js";
import type { Model } from "../../models/model.js";
import { type Transfer, transferIn } from "../../models/transfer.js";
import type { SeriesSet } from "../../problem/estimates.js";
import { writtenLike } from "../pulses.js";
import type { Question } from "../task.js";
import { atomicIfGiven } from "../timing.js";
import { PER_SECOND, places, pointsWhere, type RateJob, scanPoints } from "./job.js";

/** A larger share of doubt about where to stop earns a warning. */
const AMBIGUOUS = 1e-3;

function doubts(series: SeriesSet, axis: Axis, { coupling }: Transfer): string[] {
  const [rates, errors, recurs] = [series.rate.mean, series.error.mean, series.recurs.mean];
  const largest = (points: number[], value: (point: number) => number): string =>
    brief(points.reduce((most, point) => Math.max(most, value(point)), 0));
  const small = pointsWhere(axis, (at) => rates[at] === 0 && coupling !== 0);
  const ambiguous = pointsWhere(axis, (at) => recurs[at] > 0 && rates[at] > 0 && errors[at] > AMBIGUOUS * rates[at]);
  const bound = largest(small, (at) => Math.max(1e-280, 100 * errors[at] * PER_SECOND));
  return [
    small.length > 0 &&
      `At ${places(axis, small)} the rate is too small to resolve, and is given as 0. It is below about ${bound} per second.`,
    ambiguous.length > 0 &&
      `At ${places(axis, ambiguous)} the integrand recurs, so the rate depends on where the integral stops: by up to ${largest(ambiguous, (at) => (100 * errors[at]) / rates[at])}%. It was stopped where the envelope first died. Set method.broadening, or add a bath.`,
  ].filter((warning) => warning !== false);
}

export function inClosedForm(job: RateJob, model: Model): Question<RateJob> {
  const { name, broadening, fit } = job.method as { name: string; broadening: Quantity; fit?: boolean };
  if ((job.initial?.state ?? 0) !== 0 && job.initial?.state !== model.labels?.[0])
    throw new JobError(["initial", "state"], `${name} takes state 0 as the donor; a method that is fitted takes any`);
  const transfer = transferIn(model);
  const { axis, points } = scanPoints(job, transfer?.gap ?? 0);
  const { end, split, points: times } = job.integrand;
  const timeUnit = axis.unit === ATOMIC_UNIT ? 1 : "1 fs";
  const integrand = { end: atomicIfGiven(end), timeUnit: atomic(timeUnit), points: times, split: atomic(split) };
  return {
    job,
    warnings:
      name === "ehrenfest" && job.time && fit === undefined
        ? [
            "time is not used: in rate, ehrenfest is a closed form. For trajectories, write method: { name: ehrenfest, fit: true }.",
          ]
        : [],
    problem: {
      system: model,
      start: { kind: "donor" },
      schedule: { kind: "rates", points },
      observables: [
        { kind: "rate", path: ["method"] },
        { kind: "integrand", name: "integrand", path: ["integrand"], ...integrand },
      ],
    },
    report({ series, tables, chosen, diagnostics }) {
      if (!tables) {
        const undying = pointsWhere(axis, (at) => Number.isNaN(series.rate.mean[at]));
        throw new JobError(
          ["method", "broadening"],
          `at ${places(axis, undying)} the integrand does not die within reach, so there is no rate: the lines are too sharp. Give ${atomic(broadening) > 0 ? "a larger broadening" : 'a broadening, such as "20 cm-1"'}`,
        );
      }
      diagnostics.warnings.push(...doubts(series, axis, transfer as Transfer));
      const { values, ...scanned } = axis;
      const span = { from: 0, to: end ?? writtenLike(chosen?.end as number, timeUnit), points: times };
      const table = {
        at: { ...scanned, value: values[values.length - 1] },
        axis: scanOf("time", span, ["time", 1]).axis,
      };
      return {
        job,
        axis,
        series: { rate: { ...series.rate, mean: series.rate.mean.map((own) => own * PER_SECOND), unit: "1/s" } },
        tables: { integrand: { ...table, ...tables.integrand } },
        diagnostics,
      };
    },
  };
}
