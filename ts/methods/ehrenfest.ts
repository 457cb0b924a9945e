import { defineMethod } from "./method.js";

export const ehrenfest = defineMethod(
  { name: "ehrenfest", summary: "Mean-field trajectories: the nuclei feel the average force", fields: {} },
  () => ({
    kind: "trajectories",
    spec: { name: "ehrenfest" },
    draw: { form: "amplitudes", keyed: false },
    amplitudes: "population.adiabatic",
    extraSeries: () => [],
  }),
);
