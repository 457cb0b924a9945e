// What can be measured, in atomic units.
import type { FormulaSpec, OperatorElement } from "../engine/engine.js";
import type { Bins } from "../job/axis.js";
import { JobError, type Path } from "../job/errors.js";
import type { Dimension } from "../job/result.js";

export const MEASURES = ["proton", "distance", "polarization"] as const;
/** A reaction coordinate of a cluster, or the proton's position in PBME's mapping variables. */
export type Measure = (typeof MEASURES)[number] | "mappingProton";

export interface Binning {
  measure: Measure;
  bins: Bins;
  /** Of the field that gives the bins. */
  path: Path;
}

/** The conditions of one rate. */
export interface RatePoint {
  temperature: number;
  gap: number;
}

/** These give series, with a value at each point of the schedule. */
type AlongSchedule =
  /** The populations, coherences and energy, and all that the method adds of its own. With `leftOut`, each has that. */
  | { kind: "electronic"; adiabatic: boolean; leftOut?: boolean }
  /** The series `name`: a formula of the nuclei, times the electronic operator whose own mean is the series `factor`. */
  | { kind: "mean"; name: string; formula: FormulaSpec; factor?: string; dimension?: Dimension }
  /** `energy.diagonal`: the energy of the adiabatic components, each on its own surface. */
  | { kind: "diagonal-energy" }
  /** `correlation.re` and `.im`: the trace of `operator` with what a thermal start has become. */
  | { kind: "correlation"; operator: OperatorElement[] }
  /** `polarization.re` and `.im`, of the laser's phase cycle. */
  | { kind: "polarization" }
  /** `signal`, of the laser's probe. */
  | { kind: "signal" }
  /** `negative.N` and `positive.N`: what leaves on each side in adiabatic state N. */
  | { kind: "channels" }
  /** `rate`, NaN where there is none; its `error`; and `recurs`, 1 where that error is the doubt about where to stop. */
  | { kind: "rate" };

/**
 * `spectrum` has a value for each of the `energies` E: (1/π) Re ∫ Tr[B ρ(t)] exp(iEt − σ²t²/2) dt over the schedule, with
 * the `operator` B and the `broadening` σ. `spectrum.area` is its integral over the `window`. It is asked for alone.
 */
type Spectrum = {
  kind: "spectrum";
  operator: OperatorElement[];
  energies: number[];
  broadening: number;
  window: [number, number];
};

/** These give the table `name`. Their `time` counts from the start. */
type Tabled = { name: string } & (
  | /** `density.diabatic.N` and `density.adiabatic.N`: each bin's probability, times `scale`. */
  { kind: "density"; time: number; coordinate: number; bins: Bins; scale: number }
  /** `fraction.adiabatic.N`: the share of the trajectories whose squared amplitude lies in each bin. */
  | { kind: "amplitudes"; time: number; bins: Bins }
  /** The adiabatic densities and their coherence, with a row of momenta for each position. */
  | { kind: "phase-space"; time: number; positions: number[]; momenta: number[] }
  /** The series and the nuclei of one trajectory. */
  | { kind: "trajectory"; number: number }
  /**
   * Of a cluster, over the outputs from number `firstOutput` on: each cell's probability as `density`, and as `visits`
   * the share of the trajectories' own values in it, without weights. Only the first axis can be the proton's.
   * `density` is left out where the weights cancel, and along `mappingProton`, which is no observable.
   */
  | { kind: "histogram"; axes: Binning[]; firstOutput: number }
  /** That of the last rate, whole and by the frequencies below and above `split`. A chosen `end` is round in `timeUnit`. */
  | { kind: "integrand"; end?: number; timeUnit: number; points: number; split: number }
);

/** `path` is that of the job's field which asks for it. */
export type Observable = { path: Path } & (AlongSchedule | Spectrum | Tabled);

export type Kind = Observable["kind"];
export type Of<K extends Kind> = Extract<Observable, { kind: K }>;

export function ofKind<K extends Kind>(observables: readonly Observable[], ...kinds: K[]): Of<K>[] {
  return observables.filter((observable): observable is Of<K> => kinds.includes(observable.kind as K));
}

export function asksFor(observables: readonly Observable[], kind: Kind): boolean {
  return observables.some((observable) => observable.kind === kind);
}

/** For the mean whose series is `name`. */
export function notFiniteMean(name: string): JobError {
  return new JobError(["observables", name.replace(/^observable\./, "")], "gives infinity or NaN where the nuclei go");
}

/** As the kernels take them. */
export function meansOf(observables: readonly Observable[]): Pick<Of<"mean">, "name" | "formula" | "factor">[] {
  return ofKind(observables, "mean").map(({ name, formula, factor }) => ({ name, formula, factor }));
}
