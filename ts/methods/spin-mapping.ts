// Spin mapping (Runeson and Richardson 2020), and its partially linearized form (Mannouch and Richardson 2020).
import { choice } from "../job/fields.js";
import type { Problem } from "../problem/problem.js";
import type { Obstacle } from "../solvers/solver.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import { spinZeroPoint } from "../solvers/trajectories/sampling/spin.js";
import { mappingTraits } from "./mapping.js";
import { compressible, defineMethod } from "./method.js";

const fields = {
  start: choice("start", ["focused", "full"])
    .default("focused")
    .describe("Vectors with the initial state's populations, or from the whole sphere, which is noisier."),
};

function focusObstacle({ start }: Problem, focused: boolean): Obstacle | undefined {
  if (!focused || start.kind !== "thermal") return undefined;
  return { path: ["method", "start"], reason: "a correlation function has no one state to focus on; use start: full" };
}

export const spinLsc = defineMethod(
  {
    name: "spin-lsc",
    title: "Linearized spin mapping",
    page: "methods/spin-mapping",
    summary: "Linearized spin mapping (Runeson and Richardson 2020)",
    fields,
  },
  ({ start }) =>
    compressible(
      byTrajectories("spin-lsc", (problem) => ({
        ...mappingTraits,
        spec: { name: "mapping", vectors: 1, offset: spinZeroPoint(problem.system.states), jumps: 0 },
        draw: { form: "spin-lsc", focused: start === "focused" },
        obstacle: () => focusObstacle(problem, start === "focused"),
      })),
    ),
);

export const spinPldm = defineMethod(
  {
    name: "spin-pldm",
    title: "Partially linearized spin mapping",
    page: "methods/spin-mapping",
    summary: "Partially linearized spin mapping (Mannouch and Richardson 2020)",
    fields,
  },
  ({ start }) =>
    compressible(
      byTrajectories("spin-pldm", (problem) => ({
        ...mappingTraits,
        takesLaser: false,
        spec: { name: "mapping", vectors: 4, offset: 0, jumps: 0 },
        draw: { form: "spin-pldm", focused: start === "focused" },
        obstacle: () => focusObstacle(problem, start === "focused"),
      })),
    ),
);
