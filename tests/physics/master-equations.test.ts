// @module-tag slow
import { describe, expect, test } from "vitest";
import { compare } from "../../ts/index.js";
import { largestGap } from "../support/physics.js";
import { run } from "../support/run.js";

const wigner = (beta, center) => ({ kind: "wigner", beta, center });
const population = (result, state = 0) => result.series[`population.diabatic.${state}`].mean;
const warningsOf = (result) => result.diagnostics.warnings.join("\n");
const diagonal = (...values) => values.map((value, row) => values.map((_, column) => (row === column ? value : 0)));
const continuum = (name) => ({ name, bath: "continuum" });

const distance = (first, second, parts = /^(population\.diabatic|coherence)/) => largestGap(first, second, parts);

function expectCoherence({ axis, series }, expected, digits) {
  for (const [at, time] of axis.values.entries()) {
    const [size, phase] = expected(time);
    expect(series["coherence.0.1.re"].mean[at]).toBeCloseTo(size * Math.cos(phase), digits);
    expect(series["coherence.0.1.im"].mean[at]).toBeCloseTo(size * Math.sin(phase), digits);
  }
}

describe.each(["redfield", "forster"])("%s", (name) => {
  test.each([0, 1])("dephases as a displaced mode does, which starts at the minimum of state %i", async (center) => {
    const [frequency, slopes, beta] = [1.3, [0.2, -0.5], 1.5];
    const result = await run({
      model: { name: "vibronic", hamiltonian: diagonal(0, 2), modes: [{ frequency, coupling: diagonal(...slopes) }] },
      method: { name, tolerance: 1e-7 },
      initial: { amplitudes: [1, 1], nuclei: wigner(beta, center) },
      time: { end: 8, points: 17 },
    });
    const factor = (slopes[1] - slopes[0]) ** 2 / (2 * frequency ** 2);
    const gap = 2 - (slopes[1] ** 2 - slopes[0] ** 2) / (2 * frequency);
    const expected = (time) => [
      0.5 * Math.exp((-factor * (1 - Math.cos(frequency * time))) / Math.tanh((beta * frequency) / 2)),
      gap * time + (center === 0 ? 1 : -1) * factor * Math.sin(frequency * time),
    ];
    expectCoherence(result, expected, 6);
    expect(result.diagnostics.warnings).toEqual([]);
  });

  test("dephases by a power of time in an Ohmic continuum at 0 K", async () => {
    const result = await run({
      model: { name: "spin-boson", bias: 0.3, tunneling: 0, bath: { kondo: 0.2, cutoff: 2 } },
      method: { ...continuum(name), tolerance: 1e-6 },
      initial: { amplitudes: [1, 1], nuclei: { kind: "wigner", temperature: 0 } },
      time: { end: 30, points: 16 },
    });
    expectCoherence(result, (time) => [0.5 * (1 + (2 * time) ** 2) ** -0.2, -0.6 * time], 5);
  });

  test("refuses what it cannot do, with the field and the cause", async () => {
    const job = { model: "spin-boson", method: name };
    await expect(run({ ...job, model: "pyrazine-4" })).rejects.toThrow(/linearly coupled to harmonic modes/);
    await expect(run({ ...job, model: "holstein", method: continuum(name) })).rejects.toThrow(/method\.bath: /);
    await expect(run({ ...job, initial: { nuclei: { kind: "boltzmann", beta: 1 } } })).rejects.toThrow(/is wigner/);
    await expect(run({ ...job, time: { end: 1e12 } })).rejects.toThrow(/limit of work/);
    await expect(run(job, { engine: "ts" })).rejects.toThrow(`lacks the method "${name}"`);
  });
});

describe("redfield", () => {
  const weak = (kondo, nuclei) => ({
    model: { name: "spin-boson", bias: 0.5, tunneling: 1, bath: { kondo, cutoff: 2, maxFrequency: 10 } },
    initial: { amplitudes: [0.8, { re: 0, im: 0.6 }], nuclei },
    time: { end: 4, points: 17 },
  });

  test.each([undefined, 0])(
    "errs from the hierarchy in second order of the bath's strength, about %s",
    async (center) => {
      const errors = [];
      for (const kondo of [0.02, 0.01]) {
        const job = weak(kondo, wigner(1, center));
        const own = await run({ ...job, method: continuum("redfield") });
        expect(own.diagnostics.warnings).toEqual([]);
        errors.push(distance(own, await run({ ...job, method: { ...continuum("exact"), tolerance: 5e-5 } })));
      }
      expect(errors[0]).toBeLessThan(5e-3);
      expect(errors[0] / errors[1]).toBeGreaterThan(3);
    },
  );

  test("follows exact where a weak mode couples the states", async () => {
    const coupling = [
      [0.02, 0.05],
      [0.05, 0],
    ];
    const job = {
      model: { name: "vibronic", hamiltonian: diagonal(1, 0), modes: [{ frequency: 1, coupling }] },
      initial: { state: 0, nuclei: wigner(5) },
      time: { end: 6, points: 7 },
    };
    const [own, exact] = [await run({ ...job, method: "redfield" }), await run({ ...job, method: "exact" })];
    expect(population(own, 1).at(-1)).toBeGreaterThan(0.04);
    expect(distance(own, exact)).toBeLessThan(1e-3);
  });

  test("relaxes to Boltzmann's populations of the eigenstates", async () => {
    const result = await run({
      ...weak(0.002, wigner(0.7)),
      method: continuum("redfield"),
      time: { end: 2500, points: 3 },
    });
    const half = Math.hypot(0.5, 1);
    expect(population(result).at(-1)).toBeCloseTo((1 - (0.5 / half) * Math.tanh(0.7 * half)) / 2, 2.7);
    expect(result.series["coherence.0.1.re"].mean.at(-1)).toBeCloseTo(Math.tanh(0.7 * half) / half / 2, 2.7);
  });

  test("gives a displaced mode's Poisson progression as its spectrum", async () => {
    const dipole = [
      [0, 1],
      [1, 0],
    ];
    const { axis, series } = await run({
      task: "absorption",
      model: {
        name: "vibronic",
        hamiltonian: diagonal(0, 20),
        modes: [{ frequency: 1, coupling: diagonal(0, 1.2) }],
        dipole,
      },
      method: "redfield",
      initial: { state: 0, nuclei: { kind: "wigner" } },
      energies: { from: 18, to: 24, points: 25 },
      broadening: 0.2,
    });
    const factor = 1.2 ** 2 / 2;
    for (const [at, energy] of axis.values.entries()) {
      let [sum, weight] = [0, Math.exp(-factor)];
      for (let level = 0; level < 15; weight *= factor / ++level)
        sum += weight * Math.exp(-(((energy - 20 + factor - level) / 0.2) ** 2) / 2);
      expect(series.absorption.mean[at]).toBeCloseTo(sum / Math.sqrt(2 * Math.PI) / 0.2, 3);
    }
  });

  test.each([true, false])(
    "follows exact through a pulse in a faint bath, with rotatingWave: %s",
    async (rotatingWave) => {
      const job = {
        model: { name: "piet", bath: { reorganization: "0.01 cm-1", modes: 2 } },
        pulses: [{ frequency: "13050 cm-1", duration: "10 fs", strength: "400 cm-1", center: "3 fs", phase: 0.7 }],
        rotatingWave,
        time: { start: "-25 fs", end: "40 fs", points: 14 },
      };
      const own = await run({ ...job, method: "redfield" });
      expect(population(own).at(-1)).toBeLessThan(0.7);
      expect(distance(own, await run({ ...job, method: { name: "exact", bath: "modes" } }))).toBeLessThan(1e-3);
    },
  );

  test("warns of a strong bath and of a negative eigenvalue", async () => {
    const model = { name: "spin-boson", bias: 1, tunneling: 1, bath: { kondo: 1.5, cutoff: 1, modes: 60 } };
    const result = await run({ model, method: "redfield", time: { end: 6, points: 31 } });
    const { "coherence.0.1.re": re, "coherence.0.1.im": im } = result.series;
    const lowest = Math.min(
      ...population(result).map((own, at) => 0.5 - Math.hypot(own - 0.5, re.mean[at], im.mean[at])),
    );
    expect(Number(warningsOf(result).match(/loses positivity.* eigenvalue of (\S+),/)[1]) / lowest).toBeCloseTo(1, 1);
    expect(warningsOf(result)).toMatch(/too strong or too slow for redfield/);
  });
});

describe("forster", () => {
  const transfer = (modes, cutoff) => ({
    name: "donor-acceptor",
    coupling: "3 cm-1",
    energyGap: "-300 cm-1",
    modes,
    bath: { density: "ohmic", kondo: 1600 / cutoff / 2, cutoff: `${cutoff} cm-1`, maxFrequency: `${25 * cutoff} cm-1` },
  });
  const rates = async (model) => {
    const job = { task: "rate", model, method: continuum("forster"), temperature: "300 K", time: { end: "5000 ps" } };
    const { series, diagnostics } = await run(job);
    expect(diagnostics.warnings).toEqual([]);
    return Object.fromEntries(Object.entries(series).map(([name, { mean }]) => [name, mean[0]]));
  };

  test("decays at the golden rule's rate, and back in detailed balance", async () => {
    const found = await rates(transfer([{ frequency: "1200 cm-1", huangRhys: 0.8 }], 200));
    expect(found.rate / found["rate.golden-rule"]).toBeCloseTo(1, 3);
    expect(found["rate.backward"] / found.rate).toBeCloseTo(Math.exp(-300 / (300 * 0.6950348)), 3);
    expect(Math.abs(found.rate / found["rate.marcus"] - 1)).toBeGreaterThan(0.5);
  });

  test("decays at Marcus's rate in a classical bath", async () => {
    const found = await rates(transfer([], 10));
    expect(found.rate / found["rate.marcus"]).toBeCloseTo(1, 2);
  });

  const dimer = (tunneling, initial) => ({
    model: { name: "spin-boson", bias: 0.5, tunneling, bath: { density: "discrete", table: [[0.7, 0.9]] } },
    initial,
    time: { end: 10, points: 21 },
  });

  test("has the exact second order where the bath starts out of equilibrium", async () => {
    const job = dimer(0.01, { nuclei: wigner(2) });
    const own = await run({ ...job, method: "forster" });
    const exact = await run({ ...job, method: { name: "exact", tolerance: 1e-6 } });
    const relaxed = await run({ ...dimer(0.01, { nuclei: wigner(2, 0) }), method: "forster" });
    const moved = Math.max(...population(exact, 1));
    expect(distance(own, exact, /^population/)).toBeLessThan(0.01 * moved);
    expect(distance(own, exact, /^coherence/)).toBeLessThan(2e-4);
    expect(distance(relaxed, exact, /^population/)).toBeGreaterThan(0.05 * moved);
  });

  test("moves population in first order from a superposition", async () => {
    const job = dimer(0.01, { amplitudes: [0.8, { re: 0, im: 0.6 }], nuclei: wigner(2) });
    const own = await run({ ...job, method: "forster" });
    expect(Math.max(...population(own).map((value) => Math.abs(value - 0.64)))).toBeGreaterThan(5e-3);
    expect(
      distance(own, await run({ ...job, method: { name: "exact", tolerance: 1e-5 } }), /^population/),
    ).toBeLessThan(5e-5);
  });

  test("reaches Boltzmann's populations of three sites after a vertical start", async () => {
    const hamiltonian = [
      [1, 0.1, 0.03],
      [0.1, 0.4, 0.1],
      [0.03, 0.1, 0],
    ];
    const result = await run({
      model: { name: "fmo", hamiltonian, bath: { reorganization: 1, cutoff: 1, maxFrequency: 30 } },
      method: continuum("forster"),
      initial: { nuclei: wigner(1) },
      time: { end: 1500, points: 3 },
    });
    const weights = hamiltonian.map((row, site) => Math.exp(-row[site]));
    for (const [site, weight] of weights.entries())
      expect(population(result, site).at(-1)).toBeCloseTo(weight / weights.reduce((a, b) => a + b), 4);
  });

  test("warns of a strong coupling, and of a bath that is slower than the transfer", async () => {
    expect(warningsOf(await run({ model: "spin-boson", method: "forster" }))).toMatch(/coupling is too strong/);
    const model = { ...transfer([], 1), coupling: "100 cm-1", energyGap: "-1600 cm-1" };
    const slow = await run({ model, method: continuum("forster"), time: { end: "2 ps" } });
    expect(warningsOf(slow)).toMatch(/transfer outruns the bath/);
  });

  test("refuses a mode that couples the states, and pulses", async () => {
    await expect(run({ model: "pyrazine", method: "forster" })).rejects.toThrow(/needs constant couplings/);
    await expect(run({ model: "piet", method: "forster", pulses: [{}] })).rejects.toThrow(/pulses: forster takes no/);
  });
});

test("compare ranks redfield above forster in a weak bath", async () => {
  const job = { model: { name: "spin-boson", bath: { kondo: 0.02 } }, time: { end: 5 } };
  const { ranking } = await compare(job, ["forster", "redfield"]);
  expect(ranking.map(({ method }) => method)).toEqual(["redfield", "forster"]);
});
