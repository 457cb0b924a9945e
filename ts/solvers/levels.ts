// A classical inner mode as its quantum levels, for the exact solvers that take those.
import type { Model } from "../models/model.js";
import { amplitudesOf, levelsOf } from "../problem/electronic-state.js";
import { ofKind } from "../problem/observable.js";
import type { Problem } from "../problem/problem.js";
import type { Solver } from "./solver.js";

/**
 * The problem with a classical inner mode replaced by its levels, where the start is thermal in them and nothing looks
 * at the mode. Any other start of the mode is a wavepacket, and stays a coordinate.
 */
function inLevels(problem: Problem): Problem | undefined {
  const { system, start, observables } = problem;
  if (system.levelSpacing) return problem;
  if (
    !system.quantized ||
    start.kind !== "product" ||
    ofKind(observables, "density", "mean", "diagonal-energy").length > 0
  )
    return undefined;
  const { basis, state, nuclei, beta } = start;
  if (basis !== "diabatic" || nuclei.kind !== "wigner" || (nuclei.center ?? 0) !== state) return undefined;
  const quantized: Model = system.quantized();
  // The inner mode is the first coordinate.
  const others = (values: number[]): number[] => values.filter((_, at) => at % system.coordinates.length > 0);
  const phaseSpace = {
    ...start.phaseSpace,
    mean: others(start.phaseSpace.mean),
    spread: others(start.phaseSpace.spread),
  };
  const [{ amplitudes }, levels] = [amplitudesOf({ state }, quantized), levelsOf(quantized, state, beta)];
  return { ...problem, system: quantized, start: { ...start, phaseSpace, amplitudes, levels } };
}

/** The solvers at work on the problem's levels, or none where it has none. */
export function onLevels(solvers: Solver[], problem: Problem): Solver[] {
  const levels = inLevels(problem);
  if (!levels) return [];
  return solvers.map((solver) => ({
    operation: solver.operation,
    obstacle: () => solver.obstacle(levels),
    solve: (_, context) => solver.solve(levels, context),
    forecast: (_, means) => solver.forecast(levels, means),
  }));
}
