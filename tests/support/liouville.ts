import { expect } from "vitest";
import { range, sum } from "./physics.js";

export const WEIGHTED = ["tbsh", "ildm", "pbme", "fbts", "jfbts"];
export const DENSITY = /^(population|coherence)\./;

/** Two independent ensembles agree within `tolerance` and 4.5 joint standard errors, which stay below `maxStderr`. */
export function expectAgreement(first, second, { maxStderr, tolerance = 1e-9, pattern = DENSITY }) {
  const names = Object.keys(second.series).filter((name) => pattern.test(name));
  expect(names, "compared series").not.toHaveLength(0);
  for (const name of names) {
    const [a, b] = [first.series[name], second.series[name]];
    for (const [index, value] of b.mean.entries()) {
      const error = Math.hypot(a.stderr[index], b.stderr?.[index] ?? 0);
      const place = `${name} at ${first.axis.values[index]}: ${a.mean[index]} against ${value}`;
      expect(error, `error of ${place}`).toBeLessThanOrEqual(maxStderr);
      expect(Math.abs(a.mean[index] - value), place).toBeLessThanOrEqual(tolerance + 4.5 * error);
    }
  }
}

/** The real and imaginary parts of column `state` of exp(-i h time), by its Taylor series. */
export function evolved(h, state, time) {
  const apply = (vector) => h.map((row) => sum(row.map((entry, j) => entry * vector[j])));
  const parts = [h.map(() => 0), h.map(() => 0)];
  let term = h.map((_, i) => (i === state ? 1 : 0));
  for (const order of range(60)) {
    for (const [i, value] of term.entries()) parts[order % 2][i] += [1, -1, -1, 1][order % 4] * value;
    term = apply(term).map((value) => (value * time) / (order + 1));
  }
  return parts;
}
