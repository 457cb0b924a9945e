// Chooses the step, runs a problem's ensembles, and says how far they can be trusted.
import { type EnsembleSpec, longestStep, type Schedule } from "../../engine/engine.js";
import { brief, JobError } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { type Diagnostics, emptyDiagnostics } from "../../job/result.js";
import type { PhaseSpace } from "../../problem/problem.js";
import type { Context } from "../../workers/context.js";
import type { Tally } from "../../workers/tally.js";
import type { Ensemble } from "./chunks.js";
import type { Electrons } from "./electronic-start.js";
import { Layout } from "./layout.js";
import type { TrajectoryMethod } from "./method.js";
import { health } from "./records.js";
import { runEnsembles } from "./run-ensembles.js";
import { type Axes, type Course, leadingAxes } from "./sampling/quasi/axes.js";
import { occupationsOf } from "./sampling/quasi/occupations.js";
import { firstSeed } from "./sampling/random.js";
import { isDeterministic, type Sampler } from "./sampling/sampler.js";
import { chaoticStepWarnings, chooseStep, stepWarnings } from "./step-control.js";

export interface Plan {
  method: TrajectoryMethod;
  spec: Pick<EnsembleSpec, "potential" | "operator" | "observables" | "groups">;
  electrons: Electrons;
  /** Where the nuclei are not drawn from the groups' own. */
  source?: Pick<Sampler, "thermal" | "cluster">;
  analysis?: Pick<Ensemble, "histograms" | "transform" | "inParts" | "cluster">;
  /** One ensemble each, with about how long its trajectories last. */
  groups: { nuclei: PhaseSpace; duration: number }[];
  schedule(step: number): Schedule;
  /** The time over which the nuclei's start matters, if it is not the longest `duration`. */
  end?: number;
  /** The problem's bound. */
  step?: number;
  /** Where the search for a step begins, and the step that resolves the potential. Chaos would defeat a search. */
  search: { longest: number; resolving: number } | "chaotic";
}

export interface Propagated {
  ensembles: Ensemble[];
  tallies: Tally[];
  layout: Layout;
  step: number;
  diagnostics: Diagnostics;
}

/** The step that resolves the sharpest feature of the potential. */
export function resolvingStep(coordinates: { mass: number }[], curvatures: number[]): number {
  return coordinates.reduce((least, { mass }, c) => Math.min(least, Math.sqrt(mass / curvatures[c])), Infinity);
}

export function checkSteps(steps: number): void {
  if (steps <= LIMITS.stepsPerTrajectory) return;
  throw new JobError(
    ["time", "step"],
    `a trajectory would take ${brief(steps)} steps, more than the limit of ${LIMITS.stepsPerTrajectory}`,
  );
}

function ensemblesAt(step: number, plan: Plan, seed: number): Ensemble[] {
  const { method, source, analysis, groups } = plan;
  const { ket, levels, ...basis } = plan.electrons;
  const spec = { ...plan.spec, ...basis, method: method.spec, schedule: plan.schedule(step) };
  return groups.map(({ nuclei, duration }, group) => {
    const steps = duration / longestStep(spec.schedule);
    checkSteps(steps);
    const draw = { ...method.draw, constants: method.constants?.(nuclei) };
    const sampler = { nuclei, electrons: { ket, levels, draw }, ...source };
    return { spec, sampler, seed: firstSeed(seed, group), steps, ...analysis };
  });
}

function outcomeOf(draw: TrajectoryMethod["draw"]): Course["outcome"] {
  if (draw.form === "amplitudes") return draw.keyed ? "hopping" : "smooth";
  if (draw.form === "cap") return "hopping";
  return draw.form === "spin-lsc" && draw.focused ? "smooth" : "noisy";
}

/** The thermal sampler draws its nuclei in its own way. */
function axesOf({ method: { draw }, spec, source, electrons, groups, end }: Plan, { pool }: Context): Axes[] {
  if (source?.thermal) return [];
  const longest = end ?? groups.reduce((most, { duration }) => Math.max(most, duration), 0);
  const isKnown = electrons.basis === "diabatic" && !electrons.levels && spec.potential.kind === "vibronic";
  const occupations = isKnown ? occupationsOf(pool.engine, spec.potential, electrons.ket, longest) : undefined;
  return leadingAxes(spec.potential, groups[0].nuclei, { duration: longest, outcome: outcomeOf(draw), occupations });
}

function quasiRandom(ensembles: Ensemble[], axes: Axes[]): Ensemble[] {
  return ensembles.map((own) => ({ ...own, sampler: { ...own.sampler, quasi: { seed: own.seed, axes } } }));
}

function summarize(tallies: Tally[]): Diagnostics {
  const diagnostics = emptyDiagnostics();
  for (const tally of tallies) {
    diagnostics.trajectories += tally.count;
    diagnostics.maxEnergyDrift = Math.max(diagnostics.maxEnergyDrift, health(tally, "energyDrift").worst);
    diagnostics.maxNormError = Math.max(diagnostics.maxNormError, health(tally, "normError").worst);
    for (const kind of ["hops", "frustratedHops", "unfinished"] as const)
      diagnostics[kind] += Math.round(health(tally, kind).mean * tally.count);
  }
  return diagnostics;
}

function findStep(plan: Plan, context: Context): Promise<number> {
  if (plan.search === "chaotic") throw new JobError(["time", "step"], "is missing");
  const { longest, resolving } = plan.search;
  const halvings = Math.max(0, Math.ceil(Math.log2(longest / (2 * resolving))));
  const choose = (): Promise<number> =>
    chooseStep(context, (trial) => ensemblesAt(trial, plan, context.seed), longest / 2 ** halvings);
  return context.ledger.recall("step", async () => (plan.method.stepShare ?? 1) * (await choose()));
}

export async function propagate(plan: Plan, context: Context): Promise<Propagated> {
  const { method, search } = plan;
  const step = plan.step ?? (await findStep(plan, context));
  // The step is tested on independent samples, whose noise a few of them can tell.
  const plain = ensemblesAt(step, plan, context.seed);
  const [{ spec, sampler }] = plain;
  // A cluster's start is the end of a chaotic run, which forgets how evenly it began.
  const sampling = spec.potential.kind === "cluster" ? "random" : (context.ledger.sampling ?? "random");
  const ensembles = sampling === "random" ? plain : quasiRandom(plain, axesOf(plan, context));
  const kernel = context.pool.engine.trajectories(spec);
  const layout = new Layout(kernel, spec.schedule);
  kernel.free();
  const tallies = await runEnsembles(ensembles, context);
  const normError = tallies.reduce((worst, tally) => Math.max(worst, health(tally, "normError").mean), 0);
  const warnings = [
    ...(method.warnings?.({ potential: spec.potential, normError }) ?? []),
    ...(search === "chaotic"
      ? chaoticStepWarnings(ensembles[0], tallies[0])
      : await stepWarnings(context, plain, tallies, search.resolving)),
  ];
  if (context.round.trajectories === 1 && !isDeterministic(sampler))
    warnings.push("One random trajectory has no standard error; the zeros in stderr do not mean that it is exact.");
  const diagnostics = {
    ...summarize(tallies),
    step: longestStep(spec.schedule),
    warnings,
    ...(context.round.sampling && { sampling }),
  };
  return { ensembles, tallies, layout, step, diagnostics };
}
