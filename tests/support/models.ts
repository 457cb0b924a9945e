// Models made to be hard on a method, or to have a closed form.
import { customModel, matrix, range } from "./physics.js";

/** Symmetric and without pattern, so that no symmetry of a model can hide a wrong index. */
const irregular = (i, j, salt) => Math.sin(1 + salt + 2.3 * (i + j) + 1.7 * i * j * (salt + 1));

/** Close-lying states that three modes mix strongly: hops are frequent, and many are frustrated. */
export function tangledVibronic(states) {
  return {
    name: "vibronic",
    hamiltonian: matrix(states, (i, j) => (i === j ? 0.4 * i : 0.15 * irregular(i, j, 0))),
    modes: [0.5, 0.8, 1.3].map((frequency, mode) => ({
      frequency,
      coupling: matrix(states, (i, j) => (i === j ? 0.4 : 0.1) * irregular(i, j, mode + 1)),
    })),
  };
}

/** Crossings along a free `x`, mixed by a bound and lighter `y`. */
export function tangledFormulas(states) {
  const diagonal = (i) => `${0.012 * irregular(i, i, 0)} * tanh(x - ${0.3 * i}) + ${0.003 * i} + 0.01 * y^2`;
  const coupling = (i, j) => `${0.004 * irregular(i, j, 1)} * (1 + y) * exp(-x^2 / 2)`;
  const entry = (i, j) => (i === j ? diagonal(i) : coupling(Math.min(i, j), Math.max(i, j)));
  return customModel(matrix(states, entry), { x: 2000, y: 300 });
}

/**
 * Each mode couples through sigma_x alone, so state 0 is an equal superposition of two displaced oscillators.
 * Its population is (1 + cos(2 splitting t) D(t)) / 2, where D is their dephasing function.
 */
export function dephasingModel(splitting, modes) {
  const sigmaX = (value) => matrix(2, (i, j) => (i === j ? 0 : value));
  return {
    name: "vibronic",
    hamiltonian: sigmaX(splitting),
    modes: modes.map(({ frequency, strength }) => ({ frequency, coupling: sigmaX(strength) })),
  };
}

/** Two states with the given energies, whose eigenvectors have turned by half of `angle`. All three are formulas. */
export function turningModel(lower, upper, angle, masses) {
  const [mean, half] = [`((${upper}) + (${lower})) / 2`, `((${upper}) - (${lower})) / 2`];
  const coupling = `${half} * sin(${angle})`;
  const diagonal = (sign) => `${mean} ${sign} ${half} * cos(${angle})`;
  return customModel(
    matrix(2, (i, j) => (i === j ? diagonal("-+"[i]) : coupling)),
    masses,
  );
}

/** `tangledFormulas` along `x` alone, as a table with uneven knots and flat ends. */
export function tangledTable(states) {
  const positions = range(61).map((k) => 3 * Math.sinh((k - 30) / 18));
  const entry = (i, j, x) =>
    i === j
      ? 0.012 * irregular(i, i, 0) * Math.tanh(x - 0.3 * i) + 0.003 * i
      : 0.004 * irregular(i, j, 1) * Math.exp(-(x ** 2) / 2);
  const potential = matrix(states, (i, j) => positions.map((x) => entry(Math.min(i, j), Math.max(i, j), x)));
  return { name: "tabulated", mass: 2000, positions, potential };
}
