// What keeps a trajectory method from a problem, from what the method says of itself.
import { quadraticOf } from "../../engine/potential.js";
import { LIMITS } from "../../job/limits.js";
import { ofKind } from "../../problem/observable.js";
import { type Problem, potentialOf } from "../../problem/problem.js";
import { cannotMeasure, cannotStart, type Obstacle } from "../solver.js";
import { clusterObstacle } from "./cluster/obstacle.js";
import type { TrajectoryMethod } from "./method.js";

function methodFault({ system, start, laser, schedule }: Problem, method: TrajectoryMethod): string | undefined {
  if (method.needsDiabaticStates && system.adiabaticOnly)
    return "needs diabatic states, and this model has adiabatic states only";
  if (laser && !method.takesLaser)
    return "takes no laser field: it has no rule for a transition whose energy comes from the field. Use ehrenfest, fssh, pbme, fbts or exact";
  if (system.levelSpacing && start.kind === "product" && method.takesLaser !== true)
    return "takes no quantised mode: it would need the eigenstates of all the levels at every step. Use ehrenfest, pbme, fbts or exact";
  if (laser?.cycle && method.takesLaser === "hopping")
    return "takes no phaseMatching: it keeps the nuclei on one surface, and the coherence that radiates moves on the mean of two. Use ehrenfest, pbme, fbts or exact";
  if (method.restarts && (laser?.cycle || laser?.probe))
    return "draws anew on the way, so its runs cannot be cycled in phase. Use fbts";
  if (method.restarts && schedule.kind === "scattering")
    return "draws anew at set times, and scattering has no set end; use task: dynamics";
  return undefined;
}

function thermalObstacle(problem: Problem): Obstacle | undefined {
  const potential = potentialOf(problem);
  if (potential.kind === "cluster") return { path: ["model"], reason: "thermal sampling cannot keep rigid bonds" };
  if (quadraticOf(potential).length > 0) {
    const reason = `thermal sampling of harmonic modes needs linear couplings, and this model has quadratic terms; write it as a custom model, which may have ${LIMITS.thermalCoordinates} coordinates`;
    return { path: ["model"], reason };
  }
  if (potential.kind === "vibronic" || potential.masses.length <= LIMITS.thermalCoordinates) return undefined;
  return {
    path: ["model", "coordinates"],
    reason: `are more than the limit of ${LIMITS.thermalCoordinates} that can be sampled; write harmonic ones as a bath, or as a vibronic model`,
  };
}

export function trajectoryObstacle(name: string, method: TrajectoryMethod, problem: Problem): Obstacle | undefined {
  const { system, start, observables } = problem;
  if (start.kind === "thermal" && !method.weighted) return cannotStart(name, start.kind);
  const fault = methodFault(problem, method);
  if (fault) return { path: ["method"], reason: `${name} ${fault}` };
  const [spectrum] = ofKind(observables, "spectrum");
  if (spectrum && !(method.weighted || method.meanForce)) {
    const cause = method.windowed
      ? "its windows hold populations only"
      : "it takes the nuclei onto one surface, and a coherence moves on the mean of two";
    const reason = `${name} cannot carry an optical coherence: ${cause}. Use exact, ehrenfest or a mapping method`;
    return { path: spectrum.path, reason };
  }
  const [positional] = ofKind(observables, "density", "trajectory");
  if (positional && method.branches)
    return { path: positional.path, reason: `a trajectory of ${name} has several sets of nuclei, and no one position` };
  const [amplitudes] = ofKind(observables, "amplitudes");
  if (amplitudes && !method.amplitudes) return cannotMeasure(name, amplitudes);
  return (
    (system.cluster && clusterObstacle(name, method, problem)) ??
    method.obstacle?.() ??
    (start.kind === "thermal" ? thermalObstacle(problem) : undefined)
  );
}
