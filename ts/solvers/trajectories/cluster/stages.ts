// The runs that prepare a cluster before time 0.
import type { EnsembleSpec, Schedule } from "../../../engine/engine.js";
import type { ClusterPotential } from "../../../engine/potential.js";
import { atomic } from "../../../job/units.js";
import type { Equilibration, Problem, Times } from "../../../problem/problem.js";
import type { TrajectoryMethod } from "../method.js";

const FEMTOSECOND = atomic("1 fs");
/** Up to this temperature; above it, steps shrink as the molecules' speed grows. */
const STEP = { length: 5 * FEMTOSECOND, temperature: atomic("150 K") };
/** About the time in which a molecule forgets its velocity anyway. */
const LONGEST_RUN = 500 * FEMTOSECOND;
/** Each run takes away about half of the heat that the last one left. */
const FEWEST_RUNS = 20;
/** Short and careful runs that let close contacts of the first geometry open. */
const RELAXATION: Stage = { runs: 10, steps: 20, step: FEMTOSECOND };
/** Martinez 2018, section 5.2.1, which does not say how often the velocities are scaled. */
const RESCALING = { interval: 100 * FEMTOSECOND, free: 7000 * FEMTOSECOND };

/** `runs` runs of `steps` steps. */
export interface Stage {
  runs: number;
  steps: number;
  step: number;
  /** Whether the temperature is left alone. */
  free?: boolean;
}

export interface ClusterStart extends Equilibration {
  stages: Stage[];
  evaporationDistance: number;
  /** With it, this method moves the nuclei, from electrons that are drawn in this basis. */
  rescaled?: Pick<EnsembleSpec, "method" | "basis">;
}

function canonicalStages(duration: number, temperature: number): Stage[] {
  if (duration === 0) return [];
  const runs = Math.max(FEWEST_RUNS, Math.ceil(duration / LONGEST_RUN));
  const steps = Math.ceil((duration / runs / STEP.length) * Math.sqrt(Math.max(1, temperature / STEP.temperature)));
  return [RELAXATION, { runs, steps, step: duration / runs / steps }];
}

/** The first takes no step, and only brings the electrons to the diabatic basis. */
function rescaledStages(duration: number, bound: number): Stage[] {
  const stage = (runs: number, length: number, longest = bound): Stage => {
    const steps = Math.ceil(length / longest);
    return { runs, steps, step: length / steps };
  };
  const runs = Math.ceil(duration / RESCALING.interval);
  const relaxation = stage(RELAXATION.runs, RELAXATION.steps * RELAXATION.step, Math.min(bound, RELAXATION.step));
  return [
    { runs: 1, steps: 0, step: bound, free: true },
    ...(duration > 0 ? [relaxation, stage(runs, duration / runs)] : []),
    { ...stage(1, RESCALING.free), free: true },
  ];
}

export function countSteps(stages: Stage[]): number {
  return stages.reduce((sum, { runs, steps }) => sum + runs * steps, 0);
}

export function scheduleOf({ masses }: ClusterPotential, { step, steps }: Stage): Schedule {
  return { kind: "dynamics", legs: [{ step, steps, repeat: 1, action: "snapshot" }], tracked: [...masses.keys()] };
}

/** Nothing unless the problem has a cluster that equilibrates. */
export function clusterStartOf(
  { system, start, schedule }: Problem,
  method: TrajectoryMethod,
): ClusterStart | undefined {
  if (!system.cluster || start.kind !== "product" || !start.equilibration) return undefined;
  const { potential, preparation, equilibration: duration, evaporationDistance } = system.cluster;
  const held = { ...start.equilibration, evaporationDistance };
  if (preparation === "canonical") return { ...held, stages: canonicalStages(duration, held.temperature) };
  const stages = rescaledStages(duration, (schedule as Times).step ?? FEMTOSECOND);
  return { ...held, potential, stages, rescaled: { method: method.spec, basis: start.basis } };
}
