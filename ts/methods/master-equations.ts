import * as z from "zod";
import type { Theory } from "../engine/master.js";
import { choice } from "../job/fields.js";
import { byMasterEquation } from "../solvers/master/index.js";
import type { Options } from "../solvers/master/request.js";
import { withSpectra } from "../solvers/spectrum.js";
import { defineMethod, type Method } from "./method.js";

const RANGE = "must lie between 1e-8 and 0.1";

const fields = {
  bath: choice("bath", ["modes", "continuum"])
    .default("modes")
    .describe("Whether to take a bath as the modes that trajectories use, or as its spectral density."),
  tolerance: z
    .number()
    .min(1e-8, RANGE)
    .max(0.1, RANGE)
    .default(1e-4)
    .describe(
      "The step is halved until no element changes by more, nor a population by that share of its largest move.",
    ),
};

function inBaths(theory: Theory, options: Options): Method {
  return { ...byMasterEquation(theory, options), takesContinuum: () => options.bath === "continuum" };
}

export const redfield = defineMethod(
  {
    name: "redfield",
    title: "Redfield theory",
    page: "methods/master-equations",
    summary: "The master equation for weak baths: time-convolutionless and non-secular (Redfield 1957)",
    fields,
  },
  (options) => withSpectra(inBaths("redfield", options)),
);

export const forster = defineMethod(
  {
    name: "forster",
    title: "Förster theory",
    page: "methods/master-equations",
    summary: "The master equation for weak electronic coupling: golden-rule rates between states (Förster 1948)",
    fields,
  },
  (options) => inBaths("forster", options),
);
