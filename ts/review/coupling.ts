// Methods that hold only for weak coupling between the states, or only for strong.
import { bathsOf, varyingOf, withoutBaths } from "../engine/potential.js";
import { brief } from "../job/errors.js";
import { discretize, modeCount } from "../models/bath.js";
import { type DisplacedMode, transferIn } from "../models/transfer.js";
import { bathsIn } from "./baths.js";
import { hasRealSizes, type Subject } from "./subject.js";
import { asEnergy } from "./wording.js";

/** Of the exponent of Landau and Zener, which first order takes for the chance of a transition. */
const MOST_ADIABATIC = 3;
/** Of a coupling over its reorganisation energy: below it, transfer is by rare hops. */
const WEAK = 0.06;
/** Fewer swings of a coordinate are single passages, which hopping treats well, and no rate. */
const FEWEST_SWINGS = 5;
/** So many modes act as a bath, whatever the job calls them. */
const MANY_MODES = 20;

/** 2 pi V^2 over the speed of the gap: its thermal spread times the geometric mean of the frequencies. */
function adiabaticity(coupling: number, modes: DisplacedMode[], kT: number): number {
  const sum = (term: (frequency: number) => number): number =>
    modes.reduce((total, { frequency, reorganization }) => total + reorganization * term(frequency), 0);
  const spread = Math.sqrt(sum((frequency) => frequency / Math.tanh(frequency / (2 * kT))));
  return (2 * Math.PI * coupling ** 2) / (spread * Math.exp(sum(Math.log) / sum(() => 1)));
}

/** Every rate is of first order in the coupling. */
export function strongCoupling(subject: Subject): string[] {
  const schedule = subject.problem?.schedule;
  const transfer = schedule?.kind === "rates" && transferIn(subject.model);
  if (!transfer) return [];
  // A coupling c to sigma_z reorganises by 2 c^2 / w^2.
  const bath = discretize((transfer.bath ?? []).map((part) => ({ ...part, modes: 100 }))).map(
    ({ frequency, coupling }) => ({
      frequency,
      reorganization: 2 * (coupling / frequency) ** 2,
    }),
  );
  const modes = [...transfer.modes, ...bath];
  const coldest = schedule.points.reduce((least, { temperature }) => Math.min(least, temperature), Infinity);
  const exponent = adiabaticity(transfer.coupling, modes, coldest);
  if (!(exponent > MOST_ADIABATIC)) return [];
  const shown = hasRealSizes(subject) ? asEnergy : brief;
  const reorganization = modes.reduce((sum, mode) => sum + mode.reorganization, 0);
  return [
    `The coupling of ${shown(Math.abs(transfer.coupling))} is too strong for a rate of first order: with a reorganisation energy of ${shown(reorganization)}, the Landau-Zener exponent is ${brief(exponent)}, where it should be below 1. The transfer is adiabatic, and slower than this rate. Fit the populations of another method, such as exact or mash.`,
  ];
}

interface Pair {
  coupling: number;
  reorganization: number;
}

/** The most strongly coupled states of a model of harmonic modes, if every coupling is constant. */
function pairAmongModes({ model }: Subject): Pair[] {
  const potential = model.potential();
  if (potential.kind !== "vibronic" || varyingOf(potential).some(({ row, column }) => row !== column)) return [];
  const couplings = potential.constant.filter(({ row, column, value }) => row !== column && value !== 0);
  if (couplings.length === 0) return [];
  const { row, column, value } = couplings.reduce((top, next) =>
    Math.abs(next.value) > Math.abs(top.value) ? next : top,
  );
  let reorganization = 0;
  for (const { operator, modes } of potential.channels) {
    const slope = (state: number): number => operator.find((element) => element.row === state)?.value ?? 0;
    const difference = slope(row) - slope(column);
    for (const { mass, frequency, coupling } of modes)
      reorganization += (difference * coupling) ** 2 / (2 * mass * frequency ** 2);
  }
  return [{ coupling: Math.abs(value), reorganization }];
}

/** Two wells along a damped coordinate, taken as parabolas about the start. */
function pairAlongCoordinate({ model, engine, problem }: Subject, duration: number): Pair[] {
  const whole = model.potential();
  const [bath, potential] = [bathsOf(whole)[0], withoutBaths(whole)];
  if (!bath || potential.kind === "vibronic" || potential.states !== 2 || problem?.start.kind !== "product") return [];
  const geometry = problem.start.phaseSpace.mean.slice(0, potential.masses.length);
  const [at, h] = [geometry[bath.coordinate], 1e-2];
  const table = engine.scan(potential, geometry, bath.coordinate, [at - h, at, at + h]);
  const [before, here, after] = [0, 8, 16].map((offset) => table.subarray(offset, offset + 4));
  const curvature = (before[0] + after[0] - 2 * here[0]) / h ** 2;
  const swings = (duration * Math.sqrt(curvature / potential.masses[bath.coordinate])) / (2 * Math.PI);
  if (!(swings > FEWEST_SWINGS)) return [];
  const force = (after[3] - after[0] - before[3] + before[0]) / (2 * h);
  return before[1] === after[1] ? [{ coupling: Math.abs(here[1]), reorganization: force ** 2 / (2 * curvature) }] : [];
}

/** Hopping with coherent amplitudes misses the square law of Marcus's rate (Landry and Subotnik 2011). */
export function overcoherentHopping(subject: Subject): string[] {
  const { method, model, problem } = subject;
  if (!method?.overcoherent || problem?.schedule.kind !== "times" || model.cluster || model.levelSpacing) return [];
  if (model.coordinates.length < MANY_MODES && !bathsIn(subject).some(({ bath }) => modeCount(bath) > 0)) return [];
  const [pair] = [...pairAmongModes(subject), ...pairAlongCoordinate(subject, problem.schedule.end)];
  if (!(pair && pair.coupling > 0 && pair.coupling < WEAK * pair.reorganization)) return [];
  const shown = hasRealSizes(subject) ? asEnergy : brief;
  return [
    `method.decoherence is none, and the coupling of ${shown(pair.coupling)} is weak beside the reorganisation energy of ${shown(pair.reorganization)}. In a bath, fewest-switches hopping then gives wrong rates, which do not follow the square of the coupling. Set decoherence: augmented, or compare with task: rate.`,
  ];
}
