// Integrates one launch's fluxes over the energy, on closer and closer nodes until two sets agree.
import type { Engine } from "../../engine/engine.js";
import type { StationaryKernel } from "../../engine/stationary.js";
import type { GridAxis } from "../../engine/wavepacket.js";
import { JobError } from "../../job/errors.js";
import type { Operation, Report } from "../../workers/operation.js";
import { maxGridPoints } from "../grid/grid.js";
import { type Launch, nodesOf, type Survey, withKernel } from "./nodes.js";
import { Quadrature, type Range } from "./quadrature.js";

export type Surveyed = Launch & Survey;

export interface StationarySolution {
  /** Each adiabatic state on the negative side, then on the positive side. */
  channels: number[];
  errorEstimate: number;
  axis: GridAxis;
}

const MAX_LEVELS = 9;
/** Work is nodes times energies times (states³ + 4). These are a few minutes for each of the first two levels, and seconds. */
const MAX_WORK = 1e11;
const MAX_FURTHER_WORK = 5e9;
const MAX_ENERGIES = 50_000;
/** For resonances that may not be there, since a bound state leaves the same lack. */
const SEARCH_ENERGIES = 3000;
export const USUAL_ENERGIES = 150;
const PANELS_IN_WINDOW = 4;
/** The most that a wave may advance between nodes, in radians. */
const LARGEST_PHASE = 2.5;

export function workPerEnergy(points: number, states: number): number {
  return points * (states ** 3 + 4);
}

/** Whether a usual run on these nodes stays within the limits. */
export function isAffordable(launch: Launch, intervals: number, work = MAX_WORK): boolean {
  const [{ points }, { states }] = [nodesOf(launch, intervals).axis, launch.potential];
  return points <= maxGridPoints(states) && USUAL_ENERGIES * workPerEnergy(points, states) <= work;
}

/** From the lowest threshold up to `highest`, divided at every threshold and finely within the windows. */
function rangesOf({ windows, lowest }: Survey, thresholds: number[], highest: number): Range[] {
  const top = Math.max(...windows.map(([, high]) => high));
  const cuts: number[] = [];
  const cut = (energy: number, apart: number): void => {
    if (cuts.every((other) => Math.abs(other - energy) > apart)) cuts.push(energy);
  };
  for (const energy of thresholds) cut(energy, 1e-13 * Math.max(top - lowest, Math.abs(energy)));
  const singular = new Set(cuts);
  for (const [low, high] of windows.toSorted((a, b) => a[1] - a[0] - (b[1] - b[0]))) {
    const width = (high - low) / PANELS_IN_WINDOW;
    for (let panel = 0; panel <= PANELS_IN_WINDOW; panel++) cut(low + panel * width, width / 3);
  }
  for (let above = 2 * (top - lowest); lowest + above < highest; above *= 4) cut(lowest + above, 0);
  const first = Math.min(...thresholds);
  const ends = [...cuts.filter((energy) => energy >= first && energy < highest).sort((a, b) => a - b), highest];
  return ends.slice(1).map((to, at) => ({ from: ends[at], to, singular: singular.has(ends[at]) || singular.has(to) }));
}

function missing(channels: number[]): number {
  return channels.reduce((rest, value) => rest - value, 1);
}

function integrate(kernel: StationaryKernel, launch: Surveyed, intervals: number, work: number, report: Report) {
  const { potential, mass, boundary, tolerance, windows, lowest } = launch;
  const [{ axis, boundaries }, { states }] = [nodesOf(launch, intervals), potential];
  const energies = kernel.energies();
  const thresholds = [...boundaries, 0, axis.points - 1].flatMap((node) => [
    ...energies.subarray(node * states, (node + 1) * states),
  ]);
  const floor = energies.reduce((least, energy) => Math.min(least, energy), lowest);
  const ranges = rangesOf(launch, thresholds, floor + ((LARGEST_PHASE * intervals) / (2 * boundary)) ** 2 / (2 * mass));
  const inWindow = ({ from, to }: Range): boolean => windows.some(([low, high]) => from < high && to > low);
  const quadrature: Quadrature = new Quadrature((own) => {
    report(quadrature.energies / (quadrature.energies + USUAL_ENERGIES / 2));
    return kernel.densities(own);
  }, 2 * states);
  const mostEnergies = Math.min(MAX_ENERGIES, work / workPerEnergy(axis.points, states));
  for (const range of ranges.filter(inWindow)) quadrature.add(range);
  quadrature.refine(tolerance / 10, mostEnergies);
  // The channels must sum to 1 less what is bound. What they lack may lie in the packet's tails, or in a narrow resonance.
  const isShort = (): boolean => missing(quadrature.integrals()) > tolerance / 20;
  if (isShort()) for (const range of ranges.filter((own) => !inWindow(own))) quadrature.add(range);
  const mostInSearch = Math.min(mostEnergies, quadrature.energies + SEARCH_ENERGIES);
  for (let target = tolerance / 10; target > 1e-10 && isShort(); target /= 100) quadrature.refine(target, mostInSearch);
  quadrature.refine(tolerance / 10, mostEnergies);
  return { channels: quadrature.integrals(), error: quadrature.error(), axis };
}

/** The finest level reached. Its `errorEstimate` is above the tolerance if the limits came first. */
function refine(engine: Engine, launch: Surveyed, report: Report): StationarySolution {
  let last: StationarySolution | undefined;
  for (let level = 0, done = 0, lastChange = 0; level < MAX_LEVELS; level++) {
    const [intervals, work] = [launch.intervals * 2 ** level, level < 2 ? MAX_WORK : MAX_FURTHER_WORK];
    if (last && (last.errorEstimate <= launch.tolerance || !isAffordable(launch, intervals, work))) break;
    // Most launches end with the second level, which costs twice the first.
    const share = (1 - done) * (last ? 0.8 : 0.3);
    const { channels, error, axis } = withKernel(engine, launch, intervals, (kernel) =>
      integrate(kernel, launch, intervals, work, (fraction) => report(done + share * fraction)),
    );
    if (!channels.every(Number.isFinite))
      throw new JobError(["model"], "exact found no finite solution; the potential's values are too far apart");
    const change = Math.max(...channels.map((value, at) => Math.abs(value - (last?.channels[at] ?? Infinity))));
    // Smooth curves converge to fourth order, but a jump only to second, and so unevenly that one change can be too small.
    const errorEstimate = Math.max(change, lastChange / 4) + error;
    lastChange = last ? change : 0;
    last = { channels, errorEstimate, axis };
    done += share;
  }
  // Closer nodes would not mend a sum above 1, which comes of waves that are turned back at the boundary.
  const { channels, errorEstimate, axis } = last as StationarySolution;
  return { channels, errorEstimate: Math.max(errorEstimate, -missing(channels)), axis };
}

export const solveStationary: Operation<Surveyed, StationarySolution> = {
  name: "stationary",
  reportsOften: true,
  run: (launch, { engine }, report) => refine(engine, launch, report),
};
