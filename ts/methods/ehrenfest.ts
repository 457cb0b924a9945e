import { byTrajectories } from "../solvers/trajectories/index.js";
import type { TrajectoryMethod } from "../solvers/trajectories/method.js";
import { compressible, defineMethod } from "./method.js";

const PLAIN: TrajectoryMethod = {
  spec: { name: "ehrenfest" },
  draw: { form: "amplitudes", keyed: false },
  amplitudes: "population.adiabatic",
  takesLaser: true,
  meanForce: true,
};

/** For a start that is no state: the mapping kernel with one vector of unit length, and a weight. */
const WEIGHTED: TrajectoryMethod = {
  spec: { name: "mapping", vectors: 1, offset: 0, jumps: 0 },
  draw: { form: "weighted" },
  weighted: true,
};

export const ehrenfest = defineMethod(
  {
    name: "ehrenfest",
    title: "Ehrenfest mean field",
    page: "methods/ehrenfest",
    summary: "Mean-field trajectories: the nuclei feel the average force",
    fields: {},
  },
  () => compressible(byTrajectories("ehrenfest", ({ start }) => (start.kind === "thermal" ? WEIGHTED : PLAIN))),
);
