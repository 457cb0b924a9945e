// JavaScript engines differ in the last bit of `Math.exp`. No solver of `exact` may grow that into another grid or depth.
import { describe, expect, test } from "vitest";
import { chromiumPath } from "../support/browser.js";
import { expectSameResult, libraryPages } from "../support/library-page.js";
import { run } from "../support/run.js";

const vibronic = (count) => ({
  name: "vibronic",
  hamiltonian: [
    [0, 0.1],
    [0.1, 0.5],
  ],
  modes: Array.from({ length: count }, (_, mode) => ({
    frequency: 0.5 + 0.1 * mode,
    coupling: [
      [0, 0.03],
      [0.03, 0.1],
    ],
  })),
});
const BILINEAR = {
  modes: [0, 1],
  coupling: [
    [0, 0],
    [0, 0.01],
  ],
};
const time = { end: 2, points: 3 };

const JOBS = {
  grid: { model: "tully-1", initial: { nuclei: { position: -2, momentum: 20 } }, time: { end: 300, points: 4 } },
  stationary: { task: "scattering", model: "tully-1", momenta: [20] },
  levels: {
    model: { name: "piet-vibronic", bath: { modes: 0 } },
    pulses: [{ frequency: "13000 cm-1", duration: "5 fs", strength: "72 cm-1" }],
    time: { end: "5 fs", points: 3 },
  },
  "number-basis": { model: vibronic(3), time },
  eigenstates: { task: "correlation", model: { name: "quartic-oscillator", bath: { modes: 0 } }, time },
  hierarchy: { model: "spin-boson" },
  mps: { model: { ...vibronic(12), quadratic: [BILINEAR] }, time },
};

describe.skipIf(!chromiumPath)("in Chromium", () => {
  const open = libraryPages();

  test("each solver of exact gives Node's result to rounding", async () => {
    const { page } = await open();
    for (const [solver, fields] of Object.entries(JOBS)) {
      const job = { ...fields, method: "exact" };
      const result = await page.evaluate((job) => liouville.run(job, { workers: 1 }), job);
      expect(result.diagnostics.solver).toBe(solver);
      expectSameResult(result, await run(job, { workers: 1 }));
    }
  });
});
