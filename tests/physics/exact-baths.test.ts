// @module-tag slow
import { describe, expect, test } from "vitest";
import { dephasingModel } from "../support/models.js";
import { expectCurves, expectSeries, integrate, largestGap, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const GIVEN = /^(population\.diabatic|coherence)\./;
const onModes = { name: "exact", bath: "modes" };
const onContinuum = { name: "exact", bath: "continuum" };
const thermal = (beta, center?) => ({ nuclei: { kind: "wigner", beta, center } });

describe("closed forms", () => {
  const modes = range(30).map((j) => ({ frequency: 0.1 * (j + 1), strength: 0.06 * Math.exp(-j / 15) }));

  test.each([
    [2, 1e-3],
    [Number.POSITIVE_INFINITY, 1e-5],
  ])("thirty modes dephase two states at beta %s, within an estimate below %s", async (beta, tolerance) => {
    const result = await run({
      model: dephasingModel(0.7, modes),
      method: { name: "exact", tolerance },
      initial: thermal(Number.isFinite(beta) ? beta : undefined),
      time: { end: 5, points: 11 },
    });
    const exponent = (time) =>
      sum(
        modes.map(
          ({ frequency: w, strength }) =>
            (2 * (strength / w) ** 2 * (1 - Math.cos(w * time))) / Math.tanh((beta * w) / 2),
        ),
      );
    const { errorEstimate, hierarchy, warnings } = result.diagnostics;
    expect(errorEstimate).toBeLessThanOrEqual(tolerance);
    expect(hierarchy.bath).toBe("modes");
    expect(hierarchy.terms).toBeLessThan(20);
    expect(warnings).toEqual([]);
    const curves = {
      "population.diabatic.0": (time) => (1 + Math.exp(-exponent(time)) * Math.cos(1.4 * time)) / 2,
      "coherence.0.1.im": (time) => (Math.exp(-exponent(time)) * Math.sin(1.4 * time)) / 2,
    };
    expectCurves(result, curves, { tolerance: errorEstimate });
    expect(Object.keys(result.series).filter((name) => !GIVEN.test(name))).toEqual([]);
  });

  test("without coupling the states beat, within an estimate that dense outputs do not hide", async () => {
    const result = await run({
      model: { name: "spin-boson", bias: 0, bath: { kondo: 0 } },
      method: "exact",
      time: { points: 101 },
    });
    const curves = { "population.diabatic.0": (time) => Math.cos(0.4 * time) ** 2 };
    expectCurves(result, curves, { tolerance: Math.min(1e-5, result.diagnostics.errorEstimate) });
  });

  test("weak tunnelling out of a relaxed Debye continuum follows second-order perturbation theory", async () => {
    const [bias, tunneling, reorganization, beta] = [0.3, 0.01, 0.8, 2];
    const result = await run({
      model: { name: "spin-boson", bias, tunneling, bath: { density: "debye", reorganization, cutoff: 1 } },
      method: { name: "exact", bath: "continuum", tolerance: 1e-5 },
      initial: thermal(beta, 0),
      time: { end: 4, points: 3 },
    });
    const spectrum = (w) => (2 * reorganization) / (Math.PI * w * (1 + w * w));
    const decay = (t) =>
      integrate((w) => (spectrum(w) * (1 - Math.cos(w * t))) / Math.tanh((beta * w) / 2), 1e-4, 100, 4000);
    const phase = (t) => 2 * bias * t - reorganization * (1 - Math.exp(-t));
    const transferred = (end) =>
      2 * tunneling ** 2 * integrate((t) => (end - t) * Math.exp(-decay(t)) * Math.cos(phase(t)), 0, end, 60);
    expectCurves(result, { "population.diabatic.1": transferred }, { relativeTolerance: 2e-3 });
  });
});

describe("against the grid", () => {
  const hamiltonian = [
    [0, 0.3, 0],
    [0.3, 0.5, 0.2],
    [0, 0.2, -0.4],
  ];
  const tuning = {
    frequency: 1,
    coupling: [
      [0.3, 0, 0],
      [0, -0.2, 0],
      [0, 0, 0.1],
    ],
  };
  const mixing = {
    frequency: 1.6,
    coupling: [
      [0, 0, 0.25],
      [0, 0.1, 0],
      [0.25, 0, 0],
    ],
  };
  const lit = (rotatingWave) => ({
    model: {
      name: "piet",
      donorEnergy: 6,
      acceptorEnergy: 5.7,
      coupling: 0.3,
      bath: { reorganization: 0.3, cutoff: 1, maxFrequency: 1, modes: 1 },
    },
    initial: thermal(4),
    pulses: [
      { frequency: 5.8, duration: 1, strength: 0.5, center: 0.4 },
      { frequency: 6.3, duration: 1, strength: 0.3, center: 2, phase: 1 },
    ],
    rotatingWave,
  });

  test.each([
    ["a warm, displaced mode", { model: { name: "vibronic", hamiltonian, modes: [tuning] }, initial: thermal(1.5, 1) }],
    ["two baths that do not commute", { model: { name: "vibronic", hamiltonian, modes: [tuning, mixing] } }],
    ["pulses under the rotating wave", lit(true)],
    ["pulses with their carriers", lit(false)],
  ])("%s", async (_, given) => {
    const job = { ...given, time: { end: 5, points: 6 } };
    const grid = await run({ ...job, method: "exact" });
    const hierarchy = await run({ ...job, method: { ...onModes, tolerance: 1e-4 } });
    expect(grid.diagnostics.solver).toBe(given.pulses ? "grid" : "number-basis");
    expect(hierarchy.diagnostics.hierarchy).toBeDefined();
    expect(largestGap(hierarchy, grid, GIVEN)).toBeLessThan(grid.diagnostics.errorEstimate + 1e-4);
  });

  const weak = { frequency: 5.9, duration: 1, strength: 0.02 };
  const probed = { task: "pump-probe", pump: { ...weak, strength: 0.4 }, probe: weak, delays: [-0.5, 0.5, 3] };
  const echo = {
    pulses: [weak, { ...weak, center: 1.5 }],
    phaseMatching: { direction: [-1, 2] },
    time: { end: 6, points: 7 },
  };

  test.each([
    ["a pump-probe signal", probed, true, /^signal/],
    ["a pump-probe signal with the carriers", probed, false, /^signal/],
    ["the photon echo of weak pulses", echo, true, /^polarization/],
  ])("%s", async (_, given, rotatingWave, names) => {
    const { model, initial } = lit();
    const job = { model, initial, rotatingWave, ...given };
    const grid = await run({ ...job, method: { name: "exact", tolerance: 1e-3 } });
    const hierarchy = await run({ ...job, method: onModes });
    expect(grid.diagnostics.solver).not.toBe("hierarchy");
    expect(hierarchy.diagnostics.solver).toBe("hierarchy");
    const peak = Math.max(
      ...Object.entries(grid.series).flatMap(([name, { mean }]) => (names.test(name) ? mean.map(Math.abs) : [])),
    );
    expect(largestGap(hierarchy, grid, names)).toBeLessThan(1e-2 * peak);
  });
});

test("a weak mode in resonance with the states is not fitted away", async () => {
  const mode = (frequency, strength) => ({
    frequency,
    coupling: [
      [0, strength],
      [strength, 0],
    ],
  });
  const result = await run({
    model: {
      name: "vibronic",
      hamiltonian: [
        [10, 0],
        [0, 0],
      ],
      modes: [mode(10, 0.05), ...[1, 2, 3, 4].map((w) => mode(w, 0.002))],
    },
    method: "exact",
    time: { end: 20, points: 5 },
  });
  expectCurves(
    result,
    { "population.diabatic.0": (time) => Math.cos((0.05 * time) / Math.SQRT2) ** 2 },
    { tolerance: 1e-3 },
  );
});

test("piet in a continuous bath has the donor populations of an independent hierarchy, and says how it took the bath", async () => {
  const result = await run({
    model: "piet",
    method: "exact",
    pulses: [{}],
    time: { start: "-100 fs", end: "700 fs", points: 5 },
  });
  expectSeries(result, { expect: { "population.diabatic.1": [0, 0.0543, null, null, 0.0375] }, tolerance: 2e-4 });
  expect(result.diagnostics.hierarchy.bath).toBe("continuum");
  expect(result.diagnostics.warnings.join()).toMatch(/as its continuum.*20 modes.*96\.8%/);
});

test("a run too long for a fit to the modes takes their continuum", { tags: ["slow"] }, async () => {
  const job = { model: "spin-boson", time: { end: 100, points: 3 } };
  const [chosen, asked] = [await run({ ...job, method: "exact" }), await run({ ...job, method: onContinuum })];
  expect(chosen.series).toEqual(asked.series);
  expect(chosen.diagnostics.hierarchy.bath).toBe("continuum");
  expect(chosen.diagnostics.warnings.join()).toMatch(/as its continuum.*would differ by up to/);
});

test("an adiabatic start is that of the mean position, and a warning says what trajectories do", async () => {
  const job = {
    model: { name: "spin-boson", bias: 0.3 },
    time: { end: 1, points: 2 },
    initial: { basis: "adiabatic" },
  };
  const [exact, sampled] = [await run({ ...job, method: "exact" }), await run({ ...job, method: "ehrenfest" })];
  const ground = [(1 - 0.3 / 0.5) / 2, 0.4 / 0.5 / 2];
  const atStart = ({ series }) => ["population.diabatic.0", "coherence.0.1.re"].map((name) => series[name].mean[0]);
  for (const [index, value] of atStart(exact).entries()) expect(value).toBeCloseTo(ground[index], 12);
  const [population, coherence] = atStart(sampled);
  const outside = 1 - (ground[0] * population + (1 - ground[0]) * (1 - population) + 2 * ground[1] * coherence);
  const [, stated] = exact.diagnostics.warnings.join().match(/mean position.*About ([\d.]+)%/);
  expect(stated / 100 / outside).toBeCloseTo(1, 0.5);
});

const projector = [
  [1, 0],
  [0, 0],
];
const correlated = { task: "correlation", a: projector, b: projector, time: { end: 1 } };

test.each([
  [
    { model: "spin-boson", method: onModes, time: { end: 1000 } },
    /^method: exact would need more than \d+ damped oscillations/,
  ],
  [{ model: { name: "spin-boson", bath: { kondo: 50 } }, initial: thermal(0.1) }, /^method: exact would/],
  [{ model: "spin-boson", initial: { nuclei: { kind: "boltzmann", beta: 1 } } }, /^initial.nuclei.kind: .* wigner/],
  [{ ...correlated, model: "spin-boson", method: onModes }, /^method: .* not discrete modes/],
  [{ model: "pyrazine", method: onContinuum }, /^method.bath: continuum needs/],
  [{ model: "tully-1", method: onModes, time: { end: 10 } }, /^method.bath: applies only/],
])("refuses %j", async (job, reason) => {
  await expect(run({ method: "exact", ...job })).rejects.toThrow(reason);
});
