// `correlation` by `exact`: on a grid, in large number bases, and for uncoupled states in a bath.
// @module-tag slow
import { describe, expect, test } from "vitest";
import { numberHamiltonian } from "../../ts/solvers/eigenstates/occupations.js";
import { traceOf } from "../../ts/solvers/eigenstates/trace.js";
import { Random } from "../../ts/solvers/trajectories/sampling/random.js";
import { expectCurves, matrix, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";
import { engine } from "../support/solve.js";

const upper = (value) => matrix(2, (i, j) => i * j * value);
const FLIP = matrix(2, (i, j) => Number(i !== j));
const correlate = (job) =>
  run({ task: "correlation", method: "exact", a: FLIP, b: FLIP, time: { end: 6, points: 13 }, ...job }, { workers: 1 });
const custom = (names, potential) => ({
  name: "custom",
  coordinates: Object.fromEntries(names.map((name) => [name, { mass: 1 }])),
  potential,
});

/** Two uncoupled states `gap` apart, where each mode [w, slope] adds slope times its dimensionless coordinate to the upper. */
function displacedCurves(modes, gap, beta) {
  const total = (term) => sum(modes.map(([w, slope]) => (slope ** 2 / 2 / w ** 2) * term(w)));
  const relaxed = gap - total((w) => w);
  const lower = 1 / (1 + Math.exp(-beta * relaxed));
  const part = (wave) => (t) => {
    const shift = total((w) => Math.sin(w * t));
    const decay = Math.exp(total((w) => (Math.cos(w * t) - 1) / Math.tanh((beta * w) / 2)));
    return decay * (lower * wave(shift + relaxed * t) + (1 - lower) * wave(shift - relaxed * t));
  };
  return { "correlation.re": part(Math.cos), "correlation.im": part(Math.sin) };
}

function expectHonest(result, curves, tolerance) {
  expect(result.diagnostics.errorEstimate).toBeLessThanOrEqual(tolerance);
  expectCurves(result, curves, { tolerance: result.diagnostics.errorEstimate + 1e-9, maxStderr: 0 });
}

function expectAgreement(first, second) {
  const allowed = first.diagnostics.errorEstimate + second.diagnostics.errorEstimate;
  for (const [name, { mean }] of Object.entries(first.series))
    for (const [point, value] of mean.entries())
      expect(Math.abs(value - second.series[name].mean[point])).toBeLessThan(allowed);
}

/** Two coupled states and some linear modes, as a vibronic model and as formulas. */
function randomPair(seed, count) {
  const random = new Random(seed);
  const draw = (size) => size * (2 * random.uniform() - 1);
  const symmetric = (size) => ((values) => matrix(2, (i, j) => values[i + j]))(range(3).map(() => draw(size)));
  const [hamiltonian, names] = [symmetric(0.6), ["x", "y", "z"].slice(0, count)];
  const modes = names.map(() => ({ frequency: 1 + draw(0.3), coupling: symmetric(0.3) }));
  const formula = (i, j) =>
    modes.reduce((text, { frequency: w, coupling }, c) => {
      const well = i === j ? ` + ${w ** 2 / 2} * ${names[c]}^2` : "";
      return `${text} + (${coupling[i][j] * Math.sqrt(w)}) * ${names[c]}${well}`;
    }, `${hamiltonian[i][j]}`);
  const [a, b] = range(2).map(() => matrix(2, () => ({ re: draw(0.7), im: draw(0.7) })));
  return { a, b, models: [{ name: "vibronic", hamiltonian, modes }, custom(names, matrix(2, formula))] };
}

describe("on a grid", () => {
  test.each([0.5, 2, 50])("a displaced oscillator has its closed form at beta %s", async (beta) => {
    const potential = matrix(2, (i, j) => (i !== j ? "0" : i ? "x^2 / 2 + 1.5 * x + 2" : "x^2 / 2"));
    const result = await correlate({ model: custom(["x"], potential), beta });
    expect(result.diagnostics.solver).toBe("eigenstates");
    expectHonest(result, displacedCurves([[1, 1.5]], 2, beta), 1e-4);
  });

  test("a packet that is lifted onto a flat surface spreads freely", async () => {
    const potential = matrix(2, (i, j) => (i !== j ? "0" : i ? "8" : "x^2 / 2"));
    const result = await correlate({ model: custom(["x"], potential), beta: 40, time: { end: 4, points: 9 } });
    const part = (wave) => (t) => (1 + t ** 2 / 4) ** -0.25 * wave(7.5 * t + Math.atan(t / 2) / 2);
    expectHonest(result, { "correlation.re": part(Math.cos), "correlation.im": part(Math.sin) }, 1e-4);
  });

  test.each([
    [1, 1, 0.5],
    [2, 1, 5],
    [3, 2, 3],
    [4, 3, 12],
  ])("random model %i in %i coordinates agrees with the number basis", async (seed, count, beta) => {
    const { models, ...operators } = randomPair(seed, count);
    const job = { ...operators, beta, time: { end: 3, points: 7 } };
    const [levels, grid] = [
      await correlate({ ...job, model: models[0] }),
      await correlate({ ...job, model: models[1] }),
    ];
    expect(grid.diagnostics.grid).toHaveLength(count);
    expectAgreement(levels, grid);
  });

  test("a table gives what its formula does, and one that ends too soon is refused", async () => {
    const table = (reach) => {
      const positions = range(81).map((k) => (reach * (k - 40)) / 40);
      const curve = (i) => positions.map((x) => x ** 2 / 2 + i * (1.5 * x + 2));
      return { name: "tabulated", mass: 1, positions, potential: matrix(2, (i, j) => (i === j ? curve(i) : 0)) };
    };
    expectHonest(await correlate({ model: table(12), beta: 2 }), displacedCurves([[1, 1.5]], 2, 2), 1e-4);
    await expect(correlate({ model: table(3), beta: 2 })).rejects.toThrow(/^model/);
  });

  test("a coupling far thinner than a wavelength is not stepped over", async () => {
    const [coupling, center] = ["0.7 * exp(-200 * (x - 0.4)^2)", 0.4];
    const model = custom(
      ["x"],
      matrix(2, (i, j) => (i === j ? "x^2 / 2" : coupling)),
    );
    const job = { model, beta: 3, a: matrix(2, (i, j) => Number(i === j)), time: { end: 0.1, points: 2 } };
    const { series } = await correlate({ ...job, method: { name: "exact", tolerance: 5e-3 } });
    // To first order the mean of the flip is -beta times that of the coupling, over the thermal Gaussian.
    const variance = 0.5 / Math.tanh(1.5);
    const mean = (0.7 * Math.exp(-(center ** 2) / 2 / variance)) / Math.sqrt(400 * variance);
    expect(series["correlation.re"].mean[0]).toBeCloseTo(-3 * mean, 2);
  });

  test("a bath's mode counts as the coordinate that it is", async () => {
    const bath = { density: "ohmic", kondo: 0.1, cutoff: 1, maxFrequency: 3, modes: 1 };
    const job = { beta: 6, a: upper(1), b: upper(1), time: { end: 3, points: 7 } };
    const damped = await correlate({ ...job, model: { name: "quartic-oscillator", bath } });
    expect(damped.diagnostics.grid).toHaveLength(2);
    // The two states are mirror images.
    expect(damped.series["correlation.re"].mean[0]).toBeCloseTo(0.5, 3);
  });
});

describe("in a number basis", () => {
  test("five displaced modes, past the limit of a whole diagonalisation, have their closed form", async () => {
    const modes = range(5).map((j) => [0.9 + 0.1 * j, 0.7]);
    const model = {
      name: "vibronic",
      hamiltonian: upper(0.8),
      modes: modes.map(([frequency, slope]) => ({ frequency, coupling: upper(slope) })),
    };
    const result = await correlate({ model, beta: 8 });
    expect(result.diagnostics.basis.states).toBeGreaterThan(2000);
    expectHonest(result, displacedCurves(modes, 0.8, 8), 1e-3);
  });

  test("the search finds every member of a degenerate level", () => {
    // Twelve equal states under one oscillator, of which the last alone is measured.
    const expansion = { states: 12, modes: [{ frequency: 1 }], terms: [] };
    const last = [{ row: 11, column: 11, re: 1, im: 0 }];
    const trace = { states: 12, beta: 20, a: last, b: last, times: [0, 1], tolerance: 1e-4 };
    const { series } = traceOf(
      engine,
      numberHamiltonian(expansion, [200]),
      trace,
      { thermal: 4, seconds: 10 },
      () => {},
    );
    for (const value of series["correlation.re"]) expect(value).toBeCloseTo(1 / 12, 4);
  });
});

describe("uncoupled states in a bath", () => {
  test("have the closed form of many discrete modes", async () => {
    const modes = range(12).map((j) => [0.5 + 0.1 * j, 0.15]);
    const model = {
      name: "vibronic",
      hamiltonian: upper(0.6),
      modes: modes.map(([frequency, slope]) => ({ frequency, coupling: upper(slope) })),
    };
    const result = await correlate({ model, beta: 1.5, time: { end: 4, points: 9 } });
    expect(result.diagnostics.solver).toBe("hierarchy");
    expectHonest(result, displacedCurves(modes, 0.6, 1.5), 1e-3);
  });

  /** A coupled pair in a continuum, after any other states, which have these energies and feel no bath. */
  const pairAfter = (energies, operator = upper(1)) => {
    const count = energies.length + 2;
    const placed = (pair, others = []) =>
      matrix(count, (i, j) => pair[i - count + 2]?.[j - count + 2] ?? (i === j ? (others[i] ?? 0) : 0));
    const bath = { density: "debye", reorganization: 0.8, cutoff: 0.5, operator: placed(operator) };
    const hamiltonian = placed(
      matrix(2, (i, j) => (i === j ? 0 : 0.6)),
      energies,
    );
    return { model: { name: "vibronic", hamiltonian, baths: [bath] }, a: placed(upper(1)), b: placed(FLIP), beta: 1 };
  };

  test("a coupled pair is as it is alone, beside a state too high to be occupied", async () => {
    expectAgreement(await correlate(pairAfter([])), await correlate(pairAfter([12])));
  });

  test("a coupled pair shares the population with a third state as a slow bath's classical force says", async () => {
    const first = matrix(3, (i, j) => Number(i + j === 0));
    const job = { ...pairAfter([-0.5]), time: { end: 0.5, points: 2 } };
    const { series, diagnostics } = await correlate({ ...job, a: first, b: first });
    // The force on the pair's second state is Gaussian, with a variance of 2 kT times a quarter of `reorganization`.
    const forces = range(81).map((k) => (k - 40) / 8);
    const pair = forces.map((x) => {
      const force = x * Math.sqrt(0.4);
      return (
        (Math.exp(-(x ** 2) / 2 - force / 2) * 2 * Math.cosh(Math.hypot(force / 2, 0.6))) / 8 / Math.sqrt(2 * Math.PI)
      );
    });
    expect(diagnostics.errorEstimate).toBeLessThanOrEqual(1e-3);
    const third = 1 / (1 + sum(pair) * Math.exp(-0.5));
    // The allowance is for the bath's quantum fluctuations.
    expect(Math.abs(series["correlation.re"].mean[0] - third)).toBeLessThan(diagnostics.errorEstimate + 1e-4);
  });

  test("weights that are known too roughly are refused, with a tolerance that does", async () => {
    const job = pairAfter(
      [0],
      [
        [0, 0.5],
        [0.5, 1],
      ],
    );
    const { message } = await correlate(job).catch((error) => error);
    const tolerance = Number(message.match(/raise method.tolerance above ([\d.e-]+),/)[1]);
    const { diagnostics } = await correlate({ ...job, method: { name: "exact", tolerance } });
    expect(diagnostics.errorEstimate).toBeLessThanOrEqual(tolerance);
  });
});

test.each([
  [{ model: "tully-1", beta: 1000 }, /^model: has no thermal equilibrium/],
  [{ model: "quartic-oscillator" }, /^method: .* at most 3 coordinates, and this model has 41/],
  [{ model: "pyrazine-4", temperature: "5000 K" }, /^method: exact would need about .* basis states/],
  [{ model: randomPair(4, 3).models[1], beta: 0.02 }, /^method: exact would need about .* basis states/],
])("refuses %#", async (job, reason) => {
  await expect(correlate(job)).rejects.toThrow(reason);
});
