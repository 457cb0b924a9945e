import { expect } from "vitest";
import { largestGap } from "./physics.js";
import { run } from "./run.js";

/** Runs a job on both engines, which must follow the same trajectories. */
export async function expectAgreement(job) {
  const [wasm, ts] = [await run(job, { engine: "wasm" }), await run(job, { engine: "ts" })];
  expect(Object.keys(ts.series)).toEqual(Object.keys(wasm.series));
  // One hop out of place would move a mean by 1 / trajectories.
  expect(largestGap(wasm, ts)).toBeLessThan(1e-6);
  expect(Object.keys(ts.tables ?? {})).toEqual(Object.keys(wasm.tables ?? {}));
  for (const [name, table] of Object.entries(wasm.tables ?? {}))
    expect(largestGap(table, ts.tables[name]), name).toBeLessThan(1e-5);
  const { trajectories, hops, frustratedHops, unfinished, step, maxEnergyDrift } = wasm.diagnostics;
  expect(ts.diagnostics).toMatchObject({ trajectories, hops, frustratedHops, unfinished, step });
  expect(ts.diagnostics.maxEnergyDrift).toBeCloseTo(maxEnergyDrift, 6);
  return wasm.diagnostics;
}
