// Absorption spectra against closed forms. Energies are in atomic units, with modes of frequency near 1.
// @module-tag slow
import { describe, expect, test } from "vitest";
import { compare } from "../../ts/index.js";
import { run } from "../support/run.js";

const GAP = 500;
const DIPOLE = [
  [0, 2],
  [2, 0],
];
const diagonal = (...values) => values.map((value, row) => values.map((_, column) => (row === column ? value : 0)));
const gaussian = (x, width) => Math.exp(-0.5 * (x / width) ** 2) / width / Math.sqrt(2 * Math.PI);
const sticks = (lines, width) => (energy) =>
  lines.reduce((sum, [at, area]) => sum + area * gaussian(energy - at, width), 0);
const absorb = (job) => run({ task: "absorption", method: "exact", ...job }, { workers: 1 });

/** The second cumulant, which is exact for modes `[frequency, Huang-Rhys factor]` that only shift the gap. */
function cumulant(modes, beta, width, strength = 4) {
  return (energy) => {
    let sum = 0;
    for (let step = 0, interval = 0.02; step * interval < 6 / width; step++) {
      const t = step * interval;
      let [decay, phase] = [0.5 * (width * t) ** 2, (energy - GAP) * t];
      for (const [w, factor] of modes) {
        decay += (factor * (1 - Math.cos(w * t))) / Math.tanh((beta * w) / 2);
        phase += factor * (w * t - Math.sin(w * t));
      }
      sum += (step === 0 ? 0.5 : 1) * interval * Math.exp(-decay) * Math.cos(phase);
    }
    return (strength * sum) / Math.PI;
  };
}

/** Within `share` of the peak, and four standard errors. */
function expectSpectrum({ axis, series: { absorption } }, formula, share = 2e-3) {
  const wanted = axis.values.map(formula);
  const slack = share * Math.max(...wanted);
  for (const [point, value] of wanted.entries())
    expect(Math.abs(absorption.mean[point] - value), `at ${axis.values[point]}`).toBeLessThan(
      slack + 4 * absorption.stderr[point],
    );
  expect(Math.max(...absorption.stderr)).toBeLessThan(0.1 * Math.max(...wanted));
}

const displaced = (modes) => ({
  name: "vibronic",
  hamiltonian: diagonal(0, GAP),
  modes: modes.map(([frequency, factor]) => ({ frequency, coupling: diagonal(0, frequency * Math.sqrt(2 * factor)) })),
  dipole: DIPOLE,
});
const window = { energies: { from: GAP - 5, to: GAP + 8, points: 53 }, broadening: 0.3 };
const oscillator = { ...window, model: displaced([[1, 0.8]]) };
const poisson = sticks(
  [1, 1, 2, 6, 24, 120, 720].map((factorial, n) => [GAP - 0.8 + n, (4 * Math.exp(-0.8) * 0.8 ** n) / factorial]),
  0.3,
);
const warm = (beta) => ({ nuclei: { kind: "wigner", beta } });

describe("a displaced oscillator", () => {
  test.each(["exact", "ehrenfest", "tbsh", "ildm"])(
    "has Poisson's lines when cold, and hot bands, by %s",
    async (method) => {
      const cold = await absorb({ ...oscillator, method });
      expectSpectrum(cold, poisson);
      expect(cold.diagnostics.warnings).toEqual([]);
      expectSpectrum(await absorb({ ...oscillator, method, initial: warm(1.5) }), cumulant([[1, 0.8]], 1.5, 0.3));
    },
  );

  const slope = Math.sqrt(1.6);
  const positions = Array.from({ length: 41 }, (_, knot) => knot - 20);
  const curves = [positions.map((x) => x ** 2 / 2), positions.map((x) => GAP + x ** 2 / 2 + slope * x)];
  test.each([
    {
      name: "custom",
      coordinates: { x: { mass: 1 } },
      potential: diagonal("x^2/2", `${GAP} + x^2/2 + ${slope}*x`),
    },
    { name: "tabulated", mass: 1, positions, potential: diagonal(...curves) },
  ])("is the same on a grid, as a $name model", async (model) => {
    const initial = { nuclei: { kind: "wavepacket", position: 0, width: Math.SQRT1_2 } };
    const result = await absorb({ ...window, model: { ...model, dipole: DIPOLE }, initial });
    expect(result.diagnostics.solver).toBe("grid");
    expectSpectrum(result, poisson);
  });

  test("takes the same step whatever its gap", async () => {
    const stepAt = async (gap) => {
      const model = { ...oscillator.model, hamiltonian: diagonal(0, gap) };
      const job = { ...oscillator, model, energies: [gap], method: "ehrenfest", trajectories: 64 };
      return (await absorb(job)).diagnostics.step;
    };
    expect(await stepAt(100 * GAP)).toBeCloseTo(await stepAt(GAP), 10);
  });

  test("has error bars that match the scatter between seeds", async () => {
    const job = { ...oscillator, method: "ehrenfest", trajectories: 256, time: { step: 0.05 } };
    for (const sampling of ["random", "quasi-random"]) {
      const scores = [];
      for (let seed = 1; seed <= 12; seed++) {
        const { axis, series } = await absorb({ ...job, sampling, seed });
        const { mean, stderr } = series.absorption;
        for (let point = 12; point < 30; point++)
          scores.push((mean[point] - poisson(axis.values[point])) / stderr[point]);
      }
      const spread = Math.hypot(...scores) / Math.sqrt(scores.length);
      expect(spread).toBeGreaterThan(sampling === "random" ? 0.8 : 0.5);
      expect(spread).toBeLessThan(1.2);
    }
  });

  test("is compared in shares of its peak", async () => {
    const { ranking, skipped, reference } = await compare(
      { task: "absorption", ...oscillator, trajectories: 256 },
      ["ehrenfest", "fssh"],
      { workers: 1 },
    );
    const [found, wanted] = [ranking[0], reference].map(({ result }) => result.series.absorption.mean);
    const worst = Math.max(...found.map((value, point) => Math.abs(value - wanted[point])));
    expect(ranking[0].maxError).toBeCloseTo(worst / Math.max(...wanted), 10);
    expect(skipped).toEqual([{ method: "fssh", reason: expect.stringMatching(/cannot carry an optical coherence/) }]);
  });
});

test.each(["exact", "ehrenfest"])("pure dephasing in a bath follows the cumulant, by %s", async (method) => {
  const table = Array.from({ length: 20 }, (_, mode) => [0.1 * (mode + 1), 0.04 * Math.exp(-mode / 10)]);
  const model = { name: "fmo", hamiltonian: [[GAP]], dipoles: [[1, 2, 2]], bath: { density: "discrete", table } };
  const result = await absorb({ ...window, model, method, initial: warm(2) });
  expect(result.diagnostics.solver).toBe(method === "exact" ? "hierarchy" : "trajectories");
  expectSpectrum(result, cumulant(table, 2, 0.3, 3));
});

test("a matrix product state gives the product of its modes' progressions", async () => {
  const modes = Array.from({ length: 12 }, (_, mode) => [0.5 + 0.1 * mode, 0.05]);
  const model = { ...displaced(modes), quadratic: [{ modes: [0, 1], coupling: diagonal(0, 1e-6) }] };
  const result = await absorb({ ...window, broadening: 0.5, model, method: { name: "exact", tolerance: 0.02 } });
  expect(result.diagnostics.solver).toBe("mps");
  expectSpectrum(result, cumulant(modes, Infinity, 0.5), 0.01);
});

test.each(["exact", "ehrenfest", "pbme", "fbts", "spin-lsc", "spin-pldm"])(
  "a dimer without a bath has its two excitons, by %s",
  async (method) => {
    const hamiltonian = [
      [GAP, 1],
      [1, GAP],
    ];
    const dipoles = [
      [1, 0, 0],
      [0.6, 0.8, 0],
    ];
    const model = { name: "fmo", hamiltonian, dipoles, bath: { modes: 1, reorganization: 0 } };
    const result = await absorb({ ...window, model, method, initial: { nuclei: { temperature: 0 } } });
    const lines = [1, -1].map((sign) => [GAP + sign, (1 + 0.6 * sign) / 3]);
    expectSpectrum(result, sticks(lines, 0.3));
  },
);

test("a ground state that the potential mixes with the other has the lines of the two-level system", async () => {
  const hamiltonian = [
    [0, 2],
    [2, 3],
  ];
  const model = { ...displaced([[1, 0]]), hamiltonian };
  const result = await absorb({ model, energies: { from: -7, to: 7, points: 29 }, broadening: 0.5 });
  // With sin θ = 4/5, C(t) = 4 [sin²θ + cos²θ cos 5t − i cos θ sin 5t].
  const lines = [
    [0, 4 * 0.64],
    [5, 2 * (0.36 + 0.6)],
    [-5, 2 * (0.36 - 0.6)],
  ];
  expectSpectrum(result, sticks(lines, 0.5));
});

test("the area is the mean squared transition dipole, over directions or along one", async () => {
  const between = (first, second, own = 0) => [
    [own, first, second],
    [first, 0, 5],
    [second, 5, 0],
  ];
  const coupling = [
    [0, 0, 0],
    [0, 0.5, 0.7],
    [0, 0.7, -0.5],
  ];
  const model = {
    name: "vibronic",
    hamiltonian: diagonal(0, GAP, GAP + 1),
    modes: [{ frequency: 1, coupling }],
    dipole: { x: between(1, 0, 3), y: between(1, 2) },
  };
  const area = async (own) => {
    const { series } = await absorb({ ...window, model: { ...model, ...own } });
    return series.absorption.mean.reduce((sum, value) => sum + value / 4, 0);
  };
  expect(await area({})).toBeCloseTo(6 / 3, 2);
  expect(await area({ polarization: [1, 1, 0] })).toBeCloseTo(8 / 2, 2);
});

test("a doublet absorbs as a singlet does", async () => {
  expectSpectrum(await absorb({ ...oscillator, model: { ...oscillator.model, multiplicities: [2, 2] } }), poisson);
});

test("energies, wavenumbers and wavelengths give one line shape", async () => {
  const model = { ...displaced([[0.005, 0]]), hamiltonian: diagonal(0, "2.479684 eV") };
  const peak = 4 * gaussian(0, 0.05);
  for (const [energy, units, unit, value] of [
    ["2.479684 eV", undefined, "1/eV", peak],
    ["20000 cm-1", undefined, "1/(cm-1)", peak / 8065.544],
    ["500 nm", undefined, "1/eV", peak],
    ["500 nm", { energy: "meV" }, "1/meV", peak / 1000],
    ["20000 cm-1", { energy: "eV" }, "1/eV", peak],
  ]) {
    const { absorption } = (await absorb({ model, energies: [energy], broadening: "0.05 eV", units })).series;
    expect([absorption.unit, absorption.mean[0] / value]).toEqual([unit, expect.closeTo(1, 3)]);
  }
});

test.each([
  [{ time: { end: 4 } }, /too short for a broadening of 0.3/],
  [{ time: { points: 8 } }, /may fold one part of the spectrum/],
  [{ energies: [GAP + 1, GAP + 4] }, /cover only 1\d% .* from 497.\d to 502.\d/],
  [{ method: "pbme", trajectories: 8 }, /mostly noise/],
  [
    { method: "ehrenfest", initial: { nuclei: { kind: "point", position: 0, momentum: 8 } } },
    /wider than was foreseen/,
  ],
  [{ energies: [1, 2] }, /cover only 0%/],
])("%j earns a warning", async (change, warning) => {
  const { warnings } = (await absorb({ ...oscillator, ...change })).diagnostics;
  expect(warnings).toContainEqual(expect.stringMatching(warning));
});

test.each([
  [{ model: "fmo" }, /has no dipole.*dipoles: \[\[x, y, z\]/],
  [{ model: { name: "fmo", dipoles: [[1, 0, 0]] } }, /one vector for each site \(7\)/],
  [{ model: { ...oscillator.model, dipole: diagonal(1, 2) } }, /joins the initial state to no other/],
  [{ model: "pyrazine", initial: { state: 1 } }, /initial.state: does not apply/],
  [{ initial: { basis: "adiabatic" } }, /must be diabatic/],
  [{ energies: ["2 eV", "500 nm"] }, /all energies.*or all wavelengths/],
  [{ energies: ["0 nm"] }, /must be positive/],
  [{ broadening: 1e-9 }, /broadening: needs the dipole at/],
])("%j is refused", async (change, reason) => {
  await expect(absorb({ ...oscillator, ...change })).rejects.toThrow(reason);
});
