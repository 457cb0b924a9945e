// Where states meet, and eigenvectors are ambiguous.
// @module-tag slow
import { describe, expect, test } from "vitest";
import { tangledFormulas, turningModel } from "../support/models.js";
import {
  customModel,
  expectCurves,
  expectSeries,
  largestGap,
  matrix,
  point,
  range,
  sum,
  wavepacket,
} from "../support/physics.js";
import { run } from "../support/run.js";

const VARIANTS = [{}, { modifiedVelocity: "geometric" }, { modifiedVelocity: "gated", decoherence: "reset" }];

/** The same states in a basis that mixes them all, by a constant reflection. */
function disguised(potential) {
  const size = potential.length;
  const normal = range(size).map((i) => 1 + 0.7 * i);
  const mirror = matrix(size, (i, j) => Number(i === j) - (2 * normal[i] * normal[j]) / sum(normal.map((n) => n * n)));
  const entry = (i, j) =>
    matrix(size, (a, b) => `(${mirror[i][a] * mirror[j][b]}) * (${potential[a][b]})`)
      .flat()
      .join(" + ");
  return matrix(size, (i, j) => entry(Math.min(i, j), Math.max(i, j)));
}

describe.each(VARIANTS)("a trivial crossing with %j", (options) => {
  // The flat state is crossed by all the others at x = 0. Steps of 1 and 256 land exactly there.
  const fan = (states) => matrix(states, (i, j) => (i === j ? `0.3 - ${0.01 * i} * x` : 0));
  test.each([
    ["two states", fan(2)],
    ["four states", fan(4)],
    ["two states in a mixed basis", disguised(fan(2))],
    ["four states in a mixed basis", disguised(fan(4))],
  ])("of %s is passed on the same diabatic state at any step", async (_, potential) => {
    for (const [step, engine] of [1, 41, 256, 512].flatMap((step) => [
      [step, "wasm"],
      [step, "ts"],
    ])) {
      const job = {
        model: customModel(potential, { x: 2048 }),
        method: { name: "fssh", ...options },
        initial: { basis: "adiabatic", nuclei: point(-2, 16) },
        time: { end: 512, step, points: 2 },
        trajectories: 16,
        seed: 1,
        saveTrajectories: [0],
      };
      const result = await run(job, { engine });
      const top = potential.length - 1;
      const passed = { [`population.adiabatic.${top}`]: [0, 1], [`amplitude.adiabatic.${top}`]: [0, 1], hops: [0, 0] };
      expectSeries(result, { expect: passed, tolerance: 1e-9, maxStderr: 1e-9 });
      expectSeries(result.tables["trajectory.0"], { expect: { "position.x": [-2, 2] }, tolerance: 1e-9 });
    }
  });
});

describe("a start exactly on a conical intersection", () => {
  const cone = (mass) =>
    customModel(
      [
        ["0.01 * x", "0.01 * y"],
        ["0.01 * y", "-0.01 * x"],
      ],
      { x: mass, y: mass },
    );

  test.each([0, 1, 2, 3])("splits as the states along the way out, at %d radians", async (angle) => {
    const result = await run({
      model: cone(2e6),
      method: "fssh",
      initial: { nuclei: point([0, 0], [2e4 * Math.cos(angle), 2e4 * Math.sin(angle)]) },
      time: { end: 40, step: 0.5, points: 2 },
      trajectories: 4000,
      seed: 1,
    });
    const upper = [null, Math.cos(angle / 2) ** 2];
    const reference = { "population.adiabatic.1": upper, "amplitude.adiabatic.1": upper };
    expectSeries(result, { expect: reference, tolerance: 1e-3, maxStderr: 0.01 });
    expect(result.diagnostics.maxEnergyDrift).toBeLessThan(1e-7);
  });

  test.each([...VARIANTS, { representation: "diabatic" }])("at rest slides down its state with %j", async (options) => {
    const { tables } = await run({
      model: cone(2000),
      method: { name: "fssh", ...options },
      initial: { state: 1, nuclei: point([0, 0], [0, 0]) },
      time: { end: 200, step: 5, points: 5 },
      trajectories: 4,
      seed: 1,
      saveTrajectories: [3],
    });
    const slide = { "momentum.x": (t) => 0.01 * t, "momentum.y": () => 0, "population.diabatic.1": () => 1 };
    expectCurves(tables["trajectory.3"], slide, { tolerance: 1e-9 });
  });
});

describe("degenerate states", () => {
  const pair = tangledFormulas(2);
  const doubled = matrix(4, (i, j) => (i % 2 === j % 2 ? pair.potential[i >> 1][j >> 1] : 0));
  const job = {
    method: "fssh",
    initial: { basis: "adiabatic", nuclei: point([-4, 0], [20, 0]) },
    time: { end: 900, step: 5, points: 4 },
    trajectories: 1000,
    seed: 1,
  };

  test("of two copies of a model exchange no trajectories", async () => {
    const { series } = await run({ ...job, model: { ...pair, potential: doubled }, trajectories: 64 });
    expect(series.hops.mean[3]).toBeGreaterThan(0.1);
    for (const state of [1, 3]) expect(series[`population.diabatic.${state}`].mean).toEqual([0, 0, 0, 0]);
  });

  test.each([
    ["side by side", doubled],
    ["in a mixed basis", disguised(doubled)],
  ])("of two copies of a model, %s, behave as one copy", async (_, potential) => {
    const single = await run({ ...job, model: pair });
    const { series, diagnostics } = await run({ ...job, model: { ...pair, potential } });
    const upperPair = (name) => series[`${name}.2`].mean[3] + series[`${name}.3`].mean[3];
    expect(upperPair("population.adiabatic")).toBeGreaterThan(0.1);
    for (const name of ["population.adiabatic", "amplitude.adiabatic"]) {
      const { mean, stderr } = single.series[`${name}.1`];
      expect(Math.abs(upperPair(name) - mean[3])).toBeLessThan(4 * Math.SQRT2 * stderr[3]);
    }
    expect(diagnostics.maxEnergyDrift).toBeLessThan(2 * single.diagnostics.maxEnergyDrift);
  });
});

describe("the signs of eigenvectors", () => {
  test("stay continuous through many turns, so the populations follow Rabi's formula", async () => {
    const result = await run({
      model: turningModel(-0.01, 0.01, "2 * x", { x: 2e8 }),
      method: "fssh",
      initial: { basis: "adiabatic", nuclei: point(0, 2e6) },
      time: { end: 1000, step: 1, points: 8 },
      trajectories: 2000,
      seed: 1,
    });
    const rabi = (t) => Math.sin(Math.hypot(0.01, 0.01) * t) ** 2 / 2;
    const curves = { "population.adiabatic.1": rabi, "amplitude.adiabatic.1": rabi };
    expectCurves(result, curves, { tolerance: 1e-3, maxStderr: 0.012 });
  });

  test.each(["adiabatic", "diabatic"])("in the %s representation, move no hop", async (representation) => {
    const model = tangledFormulas(3);
    const flipped = matrix(3, (i, j) => `${(i === 1) !== (j === 1) ? "-" : ""}(${model.potential[i][j]})`);
    const job = {
      method: { name: "fssh", representation, frustrated: "reverse" },
      initial: { state: 1, nuclei: wavepacket([-1, 0.2], [8, 0], 0.4) },
      time: { end: 1000, step: 4 },
      trajectories: 64,
      seed: 1,
    };
    const first = await run({ ...job, model });
    const second = await run({ ...job, model: { ...model, potential: flipped } });
    expect(first.diagnostics.hops).toBeGreaterThan(10);
    expect(largestGap(first, second, /^(?!coherence)/)).toBeLessThan(1e-9);
  });
});
