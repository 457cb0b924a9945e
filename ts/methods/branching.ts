import * as z from "zod";
import { JobError } from "../job/errors.js";
import { choice, quantity, wholeNumber } from "../job/fields.js";
import { LIMITS } from "../job/limits.js";
import { ATOMIC_UNIT, atomic, measure } from "../job/units.js";
import { byTrajectories } from "../solvers/trajectories/index.js";
import { defineMethod } from "./method.js";

const RANGE = "must lie between 1e-12 and 0.5";

export const branching = defineMethod(
  {
    name: "branching",
    title: "Branching mean field",
    page: "methods/branching",
    summary: "Mean-field trajectories that branch when the states drift apart (Bai, Xie and Shi 2014)",
    fields: {
      threshold: quantity("length", "positive")
        .default(4)
        .describe(
          "With two states, a branch splits when their mean positions are half of this apart, by Euclidean distance. Among harmonic modes it is a plain number.",
        ),
      weightCutoff: z
        .number()
        .min(1e-12, RANGE)
        .max(0.5, RANGE)
        .default(0.001)
        .describe("Lighter branches are dropped."),
      maxBranches: wholeNumber(1, LIMITS.branches)
        .default(10_000)
        .describe("More in one trajectory end the run with an error, as do branches that would fill 512 MB."),
      equation: choice("equation", ["kapral", "ando"])
        .default("kapral")
        .describe("The form of the Liouville equation: with the forces between adiabatic states, or without."),
    },
  },
  ({ threshold, weightCutoff, maxBranches, equation }, { coordinates }) => {
    if (coordinates.every(({ frequency }) => frequency !== undefined) && measure(threshold).unit !== ATOMIC_UNIT)
      throw new JobError(["method", "threshold"], "a distance among harmonic modes is a plain number, without a unit");
    const masses = coordinates.map(({ mass }) => mass);
    return byTrajectories("branching", () => ({
      spec: { name: "branching", threshold: atomic(threshold), weightCutoff, maxBranches, masses, equation },
      draw: { form: "amplitudes", keyed: false },
      branches: true,
    }));
  },
);
