// @module-tag slow
import { describe, expect, test } from "vitest";
import { customModel, expectSeries, matrix, point, range, savedTrajectories, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const method = "landau-zener";
const HEAVY = 1e8;

/** Nuclei too heavy to deflect go from -6 to 6 at unit speed. */
function sweep(potential, { step = 0.07, trajectories = 4000 } = {}) {
  return run({
    model: customModel(potential, { x: HEAVY }),
    method,
    initial: { basis: "adiabatic", nuclei: wavepacket(-6, HEAVY, 0.3) },
    time: { end: 12, step, points: 3 },
    trajectories,
  });
}

function expectFinal(result, populations) {
  const entries = populations.map((value, state) => [`population.adiabatic.${state}`, [null, null, value]]);
  expectSeries(result, { expect: Object.fromEntries(entries), tolerance: 1e-3, maxStderr: 0.006 });
}

const crossing = (coupling) => [
  ["x", coupling],
  [coupling, "-x"],
];
const passing = (coupling, slope = 2) => Math.exp((-2 * Math.PI * coupling ** 2) / slope);

describe("a linear crossing has the probability of Landau and Zener", () => {
  test.each([0, 0.02, 0.15, 0.4, 1].flatMap((coupling) => [0.05, 1].map((step) => [coupling, step])))(
    "with the coupling %s and the step %s",
    async (coupling, step) => {
      const result = await sweep(crossing(coupling), { step });
      expectFinal(result, [1 - passing(coupling), passing(coupling)]);
      expect(result.series.hops.mean[2]).toBeCloseTo(result.series["population.adiabatic.1"].mean[2], 10);
    },
  );

  test("from the adiabatic curves alone", async () => {
    const curves = matrix(2, (i, j) => (i === j ? `${2 * i - 1} * sqrt(x^2 + 0.16)` : 0));
    expectFinal(await sweep(curves), [1 - passing(0.4), passing(0.4)]);
  });

  test("and no output lags behind its hops", async () => {
    const { series } = await sweep(crossing(0.4), { step: 1 });
    expect(series["population.adiabatic.1"].mean[1]).toBeCloseTo(passing(0.4) / 2, 1);
  });
});

describe("with more states", () => {
  test("one level through two others gives the products of Demkov and Osherov", async () => {
    const [first, second] = [passing(0.2, 1), passing(0.15, 1)];
    const potential = [
      ["x", 0.2, 0.15],
      [0.2, -3, 0],
      [0.15, 0, 3],
    ];
    const result = await sweep(potential);
    expectSeries(result, {
      expect: { "population.adiabatic.0": [1, null, 1 - first], "population.adiabatic.2": [0, null, first * second] },
      tolerance: 0.005,
      maxStderr: 0.006,
    });
  });

  test.each([0.01, 0.7])(
    "trivial crossings, also of equal states, keep the diabatic state at a step of %s",
    async (step) => {
      const levels = ["x + 0.05 * x^2", 0.3, 0.3, "0.35 - x / 20"];
      const potential = matrix(4, (i, j) => (i === j ? levels[i] : 0));
      const { series } = await sweep(potential, { step, trajectories: 1000 });
      expect(series["population.diabatic.0"].mean).toEqual([1, 1, 1]);
      expect(series.hops.mean[2]).toBe(3);
    },
  );

  test.each([0.002, 0.1])("a kink from a third state at a step of %s is no crossing", async (step) => {
    // The upper two avoid each other. That gives the highest a sharp minimum, where the formula alone would give 0.95.
    const potential = [
      [-0.08, 0, 0],
      [0, "x / 100", 2e-4],
      [0, 2e-4, "-x / 100"],
    ];
    const { diagnostics } = await sweep(potential, { step, trajectories: 200 });
    expect(diagnostics.hops).toBe(0);
  });
});

test("turning round short of a crossing is no crossing", async () => {
  // The uncoupled states come within 0.05, where the formula alone would give 0.98.
  const model = customModel(
    [
      ["x^2 / 2", 0],
      [0, "x^2 / 2 + 1.05 - x"],
    ],
    { x: 1 },
  );
  const time = { end: 20, step: 0.02, points: 2 };
  const { diagnostics } = await run({ model, method, initial: { nuclei: point(-1, 0) }, time, trajectories: 64 });
  expect(diagnostics.hops + diagnostics.frustratedHops).toBe(0);
});

describe("nuclei that feel the hop", () => {
  const model = customModel(crossing(0.3), { x: 1 });
  const job = (momentum, step) => ({
    model,
    method,
    initial: { basis: "adiabatic", nuclei: point(-2, momentum) },
    time: { end: 1.2, step, points: 2 },
    saveTrajectories: range(8),
    trajectories: 8,
    sampling: "random",
  });

  test("keep their energy, and end where they should to second order in the step", async () => {
    const endOf = async (step) => {
      const result = await run(job(3.5, step));
      expect(result.diagnostics.maxEnergyDrift).toBeLessThan(20 * step ** 2);
      return savedTrajectories(result).find(({ hops }) => hops[1] === 1)["position.x"][1];
    };
    const limit = await endOf(0.0005);
    for (const step of [0.04, 0.02, 0.01, 0.005]) expect(Math.abs((await endOf(step)) - limit)).toBeLessThan(step ** 2);
  });

  test("count a hop that they cannot pay for, and go on", async () => {
    // They reach the crossing with a kinetic energy of 0.5, so at unit speed, and the gap is 0.6.
    const momentum = Math.sqrt(2 * (0.5 - 0.3 + Math.hypot(2, 0.3)));
    const slow = { ...job(momentum, 0.01), time: { end: 3, step: 0.01, points: 2 }, trajectories: 2000 };
    const result = await run({ ...slow, sampling: "quasi-random" });
    expectSeries(result, { expect: { hops: [0, 0] } });
    expectSeries(result, { expect: { frustratedHops: [0, passing(0.3)] }, tolerance: 1e-3, maxStderr: 0.01 });
  });
});

test("the default step is converged where the potential has a seam at its crossing", async () => {
  const job = { task: "scattering", model: "tully-1", method, momenta: [30], trajectories: 2000 };
  const initial = { nuclei: { kind: "wavepacket", position: -8, width: 0.7 } };
  const [usual, fine] = [await run({ ...job, initial }), await run({ ...job, initial, time: { step: 0.2 } })];
  expect(Math.abs(usual.series["transmission.1"].mean[0] - fine.series["transmission.1"].mean[0])).toBeLessThan(0.015);
});
