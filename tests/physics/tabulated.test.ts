import { describe, expect, test } from "vitest";
import { customModel, expectCurves, largestGap, matrix, point, range, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const BOHR_IN_ANGSTROM = 0.529177210903;
const HARTREE_IN_EV = 27.211386245988;

const FORMULAS = customModel([
  ["0.01 * tanh(x)", "0.005 * exp(-x^2)"],
  ["0.005 * exp(-x^2)", "-0.01 * tanh(x)"],
]);
const crossing = (i, j, x) => (i === j ? (0.01 - 0.02 * i) * Math.tanh(x) : 0.005 * Math.exp(-x * x));
const even = (points, half = 8) => range(points).map((k) => half * ((2 * k) / (points - 1) - 1));

function table(positions, entry = crossing) {
  const potential = matrix(2, (i, j) => positions.map((x) => entry(i, j, x)));
  return { name: "tabulated", mass: 2000, positions, potential };
}

const surfaces = (model, half = 2.9) =>
  run({ task: "surfaces", model, positions: { from: -half, to: half, points: 38 } });

describe("the splines", () => {
  test.each([[[-3, -1, 0.5, 3]], [[3, 2.9, 1, 0.2, -0.1, -2, -3]]])(
    "through %j reproduce cubics",
    async (positions) => {
      const cubic = (i, j, x) => 1 + i * j - (j + i) * x + 0.3 * x ** 2 - 0.2 * (1 + i * j) * x ** 3;
      const curves = { "diabatic.0.0": (x) => cubic(0, 0, x), "diabatic.0.1": (x) => cubic(0, 1, x) };
      expectCurves(await surfaces(table(positions, cubic)), curves, { tolerance: 1e-11 });
    },
  );

  test("converge at fourth order", async () => {
    const reference = await surfaces(FORMULAS);
    const error = async (points) => largestGap(reference, await surfaces(table(even(points))), /^diabatic/);
    expect((await error(81)) / (await error(321))).toBeGreaterThan(200);
  });
});

describe("a table follows the same model as formulas", () => {
  const job = {
    initial: { nuclei: wavepacket(-5, 20, 0.5) },
    time: { end: 1600, step: 5, points: 5 },
    trajectories: 64,
    seed: 1,
  };
  const fine = table(even(321));
  const scaled = (write) =>
    fine.potential.map((row) => row.map((values) => values.map((v) => write(v * HARTREE_IN_EV))));
  const half = 8 * BOHR_IN_ANGSTROM;

  test.each([
    ["with uneven knots", table(even(201, 2).map((u) => 2.2 * Math.sinh(u)))],
    ["with falling knots", table(even(321).reverse())],
    [
      "with units for all its numbers",
      {
        ...fine,
        positions: { from: -half, to: half, points: 321 },
        potential: scaled(Number),
        units: { position: "angstrom", energy: "eV" },
      },
    ],
    [
      "with a unit on each number",
      { ...fine, positions: even(321, half).map((x) => `${x} angstrom`), potential: scaled((v) => `${v} eV`) },
    ],
  ])("%s", async (_, model) => {
    const result = await run({ ...job, method: "fssh", model });
    expect(result.diagnostics.hops).toBeGreaterThan(10);
    expect(largestGap(await run({ ...job, method: "fssh", model: FORMULAS }), result)).toBeLessThan(1e-4);
    expect((await run(result.job)).series, "the result's job runs again").toEqual(result.series);
  });

  test.each([
    ["by ehrenfest", { method: "ehrenfest" }],
    ["by exact", { method: "exact" }],
    ["within a boundary", { method: "ehrenfest", boundary: 1.23 }],
    ["in scattering", { task: "scattering", method: "fssh", momenta: [15], boundary: 6, time: { step: 5 } }],
  ])("%s", async (_, changes) => {
    const [formulas, splines] = [FORMULAS, fine].map((model) => run({ ...job, ...changes, model }));
    expect(largestGap(await formulas, await splines)).toBeLessThan(changes.method === "exact" ? 1e-3 : 1e-4);
  });
});

test.each(["wasm", "ts"])("a table of constants gives Rabi's formula on the %s engine", async (engine) => {
  const model = { ...table(even(4)), potential: matrix(2, (i, j) => (i === j ? 0 : 0.01)) };
  const job = { model, method: "ehrenfest", initial: { nuclei: point(0, 90) }, time: { end: 400 } };
  const rabi = (t) => Math.sin(0.01 * t) ** 2;
  expectCurves(await run(job, { engine }), { "population.diabatic.1": rabi }, { tolerance: 1e-9 });
});

describe("a table that is not flat at its ends", () => {
  const well = table(even(21, 2), (i, j, x) => (i === j ? 0.01 * (x - 0.3 * i) ** 2 : 0.002));
  const job = (momentum) => ({
    model: well,
    method: "fssh",
    initial: { nuclei: point(0, momentum) },
    time: { end: 1000 },
    trajectories: 8,
    seed: 1,
  });

  test.each(["wasm", "ts"])("cannot be left on either side on the %s engine", async (engine) => {
    for (const momentum of [-30, 30])
      await expect(run(job(momentum), { engine })).rejects.toThrow(/model\.positions.*beyond the table/);
  });

  test("can be left through a boundary", async () => {
    expect((await run({ ...job(30), boundary: 2 })).diagnostics.maxEnergyDrift).toBeLessThan(1e-3);
  });

  test("gives no surfaces beyond it", () => expect(surfaces(well, 3)).rejects.toThrow(/beyond the table/));

  test.each(["fssh", "exact"])("serves a packet that stays within it, by %s", async (method) => {
    const bound = { ...job(0), method, initial: { nuclei: wavepacket(0.3, 0, 0.28) }, time: { end: 1000, step: 2 } };
    const formulas = customModel(matrix(2, (i, j) => (i === j ? `0.01 * (x - ${0.3 * i})^2` : 0.002)));
    expect(largestGap(await run(bound), await run({ ...bound, model: formulas }))).toBeLessThan(2e-3);
  });
});

test("a repulsive wall does not make a sloping end count as flat", async () => {
  const morse = (end) => {
    const positions = range(101).map((k) => 1 + ((end - 1) * k) / 100);
    return table(positions, (i, j, x) => (i === j ? 0.1 * (1 - Math.exp(5 - 2 * x)) ** 2 + i : 0));
  };
  const beyond = (end) => run({ task: "surfaces", model: morse(end), positions: [20] });
  await expect(beyond(3.5)).rejects.toThrow(/beyond the table/);
  expect((await beyond(9)).series["energy.0"].mean[0]).toBeCloseTo(0.1, 5);
});

test("a boundary that excludes the table is refused", async () => {
  const job = { model: table([2, 3, 4, 5]), method: "fssh", initial: { nuclei: point(3, 0) }, time: { end: 1 } };
  await expect(run({ ...job, boundary: 1 })).rejects.toThrow(/boundary.*whole table/);
});

const values = [1, 2, 3, 4];
test.each([
  [{ positions: [0, 1, 2], potential: [[[1, 2, 3]]] }, /model\.positions.*at least 4/],
  [{ positions: [0, 1, 1, 2] }, /model\.positions.2.*repeat/],
  [{ positions: [0, 2, 1, 3] }, /model\.positions.2.*rise/],
  [{ positions: { from: 1, to: 1, points: 4 } }, /model\.positions/],
  [{ potential: [[[1, 2, 3]]] }, /model\.potential.*3 values.*4 positions/],
  [{ potential: [[[1, 2, Number.NaN, 4]]] }, /model\.potential/],
  [{ potential: [[[1, 2, "3 fs", 4]]] }, /model\.potential/],
  [{ potential: [[values, 0]] }, /model\.potential/],
  [{ potential: matrix(2, (i, j) => (i > j ? 1 : values)) }, /model\.potential.*symmetric/],
  [{ units: { energy: "fs" } }, /model\.units\.energy/],
  [{ mass: 0 }, /model\.mass/],
])("%j is refused", async (changes, message) => {
  const model = { name: "tabulated", mass: 1, positions: [0, 1, 2, 3], potential: [[values]], ...changes };
  await expect(run({ task: "surfaces", model, positions: [1] })).rejects.toThrow(message);
});
