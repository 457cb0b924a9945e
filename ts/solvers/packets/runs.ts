// Sets the packets up for each run of a problem, and holds them against control runs.
import { brief, JobError } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { type Diagnostics, emptyDiagnostics } from "../../job/result.js";
import { averaged } from "../../problem/estimates.js";
import { asksFor, meansOf } from "../../problem/observable.js";
import { type Problem, type ProductStart, potentialOf, type Scattering, type Times } from "../../problem/problem.js";
import { type Context, performEach } from "../../workers/context.js";
import { largestChange } from "../convergence.js";
import { firstSeed } from "../trajectories/sampling/random.js";
import type { Health } from "./monitor.js";
import { scalesOf } from "./scales.js";
import { type PacketsProblem, type PacketsSolution, solvePackets } from "./solve.js";

/** Steps in a horizon: by default, and at the least. */
const [STEPS, FEWEST_STEPS] = [10, 5];
/** The default coherence length, times the start's spread of momentum. There, the start's own coherence is 0.2%. */
const COHERENCE = 3.5;
/** A warning's bound: on a population's excess or its change in the control run, and on a loss of trace, norm or energy. */
const SUSPECT = 0.03;
/** Independent runs of the hopping scheme, whose scatter gives its standard error. */
const REPEATS = 8;

export interface PacketsOptions {
  /** Chooses the paper's scheme. The other options are then those of its control run. */
  hoppingPackets?: number;
  secondOrder: boolean;
  tolerance: number;
  maxPackets: number;
  coherenceLength?: number;
}

/** It lasts about `duration`. Its `momentum` replaces the start's. */
export interface Run {
  momentum?: number;
  duration: number;
  schedule(step: number): PacketsProblem["schedule"];
}

export function repeatsOf({ hoppingPackets }: PacketsOptions): number {
  return hoppingPackets ? REPEATS : 1;
}

function warningsOf(
  problems: PacketsProblem[],
  solutions: PacketsSolution[],
  worst: (of: keyof Health) => number,
): string[] {
  const { maxPackets, coherenceLength, height, hopping } = problems[0].spec;
  const drift = Math.max(...solutions.map(({ health }, run) => health.energyDrift / problems[run].energyScale));
  const advice = `Compare with ${hopping ? "scheme: refit" : "a lower tolerance or a shorter time.step"}.`;
  return [
    worst("crowded") > 0 &&
      `maxPackets: ${maxPackets} was too few for the tolerance, so the fit dropped packets that matter. Raise it.`,
    coherenceLength * height < 1 &&
      `coherenceLength is so short that it damps the start itself; raise it to ${brief(COHERENCE / height)} a.u. or more.`,
    worst("overshoot") > SUSPECT && `A population lay ${brief(worst("overshoot"))} outside [0, 1]. ${advice}`,
    // Hopping packets always miss the flux that arrives before any of them.
    !hopping &&
      worst("traceError") > SUSPECT &&
      `The packets missed ${brief(worst("traceError"))} of the trace. ${advice}`,
    worst("fitResidual") > SUSPECT && `One refit dropped ${brief(worst("fitResidual"))} of the norm. ${advice}`,
    drift > SUSPECT && `The energy drifted by ${brief(100 * drift)}% of the largest kinetic energy. ${advice}`,
  ].filter((warning) => warning !== false);
}

/** A cheaper refit that keeps less coherence, and so also draws other packets, but has the equation's next term. */
function controlOf(problem: PacketsProblem): PacketsProblem {
  const { coherenceLength, tolerance } = problem.spec;
  return {
    ...problem,
    spec: { ...problem.spec, coherenceLength: coherenceLength / 1.5, tolerance: 1.5 * tolerance, secondOrder: true },
    isControl: true,
    mayDropOrder: !problem.spec.secondOrder,
  };
}

/** Of any population or channel. */
function changeInControl(repeats: PacketsSolution[], control: PacketsSolution): number {
  if (Object.keys(control.series).length === 0) return 1;
  const series = Object.entries(averaged(repeats.map(({ series }) => series)));
  const means = Object.fromEntries(series.map(([name, { mean }]) => [name, Float64Array.from(mean)]));
  return largestChange(control.series, means, /^(population|negative|positive)\./);
}

function controlWarning(
  { hoppingPackets, secondOrder }: PacketsOptions,
  { errorEstimate, coherenceLength }: { errorEstimate: number; coherenceLength: number },
): string {
  const finding = `differs by ${brief(errorEstimate)}, so the result may be off by as much`;
  if (hoppingPackets) return `A control run with scheme: refit ${finding}. Use that scheme, or exact.`;
  const [change, advice] = secondOrder ? ["", ""] : [" and, where that is stable, order: 2", "try order: 2, "];
  return `A control run with a shorter coherenceLength${change} ${finding}. Raise coherenceLength from ${brief(coherenceLength)} a.u., ${advice}or use exact.`;
}

/** For each of `runs`, the solutions of its repeats. */
export async function runPackets(
  method: PacketsOptions,
  problem: Problem<ProductStart, Times | Scattering>,
  runs: Run[],
  context: Context,
): Promise<{ solutions: PacketsSolution[][]; diagnostics: Diagnostics }> {
  const {
    system,
    start: {
      amplitudes,
      basis,
      phaseSpace: { mean, spread },
    },
    schedule: { step: bound },
  } = problem;
  const boundary = problem.schedule.kind === "scattering" ? problem.schedule.boundary : undefined;
  const [potential, observables] = [potentialOf(problem), meansOf(problem.observables)];
  const [width, height] = spread;
  const { tolerance, maxPackets, secondOrder, hoppingPackets } = method;
  const shared = {
    potential,
    mass: system.coordinates[0].mass,
    position: mean[0],
    width,
    height,
    amplitudes,
    basis,
    observables,
    diagonalEnergy: asksFor(problem.observables, "diagonal-energy"),
    secondOrder,
  };
  let shortest = Number.POSITIVE_INFINITY;
  const posed = runs.map(({ momentum = mean[1], duration, schedule }, run) => {
    const launch = { ...shared, momentum, tolerance, maxPackets, boundary };
    const { horizon, energy, well = 0 } = scalesOf(context.pool.engine, launch, duration);
    // In a well, the parts that separate meet again. The cost grows too fast to follow them across a wide one.
    const coherenceLength =
      method.coherenceLength ?? Math.min(3 * COHERENCE, Math.max(COHERENCE, 2 * well * height)) / height;
    const step = bound === undefined ? horizon / STEPS : Math.min(bound, horizon / FEWEST_STEPS);
    if (!(duration / step <= LIMITS.packetSteps)) {
      throw new JobError(
        step < horizon / STEPS ? ["time", "step"] : ["method"],
        `gaussian-packets would need ${brief(duration / step)} steps of ${brief(step)} a.u., and its limit is ${LIMITS.packetSteps}; the surfaces change within ${brief(horizon)} a.u.`,
      );
    }
    shortest = Math.min(shortest, step);
    const refit = { spec: { ...launch, horizon, coherenceLength }, energyScale: energy, schedule: schedule(step) };
    const repeats = Array.from({ length: repeatsOf(method) }, (_, repeat): PacketsProblem => {
      if (!hoppingPackets) return refit;
      const key = firstSeed(context.seed, run, repeat);
      const hopping = { packets: hoppingPackets, key, step, steps: Math.ceil(duration / step) };
      return { ...refit, spec: { ...refit.spec, hopping } };
    });
    return { repeats, control: controlOf(refit) };
  });
  const problems = posed.flatMap(({ repeats }) => repeats);
  const all = await performEach(solvePackets, [...problems, ...posed.map(({ control }) => control)], context);
  const [solutions, controls] = [all.slice(0, problems.length), all.slice(problems.length)];
  const byRun = posed.map(({ repeats: { length } }, run) => solutions.slice(run * length, (run + 1) * length));
  const errorEstimate = Math.max(...byRun.map((repeats, run) => changeInControl(repeats, controls[run])));
  const worst = (of: keyof Health): number => Math.max(...solutions.map(({ health }) => Number(health[of])));
  const diagnostics = {
    ...emptyDiagnostics(),
    step: shortest,
    maxEnergyDrift: worst("energyDrift"),
    maxNormError: worst("traceError"),
    errorEstimate,
    coherenceLength: Math.min(...problems.map(({ spec }) => spec.coherenceLength)),
    packets: worst("mostPackets"),
    fitResidual: worst("fitResidual"),
    warnings: warningsOf(problems, solutions, worst),
  };
  if (errorEstimate > SUSPECT) diagnostics.warnings.push(controlWarning(method, diagnostics));
  return { solutions: byRun, diagnostics };
}
