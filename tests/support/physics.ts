import { expect } from "vitest";

const SIGMAS = 4;

/**
 * Holds a result against reference values, of which `null` is skipped.
 * `maxStderr` keeps a noisy result from passing on the width of its own error bars.
 */
export function expectSeries(result, { expect: reference, tolerance = 0, relativeTolerance = 0, maxStderr = 0 }) {
  expect(Object.keys(reference), "reference series").not.toHaveLength(0);
  for (const [name, values] of Object.entries(reference)) {
    expect(result.series[name]?.mean.length, `length of ${name}`).toBe(values.length);
    const { mean, stderr } = result.series[name];
    for (const [index, value] of values.entries()) {
      if (value === null) continue;
      const place = `${name} at ${result.axis.values[index]}`;
      expect(stderr[index], `stderr of ${place}`).toBeLessThanOrEqual(maxStderr);
      const allowed = tolerance + relativeTolerance * Math.abs(value) + SIGMAS * stderr[index];
      expect(Math.abs(mean[index] - value), `${place} is ${mean[index]}, not ${value}`).toBeLessThanOrEqual(allowed);
    }
  }
}

/** As `expectSeries`, with each reference a function of the axis. */
export function expectCurves(result, curves, limits) {
  const tabulated = Object.entries(curves).map(([name, curve]) => [name, result.axis.values.map((at) => curve(at))]);
  expectSeries(result, { expect: Object.fromEntries(tabulated), ...limits });
}

/** The largest gap between the means of two results, over the series whose names match. */
export function largestGap(first, second, pattern = /./) {
  const gaps = Object.entries(first.series)
    .filter(([name]) => pattern.test(name))
    .flatMap(([name, { mean }]) => mean.map((value, index) => Math.abs(value - second.series[name].mean[index])));
  expect(gaps, "compared values").not.toHaveLength(0);
  return Math.max(...gaps);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const range = (length) => Array.from({ length }, (_, index) => index);
export const matrix = (size, entry) => range(size).map((i) => range(size).map((j) => entry(i, j)));

/** Simpson's rule. */
export function integrate(integrand, from, to, intervals = 400) {
  const width = (to - from) / intervals;
  const weight = (index) => (index % intervals === 0 ? 1 : 2 + 2 * (index % 2));
  return (sum(range(intervals + 1).map((index) => weight(index) * integrand(from + index * width))) * width) / 3;
}

export const point = (position, momentum) => ({ kind: "point", position, momentum });
export const wavepacket = (position, momentum, width) => ({ kind: "wavepacket", position, momentum, width });

export function customModel(potential, masses = { x: 2000 }) {
  const coordinates = Object.fromEntries(Object.entries(masses).map(([name, mass]) => [name, { mass }]));
  return { name: "custom", coordinates, potential };
}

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

/** Each saved trajectory, as the values of its series by name. */
export function savedTrajectories({ tables }) {
  return Object.entries(tables)
    .filter(([name]) => name.startsWith("trajectory."))
    .map(([, { series }]) => Object.fromEntries(Object.entries(series).map(([name, { mean }]) => [name, mean])));
}
