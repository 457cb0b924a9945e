import type { MethodSpec } from "../../engine/engine.js";
import type { PotentialSpec } from "../../engine/potential.js";
import type { PhaseSpace, Times } from "../../problem/problem.js";
import type { Obstacle } from "../solver.js";
import type { ElectronicDraw } from "./sampling/electrons.js";

/** How a method that averages over trajectories treats one problem. */
export interface TrajectoryMethod {
  spec: MethodSpec;
  draw: ElectronicDraw;
  /** Numbers that end each sample: the ensembles of a scan share `spec`, but can differ in these. */
  constants?(nuclei: PhaseSpace): number[];
  /** Whether trajectories carry weights, so that they can start from any matrix. It records `SQUARED_WEIGHT`. */
  weighted?: boolean;
  /** Without weights: whether the nuclei of a coherence feel the mean force of its two states, as a spectrum needs. */
  meanForce?: boolean;
  /** Whether its populations are windows, 0 or 1, whose means must be divided by that of their sum. */
  windowed?: boolean;
  /** The share of the chosen step that it takes, where its error is too rare for a few test trajectories to show. */
  stepShare?: number;
  /** The times before `end` at which it draws anew. */
  restarts?(times: Times): number[];
  /** Whether a trajectory has several sets of nuclei at once, so that no one position belongs to it. */
  branches?: boolean;
  /** Whether the kernel can drive it with a laser: on the mean field, or else by hops between dressed states. */
  takesLaser?: boolean | "hopping";
  /** Why it cannot run a cluster. */
  notOnClusters?: string;
  /** Whether its answer depends on which diabatic basis the model has. */
  needsDiabaticStates?: boolean;
  /** The series that hold each trajectory's squared adiabatic amplitudes, if it has such. */
  amplitudes?: string;
  /** How its nuclei can run away on a potential that is bounded below. */
  runaway?: string;
  /** Any that the fields above do not tell. */
  obstacle?(): Obstacle | undefined;
  /** For a potential that it treats badly, or for the mean norm error of the worst ensemble. */
  warnings?(run: { potential: PotentialSpec; normError: number }): string[];
}
