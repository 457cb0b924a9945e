import { describe, expect, test } from "vitest";
import { tangledVibronic } from "../support/models.js";
import { customModel, largestGap, point } from "../support/physics.js";
import { run } from "../support/run.js";

const PROBABILITIES = /^(population|coherence|transmission|reflection)/;

const JOBS = [
  ["tully-2", { model: "tully-2", initial: { nuclei: point(-8, 30) }, time: { end: 1200, points: 3 } }, 100],
  ["spin-boson", { model: "spin-boson", time: { end: 10, points: 3 } }, 1.25],
  ["four states", { model: tangledVibronic(4), time: { end: 6, points: 3 } }, 1],
  [
    "scattering",
    { task: "scattering", model: "tully-1", momenta: [12, 40], boundary: 8, initial: { nuclei: point(-8, 0) } },
    120,
  ],
];

describe.each(JOBS)("%s", (_, setting, longStep) => {
  const runAt = (step, method) =>
    run({ ...setting, method, time: { ...setting.time, step }, trajectories: 32, seed: 1 });

  test("the automatic step is converged, and no far shorter than it need be", async () => {
    const automatic = await runAt(undefined, "ehrenfest");
    const { step } = automatic.diagnostics;
    expect(largestGap(automatic, await runAt(step / 8, "ehrenfest"), PROBABILITIES)).toBeLessThan(1e-3);
    expect(step).toBeGreaterThan(longStep / 200);
  });

  test.each(["ehrenfest", "fssh"])("%s is silent at the automatic step, and warns of a long one", async (method) => {
    expect((await runAt(undefined, method)).diagnostics.warnings).toEqual([]);
    expect((await runAt(longStep, method)).diagnostics.warnings).toContainEqual(expect.stringMatching(/too long/));
  });
});

test.each([
  [0.3, 0.25],
  [0.1, 0.1],
  [5, 1],
])("a bound of %d becomes a step of %d, to land on the outputs", async (bound, step) => {
  const job = {
    model: "spin-boson",
    method: "ehrenfest",
    time: { end: 3, step: bound, points: 4 },
    trajectories: 2,
    seed: 1,
  };
  expect((await run(job)).diagnostics.step).toBeCloseTo(step, 14);
});

describe.each(["ehrenfest", "fssh"])("a thin barrier above the energy, by %s", (method) => {
  const model = customModel([["0.2 * exp(-((x - 0.37) / 0.01)^2)"]]);
  const job = { model, method, initial: { nuclei: point(-8, 20) }, trajectories: 8, seed: 1 };

  test("turns a trajectory back at the automatic step", async () => {
    const { tables, diagnostics } = await run({ ...job, time: { end: 2000, points: 2 }, saveTrajectories: [0] });
    expect(tables["trajectory.0"].series["momentum.x"].mean[1]).toBeCloseTo(-20, 1);
    expect(diagnostics.warnings).toEqual([]);
  });

  test("reflects in scattering at the automatic step", async () => {
    const { series } = await run({ ...job, task: "scattering", momenta: [20], boundary: 8 });
    expect(series["reflection.0"].mean[0]).toBeCloseTo(1, 9);
  });

  test("earns a warning when a step leaps over it", async () => {
    const { diagnostics } = await run({ ...job, time: { end: 2000, step: 100, points: 2 } });
    expect(diagnostics.warnings).toContainEqual(expect.stringMatching(/sharpest feature/));
  });
});

describe("diabatic hops between states that oscillate far faster than the nuclei move", () => {
  // The Rabi period is about 2.
  const at = (step, end = 20) =>
    run({
      model: { name: "spin-boson", bias: 0.5, tunneling: 1.5, bath: { kondo: 2, cutoff: 0.02, maxFrequency: 0.08 } },
      method: { name: "fssh", representation: "diabatic" },
      initial: { nuclei: { beta: 0.5 } },
      time: { end, step, points: 2 },
      trajectories: 2000,
      seed: 1,
    });

  test.each([1, 2, 4])("earn a warning at a step of %d", async (step) => {
    expect((await at(step)).diagnostics.warnings).toContainEqual(expect.stringMatching(/skips oscillations/));
  });

  test("are resolved by the automatic step, where 64 steps to the end would be periods", {
    tags: ["slow"],
  }, async () => {
    const [automatic, short] = [await at(undefined, 64), await at(0.05, 64)];
    for (const { diagnostics } of [automatic, short]) expect(diagnostics.warnings.join()).not.toMatch(/step/);
    expect(automatic.diagnostics.hops / short.diagnostics.hops).toBeGreaterThan(0.9);
  });
});

test("a shift that the test trajectories show by chance does not halve the step", { tags: ["slow"] }, async () => {
  // At 128 samples one of this job's populations moves by 4.7 standard errors, and 4096 show that it does not.
  const stepOf = async (method) => (await run({ model: "pyrazine", method, trajectories: 8 })).diagnostics.step;
  expect(await stepOf("fssh")).toBeCloseTo((await stepOf("ehrenfest")) / 2, 9);
});
