// What a solver gives back.
import type { Diagnostics, Dimension, Estimate } from "../job/result.js";
import type { Model } from "../models/model.js";
import { type Observable, ofKind } from "./observable.js";

export type SeriesSet = Record<string, Estimate>;

export interface Estimates {
  /** Along the schedule. */
  series: SeriesSet;
  /** By the names of their observables. A cluster's trajectory has its frames as `xyz`. */
  tables?: Record<string, { series: SeriesSet; xyz?: string }>;
  /** Why the histograms, or their densities, are missing. */
  missing?: string;
  /** What the problem left open and the solver chose. */
  chosen?: { step?: number; beads?: number; end?: number };
  diagnostics: Diagnostics;
}

/** Of a weighted method: how many trajectories of unit weight would have the same noise, and the share that was filtered. */
export const WEIGHT_SERIES = ["effectiveSamples", "filtered"];

const DIMENSIONS: ReadonlyMap<string, Dimension> = new Map<string, Dimension>([
  ["energy", ["energy", 1]],
  ["energy.diagonal", ["energy", 1]],
  ["correlation.re", "atomic"],
  ["correlation.im", "atomic"],
  ["polarization.re", "atomic"],
  ["polarization.im", "atomic"],
]);

/** The part of a problem that decides which series it asks for. It is plain data. */
export interface Asked {
  system: Pick<Model, "states" | "adiabaticOnly" | "levelSpacing">;
  observables: Observable[];
}

/** Whether the problem asks for a series that a kernel gives, and whether it has a meaning for the system. */
export function wanted({ system, observables }: Asked): (name: string) => boolean {
  const [electronic] = ofKind(observables, "electronic");
  const means = new Set(ofKind(observables, "mean").map(({ name }) => name));
  const kinds = new Set<string>(observables.map(({ kind }) => kind));
  return (name) => {
    if (means.has(name)) return true;
    // A solver may hold more states than the model reports.
    const [, state] = name.match(/^\w+(?:\.[a-z]+)?\.(\d+)$/) ?? [];
    if (Number(state) >= system.states) return false;
    if (!electronic) {
      if (kinds.has("channels")) return !name.startsWith("inside");
      return kinds.has(name.split(".")[0]) || (kinds.has("correlation") && WEIGHT_SERIES.includes(name));
    }
    if (!electronic.adiabatic && name.startsWith("population.adiabatic.")) return false;
    if (system.adiabaticOnly) return !/^coherence\.|\.diabatic\./.test(name);
    return !(system.levelSpacing && /^coherence\.|\.adiabatic\./.test(name));
  };
}

/** Those of a solver's series that are `wanted`, each with its dimension. */
export function selected(problem: Asked, series: SeriesSet): SeriesSet {
  const isWanted = wanted(problem);
  const means = new Map(ofKind(problem.observables, "mean").map(({ name, dimension }) => [name, dimension]));
  const entries = Object.entries(series).filter(([name]) => isWanted(name));
  return Object.fromEntries(
    entries.map(([name, own]) => [name, { dimension: means.get(name) ?? DIMENSIONS.get(name), ...own }]),
  );
}

/** Numbers without sampling errors, as series. */
export function certain(values: Record<string, ArrayLike<number>>, factor = 1): SeriesSet {
  // Adding zero turns -0, which JSON does not keep, into 0.
  const seriesOf = (own: ArrayLike<number>): Estimate => ({
    mean: Array.from(own, (value) => value * factor + 0),
    stderr: Array.from(own, () => 0),
  });
  return Object.fromEntries(Object.entries(values).map(([name, own]) => [name, seriesOf(own)]));
}

/** The means of independent runs, with their standard errors. One run is taken as certain. */
export function averaged(runs: Record<string, ArrayLike<number>>[], factor = 1): SeriesSet {
  if (runs.length === 1) return certain(runs[0], factor);
  const seriesOf = (name: string): Estimate => {
    const over = (point: number, term: (value: number) => number): number =>
      runs.reduce((sum, run) => sum + term(run[name][point] * factor), 0) / runs.length;
    const mean = Array.from(runs[0][name], (_, point) => over(point, (value) => value));
    const variances = mean.map((centre, point) => over(point, (value) => (value - centre) ** 2));
    return { mean, stderr: variances.map((variance) => Math.sqrt(variance / (runs.length - 1))) };
  };
  return Object.fromEntries(Object.keys(runs[0]).map((name) => [name, seriesOf(name)]));
}

/** From the values at each point, by name, to each name's values. */
export function byName(points: Record<string, number>[]): Record<string, Float64Array> {
  return Object.fromEntries(Object.keys(points[0]).map((name) => [name, Float64Array.from(points, (at) => at[name])]));
}

/** The series of a mixture, from those of each of its states. */
export function weighted(
  parts: Record<string, Float64Array>[],
  mixture: { weight: number }[],
): Record<string, Float64Array> {
  const mix = (name: string, point: number): number =>
    mixture.reduce((sum, { weight }, index) => sum + weight * parts[index][name][point], 0);
  return Object.fromEntries(
    Object.entries(parts[0]).map(([name, values]) => [name, values.map((_, point) => mix(name, point))]),
  );
}
