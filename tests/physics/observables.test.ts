import { describe, expect, test } from "vitest";
import { customModel, expectCurves, point, range, sum, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const TRAJECTORY_METHODS = [
  ...["adiabatic", "ehrenfest", "fssh", "mash", "virtual-wavepacket", "tbsh", "ildm"],
  ...["pbme", "fbts", "jfbts", "spin-lsc", "spin-pldm", "branching", "landau-zener"],
];
const RUNS = [
  ...[...TRAJECTORY_METHODS, "exact", "gaussian-packets"].map((method) => [method, "wasm"]),
  ...["ehrenfest", "fssh", "tbsh", "pbme", "fbts"].map((method) => [method, "ts"]),
];

/** Both states have the well x^2 / 2, tilted apart by `tilt`. The mass is 1. */
const wells = (tilt) =>
  customModel(
    [
      [`x^2 / 2 + ${tilt} * x`, 0.3],
      [0.3, `x^2 / 2 - ${tilt} * x + 1`],
    ],
    { x: 1 },
  );
const base = {
  model: wells(0),
  initial: { nuclei: wavepacket(2, 1, 0.5) },
  time: { end: 1.5, step: 0.02, points: 4 },
  trajectories: 400,
  seed: 3,
};
const position = (time) => 2 * Math.cos(time) + Math.sin(time);
const momentum = (time) => Math.cos(time) - 2 * Math.sin(time);
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe.each(RUNS)("%s in the %s engine", (method, engine) => {
  test("moments follow the harmonic oscillator", async () => {
    const observables = { x: "x", square: "x^2", p: "p_x", kinetic: "p_x^2 / 2" };
    const curves = {
      "observable.x": position,
      "observable.p": momentum,
      "observable.square": (t) => position(t) ** 2 + (0.5 * Math.cos(t)) ** 2 + Math.sin(t) ** 2,
      "observable.kinetic": (t) => (momentum(t) ** 2 + (0.5 * Math.sin(t)) ** 2 + Math.cos(t) ** 2) / 2,
    };
    const result = await run({ ...base, method, observables }, { engine });
    expectCurves(result, curves, { tolerance: method === "gaussian-packets" ? 0.03 : 2e-3, maxStderr: 1.2 });
  });

  test("the states' parts add up to the whole, and a projected 1 is the population", async () => {
    const observables = { whole: "x^2" };
    for (const basis of ["diabatic", "adiabatic"])
      for (const state of range(2)) {
        observables[`${basis}.${state}`] = { formula: "x^2", state, basis };
        observables[`one.${basis}.${state}`] = { formula: 1, state, basis };
      }
    const { series } = await run({ ...base, model: wells(0.3), method, observables, trajectories: 40 }, { engine });
    const whole = series["observable.whole"].mean;
    for (const basis of ["diabatic", "adiabatic"]) {
      const parts = range(2).map((state) => series[`observable.${basis}.${state}`].mean);
      expect(whole.map((_, at) => sum(parts.map((part) => part[at])))).toEqual(closeTo(whole, 6));
      for (const name of range(2).map((state) => `${basis}.${state}`))
        expect(series[`observable.one.${name}`].mean).toEqual(closeTo(series[`population.${name}`].mean, 3));
    }
  });

  test("a formula that is NaN on the way ends the job, and is named", async () => {
    const job = {
      ...base,
      method,
      trajectories: 8,
      time: { end: 1.5, points: 4 },
      initial: { nuclei: wavepacket(-2, 1, 0.5) },
    };
    await expect(run({ ...job, observables: { x: "x", root: "sqrt(x)" } }, { engine })).rejects.toThrow(
      /^observables\.root: .*NaN/,
    );
  });
});

test.each(["ehrenfest", "fssh", "pbme", "spin-pldm", "exact", "gaussian-packets"])(
  "%s projects on an adiabatic state without reporting its population",
  async (method) => {
    const observables = { upper: { formula: "x", state: 1, basis: "adiabatic" } };
    const job = { ...base, model: wells(0.3), method, observables, trajectories: 16 };
    const [full, lean] = [await run(job), await run({ ...job, adiabaticPopulations: false })];
    expect(lean.series["population.adiabatic.1"]).toBeUndefined();
    expect(lean.series["observable.upper"].mean).toEqual(closeTo(full.series["observable.upper"].mean, 4));
  },
);

test.each(["exact", "ehrenfest", "pbme", "fbts"])(
  "under a pulse, %s moves the nuclei of both states",
  async (method) => {
    const potential = [
      ["x^2 / 2", 0],
      [0, "x^2 / 2 + 5"],
    ];
    const dipole = [
      [0, 1],
      [1, 0],
    ];
    const result = await run({
      ...base,
      model: { ...customModel(potential, { x: 1 }), dipole },
      method,
      pulses: [{ frequency: 5, duration: 0.5, strength: 2 }],
      time: { start: -1, end: 1, step: 0.02, points: 3 },
      observables: { x: "x", p: "p_x", upper: { formula: "x", state: 1 } },
    });
    const excited = result.series["population.diabatic.1"].mean;
    expect(excited[2]).toBeGreaterThan(0.05);
    const curves = {
      "observable.x": (time) => position(time + 1),
      "observable.p": (time) => momentum(time + 1),
      "observable.upper": (time) => excited[time + 1] * position(time + 1),
    };
    expectCurves(result, curves, { tolerance: 2e-3, maxStderr: 0.3 });
  },
);

test.each(["ehrenfest", "fssh", "mash"])(
  "a saved trajectory of %s has its own values, times its weight",
  async (method) => {
    const job = {
      ...base,
      method,
      trajectories: 4,
      saveTrajectories: [2],
      observables: { action: "x * p_x", weight: 1 },
    };
    const { series } = (await run(job)).tables["trajectory.2"];
    const products = series["position.x"].mean.map(
      (x, at) => x * series["momentum.x"].mean[at] * series["observable.weight"].mean[at],
    );
    expect(series["observable.action"].mean).toEqual(closeTo(products, 10));
  },
);

test("the rigid bond of a cluster keeps its length", async () => {
  const job = {
    model: { name: "nanocluster", molecules: 2, equilibration: "0.1 ps" },
    method: "adiabatic",
    time: { end: "20 fs", step: "2 fs", points: 3 },
    trajectories: 2,
    saveTrajectories: [0],
  };
  const names = Object.keys((await run(job)).tables["trajectory.0"].series)
    .filter((name) => name.startsWith("position."))
    .map((name) => name.slice("position.".length));
  const bond = `sqrt(${range(3)
    .map((axis) => `(${names[axis]} - ${names[axis + 3]})^2`)
    .join(" + ")})`;
  const observables = { bond, lowest: { formula: bond, state: 0, basis: "adiabatic" } };
  const result = await run({ ...job, observables, units: { length: "angstrom" } });
  for (const { series } of [result, result.tables["trajectory.0"]])
    for (const name of ["observable.bond", "observable.lowest"])
      expect(series[name]).toMatchObject({ mean: closeTo([2.7, 2.7, 2.7], 5), unit: "angstrom" });
  await expect(run({ ...job, observables: { root: `sqrt(-${bond})` } })).rejects.toThrow(/^observables.*NaN/);
});

test("trajectories take a product of position and momentum, and exact refuses it", async () => {
  const job = { ...base, observables: { action: "x * p_x" } };
  const result = await run({ ...job, method: "ehrenfest", initial: { nuclei: point(2, 1) } });
  expectCurves(result, { "observable.action": (t) => position(t) * momentum(t) }, { tolerance: 2e-3, maxStderr: 1e-9 });
  await expect(run({ ...job, method: "exact" })).rejects.toThrow(/^observables\.action: .*momenta alone/);
});

test("exact looks at the modes of a bath, unless the job asks for the hierarchy", async () => {
  const job = { model: "spin-boson", method: "exact", observables: { one: "1" }, time: { end: 0.5, points: 2 } };
  expect((await run(job)).series["observable.one"].mean[1]).toBeCloseTo(1, 5);
  await expect(run({ ...job, method: { name: "exact", bath: "modes" } })).rejects.toThrow(/^observables\.one: /);
});

test.each(["ehrenfest", "fssh", "pbme"])(
  "looking does not change the step or the trajectories of %s",
  async (method) => {
    const job = { ...base, model: wells(0.3), method, time: { end: 3, points: 3 }, trajectories: 16 };
    const [plain, watched] = [await run(job), await run({ ...job, observables: { large: "1e6 * x^2" } })];
    expect(watched.series).toMatchObject(plain.series);
  },
);
