import type { BoltzmannKernel, BoltzmannSpec } from "./boltzmann.js";
import type { EnsembleSpec, Leg, Schedule } from "./generated/ensemble.js";
import type { MethodSpec } from "./generated/methods.js";
import type { HierarchyKernel, HierarchySpec } from "./hierarchy.js";
import type { MasterKernel, MasterSpec } from "./master.js";
import type { MpsKernel, MpsSpec } from "./mps.js";
import type { NumberBasisKernel, NumberBasisSpec } from "./number-basis.js";
import type { PacketsKernel, PacketsSpec } from "./packets.js";
import type { PotentialSpec } from "./potential.js";
import type { PhaseIntegral, PhaseSpec } from "./rates.js";
import type { StationaryKernel, StationarySpec } from "./stationary.js";
import type { WavepacketKernel, WavepacketSpec } from "./wavepacket.js";

export type EngineName = "wasm" | "ts";

export type { EnsembleSpec, Leg, OperatorElement, Schedule } from "./generated/ensemble.js";
export { HEALTH } from "./generated/ensemble-constants.js";
export type { MethodSpec } from "./generated/methods.js";
export type { FormulaSpec, ObservableSpec } from "./generated/tape.js";

export type BranchingSpec = Extract<MethodSpec, { name: "branching" }>;
export type FsshSpec = Extract<MethodSpec, { name: "fssh" }>;
export type MappingSpec = Extract<MethodSpec, { name: "mapping" }>;
export type TbshSpec = Extract<MethodSpec, { name: "tbsh" }>;
export type VirtualWavepacketSpec = Extract<MethodSpec, { name: "virtual-wavepacket" }>;
export type DynamicsSchedule = Extract<Schedule, { kind: "dynamics" }>;
export type ScatteringSchedule = Extract<Schedule, { kind: "scattering" }>;

export function countStops({ legs }: { legs: Leg[] }, action: Leg["action"]): number {
  return legs.reduce((sum, leg) => sum + (leg.action === action ? leg.repeat : 0), 0);
}

export function longestStep(schedule: Schedule): number {
  if (schedule.kind === "scattering") return schedule.step;
  const probe = schedule.drive?.probe;
  return schedule.legs.reduce((most, { step }) => Math.max(most, step), probe ? probe.window / probe.steps : 0);
}

/** Row `r` of trajectory `t` is `values[r * stride + t]`. */
export interface Records {
  values: Float64Array;
  stride: number;
}

/** For each row of some records: its mean, its sum of squared deviations, and in those of `HEALTH` its largest value. */
export interface RowStatistics {
  mean: Float64Array;
  scatter: Float64Array;
  worst: Float64Array;
  /** If asked for: row by row, the sum over each scramble. */
  sums?: Float64Array;
}

export interface TrajectoryKernel {
  /** The names of the rows of one output. The records hold the outputs, then the snapshots, then `HEALTH`. */
  readonly series: string[];
  /** The names of the rows of one snapshot: `series`, then `position.C` and `momentum.C` of each tracked coordinate. */
  readonly snapshot: string[];
  /**
   * Runs samples that stand end to end. Each holds the positions, the momenta, and what the method takes
   * (`ts/solvers/trajectories/sampling/electrons.ts`). The records last until the engine is next used.
   */
  propagate(samples: Float64Array): Records;
  /**
   * A short cut that some kernels have. It runs the samples without keeping records, and gives the statistics of these
   * and the `before` samples of the calls just before. They last as long as records do. Given the `scramble` of the
   * first of all these, a multiple of 8, it also sums over each scramble.
   */
  tally?(samples: Float64Array, before: number, scramble?: number): RowStatistics;
  free(): void;
}

/** Ascending eigenvalues, and the unit eigenvector of each as a row of `vectors`. */
export interface Eigen {
  values: Float64Array;
  vectors: Float64Array;
}

/** All the numerical work. Where the potential is not finite, the kernels throw a `PotentialFault`. */
export interface Engine {
  trajectories(spec: EnsembleSpec): TrajectoryKernel;
  boltzmann(spec: BoltzmannSpec): BoltzmannKernel;
  stationary(spec: StationarySpec): StationaryKernel;
  wavepacket(spec: WavepacketSpec): WavepacketKernel;
  /** Goes on from `saved`, if that is given. Nothing if the start passes the limits. */
  numberBasis(spec: NumberBasisSpec, saved?: Float64Array): NumberBasisKernel | undefined;
  hierarchy(spec: HierarchySpec): HierarchyKernel;
  master(spec: MasterSpec): MasterKernel;
  /** Goes on from `saved`, if that is given. */
  mps(spec: MpsSpec, saved?: Float32Array): MpsKernel;
  packets(spec: PacketsSpec): PacketsKernel;
  /** For each position along one coordinate: the diabatic matrix, then the derivative of its state-dependent part. */
  scan(potential: PotentialSpec, geometry: number[], coordinate: number, positions: number[]): Float64Array;
  symmetricEigen(matrix: Float64Array, size: number): Eigen;
  phaseIntegrals(spec: PhaseSpec): PhaseIntegral[];
}
