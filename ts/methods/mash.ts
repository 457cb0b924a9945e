import { defineMethod } from "./method.js";

export const mash = defineMethod(
  {
    name: "mash",
    summary: "The mapping approach to surface hopping (Mannouch and Richardson 2023; Runeson and Manolopoulos 2023)",
    fields: {},
  },
  () => ({
    kind: "trajectories",
    spec: { name: "mash" },
    draw: { form: "cap" },
    constants: (_, schedule) => [Number(schedule.kind === "scattering")],
    extraSeries: () => ["hops", "frustratedHops"],
  }),
);
