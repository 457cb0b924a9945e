// Runs each pure state of a start's mixture, and weighs their solutions.
import type { Engine } from "../../engine/engine.js";
import type { PotentialSpec } from "../../engine/potential.js";
import { type Diagnostics, emptyDiagnostics } from "../../job/result.js";
import { multipletsOf } from "../../models/groups.js";
import { byName, certain, type Estimates, selected, weighted } from "../../problem/estimates.js";
import { type Of, ofKind } from "../../problem/observable.js";
import { type Problem, type ProductStart, potentialOf, type Scattering, type Times } from "../../problem/problem.js";
import { type Context, performInStretches, shareOut } from "../../workers/context.js";
import { normError, unconvergedWarnings, unfinishedWarnings } from "../convergence.js";
import { driveOf } from "../drive.js";
import { type PotentialScales, potentialScales, scatteringScales } from "../potential-scales.js";
import type { Cost } from "../solver.js";
import { legsOf } from "../timeline.js";
import { type ExactProblem, gridPoints, reachInWidths } from "./grid.js";
import { type ExactSolution, firstEffort, solveExact } from "./solve.js";
import { quantumStates, type WeightedState } from "./states.js";

type Values = Record<string, Float64Array>;

function sharedBy(
  { system, start, observables }: Problem<ProductStart>,
  potential: PotentialSpec,
  scales: PotentialScales,
  tolerance: number,
): Omit<ExactProblem, "packets" | "amplitudes" | "schedule"> {
  const { states, adiabaticOnly, levelSpacing, coordinates } = system;
  const { levels, basis } = start;
  const asked = { system: { states, adiabaticOnly, levelSpacing }, observables };
  return {
    potential,
    masses: coordinates.map(({ mass }) => mass),
    levels: levelSpacing ? levels : undefined,
    multiplets: multipletsOf(system),
    basis,
    tolerance,
    asked,
    scales,
  };
}

function mixed(
  mixture: WeightedState[],
  solutions: ExactSolution[],
): Pick<ExactSolution, "series" | "densities" | "errorEstimate" | "energyDrift"> {
  const weigh = (value: (solution: ExactSolution) => number): number =>
    mixture.reduce((sum, { weight }, index) => sum + weight * value(solutions[index]), 0);
  const mix = (part: (solution: ExactSolution) => Values): Values => weighted(solutions.map(part), mixture);
  return {
    series: mix(({ series }) => series),
    densities: solutions[0].densities.map((_, index) => mix(({ densities }) => densities[index])),
    errorEstimate: weigh(({ errorEstimate }) => errorEstimate),
    energyDrift: weigh(({ energyDrift }) => energyDrift),
  };
}

function largest(values: ArrayLike<number>): number {
  return Array.from(values).reduce((most, value) => Math.max(most, value));
}

function diagnose(solutions: ExactSolution[], mixtures: ReturnType<typeof mixed>[], tolerance: number): Diagnostics {
  const { axes } = solutions.reduce((most, own) => (gridPoints(own.axes) > gridPoints(most.axes) ? own : most));
  const errorEstimate = largest(mixtures.map((own) => own.errorEstimate));
  return {
    ...emptyDiagnostics(),
    maxEnergyDrift: largest(mixtures.map(({ energyDrift }) => energyDrift)),
    step: solutions.reduce((shortest, { step }) => Math.min(shortest, step), Number.MAX_VALUE),
    errorEstimate,
    grid: axes.map(({ start: from, length, points }) => ({ from, to: from + length, points })),
    warnings: unconvergedWarnings(errorEstimate, tolerance),
  };
}

/** For each launch in turn, a run of each state of the mixture. */
interface Runs {
  mixture: WeightedState[];
  runs: ExactProblem[];
}

function solveEach(runs: ExactProblem[], context: Context): Promise<ExactSolution[]> {
  const solve = (index: number, report: Context["report"]): Promise<unknown> =>
    performInStretches(solveExact, { problem: runs[index] }, `${solveExact.name}.${index}`, { ...context, report });
  return shareOut(runs.length, context, solve) as Promise<ExactSolution[]>;
}

function snapshotsOf({ observables }: Problem): Of<"density">[] {
  return ofKind(observables, "density").sort((a, b) => a.time - b.time);
}

function timedRuns(problem: Problem<ProductStart, Times>, tolerance: number, engine: Engine): Runs {
  const { start, schedule } = problem;
  const potential = potentialOf(problem, true);
  const driving = driveOf(engine, potential, problem);
  const range = { duration: schedule.end + (driving?.drive.probe?.window ?? 0), boundary: schedule.boundary };
  const shared = sharedBy(problem, potential, potentialScales(engine, potential, start.phaseSpace, range), tolerance);
  const snapshots = snapshotsOf(problem);
  const stops = snapshots.map(({ time }) => ({ time, action: "snapshot" as const }));
  const own = { kind: "dynamics", legs: legsOf(schedule, stops, Infinity), snapshots, ...driving } as const;
  const mixture = quantumStates(problem, tolerance);
  return {
    mixture,
    runs: mixture.map(({ packets, amplitudes }) => ({ ...shared, packets, amplitudes, schedule: own })),
  };
}

export async function follow(
  problem: Problem<ProductStart, Times>,
  tolerance: number,
  context: Context,
): Promise<Estimates> {
  const { mixture, runs } = timedRuns(problem, tolerance, context.pool.engine);
  const solutions = await solveEach(runs, context);
  const whole = mixed(mixture, solutions);
  const tables = snapshotsOf(problem).map(({ name, bins, scale }, index) => [
    name,
    { series: selected(problem, certain(whole.densities[index], bins.width * scale)) },
  ]);
  const maxNormError = normError(whole.series, /^population\.diabatic\./);
  return {
    series: selected(problem, certain(whole.series)),
    tables: Object.fromEntries(tables),
    diagnostics: { ...diagnose(solutions, [whole], tolerance), maxNormError },
  };
}

function scatteringRuns(problem: Problem<ProductStart, Scattering>, tolerance: number, engine: Engine): Runs {
  const { system, start, schedule } = problem;
  const { coordinate, launches } = schedule;
  const mixture = quantumStates(problem, tolerance);
  const packet = mixture[0].packets[coordinate];
  // The absorber must not touch the packet before it has come in.
  const tail = packet.width * reachInWidths(packet, tolerance / 1000);
  const boundary = Math.max(schedule.boundary, Math.abs(packet.position) + tail);
  // Where the potential keeps its value, the adiabatic populations keep theirs until the absorber counts them. So it
  // does from the job's boundary on, except where the packet must first come in through the true potential.
  const ends: [number, number] = [
    Math.min(-schedule.boundary, packet.position - tail),
    Math.max(schedule.boundary, packet.position + tail),
  ];
  const scales = scatteringScales(engine, potentialOf(problem, true), start.phaseSpace, schedule);
  const potential = system.potential({
    boundary: { coordinate, at: boundary, ends },
    reach: schedule.boundary,
    complete: true,
  });
  const shared = sharedBy(problem, potential, scales, tolerance);
  const runs = launches.flatMap(({ momentum, transit, end }) =>
    mixture.map(({ packets, amplitudes }) => ({
      ...shared,
      amplitudes,
      packets: packets.with(coordinate, { ...packet, momentum }),
      schedule: { kind: "scattering" as const, coordinate, boundary, transit, maxTime: end },
    })),
  );
  return { mixture, runs };
}

export async function scatter(
  problem: Problem<ProductStart, Scattering>,
  tolerance: number,
  context: Context,
): Promise<Estimates> {
  const { mixture, runs } = scatteringRuns(problem, tolerance, context.pool.engine);
  const solutions = await solveEach(runs, context);
  const mixtures = problem.schedule.launches.map((_, at) =>
    mixed(mixture, solutions.slice(at * mixture.length, (at + 1) * mixture.length)),
  );
  const series = byName(
    mixtures.map((own) => Object.fromEntries(Object.entries(own.series).map(([name, [value]]) => [name, value]))),
  );
  const diagnostics = { ...diagnose(solutions, mixtures, tolerance), maxNormError: normError(series, /./) };
  diagnostics.warnings.push(...unfinishedWarnings(largest(series.inside), tolerance));
  return { series: selected(problem, certain(series)), diagnostics };
}

export function gridCost(problem: Problem<ProductStart>, tolerance: number, engine: Engine): Cost {
  const { runs } =
    problem.schedule.kind === "scattering"
      ? scatteringRuns(problem as Problem<ProductStart, Scattering>, tolerance, engine)
      : timedRuns(problem as Problem<ProductStart, Times>, tolerance, engine);
  const efforts = runs.map(firstEffort);
  const { points, steps } = efforts.reduce((most, own) => (own.seconds > most.seconds ? own : most));
  const count = runs.length === 1 ? "one wavefunction" : `${runs.length} wavefunctions`;
  const grid = points.length > 0 ? `a grid of ${points.join(" x ")} points` : `${runs[0].potential.states} levels`;
  return {
    steps: Math.ceil(steps),
    seconds: efforts.reduce((sum, { seconds }) => sum + seconds, 0),
    remark: `It begins with ${count} on ${grid}, and refines until the error is below ${tolerance}. That may take ten times as long, or more.`,
  };
}
