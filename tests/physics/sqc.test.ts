// @module-tag slow
import { describe, expect, test } from "vitest";
import { tangledVibronic } from "../support/models.js";
import { customModel, expectSeries, point, range, sum, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const method = "sqc";
const meansOf = ({ series }, pattern) =>
  Object.fromEntries(Object.entries(series).flatMap(([name, { mean }]) => (pattern.test(name) ? [[name, mean]] : [])));

async function expectEhrenfest(job, pattern, limits = {}) {
  const exact = meansOf(await run({ ...job, method: "ehrenfest" }), pattern);
  const result = await run({ ...job, method, trajectories: 20_000 });
  expectSeries(result, { expect: exact, tolerance: 1e-9, maxStderr: 0.01, ...limits });
}

describe("without nuclei it is exact", () => {
  const isolated = (states) => ({
    model: { ...tangledVibronic(states), modes: [] },
    time: { end: 6, step: 0.5, points: 4 },
  });

  test.each(["diabatic", "adiabatic"])("for two states and the %s start", (basis) =>
    expectEhrenfest({ ...isolated(2), initial: { state: 1, basis } }, /./),
  );

  test("for the coherences and the energy of four", () =>
    expectEhrenfest({ ...isolated(4), initial: { state: 1 } }, /^coherence|^energy/));

  const matrixOf = (a, b, c) => [
    [a, b],
    [b, c],
  ];
  const model = { name: "vibronic", hamiltonian: matrixOf(0, 0, 1), dipole: matrixOf(0, 1, 0), modes: [] };
  const pulse = { frequency: 1, duration: 10, strength: 0.1 };

  test("under a pulse", () =>
    expectEhrenfest({ model, pulses: [pulse], time: { end: 20, step: 0.1, points: 5 } }, /^population/));

  test("for a probe's signal", async () => {
    const job = {
      task: "pump-probe",
      model,
      pump: pulse,
      probe: { ...pulse, strength: 1e-3 },
      delays: [40],
      time: { step: 0.5 },
    };
    const [signal] = (await run({ ...job, method: "ehrenfest" })).series.signal.mean;
    await expectEhrenfest(job, /^signal/, { maxStderr: 0.02 * Math.abs(signal) });
  });
});

test.each([false, true])(
  "the adjusted zero point gives each trajectory its state's force; in a field: %s",
  async (lit) => {
    const model = {
      name: "vibronic",
      hamiltonian: [
        [0, 0],
        [0, 1],
      ],
      dipole: [
        [0, 1],
        [1, 0],
      ],
      modes: [
        {
          frequency: 1,
          coupling: [
            [0.5, 0],
            [0, -2],
          ],
        },
      ],
    };
    const job = {
      model,
      initial: { state: 0, nuclei: point(0, 0) },
      time: { end: 3, step: 0.01, points: 3 },
      ...(lit && { pulses: [{ frequency: 1, duration: 1, strength: 1e-12 }] }),
    };
    const exact = meansOf(
      await run({ ...job, method: "ehrenfest", saveTrajectories: [0] }).then(({ tables }) => tables["trajectory.0"]),
      /^position/,
    );
    const { tables } = await run({ ...job, method, trajectories: 8, saveTrajectories: range(8) });
    for (const table of Object.values(tables))
      for (const [name, values] of Object.entries(exact)) expect(table.series[name].mean[2]).toBeCloseTo(values[2], 8);
  },
);

test("the energy is kept to second order from an adiabatic start", async () => {
  const driftAt = async (step) => {
    const job = { model: tangledVibronic(3), method, initial: { state: 1, basis: "adiabatic" }, trajectories: 16 };
    return (await run({ ...job, time: { end: 4, step, points: 5 } })).diagnostics.maxEnergyDrift;
  };
  expect((await driftAt(0.02)) / (await driftAt(0.01))).toBeCloseTo(4, 0);
});

test("scattering through a fast crossing follows Landau and Zener", async () => {
  const model = customModel(
    [
      ["x", 0.4],
      [0.4, "-x"],
    ],
    { x: 1e8 },
  );
  const job = {
    task: "scattering",
    model,
    method,
    momenta: [1e8],
    boundary: 12,
    time: { step: 0.04 },
    trajectories: 4000,
  };
  const result = await run({ ...job, initial: { nuclei: { kind: "point", position: -12 } } });
  const passing = Math.exp(-Math.PI * 0.16);
  const channels = { "transmission.0": [1 - passing], "transmission.1": [passing] };
  expectSeries(result, { expect: channels, tolerance: 2e-3, maxStderr: 0.01 });
});

test("means and densities of a state are divided as its population is", async () => {
  const { series, tables } = await run({
    model: "tully-1",
    method,
    initial: { basis: "adiabatic", nuclei: wavepacket(-3, 20, 0.7) },
    time: { end: 500, step: 10, points: 2 },
    observables: { one: { formula: "1 + 0 * x", state: 1, basis: "adiabatic" } },
    densities: { times: [500], positions: { from: 0, to: 40, points: 2 } },
    trajectories: 500,
  });
  const upper = series["population.adiabatic.1"];
  expect(upper.mean[1] + series["population.adiabatic.0"].mean[1]).toBeCloseTo(1, 12);
  expect(series["observable.one"].mean[1]).toBeCloseTo(upper.mean[1], 12);
  expect(series["observable.one"].stderr[1]).toBeCloseTo(upper.stderr[1], 10);
  expect(40 * Object.values(tables)[0].series["density.adiabatic.1"].mean[0]).toBeCloseTo(upper.mean[1], 12);
});

test.each(["random", "quasi-random"])("with %s sampling the error bar is the scatter over seeds", async (sampling) => {
  const job = {
    model: { name: "spin-boson", bath: { modes: 4 } },
    method,
    time: { end: 2, step: 0.25, points: 2 },
    sampling,
  };
  const runs = [];
  for (const seed of range(60))
    runs.push((await run({ ...job, seed, trajectories: 400 })).series["population.diabatic.0"]);
  const mean = sum(runs.map((own) => own.mean[1])) / runs.length;
  const scatter = sum(runs.map((own) => (own.mean[1] - mean) ** 2)) / (runs.length - 1);
  const ratio = Math.sqrt(sum(runs.map((own) => own.stderr[1] ** 2)) / runs.length / scatter);
  expect(ratio).toBeGreaterThan(0.8);
  expect(ratio).toBeLessThan(sampling === "random" ? 1.25 : 1.5);
});

test("it warns where the windows are nearly empty, and refuses a superposition", async () => {
  const job = {
    model: { name: "holstein", sites: 100 },
    method,
    time: { end: 4, step: 0.1, points: 2 },
    trajectories: 16,
  };
  expect((await run(job)).diagnostics.warnings.join()).toMatch(/in a window of the (a)?diabatic states/);
  const mixed = { model: "spin-boson", method, initial: { amplitudes: [1, 1] } };
  await expect(run(mixed)).rejects.toThrow(/a superposition has none/);
});
