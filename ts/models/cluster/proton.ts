// The proton's states in the bare complex (Martinez 2018, Eqs. 5.5-5.7).
import { Matrix } from "ml-matrix";
import type { Engine } from "../../engine/engine.js";
import { pairs } from "../../engine/potential.js";
import { lowestVectors, project } from "../protons/basis.js";
import { ANGSTROM, hydrogenBond, WELLS } from "./force-field.js";

const QUANTA = 6;
export const BASIS_SIZE = QUANTA * WELLS.length;
const INVERSE_WIDTH = 7.732 / ANGSTROM;
/** The hydrogen bond's formula is singular on A and on B, so integrals stop this far short of them. */
const MARGIN = 0.2 * ANGSTROM;
const SPACING = 0.005 * ANGSTROM;
/** Every state is positive here. */
const SIGN_POINT = 0.85 * ANGSTROM;

export interface ProtonStates {
  mass: number;
  energies: number[];
  /** Each state's wave function at a distance from A. */
  amplitudesAt(distance: number): number[];
  /** `<i|f|j>` for each pair `i <= j`, where `f` is a function of the distance from A that is zero outside the limits. */
  matrix(f: (distance: number) => number, from?: number, to?: number): number[];
}

interface Basis {
  values: Float64Array;
  slopes: Float64Array;
}

/** The lowest oscillator functions about each well. */
function basisAt(distance: number): Basis {
  const basis = { values: new Float64Array(BASIS_SIZE), slopes: new Float64Array(BASIS_SIZE) };
  for (const [well, centre] of WELLS.entries()) {
    const x = INVERSE_WIDTH * (distance - centre);
    let [below, value] = [0, Math.sqrt(INVERSE_WIDTH / Math.sqrt(Math.PI)) * Math.exp((-x * x) / 2)];
    for (let k = 0; k < QUANTA; k++) {
      basis.values[well * QUANTA + k] = value;
      basis.slopes[well * QUANTA + k] = INVERSE_WIDTH * (Math.sqrt(2 * k) * below - x * value);
      [below, value] = [value, (Math.SQRT2 * x * value - Math.sqrt(k) * below) / Math.sqrt(k + 1)];
    }
  }
  return basis;
}

/** The midpoint rule, for `size` functions at once. */
function integrate(
  from: number,
  to: number,
  size: number,
  integrand: (distance: number) => Float64Array,
): Float64Array {
  const [sum, cells] = [new Float64Array(size), Math.ceil((to - from) / SPACING)];
  for (let cell = 0; cell < cells; cell++) {
    const values = integrand(from + ((cell + 0.5) * (to - from)) / cells);
    for (let index = 0; index < size; index++) sum[index] += (values[index] * (to - from)) / cells;
  }
  return sum;
}

export function protonStates(count: number, bondLength: number, mass: number, engine: Engine): ProtonStates {
  const [start, end] = [MARGIN, bondLength - MARGIN];
  const square = new Float64Array(BASIS_SIZE ** 2);
  const inBasis = (kinetic: number, potential: (distance: number) => number): Float64Array =>
    integrate(start, end, square.length, (distance) => {
      const [{ values, slopes }, height] = [basisAt(distance), potential(distance)];
      return square.map((_, index) => {
        const [i, j] = [Math.floor(index / BASIS_SIZE), index % BASIS_SIZE];
        return kinetic * slopes[i] * slopes[j] + height * values[i] * values[j];
      });
    });
  // The two wells' functions overlap, so H c = E S c is solved among orthonormal combinations of them.
  const overlap = engine.symmetricEigen(
    inBasis(0, () => 1),
    BASIS_SIZE,
  );
  const orthonormal = lowestVectors(overlap).divColumnVector([...overlap.values].map(Math.sqrt));
  const hamiltonian = inBasis(1 / (2 * mass), (distance) => hydrogenBond(distance, bondLength));
  const levels = engine.symmetricEigen(project(hamiltonian, orthonormal), BASIS_SIZE);
  const states = lowestVectors(levels, count).mmul(orthonormal);
  const amplitudesAt = (distance: number): number[] =>
    states.mmul(Matrix.columnVector(basisAt(distance).values)).getColumn(0);
  states.mulColumnVector(amplitudesAt(SIGN_POINT).map((amplitude) => (amplitude < 0 ? -1 : 1)));
  const elements = pairs(count, 0);
  return {
    mass,
    energies: [...levels.values.subarray(0, count)],
    amplitudesAt,
    matrix: (f, from = start, to = end) => [
      ...integrate(Math.max(from, start), Math.min(to, end), elements.length, (distance) => {
        const [amplitudes, factor] = [amplitudesAt(distance), f(distance)];
        return Float64Array.from(elements, ([i, j]) => factor * amplitudes[i] * amplitudes[j]);
      }),
    ],
  };
}
