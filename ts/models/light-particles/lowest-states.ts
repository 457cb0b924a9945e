// The lowest adiabatic states along R as a small diabatic matrix, with their energies and couplings and no others.
import type { Engine } from "../../engine/engine.js";
import { pairs } from "../../engine/potential.js";
import type { Curve } from "../spline.js";
import { type LinearHamiltonian, matrixAt } from "./contraction.js";
import { combine, lowestVectors, overlaps, project, rows, type Vector } from "./linear-algebra.js";

/** The frame within the span of `states` that is nearest to `previous` (Loewdin's symmetric orthogonalisation). */
function transport(previous: Vector[], states: Vector[], engine: Engine): Vector[] {
  const n = states.length;
  const shadows = rows(overlaps(previous, states), n).map((coefficients) => combine(states, coefficients));
  const metric = engine.symmetricEigen(overlaps(shadows, shadows), n);
  // The highest state has passed a higher one too quickly to follow; the states themselves then serve as the frame.
  if (metric.values[0] < 1e-12) return states;
  const axes = lowestVectors(metric, n);
  return shadows.map((_, a) =>
    combine(
      shadows,
      combine(
        axes,
        axes.map((axis, k) => axis[a] / Math.sqrt(metric.values[k])),
      ),
    ),
  );
}

/**
 * A frame that turns no more than it must has no derivative coupling within itself. So its matrix gives the same
 * dynamics as the lowest `count` adiabatic states, and stays smooth where they avoid each other.
 */
export function lowestStateCurves(
  hamiltonian: LinearHamiltonian,
  count: number,
  knots: number[],
  shared: (position: number) => number,
  engine: Engine,
): Curve[] {
  const curves = pairs(count, 0).map(([row, column]): Curve => ({ row, column, values: [] }));
  let frame: Vector[] | undefined;
  for (const position of knots) {
    const matrix = matrixAt(hamiltonian, position);
    const states = lowestVectors(engine.symmetricEigen(matrix, hamiltonian.size), count);
    frame = frame ? transport(frame, states, engine) : states;
    const small = project(matrix, frame);
    for (const { row, column, values } of curves)
      values.push(small[row * count + column] + (row === column ? shared(position) : 0));
  }
  return curves;
}
