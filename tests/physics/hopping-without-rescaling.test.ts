import { expect, test } from "vitest";
import { customModel, point } from "../support/physics.js";
import { run } from "../support/run.js";

// The nuclei have an energy of 0.00225, and the gap is at least 0.004.
const job = {
  model: customModel(
    [
      ["0.002 * tanh(20 * x)", 0.002],
      [0.002, "-0.002 * tanh(20 * x)"],
    ],
    { x: 2000 },
  ),
  initial: { basis: "adiabatic", nuclei: point(-0.5, 3) },
  time: { end: 800, points: 2, step: 0.5 },
  trajectories: 200,
};

test.each(["adiabatic", "diabatic"])("%s hops all succeed, and what they bring is no drift", async (representation) => {
  const { series, diagnostics } = await run({ ...job, method: { name: "fssh", rescale: "none", representation } });
  expect(series.frustratedHops.mean[1]).toBe(0);
  expect(series.hops.mean[1]).toBeGreaterThan(0.02);
  expect(Math.abs(series.energy.mean[1] - series.energy.mean[0])).toBeGreaterThan(10 * diagnostics.maxEnergyDrift);
});

test("options for frustrated hops, and the ts engine, are refused", async () => {
  const method = { name: "fssh", rescale: "none" };
  await expect(run({ ...job, method: { ...method, frustrated: "reverse" } })).rejects.toThrow(/no hop does/);
  await expect(run({ ...job, method }, { engine: "ts" })).rejects.toThrow(/lacks the method "fssh with rescale: none"/);
});
