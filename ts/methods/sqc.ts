import type { Problem } from "../problem/problem.js";
import type { Obstacle } from "../solvers/solver.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import { mappingTraits } from "./mapping.js";
import { compressible, defineMethod } from "./method.js";

function windowObstacle({ system, start }: Problem): Obstacle | undefined {
  if (system.levelSpacing) {
    const reason =
      "sqc takes no quantised mode: over so many levels hardly a trajectory stays in a window. Use spin-lsc";
    return { path: ["method"], reason };
  }
  if (start.kind !== "product" || start.state !== undefined) return undefined;
  return {
    path: ["initial", "amplitudes"],
    reason: "sqc starts in the window of one state, and a superposition has none. Give initial.state, or use spin-lsc",
  };
}

export const sqc = defineMethod(
  {
    name: "sqc",
    title: "Symmetrical quasi-classical windows",
    page: "methods/sqc",
    summary: "Symmetrical quasi-classical trajectories in triangle windows (Cotton and Miller 2019)",
    fields: {},
  },
  () =>
    compressible(
      byTrajectories("sqc", (problem) => ({
        spec: { name: "sqc" },
        draw: { form: "triangle" },
        windowed: true,
        takesLaser: true,
        runaway: mappingTraits.runaway,
        notOnClusters: "the averages over geometries do not take its windows",
        obstacle: () => windowObstacle(problem),
      })),
    ),
);
