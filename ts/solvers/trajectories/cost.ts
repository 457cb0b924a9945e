// What a problem's trajectories would cost, by formulas alone.
import { drivenTime } from "../../engine/laser.js";
import type { PotentialSpec } from "../../engine/potential.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { type PhaseSpace, type Problem, potentialOf, type Scattering, type Times } from "../../problem/problem.js";
import { driveOf } from "../drive.js";
import { type PotentialScales, potentialScales, scatteringScales } from "../potential-scales.js";
import type { Cost, Means } from "../solver.js";
import { legsOf, longestTrialStep } from "../timeline.js";
import { BLOCK, type Ensemble, nanosecondsEach } from "./chunks.js";
import { clusterStartOf } from "./cluster/stages.js";
import type { TrajectoryMethod } from "./method.js";
import { checkSteps, resolvingStep } from "./propagate.js";
import { basisVector } from "./sampling/electrons.js";
import { isDeterministic, type Sampler } from "./sampling/sampler.js";
import { FEWEST_STEPS } from "./scatter.js";

/** On the examples, the search ends near this many radians of the fastest motion, and this share of its first step. */
const [TURN, SHORTENING] = [0.15, 1 / 4];
/** The examples take about so many times as long as the formula that sizes their chunks says. */
const SLOWER = 2;
/** Choosing and testing the step costs about as many trajectories, or blocks where nothing is random. */
const TRIALS = { random: 200, alike: 8 };

/** How long the trajectories of each ensemble last, and the step at which the search would begin. */
interface Course {
  durations: number[];
  longest: number;
  scales?: PotentialScales;
}

function courseOf(problem: Problem, potential: PotentialSpec, nuclei: PhaseSpace, { engine }: Means): Course {
  const [{ system, start }, schedule] = [problem, problem.schedule as Times | Scattering];
  if (system.cluster) return { durations: [(schedule as Times).end], longest: Number.POSITIVE_INFINITY };
  if (schedule.kind === "scattering") {
    const durations = schedule.launches.map(({ transit, end }) => Math.min(transit, end));
    const longest = durations.reduce((least, own) => Math.min(least, own)) / FEWEST_STEPS;
    return { durations, longest, scales: scatteringScales(engine, potential, nuclei, schedule) };
  }
  const driving = start.kind === "product" ? driveOf(engine, potential, { ...problem, start }) : undefined;
  return {
    durations: [drivenTime(driving?.drive, schedule.end, schedule.points)],
    longest: Math.min(longestTrialStep(schedule), driving?.resolvingStep ?? Number.POSITIVE_INFINITY),
    scales: potentialScales(engine, potential, nuclei, { duration: schedule.end, boundary: schedule.boundary }),
  };
}

/** The real search runs trajectories. */
function guessStep({ system: { coordinates }, laser }: Problem, { longest, scales }: Course): number {
  if (!scales) return longest;
  const [lowest, highest] = laser ? [0, 0] : scales.energies;
  const fastest = coordinates.reduce((most, { frequency = 0 }) => Math.max(most, frequency), highest - lowest);
  return Math.min(SHORTENING * longest, TURN / fastest, TURN * resolvingStep(coordinates, scales.curvatures));
}

export function trajectoryCost(method: TrajectoryMethod, problem: Problem, means: Means): Cost {
  const [{ system, start }, schedule] = [problem, problem.schedule as Times | Scattering];
  const potential = potentialOf(problem);
  const product = start.kind === "product" ? start : undefined;
  const zeros = new Array<number>(2 * system.coordinates.length).fill(0);
  const nuclei = product?.phaseSpace ?? { shape: "gaussian", mean: zeros, spread: zeros };
  const course = courseOf(problem, potential, nuclei, means);
  const step = schedule.step ?? (method.stepShare ?? 1) * guessStep(problem, course);
  const longest = course.durations.reduce((most, own) => Math.max(most, own));
  checkSteps(longest / (schedule.step ?? course.longest));
  const { cluster } = system;
  const sampler: Sampler = {
    nuclei,
    electrons: { ket: basisVector(potential.states, 0), levels: product?.levels, draw: method.draw },
    cluster: clusterStartOf(problem, method),
  };
  const legs = schedule.kind === "times" ? legsOf(schedule, [], step) : [];
  const ensemble: Ensemble = {
    spec: { potential, basis: "diabatic", method: method.spec, schedule: { kind: "dynamics", legs, tracked: [] } },
    sampler,
    seed: 0,
    steps: course.durations.reduce((sum, own) => sum + own) / course.durations.length / step,
  };
  const alike = product !== undefined && isDeterministic(sampler);
  const each = alike ? 1 : means.trajectories;
  const trials = cluster ? 0 : alike ? BLOCK * TRIALS.alike : TRIALS.random;
  const paidFor = Math.max(each, BLOCK) * course.durations.length + trials;
  return {
    trajectories: each * course.durations.length,
    steps: Math.ceil(ensemble.steps),
    step,
    ...(longest / step > LIMITS.stepsPerTrajectory && {
      remark: `The run may refuse so many steps: its limit is ${brief(LIMITS.stepsPerTrajectory)}.`,
    }),
    seconds: 1e-9 * SLOWER * paidFor * nanosecondsEach(ensemble),
  };
}
