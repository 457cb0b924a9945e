import * as z from "zod";
import { choice } from "../job/fields.js";
import { ofKind } from "../problem/observable.js";
import type { Problem } from "../problem/problem.js";
import { byEigenstates } from "../solvers/eigenstates/index.js";
import { onGrid } from "../solvers/grid/index.js";
import { byHierarchy, takesContinuum } from "../solvers/hierarchy/index.js";
import { onLevels } from "../solvers/levels.js";
import { asMps, suitsMps } from "../solvers/mps/index.js";
import { inNumberBasis, suitsNumberBasis } from "../solvers/number-basis/index.js";
import { firstCapable, type Solver, withFallback } from "../solvers/solver.js";
import { withSpectra } from "../solvers/spectrum.js";
import { atFixedEnergies } from "../solvers/stationary/index.js";
import { defineMethod } from "./method.js";

const RANGE = "must lie between 1e-6 and 0.1";

interface Options {
  tolerance?: number;
  bath?: "modes" | "continuum";
}

/** The hierarchy suits a few baths of many modes, and a matrix product state modes that each have their own matrix. */
function forManyModes(problem: Problem, hierarchy: Solver, mps: Solver): Solver[] {
  if (suitsMps(problem)) return [mps, hierarchy];
  return [problem.system.continuum ? hierarchy : withFallback(hierarchy, mps), mps];
}

/** Cheapest first. */
function solversFor(problem: Problem, { tolerance: given, bath }: Options): Solver[] {
  const tolerance = given ?? (problem.system.coordinates.length > 1 ? 1e-3 : 1e-4);
  const [grid, hierarchy] = [onGrid(tolerance), byHierarchy(tolerance, bath)];
  const hasManyModes = bath || (problem.system.quantized && !suitsNumberBasis(problem, tolerance));
  const special = [
    ...(problem.schedule.kind === "scattering" ? [atFixedEnergies(given ?? 1e-4, grid)] : []),
    // In the hierarchy an undamped mode costs far more than its levels do.
    ...onLevels([onGrid(given ?? 1e-4, "levels"), ...(hasManyModes ? [hierarchy] : [])], problem),
  ];
  if (bath) {
    // `bath` asks for the hierarchy, wherever that could give what is wanted.
    const isInBath = ofKind(problem.observables, "electronic", "signal", "correlation").length > 0;
    return [...special, ...(isInBath ? [] : [grid]), hierarchy];
  }
  const general = [grid, ...forManyModes(problem, hierarchy, asMps(tolerance, given !== undefined))];
  if (problem.start.kind === "thermal")
    return [...special, withFallback(byEigenstates(tolerance), hierarchy), hierarchy, ...general];
  const basis = inNumberBasis(tolerance);
  if (!suitsNumberBasis(problem, tolerance)) return [...special, ...general, basis];
  return [
    ...special,
    withFallback(
      basis,
      firstCapable(() => general),
    ),
    ...general,
  ];
}

export const exact = defineMethod(
  {
    name: "exact",
    title: "Exact quantum dynamics",
    page: "methods/exact",
    summary: "Quantum dynamics by the cheapest solver that reaches the model; converged by itself",
    fields: {
      tolerance: z
        .number()
        .min(1e-6, RANGE)
        .max(0.1, RANGE)
        .optional()
        .describe(
          "The error to reach in every population, coherence or channel, from 1e-6 to 0.1. By default 1e-4 for one coordinate, 1e-3 for more.",
        ),
      bath: choice("bath", ["modes", "continuum"])
        .optional()
        .describe("Asks for the hierarchy (HEOM), and takes a harmonic bath in this way. By default chosen."),
    },
  },
  (options) => ({
    ...withSpectra(firstCapable((problem) => solversFor(problem, options))),
    takesContinuum: (problem) => takesContinuum(options.bath, problem),
  }),
);
