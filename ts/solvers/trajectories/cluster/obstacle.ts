import { brief } from "../../../job/errors.js";
import { LIMITS } from "../../../job/limits.js";
import { ANGSTROM } from "../../../models/cluster/force-field.js";
import type { Cluster } from "../../../models/model.js";
import { ofKind } from "../../../problem/observable.js";
import type { Problem } from "../../../problem/problem.js";
import type { Obstacle } from "../../solver.js";
import type { TrajectoryMethod } from "../method.js";
import { LATTICE_SPACING } from "./lattice.js";
import { canRescale } from "./rescaled.js";
import { clusterStartOf, countSteps } from "./stages.js";

export const GROWING_WEIGHTS =
  "its weights grow with each jump, and leave only noise long before the molecules have moved";

export function notOnClusters(name: string, reason: string): Obstacle {
  return {
    path: ["method"],
    reason: `${name} cannot run a cluster: ${reason}. Choose from: adiabatic, ehrenfest, fssh, pbme, fbts, spin-lsc, spin-pldm.`,
  };
}

export function clusterObstacle(name: string, method: TrajectoryMethod, problem: Problem): Obstacle | undefined {
  const { system, observables } = problem;
  const reason = method.branches
    ? "one of its trajectories has several sets of nuclei, and so no one geometry"
    : method.notOnClusters;
  if (reason) return notOnClusters(name, reason);
  const axes = ofKind(observables, "histogram").flatMap((histogram) => histogram.axes);
  const mapped = axes.find(({ measure }) => measure === "mappingProton");
  if (mapped && method.draw.form !== "pbme")
    return { path: mapped.path, reason: `is a function of pbme's mapping variables, which ${name} does not have` };
  const prepared = clusterStartOf(problem, method);
  if (!prepared) return undefined;
  const { evaporationDistance, preparation } = system.cluster as Cluster;
  if (preparation === "rescaled" && !canRescale(method)) {
    return {
      path: ["model", "preparation"],
      reason: `rescaled takes pbme, spin-lsc, ehrenfest, or adiabatic from an adiabatic state; this run of ${name} needs canonical`,
    };
  }
  const least = 1.2 * LATTICE_SPACING;
  if (!prepared.geometry && evaporationDistance < least) {
    return {
      path: ["model", "evaporationDistance"],
      reason: `must be at least ${brief(least / ANGSTROM)} angstrom, or neighbours count as evaporated`,
    };
  }
  if (countSteps(prepared.stages) <= LIMITS.stepsPerTrajectory) return undefined;
  return { path: ["model", "equilibration"], reason: `would take more than ${LIMITS.stepsPerTrajectory} steps` };
}
