// @module-tag slow
import { describe, expect, test } from "vitest";
import { expectSeries, largestGap, matrix } from "../support/physics.js";
import { run } from "../support/run.js";

const go = (job) => run({ seed: 1, trajectories: 2000, ...job }, { workers: 1 });
const GAP = 20;
const pulse = (area, more = {}) => ({
  frequency: GAP,
  duration: 1,
  strength: area / Math.sqrt(Math.PI / (4 * Math.LN2)),
  ...more,
});
const vibronic = (hamiltonian, modes = []) => ({
  name: "vibronic",
  hamiltonian,
  modes,
  dipole: matrix(hamiltonian.length, (i, j) => Number(i + j === 1)),
});
const upper = (value) => matrix(2, (i, j) => i * j * value);
const twoLevel = vibronic(upper(GAP));
/** A bright state that is coupled to a dark one. */
const threeLevel = vibronic([
  [0, 0, 0],
  [0, GAP, 0.4],
  [0, 0.4, GAP + 0.5],
]);
const ladder = {
  ...vibronic(matrix(3, (i, j) => (i === j ? i * GAP : 0))),
  dipole: matrix(3, (i, j) => Number(Math.abs(i - j) === 1)),
};
const displaced = (frequency, coupling) => vibronic(upper(GAP), [{ frequency, coupling: upper(coupling) }]);
const vacuum = { nuclei: { kind: "wigner" } };

/** Without forces, the mean field is Schrödinger's equation. */
async function expectSchrodinger(method, job, limits) {
  const { series } = await go({ ...job, method: "ehrenfest", trajectories: 1 });
  const shared = Object.entries(series).filter(([name]) => name !== "energy");
  const result = await go({ ...job, method });
  expectSeries(result, { expect: Object.fromEntries(shared.map(([name, { mean }]) => [name, mean])), ...limits });
  return { result, series };
}

describe.each(["fssh", "mash"])("%s", (method) => {
  const limits = { tolerance: 3e-3, maxStderr: 0.04 };

  test("obeys the area theorem on resonance, and the field pays for every hop", async () => {
    const result = await go({ model: twoLevel, method, pulses: [pulse(2)], time: { end: 3, points: 2, step: 0.1 } });
    const excited = [0, Math.sin(2) ** 2];
    expectSeries(result, {
      expect: { "population.diabatic.1": excited, "population.adiabatic.1": excited },
      ...limits,
    });
    expectSeries(result, { expect: { energy: excited.map((share) => GAP * share) }, maxStderr: 1 });
    expect(result.diagnostics).toMatchObject({ frustratedHops: 0, warnings: [] });
    expect(result.diagnostics.maxEnergyDrift).toBeLessThan(1e-9);
  });

  const twoColours = [pulse(0.8, { phase: 1 }), pulse(0.8, { frequency: GAP + 3, center: 0.4, phase: -2 })];
  test.each([
    ["two carriers at once", twoLevel, { pulses: twoColours }],
    ["two carriers and three states", threeLevel, { pulses: twoColours }],
    ["a field that changes sign", twoLevel, { pulses: [pulse(1), pulse(1, { center: 1, phase: Math.PI - GAP })] }],
    ["pulses apart", threeLevel, { pulses: [pulse(0.7, { center: -4 }), pulse(0.7, { center: 1.5, phase: 2 })] }],
    ["resonant pulses apart", twoLevel, { pulses: [pulse(0.5, { center: -4 }), pulse(0.7, { center: 1.5 })] }],
    ["a resonant ladder", ladder, { pulses: [pulse(0.5, { center: -4 }), pulse(0.7, { center: 1.4 })] }],
    ["no rotating wave", threeLevel, { pulses: twoColours, rotatingWave: false }],
    [
      "a permanent dipole",
      { ...twoLevel, dipole: matrix(2, (i, j) => i + j) },
      { pulses: [pulse(1)], rotatingWave: false },
    ],
  ])("is exact without forces, coherences included: %s", async (_, model, laser) => {
    const step = laser.rotatingWave === false ? 0.005 : 0.02;
    const job = { model, ...laser, time: { end: 4, points: 7, step } };
    const { result, series } = await expectSchrodinger(method, job, limits);
    if (method === "fssh")
      expectSeries(result, { expect: { "amplitude.adiabatic.1": series["population.adiabatic.1"].mean }, ...limits });
  });

  test("a pulse of no strength changes nothing", async () => {
    const hamiltonian = matrix(3, (i, j) => (i === j ? 0.5 * i : 0.2));
    const model = vibronic(hamiltonian, [{ frequency: 1, coupling: matrix(3, (i, j) => (i === j ? i : 0)) }]);
    const job = { model, method, initial: vacuum, trajectories: 64, sampling: "random" };
    const time = { end: 5, points: 3, step: 0.05 };
    const lit = { pulses: [pulse(0, { center: 2 })], rotatingWave: false, time: { ...time, start: 0 } };
    expect(largestGap(await go({ ...job, time }), await go({ ...job, ...lit }))).toBeLessThan(1e-12);
  });

  test("no hop is free after the pulse, though the gap keeps passing the carrier", async () => {
    const time = { start: -2, end: 28, points: 7, step: 0.05 };
    const job = { model: displaced(0.5, 0.4), method, initial: vacuum, pulses: [pulse(0.8)], time, trajectories: 256 };
    const { series } = await go(job);
    expect(series.hops.mean.at(-1)).toBe(series.hops.mean[1]);
    expect(series.energy.mean.at(-1)).toBeCloseTo(series.energy.mean[1], 2);
  });

  test("a probe finds twice the excited population of two states, and follows the pump", async () => {
    const job = { task: "pump-probe", model: twoLevel, pump: pulse(0.6), probe: { strength: 0.01 } };
    const scan = { ...job, delays: [-5, -0.5, 0.5, 5], time: { step: 0.05 } };
    const { result } = await expectSchrodinger(method, scan, { tolerance: 3e-3, maxStderr: 0.08 });
    expectSeries(result, { expect: { signal: [0, null, null, 2 * Math.sin(0.6) ** 2] }, ...limits, maxStderr: 0.08 });
  });

  test("stimulated emission follows the excited packet, and the bleach stays", async () => {
    const job = {
      task: "pump-probe",
      model: displaced(0.1, 0.7),
      initial: vacuum,
      pump: pulse(Math.PI / 4),
      probe: { strength: 0.01 },
      delays: [5, 31.4, 62.8],
      time: { step: 0.1 },
    };
    const { signal } = (await go({ ...job, method: "exact" })).series;
    expect(signal.mean[2]).toBeGreaterThan(1.7 * signal.mean[1]);
    expectSeries(await go({ ...job, method }), { expect: { signal: signal.mean }, tolerance: 0.02, maxStderr: 0.05 });
  });

  test("a pulse that is long against the nuclear motion earns a warning", async () => {
    const warningsAt = async (duration) => {
      const lit = { pulses: [pulse(0.1, { duration })], time: { end: 2 * duration, step: 0.02, points: 2 } };
      const result = await go({ model: displaced(1, 1), method, initial: vacuum, ...lit, trajectories: 8 });
      return result.diagnostics.warnings.join();
    };
    expect(await warningsAt(0.5)).not.toMatch(/long against/);
    expect(await warningsAt(4)).toMatch(/A pulse of 4 is long against the nuclear motion.* part in 1\./);
  });
});

describe("the options of fssh under a pulse", () => {
  const job = { model: threeLevel, pulses: [pulse(1)], time: { end: 3, points: 3, step: 0.05 } };

  test.each([{ decoherence: "augmented" }, { modifiedVelocity: "gated" }, { frustrated: "reverse" }])(
    "%j leaves the field's hops alone",
    (options) => expectSchrodinger({ name: "fssh", ...options }, job, { tolerance: 3e-3, maxStderr: 0.02 }),
  );

  test.each([
    [{ representation: "diabatic" }, {}, /^method.representation: diabatic takes no pulses/],
    [{ decoherence: "reset" }, {}, /^method.decoherence: reset takes no pulses/],
    [{ decoherence: "energy-based" }, { rotatingWave: false }, /^method.decoherence: .* only under the rotating wave/],
    [{}, { phaseMatching: { direction: [1] } }, /^method: fssh takes no phaseMatching/],
  ])("%j with %j is refused", (options, more, message) =>
    expect(go({ ...job, ...more, method: { name: "fssh", ...options } })).rejects.toThrow(message),
  );
});
