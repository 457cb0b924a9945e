import { describe, expect, test } from "vitest";
import { METHODS } from "../../ts/methods/index.js";
import { nodePlatform } from "../../ts/platform/node.js";
import { runOn } from "../../ts/run.js";
import { fewestModes } from "../../ts/solvers/compression/fewest-modes.js";
import { gaussRules } from "../../ts/solvers/compression/quadrature.js";
import { Random } from "../../ts/solvers/trajectories/sampling/random.js";
import { explainOn } from "../../ts/studies/explain.js";
import { Ledger } from "../../ts/workers/ledger.js";
import { expectAgreement } from "../support/liouville.js";
import { expectSeries, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

/** Rows of frequency and Huang-Rhys factor. */
function randomBath(seed, count = 40, reorganization = 0.6) {
  const random = new Random(seed);
  return range(count).map(() => {
    const frequency = 0.1 + 2.9 * random.uniform() ** 2;
    return [frequency, (2 * reorganization * random.uniform()) / count / frequency];
  });
}

const discrete = (table) => ({ density: "discrete", table });
const measureOf = (table) => ({
  nodes: Float64Array.from(table, ([frequency]) => frequency ** 2),
  weights: Float64Array.from(table, ([frequency, factor]) => frequency * factor),
});
const integral = ({ nodes, weights }, of) => sum(Array.from(nodes, (node, j) => weights[j] * of(Math.sqrt(node))));
const thermal = (beta) => (frequency) => frequency / 2 / Math.tanh((beta * frequency) / 2);
const STARTS = { zero: { kind: "wigner" }, high: { kind: "boltzmann", beta: 0.5 } };

const spinBoson = (seed, rest) => ({
  model: { name: "spin-boson", bias: 0.3, tunneling: 0.5, bath: discrete(randomBath(seed)) },
  method: "ehrenfest",
  initial: { nuclei: STARTS.zero },
  time: { end: 2, step: 0.05, points: 3 },
  trajectories: 16,
  ...rest,
});
const movedIn = async (job) => (await run(job)).diagnostics.modes?.moved;

async function expectSameAsWhole(job, pattern = /^(population|coherence|energy|observable)/) {
  const [compressed, whole] = [await run(job), await run({ ...job, seed: 2, compressBaths: false })];
  expect(compressed.diagnostics.modes.moved).toBeLessThan(0.8 * compressed.diagnostics.modes.total);
  expect(whole.diagnostics.modes).toBeUndefined();
  expectAgreement(compressed, whole, { maxStderr: 4, pattern });
  expectAgreement(compressed, whole, { maxStderr: 0.04, pattern: /^population/ });
  return [compressed, whole];
}

describe("Gauss quadrature", () => {
  test.each([1, 2, 7, 25])("of %i points has twice as many moments of the bath", (points) => {
    const bath = measureOf(randomBath(points, 200));
    const rule = gaussRules(bath, 30)(points);
    expect(rule.nodes).toHaveLength(points);
    for (const order of range(2 * points)) {
      const power = (frequency) => frequency ** (2 * order);
      expect(integral(rule, power) / integral(bath, power)).toBeCloseTo(1, 10);
    }
  });

  test("merges modes of one frequency", () => {
    const bath = measureOf(range(30).map((j) => [1 + (j % 3), 1]));
    const size = fewestModes(bath, { duration: 100, energyOf: thermal(1), turnsPhases: true });
    const { nodes, weights } = gaussRules(bath, size)(size);
    expect([...nodes, ...weights]).toEqual([1, 4, 9, 10, 20, 30].map((value) => expect.closeTo(value, 10)));
  });

  test.each([Number.POSITIVE_INFINITY, 5, 0.1])("keeps the kernels at any time of the run, at beta %d", (beta) => {
    const [bath, energyOf] = [measureOf(randomBath(3, 500)), thermal(beta)];
    const sizes = [3, 30].map((duration) => {
      const size = fewestModes(bath, { duration, energyOf, turnsPhases: true });
      const rule = gaussRules(bath, size)(size);
      for (const factor of [() => 1, energyOf, (frequency) => frequency ** 2 * energyOf(frequency)]) {
        for (const time of range(98).map((at) => (at * duration) / 97)) {
          const kernel = (frequency) => factor(frequency) * Math.cos(frequency * time);
          expect(Math.abs(integral(rule, kernel) - integral(bath, kernel))).toBeLessThan(
            1.2e-6 * integral(bath, factor),
          );
        }
      }
      return size;
    });
    expect(sizes[0]).toBeLessThan(sizes[1]);
    expect(sizes[1]).toBeLessThan(100);
  });
});

test.each([Number.POSITIVE_INFINITY, 1])(
  "pure dephasing and the energy have their closed forms at beta %d",
  async (beta) => {
    const table = randomBath(5, 300);
    const result = await run({
      ...spinBoson(5, { trajectories: 20_000 }),
      model: { name: "spin-boson", bias: 0, tunneling: 0, bath: discrete(table) },
      initial: { amplitudes: [1, 1], nuclei: { kind: "wigner", ...(Number.isFinite(beta) && { beta }) } },
    });
    expect(result.diagnostics.modes.moved).toBeLessThan(60);
    const exponent = (t) =>
      sum(table.map(([w, factor]) => (factor * (1 - Math.cos(w * t))) / Math.tanh((beta * w) / 2)));
    const coherence = result.axis.values.map((t) => Math.exp(-exponent(t)) / 2);
    expectSeries(result, { expect: { "coherence.0.1.re": coherence }, maxStderr: 0.003, tolerance: 1e-4 });
    const energy = sum(table.map(([frequency]) => thermal(beta)(frequency)));
    expectSeries(result, { expect: { energy: [energy, energy, energy] }, maxStderr: 0.1 });
  },
);

/** Any other method must compress a bath, and is held against the whole one. */
const WHOLE = ["branching", "exact", "forster", "gaussian-packets", "landau-zener", "redfield", "virtual-wavepacket"];
const COMPRESSIBLE = METHODS.map(({ name }) => name).filter((name) => !WHOLE.includes(name));

describe.each(Object.keys(STARTS))("at %s temperature", (temperature) => {
  test.each(COMPRESSIBLE)("%s gives what it gives with the whole bath", { tags: ["slow"] }, async (method) => {
    const seed = 10 + COMPRESSIBLE.indexOf(method) + (temperature === "high" ? 100 : 0);
    const initial = { basis: "diabatic", nuclei: { ...STARTS[temperature], center: 0 } };
    const trajectories = ["tbsh", "ildm", "jfbts"].includes(method) ? 30_000 : 10_000;
    const time = { end: 1.5, step: 0.075, points: 3 };
    const results = await expectSameAsWhole(spinBoson(seed, { method, initial, time, trajectories }));
    // A cold bath keeps most of its modes, and so most of the noise of their energy.
    if (temperature === "high")
      expect(results[0].series.energy.stderr[0]).toBeLessThan(results[1].series.energy.stderr[0]);
  });

  test("a bath on a coordinate damps it as the whole bath does", async () => {
    const potential = [
      ["x^2 / 2 + x", 0.3],
      [0.3, "x^2 / 2 - x"],
    ];
    await expectSameAsWhole({
      model: { name: "custom", coordinates: { x: { mass: 1, bath: discrete(randomBath(7, 60, 2)) } }, potential },
      method: "fssh",
      initial: { nuclei: { kind: "wavepacket", position: 1.5, width: 0.5, bath: STARTS[temperature] } },
      time: { end: 3, step: 0.05, points: 4 },
      observables: { x: "x", squared: "p_x^2" },
      trajectories: 4000,
    });
  });
});

test("a bath with a measured mode or a quadratic term stays whole, beside one that is compressed", async () => {
  const modes = (table, coupling) =>
    table.map(([frequency, factor]) => ({ frequency, coupling: coupling(frequency * Math.sqrt(factor)) }));
  const diagonal = (value) => [
    [value, 0],
    [0, -value],
  ];
  const across = (value) => [
    [0, value],
    [value, 0],
  ];
  const model = {
    name: "vibronic",
    hamiltonian: across(0.5),
    modes: [...modes(randomBath(1), diagonal), ...modes(randomBath(2, 10, 0.2), across)],
  };
  const job = spinBoson(1, { model, initial: { nuclei: STARTS.high }, trajectories: 4000 });
  const observables = { squared: "x45^2", product: "x41 * p_x41" };
  const [{ diagnostics }] = await expectSameAsWhole({ ...job, observables });
  const quadratic = [{ modes: [44, 44], coupling: diagonal(0.2) }];
  const [second] = await expectSameAsWhole({ ...job, model: { ...model, quadratic } });
  expect(second.diagnostics.modes).toEqual(diagnostics.modes);
  expect(await movedIn({ ...job, trajectories: 8 })).toBeLessThan(diagnostics.modes.moved);
});

test("scattering with friction, and a pump-probe signal, are those of the whole bath", { tags: ["slow"] }, async () => {
  const potential = [
    ["tanh(x)", "0.5 * exp(-x^2)"],
    ["0.5 * exp(-x^2)", "-tanh(x)"],
  ];
  const scattering = {
    task: "scattering",
    model: { name: "custom", coordinates: { x: { mass: 10, bath: discrete(randomBath(8, 60, 3)) } }, potential },
    method: "fssh",
    initial: { basis: "adiabatic", nuclei: { kind: "point", position: -3, bath: STARTS.high } },
    momenta: [15],
    boundary: 3,
    time: { end: 12, step: 0.05 },
    trajectories: 2000,
  };
  const pumpProbe = {
    task: "pump-probe",
    model: { name: "piet", bath: { modes: 60 } },
    method: "ehrenfest",
    delays: ["0 fs", "40 fs"],
    time: { step: "0.5 fs" },
    trajectories: 400,
  };
  for (const job of [scattering, pumpProbe]) {
    const [compressed, whole] = [await run(job), await run({ ...job, seed: 2, compressBaths: false })];
    expect(compressed.diagnostics.modes.moved).toBeLessThan(50);
    const size = Math.max(...Object.values(whole.series).flatMap(({ mean }) => mean.map(Math.abs)));
    expectAgreement(compressed, whole, { maxStderr: 0.05 * size, pattern: /^(transmission|reflection|signal)/ });
  }
});

test("the other trajectory methods keep whole baths", async () => {
  const options = [
    ...["reset", "energy-based", "augmented"].map((decoherence) => ({ decoherence })),
    { modifiedVelocity: "gated" },
    { representation: "diabatic" },
  ];
  const methods = [
    "branching",
    "landau-zener",
    { name: "virtual-wavepacket", width: 1 },
    ...options.map((own) => ({ name: "fssh", ...own })),
  ];
  for (const method of methods) expect(await movedIn(spinBoson(1, { method }))).toBeUndefined();
});

test.each([
  { saveTrajectories: [0] },
  { observables: { first: "x0" } },
  { densities: { times: [1], positions: { from: -5, to: 5, points: 5 } } },
  { initial: { nuclei: { kind: "action-angle" } } },
  { initial: { nuclei: { kind: "wavepacket", position: 0, width: 1 } } },
  { time: { end: 200, step: 0.1, points: 3 } },
])("the bath stays whole with %j", async (fields) => {
  const [found, whole] = [
    await run(spinBoson(1, fields)),
    await run(spinBoson(1, { ...fields, compressBaths: false })),
  ];
  expect(found.diagnostics.modes).toBeUndefined();
  expect(found.series).toEqual(whole.series);
});

test("the modes do not depend on the trajectories, the outputs or the step, and explain counts them", async () => {
  const moved = await movedIn(spinBoson(1));
  expect(await movedIn(spinBoson(1, { trajectories: 100, time: { end: 2, step: 0.01, points: 7 } }))).toBe(moved);
  const costOf = async (fields) => (await explainOn(nodePlatform, spinBoson(1, fields), {})).cost;
  const [compressed, whole] = [await costOf(), await costOf({ compressBaths: false })];
  expect(compressed.remark).toBe(`${moved} modes stand for the model's 40.`);
  expect(compressed.seconds).toBeLessThan(whole.seconds);
});

test.each([true, false])("work that began with compressBaths: %s goes on as it began", async (compressBaths) => {
  const [first, ledger] = [new Ledger(), new Ledger()];
  await runOn(nodePlatform, spinBoson(1, { compressBaths }), { ledger: first });
  ledger.include(structuredClone(first.save()));
  const extended = await runOn(nodePlatform, spinBoson(1, { trajectories: 100 }), { ledger });
  const { series, diagnostics } = await run(spinBoson(1, { trajectories: 100, compressBaths }));
  expect(extended).toMatchObject({ series, diagnostics });
});
