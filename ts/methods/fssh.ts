import { choice } from "../job/fields.js";
import { defineMethod } from "./method.js";
import { perState } from "./series.js";

export const fssh = defineMethod(
  {
    name: "fssh",
    summary: "Fewest-switches surface hopping (Tully 1990)",
    fields: {
      frustrated: choice("treatment", ["keep", "reverse"])
        .default("keep")
        .describe("What a hop without the energy does to the momentum along the coupling."),
    },
  },
  ({ frustrated }) => ({
    kind: "trajectories",
    spec: { name: "fssh", frustrated },
    stochastic: true,
    extraSeries: (states) => perState("amplitude.adiabatic", states),
  }),
);
