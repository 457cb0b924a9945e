// Rates from the populations of any method of `dynamics`: one problem and one fit for each point of the scan.
import type * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { varyingOf } from "../../engine/potential.js";
import { scanOf } from "../../job/axis.js";
import { JobError } from "../../job/errors.js";
import type { Diagnostics, Estimate, MeasuredTable } from "../../job/result.js";
import { membersOf, ownersOf } from "../../models/groups.js";
import type { Model } from "../../models/model.js";
import { type Transfer, transferIn } from "../../models/transfer.js";
import { raised, wellOf } from "../../models/wells.js";
import { certain, type SeriesSet } from "../../problem/estimates.js";
import type { RatePoint } from "../../problem/observable.js";
import type { Problem } from "../../problem/problem.js";
import { reviewResult } from "../../review/result.js";
import { sectorsOf } from "../../solvers/hierarchy/system.js";
import { ratesOf } from "../../solvers/rates/solve.js";
import { checkOutputSize, seriesCount } from "../fields.js";
import { jointDiagnostics } from "../solve-each.js";
import type { Givens, Question } from "../task.js";
import { atomicIfGiven, timingOf } from "../timing.js";
import { type Doubt, decayOf, FEWEST_FITTED } from "./decay.js";
import { type Donor, donorOf } from "./donor-start.js";
import { PER_SECOND, places, pointsWhere, type RateJob, scanPoints, type schema } from "./job.js";

const DOUBTS: Record<Doubt, string> = {
  noisy: "the rate is lost in the noise: its error passes a third of it. Run more trajectories, or for longer.",
  short:
    "the run is too short to fix the rate: the fit spans less than one lifetime, so rate rests on a slope, and rate.backward on next to nothing. Raise time.end.",
  coarse: "the decay is over within a few outputs. Lower time.end, or raise time.points.",
  "not-exponential":
    "the decay is not exponential, so no one rate describes it. Look at it with --table decay.K, where K counts the points from 0; time.transient leaves out more of its start.",
  negative:
    "the fit levels off below a population of 0, so rate.backward is negative. Take it as 0, and doubt the method.",
};

/** The lowest minimum among the states that the donor can reach, less its own. */
function gapOf(model: Model, { state, near }: Donor, engine: Engine): number {
  const [potential, owners] = [model.potential(), ownersOf(model)];
  const varying = varyingOf(potential).map(({ row, column }) => ({ row, column, value: 1 }));
  const sectors = sectorsOf([...potential.constant, ...varying], potential.states);
  const own = new Set(membersOf(model, state).map((member) => sectors[member]));
  const reached = new Set(owners.filter((owner, member) => owner !== state && own.has(sectors[member])));
  const others = [...reached].flatMap((other) => wellOf(model, other, engine, near)?.energy ?? []);
  const donor = wellOf(model, state, engine, near)?.energy;
  if (donor === undefined || others.length === 0)
    throw new JobError(
      ["energyGaps"],
      "needs a minimum of the initial state and of one that it is coupled to, and none was found",
    );
  return Math.min(...others) - donor;
}

/** The golden rule and Marcus's formula, each if it has a value at every point. */
function firstOrderRates(transfer: Transfer, points: RatePoint[], engine: Engine): SeriesSet {
  const phases = { "rate.golden-rule": "quantum", "rate.marcus": "short-time" } as const;
  const found = Object.entries(phases).flatMap(([name, phase]) => {
    const rates = ratesOf(engine, { transfer, method: { phase, broadening: 0 }, points }, () => {});
    const values = rates.flatMap((own) => own?.rate ?? []);
    return values.length === points.length ? [[name, values]] : [];
  });
  return certain(Object.fromEntries(found), PER_SECOND);
}

export function fromPopulations(job: RateJob, { model, engine }: Givens): Question<z.input<typeof schema>> {
  const { time, method } = job;
  const donor = donorOf(job.initial, model, engine);
  if (time?.end === undefined)
    throw new JobError(
      ["time", "end"],
      `is missing; ${method.name} fits the populations, so say how long to follow them, as in time: { end: 2 ps }`,
    );
  const { schedule, axis: clock } = timingOf(time, model);
  const times = scanOf("time", { from: 0, to: time.end, points: time.points }).values;
  const transient = atomicIfGiven(time.transient);
  if (transient !== undefined && transient > times[times.length - FEWEST_FITTED])
    throw new JobError(["time", "transient"], `leaves fewer than ${FEWEST_FITTED} outputs to fit`);
  const transfer = transferIn(model);
  const gap = job.energyGaps ? gapOf(model, donor, engine) : (transfer?.gap ?? 0);
  const { axis, points } = scanPoints(job, gap);
  checkOutputSize(points.length * time.points, seriesCount(model), ["time", "points"]);
  const starts = points.map(({ temperature }) => donor.startAt(temperature));
  const [{ basis }] = starts;
  if (job.energyGaps && basis !== "diabatic")
    throw new JobError(["initial", "basis"], "with energyGaps it must be diabatic");
  const problems = points.map(
    (point, index): Problem => ({
      system: point.gap === gap ? model : raised(model, donor.state, gap - point.gap),
      start: starts[index],
      schedule,
      observables: [{ kind: "electronic", path: ["method"], adiabatic: basis === "adiabatic", leftOut: true }],
    }),
  );
  const name = `population.${basis}.${donor.state}`;
  const whole = { ...job, integrand: undefined, initial: { ...job.initial, state: donor.state, basis } };
  let beside: SeriesSet | undefined;
  return {
    job: whole,
    problem: problems,
    report(...estimates) {
      const populations = estimates.map(({ series }) => series[name]);
      if (!populations[0]) throw new JobError(["method"], `${method.name} gives no ${name} here to fit`);
      const decays = estimates.map(({ diagnostics }, at) =>
        decayOf(times, populations[at], transient, diagnostics.errorEstimate),
      );
      for (const { series, diagnostics } of estimates) reviewResult({ axis: clock, series }, diagnostics);
      // These two tell of populations against time, which the main table does not hold.
      const { zeroBound: _, noiseFrom: __, ...joint } = jointDiagnostics(estimates);
      const diagnostics: Diagnostics = joint;
      if (joint.errorEstimate !== undefined)
        diagnostics.errorEstimate = Math.max(...decays.map((own) => own.relativeError));
      for (const [doubt, text] of Object.entries(DOUBTS)) {
        const where = pointsWhere(axis, (at) => decays[at].doubts.includes(doubt as Doubt));
        if (where.length > 0) diagnostics.warnings.push(`At ${places(axis, where)} ${text}`);
      }
      const rateOf = (which: "forward" | "backward"): Estimate => ({
        mean: decays.map(({ fit }) => fit[which] * PER_SECOND + 0),
        stderr: decays.map(({ stderr }) => stderr[which] * PER_SECOND),
      });
      beside ??= transfer && name === "population.diabatic.0" ? firstOrderRates(transfer, points, engine) : {};
      const rates = { rate: rateOf("forward"), "rate.backward": rateOf("backward"), ...beside };
      const { values, ...scanned } = axis;
      const tables = decays.map(({ fit }, at): [string, MeasuredTable] => [
        `decay.${at}`,
        {
          at: { ...scanned, value: values[at] },
          axis: clock,
          series: { [name]: populations[at], ...certain({ [name.replace("population", "fit")]: times.map(fit.at) }) },
        },
      ]);
      // A step that differs among the points is chosen again, to the same values.
      const [step, other] = new Set(estimates.map(({ chosen }) => chosen?.step));
      return {
        job: {
          ...whole,
          time: { ...time, step: time.step ?? model.defaults.step ?? (other === undefined ? step : undefined) },
        },
        axis,
        series: Object.fromEntries(Object.entries(rates).map(([own, series]) => [own, { ...series, unit: "1/s" }])),
        tables: Object.fromEntries(tables),
        diagnostics,
      };
    },
  };
}
