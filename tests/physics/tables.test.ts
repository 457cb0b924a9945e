import { describe, expect, test } from "vitest";
import { tangledFormulas, tangledVibronic } from "../support/models.js";
import {
  customModel,
  expectCurves,
  expectSeries,
  integrate,
  matrix,
  point,
  range,
  savedTrajectories,
  sum,
  wavepacket,
} from "../support/physics.js";
import { run } from "../support/run.js";

/** The mean of a normal density over the bin of that width around `x`. */
const binned = (center, spread, width) => (x) =>
  integrate((y) => Math.exp(-(((y - center) / spread) ** 2) / 2), x - width / 2, x + width / 2, 20) /
  (Math.sqrt(2 * Math.PI) * spread * width);

describe.each(["ehrenfest", "fssh", "exact"])("densities by %s", (method) => {
  const shared = { method, trajectories: 10_000, seed: 1 };
  const limits = { tolerance: 3e-3, maxStderr: 0.02 };

  test("follow a free packet that spreads and changes state, at times in any order", async () => {
    const times = [730, 0, 1000, 500];
    const { tables } = await run({
      ...shared,
      model: customModel(matrix(2, (i, j) => (i === j ? 0 : 0.001))),
      initial: { nuclei: wavepacket(-1, 4, 0.4) },
      time: { end: 1000, step: 100, points: 3 },
      densities: { times, positions: { from: -3, to: 4, points: 15 } },
    });
    for (const [index, t] of times.entries()) {
      const density = binned(-1 + (4 * t) / 2000, Math.hypot(0.4, t / (2 * 0.4 * 2000)), 0.5);
      const curves = {
        "density.diabatic.0": (x) => Math.cos(0.001 * t) ** 2 * density(x),
        "density.diabatic.1": (x) => Math.sin(0.001 * t) ** 2 * density(x),
        "density.adiabatic.1": (x) => density(x) / 2,
      };
      expect(tables[`density.${index}`].at).toMatchObject({ name: "time", value: t });
      expectCurves(tables[`density.${index}`], curves, limits);
    }
  });

  test("follow the second of two harmonic modes as it swings", async () => {
    const modes = [
      { frequency: 1, coupling: [[0]] },
      { frequency: 0.5, coupling: [[0.5]] },
    ];
    const { tables } = await run({
      ...shared,
      model: { name: "vibronic", hamiltonian: [[0]], modes },
      coordinate: 1,
      time: { end: 5, step: 0.1, points: 2 },
      densities: { times: [4], positions: { from: -4, to: 1, points: 11 } },
    });
    expectCurves(tables["density.0"], { "density.diabatic.0": binned(Math.cos(2) - 1, Math.SQRT1_2, 0.5) }, limits);
  });

  test.each([
    ["tully-1", { model: "tully-1", initial: { nuclei: wavepacket(-4, 15, 0.6) } }, 4],
    ["double-proton", { model: "double-proton", initial: { nuclei: wavepacket(-0.05, 40, 0.04) } }, 1],
  ])("of %s sum to the populations, per unit of the axis", async (_, job, half) => {
    const { tables, series } = await run({
      ...shared,
      ...job,
      trajectories: 200,
      time: { end: "14 fs", step: 5, points: 2 },
      densities: { times: ["14 fs"], positions: { from: `${-half} angstrom`, to: `${half} angstrom`, points: 41 } },
    });
    const { axis, at, series: densities } = tables["density.0"];
    expect([axis.unit, at.unit, at.value]).toEqual(["angstrom", "fs", 14]);
    const populations = Object.keys(series).filter((name) => name.startsWith("population"));
    expect(Object.keys(densities)).toHaveLength(populations.length);
    for (const name of populations) {
      const total = (sum(densities[name.replace("population", "density")].mean) * half) / 20;
      expect(total, name).toBeCloseTo(series[name].mean[1], method === "exact" ? 3 : 10);
    }
  });
});

describe.each(["ehrenfest", "fssh"])("by %s", (method) => {
  test("the histogram of a start in an adiabatic state lies in the outermost bins", async () => {
    const { tables } = await run({
      model: tangledVibronic(2),
      method,
      initial: { basis: "adiabatic", state: 1 },
      time: { end: 1, step: 0.1 },
      amplitudeHistogram: { times: [0], bins: 4 },
      trajectories: 200,
      seed: 1,
    });
    const outermost = { "fraction.adiabatic.0": [1, 0, 0, 0], "fraction.adiabatic.1": [0, 0, 0, 1] };
    expectSeries(tables["amplitudes.0"], { expect: outermost, tolerance: 1e-12 });
  });

  test("the saved trajectories average to the ensemble, and fill its histogram", async () => {
    const count = 45;
    const result = await run({
      model: tangledFormulas(3),
      method,
      initial: { state: 1, nuclei: wavepacket([-2, 0.2], [10, 0], 0.4) },
      time: { end: 900, step: 7, points: 4 },
      densities: { times: [410], positions: { from: -3, to: 3, points: 7 } },
      amplitudeHistogram: { times: [600], bins: 5 },
      saveTrajectories: range(count),
      trajectories: count,
      seed: 1,
    });
    const saved = savedTrajectories(result);
    const averaged = (name) => range(4).map((at) => sum(saved.map((one) => one[name][at])) / count);
    for (const [name, { mean }] of Object.entries(result.series))
      expect(averaged(name), name).toEqual(mean.map((value) => expect.closeTo(value, 8)));
    const squares = saved.map((one) => one[`${method === "fssh" ? "amplitude" : "population"}.adiabatic.1`][2]);
    const shares = range(5).map((bin) => squares.filter((square) => Math.floor(5 * square) === bin).length / count);
    expect(result.tables["amplitudes.0"].series["fraction.adiabatic.1"].mean).toEqual(
      shares.map((share) => expect.closeTo(share, 12)),
    );
  });

  test("trajectories saved from a large ensemble are those at which its average grows", async () => {
    const job = { model: tangledVibronic(2), method, time: { end: 1, step: 0.1, points: 2 }, seed: 1 };
    const total = ({ series, diagnostics }) => series.energy.mean[1] * diagnostics.trajectories;
    const all = await run({ ...job, trajectories: 5001, saveTrajectories: [5000] });
    const before = await run({ ...job, trajectories: 5000 });
    expect(savedTrajectories(all)[0].energy[1]).toBeCloseTo(total(all) - total(before), 7);
  });

  test("a saved trajectory holds positions and momenta", async () => {
    const { tables } = await run({
      model: customModel([["0.01 * x - 0.002 * y"]], { x: 2000, y: 300 }),
      method,
      initial: { nuclei: point([1, 2], [3, 4]) },
      time: { end: 100, points: 3 },
      saveTrajectories: [7],
      trajectories: 10,
    });
    const fall = {
      "position.x": (t) => 1 + (3 * t - 0.005 * t * t) / 2000,
      "position.y": (t) => 2 + (4 * t + 0.001 * t * t) / 300,
      "momentum.x": (t) => 3 - 0.01 * t,
      "momentum.y": (t) => 4 + 0.002 * t,
    };
    expectCurves(tables["trajectory.7"], fall, { tolerance: 1e-10 });
  });
});

const positions = { from: -1, to: 1, points: 3 };
test.each([
  [{ densities: { times: [0, 2], positions } }, /densities\.times.1.*after time\.end/],
  [{ densities: { times: [1], positions: { ...positions, to: -2 } } }, /densities\.positions/],
  [{ densities: { times: [1], positions: { ...positions, to: "1 angstrom" } } }, /densities\.positions.*plain number/],
  [{ densities: { times: [1], positions }, coordinate: 3 }, /coordinate/],
  [{ amplitudeHistogram: { times: [1] }, method: "exact" }, /amplitudeHistogram.*no trajectories/],
  [{ saveTrajectories: [0], method: "exact" }, /saveTrajectories.*no trajectories/],
  [{ saveTrajectories: [0, 10] }, /saveTrajectories.1.*only 10/],
])("%j is refused", async (changes, message) => {
  const job = { model: tangledVibronic(2), method: "fssh", time: { end: 1 }, trajectories: 10 };
  await expect(run({ ...job, ...changes })).rejects.toThrow(message);
});
