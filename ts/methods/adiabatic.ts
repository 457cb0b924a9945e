import { defineMethod } from "./method.js";

export const adiabatic = defineMethod(
  { name: "adiabatic", summary: "Born-Oppenheimer trajectories: each stays on one adiabatic surface", fields: {} },
  () => ({
    kind: "trajectories",
    spec: { name: "adiabatic" },
    draw: { form: "amplitudes", keyed: true },
    adiabaticDraw: { form: "amplitudes", keyed: false },
    extraSeries: () => [],
  }),
);
