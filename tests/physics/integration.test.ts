import { describe, expect, test } from "vitest";
import { tangledFormulas, tangledVibronic } from "../support/models.js";
import { customModel, expectSeries, largestGap, matrix, point } from "../support/physics.js";
import { run } from "../support/run.js";

const TANGLED = [
  ["harmonic modes", tangledVibronic(3), point([1, -0.5, 0.3], [0.5, 1, -1]), 6],
  ["formulas", tangledFormulas(3), point([-3, 0.4], [15, 1]), 800],
];

test.each(TANGLED)("Ehrenfest on %s is second order in the step", async (_, model, nuclei, end) => {
  const inSteps = (steps) =>
    run({ model, method: "ehrenfest", initial: { nuclei }, time: { end, step: end / steps, points: 3 } });
  const [coarse, fine, converged] = await Promise.all([100, 200, 6400].map(inSteps));
  expect(largestGap(coarse, converged) / largestGap(fine, converged)).toBeCloseTo(4, 1);
  expect(coarse.diagnostics.maxEnergyDrift / fine.diagnostics.maxEnergyDrift).toBeCloseTo(4, 1);
});

test("the amplitudes of FSSH are second order in the step", async () => {
  // Below the upper surface no hop succeeds, so one trajectory is a smooth function of the step.
  const job = { method: "fssh", initial: { basis: "adiabatic", nuclei: point(-3, 7) }, trajectories: 1, seed: 1 };
  const model = customModel(matrix(2, (i, j) => (i === j ? `${0.01 - 0.02 * i} * tanh(x)` : "0.005 * exp(-x^2)")));
  const atStep = (step) => run({ ...job, model, time: { end: 1600, step, points: 5 } });
  const [coarse, fine, converged] = await Promise.all([8, 4, 0.125].map(atStep));
  expect(largestGap(coarse, converged, /^amplitude/) / largestGap(fine, converged, /^amplitude/)).toBeCloseTo(4, 1);
});

test.each(["ehrenfest", "fssh"])("%s gives the same for a model as vibronic and as custom", async (method) => {
  const vibronic = tangledVibronic(3);
  const names = ["a", "b", "c"];
  const term =
    (i, j) =>
    ({ frequency, coupling }, k) =>
      `${coupling[i][j]} * ${names[k]} + ${i === j ? frequency / 2 : 0} * ${names[k]}^2`;
  const custom = customModel(
    matrix(3, (i, j) => [vibronic.hamiltonian[i][j], ...vibronic.modes.map(term(i, j))].join(" + ")),
    Object.fromEntries(vibronic.modes.map(({ frequency }, k) => [names[k], 1 / frequency])),
  );
  const job = {
    method,
    initial: { state: 1, nuclei: point([1, -0.5, 0.3], [0.5, 1, -1]) },
    time: { end: 5, step: 0.001, points: 6 },
    trajectories: 24,
    seed: 1,
  };
  const [first, second] = [await run({ ...job, model: vibronic }), await run({ ...job, model: custom })];
  expect(largestGap(first, second)).toBeLessThan(1e-4);
  expect(first.diagnostics.hops).toBe(second.diagnostics.hops);
});

describe.each(["ehrenfest", "fssh"])("scattering by %s", (method) => {
  const barrier = {
    task: "scattering",
    model: customModel([["0.025 * exp(-x^2)"]]),
    method,
    boundary: 6,
    trajectories: 9,
    seed: 1,
  };

  test.each([1, -1])("passes a barrier only from above, in direction %i", async (direction) => {
    const momenta = [9.9 * direction, 10.1 * direction];
    const result = await run({ ...barrier, momenta, initial: { nuclei: point(-6 * direction, 0) } });
    expectSeries(result, { expect: { "transmission.0": [0, 1], "reflection.0": [1, 0] }, tolerance: 1e-12 });
    expect(result.diagnostics).toMatchObject({ unfinished: 0, warnings: [] });
  });

  test("counts trapped trajectories in no channel, and says so", async () => {
    const well = customModel([["-0.025 * exp(-x^2)"]]);
    const { series, diagnostics } = await run({
      ...barrier,
      model: well,
      momenta: [5, 15],
      initial: { nuclei: point(0, 0) },
    });
    expect(series["transmission.0"].mean[0] + series["reflection.0"].mean[0]).toBe(0);
    expect(series["transmission.0"].mean[1]).toBeCloseTo(1, 10);
    expect(diagnostics.unfinished).toBe(diagnostics.trajectories / 2);
    expect(diagnostics.warnings).toEqual([expect.stringMatching(/had not left/)]);
  });
});
