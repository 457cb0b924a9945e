// Terms of second order in a vibronic model.
import { describe, expect, test } from "vitest";
import { JobError } from "../../ts/index.js";
import { METHODS } from "../../ts/methods/index.js";
import { reactionPath } from "../../ts/web/inspect/reaction-path.js";
import { expectAgreement } from "../support/agreement.js";
import { customModel, expectCurves, largestGap, matrix, point, range, sum, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const pair = (first, second, between = 0) => [
  [first, between],
  [between, second],
];
const vibronic = (hamiltonian, modes, quadratic) => ({
  name: "vibronic",
  hamiltonian,
  modes: modes.map(([frequency, coupling]) => ({ frequency, coupling })),
  quadratic: quadratic.map(([j, k, coupling]) => ({ modes: [j, k], coupling })),
});

/** Modes 0 and 5 share a linear coupling, and only 5 is in no product. Mode 0 is in five, and one pair comes twice. */
const tangled = vibronic(
  pair(0, 0.5, 0.1),
  [
    [1, pair(0.3, -0.3)],
    [0.7, pair(0, 0, 0.25)],
    [1.3, pair(0, 0)],
    [0.9, pair(0.1, 0.2, 0.05)],
    [1.1, pair(-0.1, 0)],
    [0.6, pair(0.15, -0.15)],
  ],
  [
    [0, 0, pair(0.1, -0.08)],
    [0, 1, pair(0.03, 0, 0.06)],
    [1, 0, pair(0.02, 0.05)],
    [2, 0, pair(-0.07, 0.04)],
    [0, 3, pair(0.05, 0)],
    [0, 4, pair(0.04, 0)],
    [2, 2, pair(0, 0.1, 0.03)],
    [3, 2, pair(0, 0.06)],
  ],
);
const moving = wavepacket([0.5, -0.3, 0.8, 0.2, -0.6, 0.4], [1, 0.6, -0.8, 0.5, 0.3, -1], 0.6);

function asFormulas({ hamiltonian, modes, quadratic }) {
  const element = (i, j) =>
    [
      hamiltonian[i][j],
      ...modes.map(
        ({ frequency, coupling }, k) => `(${coupling[i][j]} + ${i === j ? frequency / 2 : 0} * x${k}) * x${k}`,
      ),
      ...quadratic.map(({ modes: [a, b], coupling }) => `(${coupling[i][j]}) * x${a} * x${b}`),
    ].join(" + ");
  const masses = Object.fromEntries(modes.map(({ frequency }, k) => [`x${k}`, 1 / frequency]));
  return customModel(matrix(hamiltonian.length, element), masses);
}

const OWN_OPTIONS = { "virtual-wavepacket": { width: 0.6 }, ildm: { segment: 2 } };
const ON_BOTH_ENGINES = ["ehrenfest", "fssh", "fbts", "tbsh"];
const BY_TRAJECTORIES = [
  ...METHODS.filter(({ name }) => !["exact", "gaussian-packets", "redfield", "forster"].includes(name)).map(
    ({ name }) => ({
      name,
      ...OWN_OPTIONS[name],
    }),
  ),
  { name: "fssh", modifiedVelocity: "geometric", frustrated: "reverse" },
  { name: "fssh", representation: "diabatic" },
  { name: "fssh", decoherence: "augmented" },
];

describe.each(BY_TRAJECTORIES)("%j", (method) => {
  const job = (step, model = tangled) => ({
    model,
    method,
    initial: { state: 1, basis: "diabatic", nuclei: moving },
    time: { end: 2, step, points: 2 },
    trajectories: 16,
    // Quasi-random points lie along axes that depend on how the model is written.
    sampling: "random",
    seed: 3,
  });

  test("follows the same model written as formulas", async () => {
    const [own, formulas] = [await run(job(0.002)), await run(job(0.002, asFormulas(tangled)))];
    const linear = await run(job(0.002, { ...tangled, quadratic: [] }));
    expect(largestGap(own, formulas, /^(population|coherence)/)).toBeLessThan(1e-4);
    expect(largestGap(own, linear, /^(population|coherence)/)).toBeGreaterThan(1e-2);
  });

  test("keeps the energy, to second order in the step", async () => {
    const [coarse, fine] = [await run(job(0.04)), await run(job(0.01))];
    expect(fine.diagnostics.maxEnergyDrift).toBeLessThan(1e-3);
    // The hops of tbsh, and so its worst trajectory, change with the step.
    const gain = method.name === "tbsh" ? 2 : 10;
    expect(coarse.diagnostics.maxEnergyDrift / fine.diagnostics.maxEnergyDrift).toBeGreaterThan(gain);
  });

  if (ON_BOTH_ENGINES.includes(method.name) && !method.decoherence)
    test("is the same on both engines", () => expectAgreement(job(0.05)));
});

describe.each(["wasm", "ts"])("on the engine %s", (engine) => {
  const orbit = (model, position, observables) =>
    run(
      {
        model,
        method: "ehrenfest",
        initial: { state: 1, nuclei: point(position, 0) },
        time: { end: 6, step: 0.001, points: 7 },
        observables,
        trajectories: 1,
      },
      { engine },
    );

  test.each([0.6, -0.3, -0.55])("%d x^2 changes the frequency to sqrt(w (w + 2 gamma))", async (gamma) => {
    const result = await orbit(vibronic(pair(0, 1), [[1, pair(0, 0)]], [[0, 0, pair(0, gamma)]]), 1, { x: "x0" });
    const squared = 1 + 2 * gamma;
    const x = (t) => (squared > 0 ? Math.cos(t * Math.sqrt(squared)) : Math.cosh(t * Math.sqrt(-squared)));
    expectCurves(result, { "observable.x": x }, { tolerance: 1e-5 });
  });

  test("a product of two modes mixes them into their sum and difference", async () => {
    const modes = range(2).map(() => [1, pair(0, 0)]);
    const result = await orbit(vibronic(pair(0, 1), modes, [[0, 1, pair(0, 0.4)]]), [1, 0], { a: "x0", b: "x1" });
    const beat = (sign) => (t) => (Math.cos(t * Math.sqrt(1.4)) + sign * Math.cos(t * Math.sqrt(0.6))) / 2;
    expectCurves(result, { "observable.a": beat(1), "observable.b": beat(-1) }, { tolerance: 1e-5 });
  });
});

const small = vibronic(
  pair(0, 0.5, 0.1),
  [
    [1, pair(0.3, -0.3)],
    [0.7, pair(0, 0.2)],
  ],
  [
    [0, 0, pair(0, 0.25)],
    [0, 1, pair(0, 0.2, 0.1)],
  ],
);
const brief = { model: small, method: "ehrenfest", time: { end: 2, step: 0.02, points: 3 }, trajectories: 8 };

describe("the rest of the product sees the terms", () => {
  test("the grid squeezes a ground state as the closed form does", async () => {
    const model = vibronic(pair(0, 1), [[1, pair(0, 0)]], [[0, 0, pair(0, 1.5)]]);
    const job = {
      model,
      method: "exact",
      initial: { state: 1 },
      time: { end: 2, points: 5 },
      observables: { x2: "x0^2" },
    };
    const variance = (t) => (Math.cos(2 * t) ** 2 + Math.sin(2 * t) ** 2 / 4) / 2;
    expectCurves(await run(job), { "observable.x2": variance }, { tolerance: 3e-4 });
  });

  test("the chosen step resolves a term far stiffer than its mode", async () => {
    const model = vibronic(pair(0, 1), [[1, pair(0, 0)]], [[0, 0, pair(0, 199.5)]]);
    const initial = { state: 1, nuclei: point(1, 0) };
    const result = await run({ ...brief, model, initial, time: { end: 2, points: 3 }, observables: { x: "x0" } });
    expectCurves(result, { "observable.x": (t) => Math.cos(20 * t) }, { tolerance: 0.02 });
  });

  test("pyrazine-4 counts a product of two modes twice, as its source does", async () => {
    const job = {
      task: "surfaces",
      positions: [1],
      initial: { nuclei: point([0, 1, 0, 0], 0) },
      units: { energy: "eV" },
    };
    const { series } = await run({ ...job, model: "pyrazine-4" });
    expect(series["diabatic.0.0"].mean[0]).toBeCloseTo(-0.423 + (0.1139 + 0.0739) / 2 + 0.09806 - 0.01159, 10);
    expect(series["diabatic.0.1"].mean[0]).toBeCloseTo(0.20804 + 2 * 0.01, 10);
  });

  test("surfaces are those of the formulas", async () => {
    const job = { task: "surfaces", positions: [-1, 0.5, 2], initial: { nuclei: point([0, 0.7], 0) } };
    const [own, formulas] = [await run({ ...job, model: small }), await run({ ...job, model: asFormulas(small) })];
    expect(largestGap(own, formulas)).toBeLessThan(1e-10);
  });

  test("a pulse acts as on the formulas, also where every term is diagonal", async () => {
    const model = { ...small, hamiltonian: pair(0, 3), quadratic: small.quadratic.slice(0, 1) };
    const pulses = [{ frequency: 3, duration: 0.5, strength: 1, center: 1 }];
    const job = { ...brief, pulses, initial: { nuclei: point([1, 0.3], 0) }, time: { end: 2, step: 0.002, points: 3 } };
    const lit = (own) => run({ ...job, model: { ...own, dipole: pair(0, 0, 1) } });
    expect(largestGap(await lit(model), await lit(asFormulas(model)), /^population/)).toBeLessThan(1e-4);
  });

  test("the rotating wave and ildm know of a coupling that is only of second order", async () => {
    const model = { ...small, hamiltonian: pair(0, 3), dipole: pair(0, 0, 1) };
    const pulses = [{ frequency: 3, duration: 0.5, strength: 1 }];
    await expect(run({ ...brief, model, pulses })).rejects.toThrow(/rotatingWave/);
    expect((await run({ ...brief, model, method: "ildm" })).diagnostics.warnings.join()).toMatch(/depends on position/);
  });

  test("center is the minimum with them", async () => {
    // 1.5 x + 0.2 y = 0.3 and 0.2 x + 0.7 y = -0.2.
    const initial = { state: 1, nuclei: { kind: "boltzmann", beta: 1e20, center: 1 } };
    const { series } = await run({ ...brief, initial, observables: { x: "x0", y: "x1" } });
    expect(series["observable.x"].mean[0]).toBeCloseTo(0.25 / 1.01, 8);
    expect(series["observable.y"].mean[0]).toBeCloseTo(-0.36 / 1.01, 8);
  });

  test("the reaction path runs from one minimum to the other", () => {
    const on = (state, value) => [{ row: state, column: state, value }];
    const channels = [{ operator: on(1, 1), modes: [{ coordinate: 0, mass: 1, frequency: 1, coupling: -3 }] }];
    const quadratic = [{ modes: [0, 0], operator: on(1, 1) }];
    const { potential } = reactionPath({ kind: "vibronic", states: 2, constant: [], channels, quadratic }, 1);
    const onUpper = (elements) => sum(elements.filter(({ row }) => row === 1).map(({ value }) => value));
    const [{ operator, modes }] = potential.channels;
    // 1.5 x^2 - 3 x at x = 1 - s.
    expect(onUpper(potential.constant)).toBeCloseTo(-1.5, 12);
    expect(onUpper(operator)).toBeCloseTo(0, 12);
    expect(modes[0].mass / 2 + onUpper(potential.quadratic[0].operator)).toBeCloseTo(1.5, 12);
  });

  test("terms that are zero leave a linear model", async () => {
    const of = (quadratic) => run({ ...brief, model: { ...small, quadratic }, seed: 1 });
    expect((await of([{ modes: [0, 1], coupling: pair(0, 0) }])).series).toEqual((await of(undefined)).series);
  });
});

const withTerm = (modes, coupling) => ({ ...brief, model: { ...small, quadratic: [{ modes, coupling }] } });
const falling = withTerm([1, 1], pair(-0.5, 0));

test.each([
  ["a mode out of range", withTerm([0, 2], pair(1, 1)), /quadratic\[0\]\.modes\[1\].*no mode 2.*0 to 1/],
  ["one mode alone", withTerm([0], pair(1, 1)), /quadratic\[0\]\.modes.*two modes/],
  ["a matrix of the wrong size", withTerm([0, 1], [[1]]), /quadratic\[0\]\.coupling.*2 states/],
  ["an asymmetric matrix", withTerm([0, 1], [pair(1, 1)[0], [1, 1]]), /quadratic\[0\]\.coupling.*not symmetric/],
  ["a center at a saddle", { ...falling, initial: { nuclei: { center: 0 } } }, /center.*no minimum/],
  ["nuclei that fall without end", { ...falling, time: { end: 4000, step: 0.2, points: 3 } }, /bounded below/],
  ["the hierarchy", { ...brief, method: { name: "exact", bath: "modes" } }, /quadratic terms/],
  [
    "a rate",
    { task: "rate", method: "marcus", model: withTerm([0, 0], pair(0, 0.1)).model, temperature: "300 K" },
    /quadratic terms/,
  ],
  ["thermal sampling", { ...brief, task: "correlation", beta: 1, a: pair(1, 0), b: pair(1, 0) }, /quadratic terms/],
])("%s is refused", async (_, job, message) => {
  const error = await run(job).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});
