// Where the Liouville methods are exact, or their error has a closed form.
// @module-tag slow
import { describe, expect, test } from "vitest";
import { evolved, expectAgreement, WEIGHTED } from "../support/liouville.js";
import { dephasingModel, tangledVibronic } from "../support/models.js";
import { expectCurves, integrate, matrix, point, range } from "../support/physics.js";
import { run } from "../support/run.js";

describe.each([2, 3, 6])("%i isolated states", (states) => {
  const { hamiltonian } = tangledVibronic(states);
  const model = { name: "vibronic", hamiltonian, modes: [{ frequency: 1, coupling: matrix(states, () => 0) }] };
  const jobFor = (method) => ({
    model,
    method,
    time: { end: 3, points: 3, step: 1.5 },
    trajectories: method === "ildm" ? 6000 : 20_000,
  });
  const nuclei = point(0.5, 1);

  test.each(WEIGHTED)("%s follows the Schrödinger equation", async (method) => {
    const result = await run({ ...jobFor(method), initial: { state: 1, nuclei } });
    const curves = {};
    for (const i of range(states)) {
      for (const j of range(states).slice(i)) {
        const element = (time) => {
          const [re, im] = evolved(hamiltonian, 1, time);
          return [re[i] * re[j] + im[i] * im[j], im[i] * re[j] - re[i] * im[j]];
        };
        curves[i === j ? `population.diabatic.${i}` : `coherence.${i}.${j}.re`] = (time) => element(time)[0];
        if (i < j) curves[`coherence.${i}.${j}.im`] = (time) => element(time)[1];
      }
    }
    expectCurves(result, curves, { tolerance: 1e-6, maxStderr: method === "jfbts" ? 0.07 : 0.03 });
  });

  test.each(WEIGHTED)("%s stays in an adiabatic state", async (method) => {
    const initial = { state: 1, basis: "adiabatic", nuclei };
    const [result, reference] = [
      await run({ ...jobFor(method), initial }),
      await run({ ...jobFor("ehrenfest"), initial }),
    ];
    expect(reference.series["population.adiabatic.1"].mean[2]).toBeCloseTo(1, 9);
    // An element that ildm never happens to draw has no error bar.
    expectAgreement(result, reference, {
      tolerance: method === "ildm" ? 2e-3 : 1e-6,
      maxStderr: method === "jfbts" ? 0.07 : 0.04,
    });
  });
});

describe("pure dephasing by one mode", () => {
  const [SPLITTING, STRENGTH, END] = [0.2, 0.45, 6];
  const job = {
    model: dephasingModel(SPLITTING, [{ frequency: 1, strength: STRENGTH }]),
    initial: { nuclei: { kind: "wigner" } },
    time: { end: END, points: 5, step: 0.1 },
    trajectories: 40_000,
  };
  const population = (damping) => ({
    "population.diabatic.0": (time) =>
      (1 + Math.cos(2 * SPLITTING * time) * Math.exp(-2 * STRENGTH ** 2 * (1 - Math.cos(time))) * damping(time)) / 2,
  });
  /**
   * The mapping variables push the mode with their random population difference, which adds `g` times that to the
   * phase. Each exponentially distributed population then averages to a power of `1 + g^2 / 4`.
   */
  const spurious = (from, to, time) => {
    const g = 2 * STRENGTH ** 2 * integrate((at) => 1 - Math.cos(time - at), Math.min(from, time), Math.min(to, time));
    return 1 / (1 + g ** 2 / 4);
  };

  test("tbsh is exact, though the gap changes sign all the time", async () => {
    const result = await run({ ...job, method: "tbsh" });
    expectCurves(
      result,
      population(() => 1),
      { tolerance: 1e-3, maxStderr: 0.005 },
    );
    expect(result.diagnostics.hops).toBe(0);
  });

  test.each([
    ["pbme", "importance", 2],
    ["pbme", "plain", 2],
    ["fbts", "importance", 3],
    ["fbts", "plain", 3],
  ])("%s with %s sampling dephases too fast by a known factor", async (name, sampling, power) => {
    const result = await run({ ...job, method: { name, sampling } });
    expectCurves(
      result,
      population((time) => spurious(0, END, time) ** power),
      { tolerance: 1e-3, maxStderr: 0.018 },
    );
  });

  test.each(["importance", "plain"])("jumps between outputs cut that factor up, with %s sampling", async (sampling) => {
    const method = { name: "jfbts", jumps: 2, sampling };
    const result = await run({ ...job, method, time: { ...job.time, step: 0.25 }, trajectories: 200_000 });
    const damping = (time) => (spurious(0, 2, time) * spurious(2, 4, time) * spurious(4, 6, time)) ** 3;
    expectCurves(result, population(damping), { tolerance: 3e-3, maxStderr: sampling === "plain" ? 0.04 : 0.015 });
  });
});
