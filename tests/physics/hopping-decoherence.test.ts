import { describe, expect, test } from "vitest";
import { tangledFormulas, tangledTable, tangledVibronic } from "../support/models.js";
import { customModel, expectCurves, expectSeries, largestGap, matrix, point } from "../support/physics.js";
import { run } from "../support/run.js";

const fssh = (decoherence) => ({ name: "fssh", decoherence });

/** Diabatic state 0 is an equal superposition of two adiabatic states that never mix, and lie `gap` apart. */
const split = (gap, masses) =>
  customModel(
    matrix(2, (i, j) => (i === j ? 0 : `(${gap}) / 2`)),
    masses,
  );

test.each([
  ["wasm", "energy-based", 0.1],
  ["wasm", { name: "energy-based", constant: 0.3 }, 0.3],
  ["ts", "energy-based", 0.1],
  ["wasm", { name: "energy-based", damps: "populations" }, 0.1],
  ["ts", { name: "energy-based", damps: "populations" }, 0.1],
])("the %s engine damps amplitudes in closed form with %j", async (engine, decoherence, constant) => {
  const [gap, kinetic] = [0.02, 10 ** 2 / (2 * 2000)];
  const job = {
    model: split(gap),
    method: fssh(decoherence),
    initial: { basis: "diabatic", nuclei: point(0, 10) },
    time: { end: 600, step: 5, points: 7 },
    trajectories: 16,
  };
  const power = decoherence.damps === "populations" ? 1 : 2;
  const inactive = (time) => Math.exp((-power * gap * time) / (1 + constant / kinetic)) / 2;
  const population = (time) => 0.5 + Math.sqrt(inactive(time) * (1 - inactive(time))) * Math.cos(gap * time);
  expectCurves(
    await run(job, { engine }),
    { "population.diabatic.0": population },
    { tolerance: 1e-9, maxStderr: 1e-9 },
  );
});

test("augmented hopping collapses in closed form where two constant forces part the states", async () => {
  const [gap, slopes, masses] = [0.05, { x: 0.01, y: 0.004 }, { x: 2000, y: 300 }];
  const result = await run({
    model: split(`${gap} + ${slopes.x} * x + ${slopes.y} * y`, masses),
    method: fssh("augmented"),
    initial: { basis: "diabatic", nuclei: point([0, 0], [0, 0]) },
    time: { end: 600, step: 2, points: 13 },
    trajectories: 4000,
  });
  // The offset is F t^2 / 4m at a population of 1/2, so the rate is F^2 t^2 / 8m. The motion also shifts the phase.
  const population = (time) => {
    const parting = (slopes.x ** 2 / masses.x + slopes.y ** 2 / masses.y) * time ** 3;
    return 0.5 + 0.5 * Math.exp(-parting / 24) * Math.cos(parting / 12) * Math.cos(gap * time);
  };
  expectCurves(result, { "population.diabatic.0": population }, { tolerance: 2e-3, maxStderr: 0.007 });
});

describe.each(["energy-based", "augmented"])("%s decoherence", (name) => {
  test("smooths the reflection of tully-3, which plain hopping makes oscillate", async () => {
    const scatter = (decoherence) =>
      run({
        task: "scattering",
        model: "tully-3",
        method: fssh(decoherence),
        momenta: [10, 13, 16, 20, 24],
        boundary: 12,
        initial: { basis: "adiabatic", nuclei: point(-12, 0) },
        time: { step: 8 },
        trajectories: 1000,
      });
    // From coupled-channel scattering, as in tests/cases/branching.
    const exact = {
      "reflection.0": [0.09, 0.118, 0.138, 0.157, 0.171],
      "reflection.1": [0.21, 0.225, 0.234, 0.239, 0.242],
    };
    const limits = { expect: exact, tolerance: name === "augmented" ? 0.005 : 0.04, maxStderr: 0.016 };
    expectSeries(await scatter(name), limits);
    const plain = await scatter("none");
    expect(() => expectSeries(plain, limits)).toThrow(/reflection.* is /);
  });

  test.each([
    ["modes", tangledVibronic(5), { end: 30, step: 0.02 }, undefined],
    ["a table", tangledTable(3), { end: 1500, step: 1 }, point(-2, 8)],
  ])("keeps the norm and the energy on %s", async (_, model, time, nuclei) => {
    const job = { model, time, initial: { nuclei }, trajectories: 32 };
    const [result, plain] = [await run({ ...job, method: fssh(name) }), await run({ ...job, method: "fssh" })];
    expect(largestGap(result, plain, /^amplitude/)).toBeGreaterThan(0.001);
    expect(result.diagnostics.maxNormError).toBeLessThan(1e-9);
    expect(result.diagnostics.maxEnergyDrift).toBeLessThan(5e-3 * Math.abs(result.series.energy.mean[0]));
  });

  test("is refused among diabatic states", async () => {
    const method = { ...fssh(name), representation: "diabatic" };
    await expect(run({ model: "spin-boson", method })).rejects.toThrow(`${name} needs the adiabatic representation`);
  });
});

test("the ts engine follows energy-based decoherence, and refuses augmented by name", async () => {
  const job = {
    model: tangledFormulas(3),
    method: fssh("energy-based"),
    initial: { nuclei: point([-2, 0.2], [12, 0]) },
    time: { end: 600, step: 1, points: 4 },
    trajectories: 24,
  };
  expect(largestGap(await run(job), await run(job, { engine: "ts" }))).toBeLessThan(1e-6);
  await expect(run({ ...job, method: fssh("augmented") }, { engine: "ts" })).rejects.toThrow("augmented");
});
