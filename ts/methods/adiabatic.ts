import { byTrajectories } from "../solvers/trajectories/index.js";
import { defineMethod } from "./method.js";

export const adiabatic = defineMethod(
  {
    name: "adiabatic",
    title: "Born-Oppenheimer trajectories",
    page: "methods/adiabatic",
    summary: "Born-Oppenheimer trajectories: each stays on one adiabatic surface",
    fields: {},
  },
  () => ({
    ...byTrajectories("adiabatic", ({ start }) => {
      // Unless the start is one surface, each trajectory draws its own.
      const keyed = !(start.kind === "product" && start.basis === "adiabatic" && start.state !== undefined);
      return { spec: { name: "adiabatic", keyed }, draw: { form: "amplitudes", keyed } };
    }),
    basis: "adiabatic",
    compressible: true,
  }),
);
