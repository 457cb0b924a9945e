import { expect, test } from "vitest";
import { formatResult } from "../../ts/cli/formats.js";
import { customModel, largestGap, point, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const method = "gaussian-packets";
const single = { model: "single-crossing", method, time: { end: 60, points: 7 } };
const vibronic = (tunneling) => ({
  name: "vibronic",
  hamiltonian: [
    [0.3, tunneling],
    [tunneling, -0.3],
  ],
  modes: [
    {
      frequency: 1,
      coupling: [
        [0.5, 0],
        [0, -0.5],
      ],
    },
  ],
});

test("a squeezed packet turns rigidly in a harmonic well", async () => {
  const [time, positions] = [2, { from: -3, to: 1, points: 41 }];
  const { tables } = await run({
    model: customModel(
      [
        ["x^2 / 2", 0],
        [0, "x^2 / 2 + 3"],
      ],
      { x: 1 },
    ),
    method,
    initial: { nuclei: wavepacket(2, 0, 0.5) },
    time: { end: time, step: 0.02 },
    phaseSpace: { times: [time], positions, momenta: { from: -3, to: 0, points: 7 } },
    densities: { times: [time], positions },
  });
  const [cos, sin] = [Math.cos(time), Math.sin(time)];
  const normal = (x, sigma) => Math.exp(-((x / sigma) ** 2) / 2) / (sigma * Math.sqrt(2 * Math.PI));
  const { axis, secondAxis, series } = tables["phaseSpace.0"];
  for (const [i, x] of axis.values.entries()) {
    const marginal = normal(x - 2 * cos, Math.hypot(0.5 * cos, sin));
    expect(tables["density.0"].series["density.diabatic.0"].mean[i]).toBeCloseTo(marginal, 2);
    for (const [j, p] of secondAxis.values.entries()) {
      const wigner = normal(x * cos - p * sin - 2, 0.5) * normal(x * sin + p * cos, 1);
      expect(series["density.adiabatic.0"].mean[7 * i + j]).toBeCloseTo(wigner, 2);
    }
  }
});

test("with linear coupling, where the equation is exact, a diabatic start follows the wavefunction", async () => {
  const job = { model: vibronic(0.5), time: { end: 3, points: 7 } };
  expect(largestGap(await run({ ...job, method }), await run({ ...job, method: "exact" }))).toBeLessThan(0.01);
});

test("scattering gives the exact channels", async () => {
  const job = {
    task: "scattering",
    model: "tully-1",
    momenta: [25],
    boundary: 4,
    initial: { nuclei: wavepacket(-4, 0, 0.4) },
  };
  expect(largestGap(await run({ ...job, method }), await run({ ...job, method: "exact" }))).toBeLessThan(0.01);
});

test("other units of length and energy give the same populations", async () => {
  const inUnits = (length, energy) =>
    run({
      model: customModel(
        [
          [`${0.01 * energy} * tanh(x / ${length})`, 0.005 * energy],
          [0.005 * energy, `${-0.01 * energy} * tanh(x / ${length})`],
        ],
        { x: 2000 / (energy * length ** 2) },
      ),
      method,
      initial: { basis: "adiabatic", nuclei: wavepacket(-2 * length, 20 / length, 0.4 * length) },
      time: { end: 320 / energy, points: 5 },
    });
  const [plain, scaled] = [await inUnits(1, 1), await inUnits(16, 64)];
  expect(plain.series["population.adiabatic.1"].mean[4]).toBeGreaterThan(0.1);
  expect(largestGap(plain, scaled, /population|coherence/)).toBeLessThan(1e-6);
  expect(scaled.diagnostics.step * 64).toBeCloseTo(plain.diagnostics.step, 9);
});

test("where the states differ in curvature, order 2 mends the equation, and the control run tells of it", {
  tags: ["slow"],
}, async () => {
  const job = {
    model: customModel(
      [
        ["x^2 / 2", "0.2 * x^2"],
        ["0.2 * x^2", "x^2 + 2"],
      ],
      { x: 1 },
    ),
    initial: { amplitudes: [1, 1], nuclei: wavepacket(0, 0, 0.7) },
    time: { end: 1.5, points: 4 },
  };
  const exact = await run({ ...job, method: "exact" });
  const [first, second] = [await run({ ...job, method }), await run({ ...job, method: { name: method, order: 2 } })];
  const [error, mended] = [first, second].map((result) => largestGap(result, exact, /population/));
  expect(mended).toBeLessThan(error / 3);
  expect(first.diagnostics.errorEstimate).toBeGreaterThan(error / 2);
});

test("hopping packets follow the seed, and their error bars have the size of the scatter", {
  tags: ["slow"],
}, async () => {
  const job = { ...single, method: { name: method, scheme: "hopping", packets: 30 }, time: { end: 50, step: 0.5 } };
  const upper = async (seed) => (await run({ ...job, seed })).series["population.adiabatic.1"];
  const [one, again, other] = [await upper(1), await upper(1), await upper(2)];
  expect(again).toEqual(one);
  const change = Math.abs(one.mean[20] - other.mean[20]) / Math.hypot(one.stderr[20], other.stderr[20]);
  expect(change).toBeGreaterThan(0);
  expect(change).toBeLessThan(4);
  expect(one.stderr[20]).toBeLessThan(0.03);
});

test("CSV prints a map with one line for each point", async () => {
  const mesh = { positions: { from: 0, to: 1, points: 2 }, momenta: { from: 90, to: 110, points: 3 } };
  const result = await run({ ...single, time: { end: 1 }, phaseSpace: { times: [0], ...mesh } });
  const lines = (await formatResult(result, "csv", 80, { table: "phaseSpace.0" })).trim().split("\n");
  const points = lines.slice(1).map((line) => line.split(",", 2).join());
  expect(points).toEqual(["0,90", "0,100", "0,110", "1,90", "1,100", "1,110"]);
});

test.each([
  [{ model: "pyrazine" }, /two states and one coordinate/],
  [{ initial: { nuclei: point(0.4, 100) } }, /needs a Gaussian/],
  [{ model: vibronic(0) }, /surfaces touch/],
  [{ method: { name: method, packets: 50 } }, /only with scheme: hopping/],
  [{ method: { name: method, scheme: "hopping", order: 2 } }, /must be 1/],
  [{ model: "pyrazine", method: "fssh", diagonalEnergy: true }, /one coordinate, and this one has 3/],
  [{ saveTrajectories: [0] }, /no trajectories/],
  [{ time: { end: 1e7 } }, /its limit is/],
])("refuses %j", async (change, message) => {
  await expect(run({ ...single, ...change })).rejects.toThrow(message);
});

test("the ts engine refuses it by name", async () => {
  await expect(run(single, { engine: "ts" })).rejects.toThrow(/lacks the method "gaussian-packets"/);
});

test.each([
  [{ maxPackets: 12 }, /maxPackets/],
  [{ maxPackets: 1 }, /broke down|One refit dropped/],
])("%j does not pass silently", async (options, message) => {
  const said = await run({ ...single, method: { name: method, ...options } }).then(
    ({ diagnostics }) => diagnostics.warnings.join(" "),
    (error) => error.message,
  );
  expect(said).toMatch(message);
});

test("a coherence length that damps the start gets a warning", async () => {
  const { diagnostics } = await run({ ...single, method: { name: method, coherenceLength: 0.09 }, time: { end: 2 } });
  expect(diagnostics.warnings.join(" ")).toMatch(/damps the start/);
});
