// The solver for scattering in one coordinate, at fixed energies.
import type { Engine } from "../../engine/engine.js";
import { PotentialFault } from "../../engine/potential.js";
import { perState } from "../../engine/series.js";
import { brief } from "../../job/errors.js";
import { emptyDiagnostics } from "../../job/result.js";
import { certain, type Estimates, selected } from "../../problem/estimates.js";
import {
  MOST_CROSSINGS,
  type Problem,
  type ProductStart,
  potentialOf,
  type Scattering,
} from "../../problem/problem.js";
import { type Context, performEach } from "../../workers/context.js";
import { normError, unconvergedWarnings } from "../convergence.js";
import { reachInWidths } from "../grid/grid.js";
import { nucleiObstacle, quantumStates } from "../grid/states.js";
import { scatteringScales } from "../potential-scales.js";
import { type Cost, defineSolver, type Obstacle, type Solver } from "../solver.js";
import { intervalsFor, type Launch, survey } from "./nodes.js";
import { isAffordable, type Surveyed, solveStationary, USUAL_ENERGIES, workPerEnergy } from "./solve.js";

type Scattered = Problem<ProductStart, Scattering>;

/** The fewest nodes between the boundaries, and within one width of the packet. */
const FEWEST_INTERVALS = 256;
const NODES_IN_WIDTH = 4;
const SECONDS_PER_WORK = 2e-9;

/** The grid takes all that this refuses, so its reasons are those that a job is told. */
function refusal(reason: string): Obstacle {
  return { path: ["method"], reason: `exact at fixed energies ${reason}`, otherSystem: true };
}

function systemObstacle({ system, schedule, laser }: Problem): Obstacle | undefined {
  if (schedule.kind !== "scattering" || laser) return refusal("does scattering only");
  if (system.coordinates.length !== 1 || system.cluster || system.groups)
    return refusal("takes single states along one coordinate");
  const isCut = schedule.launches.some(({ transit, end }) => end < MOST_CROSSINGS * transit);
  return isCut ? refusal("cannot stop at time.end") : undefined;
}

/** For each momentum in turn, each pure state of the start. */
function launchesOf(problem: Scattered, tolerance: number): Launch[] {
  const { system, start, schedule } = problem;
  const { boundary } = schedule;
  const mixture = quantumStates(problem, tolerance);
  const [packet] = mixture[0].packets;
  // What is cut off the packet interferes with the rest, so its amplitude must be small.
  const tail = packet.width * reachInWidths(packet, tolerance ** 2 / 1000);
  const edges: Launch["edges"] = [
    Math.min(-boundary, packet.position - tail),
    Math.max(boundary, packet.position + tail),
  ];
  // A packet comes in through the true potential. On the other side, what starts beyond the boundary has left already.
  const potentialFor = (sign: number): Launch["potential"] => {
    const ends: Launch["edges"] = sign > 0 ? [edges[0], boundary] : [-boundary, edges[1]];
    const at = Math.max(...ends.map(Math.abs));
    return system.potential({ boundary: { coordinate: 0, at, ends }, reach: boundary, complete: true });
  };
  const signs = new Set(schedule.launches.map(({ momentum }) => Math.sign(momentum)));
  const potentials = new Map([...signs].map((sign) => [sign, potentialFor(sign)]));
  const shared = { basis: start.basis, mass: system.coordinates[0].mass, boundary, edges, tolerance };
  return schedule.launches.flatMap(({ momentum }) =>
    mixture.map(({ amplitudes }) => ({
      ...shared,
      potential: potentials.get(Math.sign(momentum)) as Launch["potential"],
      packet: { ...packet, momentum },
      amplitudes,
    })),
  );
}

/** Nothing if the nodes would be too many, or the potential is not finite at some of them. */
function surveyed(problem: Scattered, tolerance: number, engine: Engine): Surveyed[] | undefined {
  const { start, schedule } = problem;
  const launches = launchesOf(problem, tolerance);
  const { kineticEnergy, curvatures } = scatteringScales(
    engine,
    potentialOf(problem, true),
    start.phaseSpace,
    schedule,
  );
  const spacing = Math.min(
    (2 * schedule.boundary) / FEWEST_INTERVALS,
    launches[0].packet.width / NODES_IN_WIDTH,
    // Within this distance the sharpest feature changes the potential by less than the kinetic energy.
    Math.sqrt(kineticEnergy / curvatures[0]),
  );
  const intervals = intervalsFor(launches[0], spacing);
  if (!isAffordable(launches[0], 2 * intervals)) return undefined;
  try {
    const all = launches.map((launch) => ({ ...launch, ...survey(engine, launch, intervals) }));
    return all.every((launch) => isAffordable(launch, 2 * launch.intervals)) ? all : undefined;
  } catch (error) {
    if (error instanceof PotentialFault) return undefined;
    throw error;
  }
}

function boundWarnings(inside: number, tolerance: number): string[] {
  if (inside <= tolerance) return [];
  return [
    `A probability of up to ${brief(inside)} is bound, or held in a very narrow resonance, and counts in no channel.`,
  ];
}

async function scatter(problem: Scattered, launches: Surveyed[], context: Context): Promise<Estimates> {
  const [{ tolerance, potential }] = launches;
  const solutions = await performEach(solveStationary, launches, context, 1e9 * secondsFor(launches));
  const mixture = quantumStates(problem, tolerance);
  const mixed = (value: (solution: (typeof solutions)[number]) => number): number[] =>
    problem.schedule.launches.map((_, at) =>
      mixture.reduce((sum, { weight }, own) => sum + weight * value(solutions[at * mixture.length + own]), 0),
    );
  const names = ["negative", "positive"].flatMap((side) => perState(side, potential.states));
  const series = Object.fromEntries(
    names.map((name, own) => [name, mixed(({ channels }) => Math.max(0, channels[own]))]),
  );
  series.inside = mixed(({ channels }) => Math.max(0, 1 - channels.reduce((sum, value) => sum + value)));
  const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value));
  const errorEstimate = largest(mixed((solution) => solution.errorEstimate));
  const { start: from, length, points } = solutions.reduce((a, b) => (b.axis.points > a.axis.points ? b : a)).axis;
  return {
    series: selected(problem, certain(series)),
    diagnostics: {
      ...emptyDiagnostics(),
      maxNormError: normError(series, /./),
      step: 0,
      errorEstimate,
      grid: [{ from, to: from + length, points }],
      warnings: [
        ...unconvergedWarnings(errorEstimate, tolerance),
        ...boundWarnings(largest(series.inside), Math.max(tolerance, errorEstimate)),
      ],
    },
  };
}

function secondsFor(launches: Launch[]): number {
  // The first two levels, for a wave that the potential speeds up by half.
  const work = launches.reduce((sum, { potential, packet, edges }) => {
    const points = 3 * 1.5 * (edges[1] - edges[0]) * (Math.abs(packet.momentum) + 3 / packet.width);
    return sum + USUAL_ENERGIES * workPerEnergy(points, potential.states);
  }, 0);
  return SECONDS_PER_WORK * work;
}

function costOf(launches: Launch[], tolerance: number): Cost {
  return {
    seconds: secondsFor(launches),
    remark: `It integrates the outgoing waves over the energy, and refines until the error is below ${tolerance}. Narrow resonances take longer.`,
  };
}

/** `grid` takes over where a survey of the potential, which needs the engine, shows that this solver cannot. */
export function atFixedEnergies(tolerance: number, grid: Solver): Solver {
  return defineSolver(
    {
      name: "exact",
      solver: "stationary",
      starts: ["product"],
      schedules: ["scattering"],
      measures: ["channels"],
      system: systemObstacle,
    },
    {
      operation: solveStationary.name,
      obstacle: (problem) => nucleiObstacle(problem, tolerance),
      cost(problem, means) {
        const launches = surveyed(problem, tolerance, means.engine);
        return launches ? costOf(launches, tolerance) : grid.forecast(problem, means);
      },
      solve(problem, context) {
        const launches = surveyed(problem, tolerance, context.pool.engine);
        return launches ? scatter(problem, launches, context) : grid.solve(problem, context);
      },
    },
  );
}
