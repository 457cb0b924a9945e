// The grid and the step from which one level of refinement starts.

import type { Leg } from "../../engine/engine.js";
import { longestStep } from "../../engine/engine.js";
import type { Complex } from "../../engine/hierarchy.js";
import { allPulses, type Drive, pulseArea, runsOf } from "../../engine/laser.js";
import type { PotentialSpec } from "../../engine/potential.js";
import type { GridAxis, Packet, WavepacketSpec } from "../../engine/wavepacket.js";
import type { Basis } from "../../job/initial.js";
import { LIMITS } from "../../job/limits.js";
import type { Asked } from "../../problem/estimates.js";
import { asksFor, meansOf, type Of } from "../../problem/observable.js";
import type { Levels } from "../../problem/problem.js";
import type { PotentialScales } from "../potential-scales.js";

/** One pure state to propagate, or without coordinates a mixture of `levels`, and what to record. */
export interface ExactProblem {
  potential: PotentialSpec;
  masses: number[];
  packets: Packet[];
  amplitudes: Complex[];
  levels?: Levels;
  /** Their sizes. */
  multiplets?: number[];
  basis: Basis;
  tolerance: number;
  /** What must converge. */
  asked: Asked;
  scales: PotentialScales;
  schedule:
    | {
        kind: "dynamics";
        legs: Leg[];
        snapshots: Of<"density">[];
        drive?: Drive;
        resolvingStep?: number;
      }
    | { kind: "scattering"; coordinate: number; boundary: number; transit: number; maxTime: number };
}

/** What a level ended with. */
export interface Resolution {
  axes: GridAxis[];
  step: number;
}

/** What one level recorded. */
export interface Propagation extends Resolution {
  /** `dynamics`: each series at each time. `scattering`: one value of each channel, and of what is still `inside`. */
  series: Record<string, Float64Array>;
  /** For each snapshot: the density in each bin, on each state. */
  densities: Record<string, Float64Array>[];
  /** For `scattering`, until the packet reaches the absorber; with pulses, after the last. */
  energyDrift: number;
}

/** The share of each axis that is not its margin (`Axis::margin`). */
const INTERIOR = 5 / 6;
/** By the number of coordinates: how much finer each level's grid is than the one that the last level grew to. */
const REFINEMENT = [1, 1.4, 1.2, 1.05];
const FEWEST_POINTS = [1, 48, 24, 16];

const OVERSAMPLING_BUDGET = 2e7;

export function maxGridPoints(states: number): number {
  return Math.min(LIMITS.gridPoints, Math.floor(LIMITS.gridMatrixElements / states ** 2));
}

/** How many widths from its centre a packet has all but `probability` behind it. */
export function reachInWidths({ quanta }: Packet, probability: number): number {
  return Math.sqrt(4 * quanta - 2 * Math.log(probability));
}

export function driveOf({ schedule }: ExactProblem): Drive | undefined {
  return schedule.kind === "dynamics" ? schedule.drive : undefined;
}

/** A signal comes from what the weakest pulse excites, so the grid must hold that part as well as it would the whole. */
function excitedShare(drive?: Drive): number {
  if (!drive?.cycle && !drive?.probe) return 1;
  return Math.max(1e-6, Math.min(1, ...allPulses(drive).map((pulse) => pulseArea(pulse) ** 2)));
}

export function levelSpec(
  problem: ExactProblem,
  level: number,
  maxWork: number,
  previous?: Resolution,
): WavepacketSpec {
  const { potential, packets, masses, schedule, amplitudes, basis, scales } = problem;
  const [lowest, highest] = scales.energies;
  const drive = driveOf(problem);
  const edgeTolerance = (problem.tolerance * excitedShare(drive) * (packets.length < 3 ? 1e-2 : 1)) / 10 ** level;
  const absorber =
    schedule.kind === "scattering" ? { coordinate: schedule.coordinate, boundary: schedule.boundary } : undefined;
  const axes = packets.map((packet, index): GridAxis => {
    const widths = reachInWidths(packet, Math.max(1e-15, edgeTolerance / 10)) / INTERIOR;
    let [center, half] = [packet.position, widths * packet.width];
    if (absorber?.coordinate === index) {
      // The absorber takes waves up to its own length; slower ones come back, which the next level shows.
      const wavelength = (2 * Math.PI) / Math.abs(packet.momentum);
      [center, half] = [0, absorber.boundary + Math.max(4 * wavelength, absorber.boundary / 4) * 1.6 ** level];
    }
    const last = previous?.axes[index];
    const spacing = Math.min(
      Math.PI / (Math.abs(packet.momentum) / INTERIOR + widths / (2 * packet.width)),
      (2 * half) / FEWEST_POINTS[packets.length],
      // Within this distance the sharpest feature changes the potential by a few kinetic energies.
      scales.curvatures[index] > 0 ? 2 * Math.sqrt(scales.kineticEnergy / scales.curvatures[index]) : 2 * half,
      last ? last.length / last.points / REFINEMENT[packets.length] : Number.POSITIVE_INFINITY,
    );
    return { start: center - half, length: 2 * half, points: Math.ceil((2 * half) / spacing), mass: masses[index] };
  });
  const span =
    schedule.kind === "dynamics"
      ? Math.min(longestStep({ ...schedule, tracked: [] }), schedule.resolvingStep ?? Number.POSITIVE_INFINITY)
      : schedule.transit / 200;
  const maxStep = previous ? previous.step / 2 : Math.min(span, 2 / (highest - lowest));
  return {
    potential,
    axes,
    packets,
    amplitudes,
    observables: meansOf(problem.asked.observables),
    diagonalEnergy: asksFor(problem.asked.observables, "diagonal-energy") || undefined,
    basis,
    maxStep,
    energyCeiling: highest + 100 * (highest - lowest),
    edgeTolerance,
    maxPoints: Math.floor(maxGridPoints(potential.states) / runsOf(drive)),
    maxWork,
    absorber,
    drive,
  };
}

/**
 * How much finer than its grid a wavefunction is measured, as far as that stays cheap.
 * It is smooth where surfaces cross, but the adiabatic projector is not.
 */
export function oversampling(axes: GridAxis[], states: number, measurements: number): number {
  const cost = gridPoints(axes) * states ** 3 * (measurements + 20);
  return 2 ** Math.max(0, Math.min(6, Math.floor(Math.log2(OVERSAMPLING_BUDGET / cost) / Math.max(1, axes.length))));
}

export function gridPoints(axes: GridAxis[]): number {
  return axes.reduce((product, { points }) => product * points, 1);
}
