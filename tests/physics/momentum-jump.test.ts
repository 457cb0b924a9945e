import { describe, expect, test } from "vitest";
import { turningModel } from "../support/models.js";
import { customModel, expectSeries, point, range, savedTrajectories } from "../support/physics.js";
import { run } from "../support/run.js";

const MASSES = { x: 2000, y: 300 };
const SAVED = 24;

async function follow(model, options, momentum, time, basis = "adiabatic") {
  const result = await run({
    model,
    method: { name: "fssh", ...options },
    initial: { basis, nuclei: point([0, 0], momentum) },
    time,
    trajectories: SAVED,
    seed: 1,
    saveTrajectories: range(SAVED),
  });
  return savedTrajectories(result);
}

describe("between flat surfaces with unequal masses", () => {
  // The coupling vector points along (3, 4). Along it the inverse mass is 9 / 2000 + 16 / 300.
  const inverseMass = 9 / MASSES.x + 16 / MASSES.y;
  const momentum = [20, 1];
  const speed = (3 * momentum[0]) / MASSES.x + (4 * momentum[1]) / MASSES.y;
  const available = speed ** 2 / (2 * inverseMass);
  const flat = (gap, options) =>
    follow(turningModel(0, gap, "3 * x + 4 * y", MASSES), options, momentum, { end: 300, step: 1, points: 7 });

  function expectSpeeds(trajectories, speedAt) {
    for (const trajectory of trajectories) {
      for (const at of range(7)) {
        const push = (speedAt(trajectory, at) - speed) / inverseMass;
        expect(trajectory["momentum.x"][at]).toBeCloseTo(momentum[0] + 3 * push, 7);
        expect(trajectory["momentum.y"][at]).toBeCloseTo(momentum[1] + 4 * push, 7);
      }
    }
  }

  test("a hop pays along the coupling vector, and keeps the sense of the motion", async () => {
    const trajectories = await flat(0.75 * available, {});
    expect(trajectories.filter(({ hops }) => hops[6] > 1).length).toBeGreaterThan(5);
    expectSpeeds(trajectories, (trajectory, at) => (trajectory["population.adiabatic.1"][at] ? speed / 2 : speed));
  });

  test.each([
    ["keep", 1],
    ["reverse", -1],
  ])("energy across the coupling vector buys no hop, and %s acts along it", async (frustrated, factor) => {
    const trajectories = await flat(1.01 * available, { frustrated });
    expect(trajectories.filter(({ frustratedHops }) => frustratedHops[6] > 0).length).toBeGreaterThan(5);
    expectSpeeds(trajectories, ({ frustratedHops }, at) => speed * factor ** frustratedHops[at]);
  });
});

describe.each([
  ["adiabatic", turningModel(0, "0.01 + 0.002 * y", "3 * x", MASSES)],
  [
    "diabatic",
    customModel(
      [
        [0, 0.01],
        [0.01, "0.002 * y + 0.004 * x"],
      ],
      MASSES,
    ),
  ],
])("right after a hop among %s states", (representation, model) => {
  const [step, steps] = [4, 60];
  const sampled = (points) =>
    follow(model, { representation }, [30, 0], { end: step * steps, step, points }, representation);

  test("the force is that of the new state", async () => {
    const trajectories = await sampled(steps + 1);
    expect(trajectories.filter(({ hops }) => hops[steps - 1] > 0).length).toBeGreaterThan(10);
    for (const { "position.y": y, "momentum.y": p, [`population.${representation}.1`]: upper } of trajectories) {
      const misses = range(steps).map((at) => {
        const force = (2 * (MASSES.y * (y[at + 1] - y[at]) - p[at] * step)) / step ** 2;
        return Math.abs(force + 0.002 * upper[at]);
      });
      expect(Math.max(...misses)).toBeLessThan(1e-10);
    }
  });

  test("it is so between outputs too", async () => {
    const ends = async (points) => (await sampled(points)).map((trajectory) => trajectory["position.y"].at(-1));
    expect(await ends(2)).toEqual((await ends(steps + 1)).map((y) => expect.closeTo(y, 9)));
  });
});

describe("where the coupling vector vanishes", () => {
  // One step crosses the whole region in which the states turn, and ends where the potential is constant.
  const leap = (gap) =>
    run({
      model: turningModel(0, gap, "0.5 * x", MASSES),
      method: { name: "fssh", frustrated: "reverse" },
      boundary: 1,
      initial: { basis: "adiabatic", nuclei: point([-2, 0], [20, 0]) },
      time: { end: 400, step: 400, points: 2 },
      trajectories: 2000,
      seed: 1,
      saveTrajectories: range(SAVED),
    });
  const sudden = [0, Math.sin(0.5) ** 2];

  test("a hop still happens, and conserves energy", async () => {
    const result = await leap(0.075);
    expectSeries(result, { expect: { "population.adiabatic.1": sudden }, maxStderr: 0.01 });
    for (const { hops, "momentum.x": p } of savedTrajectories(result)) expect(p[1]).toBeCloseTo(hops[1] ? 10 : 20, 9);
    expect(result.diagnostics.maxEnergyDrift).toBeLessThan(1e-12);
  });

  test("a hop without the energy is frustrated", async () => {
    const result = await leap(0.11);
    expectSeries(result, { expect: { frustratedHops: sudden, hops: [0, 0] }, maxStderr: 0.01 });
    expect(result.diagnostics.maxEnergyDrift).toBeLessThan(1e-12);
  });

  test.each([0, 20])("parallel diabatic states exchange trajectories at momentum %d", async (momentum) => {
    const gap = momentum / 2000;
    const result = await run({
      model: customModel([
        [0, 0.01],
        [0.01, gap],
      ]),
      method: { name: "fssh", representation: "diabatic" },
      initial: { nuclei: point(0, momentum) },
      time: { end: 400, step: 4, points: 6 },
      trajectories: 2000,
      seed: 1,
    });
    const frequency = Math.hypot(0.01, gap / 2);
    const rabi = result.axis.values.map((t) => ((0.01 / frequency) * Math.sin(frequency * t)) ** 2);
    expectSeries(result, { expect: { "population.diabatic.1": rabi }, tolerance: 1e-3, maxStderr: 0.012 });
    expect(result.diagnostics.maxEnergyDrift).toBeLessThan(1e-12);
  });
});
