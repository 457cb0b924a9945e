// The solver for a few states and a few harmonic modes: the wavefunction in their number states.
import type { Oscillator } from "../../engine/number-basis.js";
import { quadraticOf, type VibronicPotential } from "../../engine/potential.js";
import { byGroup, summed } from "../../engine/series.js";
import type { Packet } from "../../engine/wavepacket.js";
import { brief } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { type Diagnostics, emptyDiagnostics } from "../../job/result.js";
import { certain, type Estimates, selected, weighted } from "../../problem/estimates.js";
import { ofKind } from "../../problem/observable.js";
import { type Problem, type ProductStart, potentialOf, type Times } from "../../problem/problem.js";
import { type Context, shareOut } from "../../workers/context.js";
import { normError, unconvergedWarnings } from "../convergence.js";
import { NEGLECTED, nucleiObstacle, quantumStates, type WeightedState } from "../grid/states.js";
import { type Cost, defineSolver, type Obstacle, type Solver } from "../solver.js";
import { converge, type Wavefunction } from "./converge.js";
import { propagateNumberBasis } from "./propagate.js";
import { type Size, sizeOf } from "./size.js";
import { type Expansion, expansionOf, joinedStates, operatorOf } from "./terms.js";

const NAME = "exact in a number basis";
/** A job that is expected to take longer is left to the other solvers. */
const MOST_SECONDS = 600;
/** Up to this, the series that the hierarchy lacks are worth the wait. */
const FEW_SECONDS = 5;
/** With more baths than this, each of one undamped mode, the hierarchy is the dearer. */
const FEW_BATHS = 2;

type Vibronic = Problem<ProductStart, Times>;

interface Plan {
  expansion: Expansion;
  mixture: WeightedState[];
  /** Of the largest wavefunction, but with the seconds of all. */
  size: Size;
}

function oscillatorsOf({ modes }: Expansion, packets: Packet[]): Oscillator[] {
  return packets.map(({ position, momentum, width, quanta }, mode) => {
    const { frequency, scale, origin } = modes[mode];
    return {
      frequency,
      position: position * scale - origin,
      momentum: momentum / scale,
      width: width * scale * Math.SQRT2,
      quanta,
    };
  });
}

function planOf(problem: Vibronic, tolerance: number): Plan {
  const [potential, mixture] = [potentialOf(problem, true) as VibronicPotential, quantumStates(problem, tolerance)];
  const occupied = [...Array(potential.states).keys()].filter((state) =>
    mixture.some(({ amplitudes }) => amplitudes[state].some(Boolean)),
  );
  const visited = joinedStates(potential, occupied);
  const expansion = expansionOf(potential, visited);
  const course = { occupied, visited, duration: problem.schedule.end, tolerance };
  const sizes = mixture.map(({ packets }) =>
    sizeOf(expansion, { ...course, start: oscillatorsOf(expansion, packets) }),
  );
  const size = {
    levels: expansion.modes.map((_, mode) => Math.max(...sizes.map(({ levels }) => levels[mode]))),
    states: Math.max(...sizes.map(({ states }) => states)),
    seconds: sizes.reduce((sum, { seconds }) => sum + seconds, 0),
  };
  return { expansion, mixture, size };
}

export const UNBOUND: Obstacle = {
  path: ["model"],
  reason: `${NAME} needs modes that stay bound, and quadratic terms may free one`,
};

function systemObstacle(problem: Problem): Obstacle | undefined {
  const { levelSpacing, coordinates } = problem.system;
  const few = coordinates.length > 0 && coordinates.length <= LIMITS.numberModes;
  if (few && !levelSpacing && potentialOf(problem, true).kind === "vibronic") return undefined;
  return { path: ["method"], reason: `${NAME} takes 1 to ${LIMITS.numberModes} harmonic modes`, otherSystem: true };
}

function sizeObstacle({ size: { levels, states, seconds }, mixture }: Plan): Obstacle | undefined {
  const highest = Math.max(...levels);
  if (!Number.isFinite(highest)) return UNBOUND;
  const excess =
    (highest > LIMITS.numberLevels && `${highest} levels of one mode, and its limit is ${LIMITS.numberLevels}`) ||
    (states > LIMITS.numberStates && `${brief(states)} states, and its limit is ${LIMITS.numberStates}`) ||
    (seconds > MOST_SECONDS &&
      `${brief(seconds)} s for ${mixture.length} x ${brief(states)} states, and its limit is ${MOST_SECONDS} s`);
  if (!excess) return undefined;
  const reason = `${NAME} would need about ${excess}; leave out the weakest modes, or use a trajectory method`;
  return { path: ["method"], reason };
}

function obstacle(problem: Vibronic, tolerance: number): Obstacle | undefined {
  if (problem.laser) return { path: ["pulses"], reason: `${NAME} takes no pulses` };
  if (problem.schedule.times) return { path: ["time"], reason: `${NAME} needs evenly spaced times` };
  if (problem.start.basis !== "diabatic")
    return { path: ["initial", "basis"], reason: `for ${NAME} it must be diabatic` };
  return nucleiObstacle(problem, tolerance) ?? sizeObstacle(planOf(problem, tolerance));
}

/**
 * The kernel's order of the modes: by falling size, but with the largest last, along which its vectors run. That one
 * should shift a state, or else a symmetry may leave half of its levels empty.
 */
function orderOf({ expansion, size: { levels } }: Plan): number[] {
  const falling = [...levels.keys()].sort((a, b) => levels[b] - levels[a]);
  const shifts = (mode: number): boolean => operatorOf(expansion, mode).some(({ row, column }) => row === column);
  const inner = falling.find((mode) => shifts(mode) && levels[mode] > levels[falling[0]] / 4) ?? falling[0];
  return [...falling.filter((mode) => mode !== inner), inner];
}

/** The grid that a basis is worth: a point for each level, between the turning points of the highest. */
function extentOf({ modes }: Expansion, levels: number[]): Diagnostics["grid"] {
  return modes.map(({ origin, scale }, mode) => {
    const reach = Math.sqrt(2 * levels[mode] - 1);
    return { from: (origin - reach) / scale, to: (origin + reach) / scale, points: levels[mode] };
  });
}

async function solve(problem: Vibronic, tolerance: number, context: Context): Promise<Estimates> {
  const plan = planOf(problem, tolerance);
  const [{ expansion, mixture }, order] = [plan, orderOf(plan)];
  const terms = expansion.terms.map((term) => ({ ...term, modes: term.modes.map((mode) => order.indexOf(mode)) }));
  const adiabatic = ofKind(problem.observables, "electronic").some((own) => own.adiabatic);
  const isWarm = mixture.some(({ packets }) => packets.some(({ quanta }) => quanta > 0));
  const neglected = isWarm ? NEGLECTED * tolerance : 0;
  const roots = mixture.reduce((sum, { weight }) => sum + Math.sqrt(weight), 0);
  const wavefunctionOf = ({ packets, amplitudes, weight }: WeightedState): Wavefunction => {
    const oscillators = oscillatorsOf(expansion, packets);
    const modes = order.map((mode) => oscillators[mode]);
    // An unlikely state may be less accurate: the weighted sum of these is the tolerance.
    const own = Math.min(0.1, (tolerance - neglected) / Math.sqrt(weight) / roots);
    return {
      states: expansion.states,
      modes,
      terms,
      amplitudes,
      schedule: problem.schedule,
      adiabatic,
      tolerance: own,
    };
  };
  const solutions = await shareOut(mixture.length, context, (index, report) =>
    converge(wavefunctionOf(mixture[index]), `${propagateNumberBasis.name}.${index}`, { ...context, report }),
  );
  const whole = weighted(
    solutions.map(({ series }) => series),
    mixture,
  );
  const series = summed(whole, byGroup(problem.system.groups));
  const errorEstimate = mixture.reduce((sum, { weight }, at) => sum + weight * solutions[at].errorEstimate, neglected);
  const { size, levels, step } = solutions.reduce((most, own) => (own.size > most.size ? own : most));
  const basis = { states: size, levels: order.map((_, mode) => levels[order.indexOf(mode)]) };
  const diagnostics = {
    ...emptyDiagnostics(),
    maxEnergyDrift: series.energy.reduce((most, value) => Math.max(most, Math.abs(value - series.energy[0])), 0),
    maxNormError: normError(series, /^population\.diabatic\./),
    step,
    errorEstimate,
    basis,
    grid: extentOf(expansion, basis.levels),
    warnings: unconvergedWarnings(errorEstimate, tolerance),
  };
  return { series: selected(problem, certain(series)), diagnostics };
}

function costOf(problem: Vibronic, tolerance: number): Cost {
  const { mixture, size } = planOf(problem, tolerance);
  const count = mixture.length === 1 ? "one wavefunction" : `${mixture.length} wavefunctions`;
  return {
    seconds: size.seconds,
    remark: `It follows ${count} in about ${brief(size.states)} states, and widens the basis until the error is below ${tolerance}.`,
  };
}

export function inNumberBasis(tolerance: number): Solver {
  return defineSolver(
    {
      name: NAME,
      solver: "number-basis",
      starts: ["product"],
      schedules: ["times"],
      measures: ["electronic"],
      system: systemObstacle,
    },
    {
      operation: propagateNumberBasis.name,
      obstacle: (problem) => obstacle(problem, tolerance),
      cost: (problem) => costOf(problem, tolerance),
      solve: (problem, context) => solve(problem, tolerance, context),
    },
  );
}

/** Whether the number basis can do the job, and should go before the grid and the solvers for many modes. */
export function suitsNumberBasis(problem: Problem, tolerance: number): boolean {
  if (inNumberBasis(tolerance).obstacle(problem)) return false;
  const potential = potentialOf(problem, true) as VibronicPotential;
  const baths = potential.channels.filter(({ operator }) => operator.length > 0);
  return (
    problem.system.coordinates.length <= LIMITS.exactCoordinates ||
    quadraticOf(potential).length > 0 ||
    baths.length > FEW_BATHS ||
    planOf(problem as Vibronic, tolerance).size.seconds < FEW_SECONDS
  );
}
