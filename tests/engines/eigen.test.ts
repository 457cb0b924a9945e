import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { customModel, matrix, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const entries = (length) =>
  fc.array(
    fc.integer({ min: -1000, max: 1000 }).map((n) => n / 1000),
    { minLength: length, maxLength: length },
  );
const dot = (a, b) => sum(a.map((value, index) => value * b[index]));

/** Orthonormal rows, from the product of the reflections in `normals`. */
function basisFrom(normals, size) {
  const reflect = (row, normal) =>
    row.map((value, i) => value - (2 * dot(row, normal) * normal[i]) / (dot(normal, normal) || 1));
  return matrix(size, (i, j) => Number(i === j)).map((row) => normals.reduce(reflect, row));
}

const withSpectrum = (spectrum) =>
  fc
    .integer({ min: 2, max: 12 })
    .chain((size) => fc.record({ levels: spectrum(size), normals: fc.array(entries(size), { maxLength: 4 }) }));

const inBasis = (basis, element) =>
  matrix(basis.length, (i, j) =>
    sum(
      basis.flatMap((left, a) => basis.map((right, b) => element(a, b) * left[Math.min(i, j)] * right[Math.max(i, j)])),
    ),
  );

const SPECTRA = {
  random: entries,
  degenerate: (size) => fc.array(fc.constantFrom(-1, 0, 1), { minLength: size, maxLength: size }),
  "nearly degenerate": (size) =>
    fc.array(fc.constantFrom(1, 1 + 1e-13, 1 + 1e-10, 1 + 1e-7, -1), { minLength: size, maxLength: size }),
};

describe.each(["wasm", "ts"])("the %s eigen-solver", (engine) => {
  const solve = async (potential) =>
    (await run({ task: "surfaces", model: customModel(potential), positions: [0] }, { engine })).series;

  test.each(Object.entries(SPECTRA))("recovers a %s spectrum, at any scale", async (_, spectrum) => {
    const recovers = async ({ levels, normals }, scale) => {
      const series = await solve(
        inBasis(basisFrom(normals, levels.length), (a, b) => (a === b ? scale * levels[a] : 0)),
      );
      for (const [index, level] of levels.toSorted((a, b) => a - b).entries()) {
        expect(series[`energy.${index}`].mean[0] / scale).toBeCloseTo(level, 11);
      }
    };
    await fc.assert(fc.asyncProperty(withSpectrum(spectrum), fc.constantFrom(1e-8, 1, 1e8), recovers), {
      seed: 1,
      numRuns: 60,
    });
  });

  test("recovers the eigenvectors, as the derivative couplings show", async () => {
    const slope = (a, b) => Math.cos(a * b + a + b);
    const recovers = async ({ levels, normals }) => {
      const basis = basisFrom(normals, levels.length);
      const [constant, linear] = [inBasis(basis, (a, b) => (a === b ? a : 0)), inBasis(basis, slope)];
      const series = await solve(matrix(levels.length, (i, j) => `${constant[i][j]} + ${linear[i][j]} * x`));
      for (const b of levels) {
        for (const a of range(b))
          expect(series[`coupling.${a}.${b}`].mean[0]).toBeCloseTo(Math.abs(slope(a, b)) / (b - a), 7);
      }
    };
    await fc.assert(
      fc.asyncProperty(
        withSpectrum((size) => fc.constant(range(size))),
        recovers,
      ),
      { seed: 1, numRuns: 25 },
    );
  });
});
