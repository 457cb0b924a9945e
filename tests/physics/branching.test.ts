import { describe, expect, test } from "vitest";
import { tangledFormulas, tangledVibronic, turningModel } from "../support/models.js";
import { customModel, expectCurves, largestGap, matrix, point, range, sum, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const branching = (options) => ({ name: "branching", ...options });

test.each([
  ["formulas", tangledFormulas(3), point([-2, 0.1], [25, 0]), { end: 300, step: 0.25, points: 4 }],
  ["harmonic modes", tangledVibronic(5), point(0.3, 0.5), { end: 4, step: 0.002, points: 4 }],
])("a branch that never splits follows Ehrenfest on %s", async (_, model, nuclei, time) => {
  const job = { model, initial: { state: 1, basis: "adiabatic", nuclei }, time };
  const single = await run({ ...job, method: branching({ threshold: 1e6 }) });
  expect(largestGap(await run({ ...job, method: "ehrenfest" }), single)).toBeLessThan(1e-5);
  expect(single.series.branches.mean).toEqual([1, 1, 1, 1]);
});

describe("uncoupled states under constant forces", () => {
  // A reflection mixes the states, so that diabatic state 0 has the amplitudes 1/3, -2/3 and -2/3 in them.
  const mirror = matrix(3, (i, j) => (i === j ? 1 : 0) - 2 / 3);
  const [masses, levels] = [
    [50, 200],
    [0, 3, 7],
  ];
  const slopes = [
    [-0.1, 0.2],
    [0.1, 0],
    [0.05, -0.3],
  ];
  const energy = (a) => `(${levels[a]} + ${slopes[a][0]} * x + ${slopes[a][1]} * y)`;
  const entry = (i, j) =>
    range(3)
      .map((a) => `${mirror[i][a] * mirror[j][a]} * ${energy(a)}`)
      .join(" + ");
  const job = {
    model: customModel(matrix(3, entry), { x: masses[0], y: masses[1] }),
    initial: { nuclei: point([0, 0], [2, -1]) },
    time: { end: 20, step: 0.005, points: 201 },
  };
  const distance = (a, b) => Math.hypot(...masses.map((mass, c) => (slopes[a][c] - slopes[b][c]) / (2 * mass)));
  const spreadOverTimeSquared = 2 * (distance(0, 1) + distance(0, 2) + distance(1, 2));

  test("split when their classical paths are the threshold apart, and land on those paths", async () => {
    const result = await run({ ...job, method: branching({ threshold: spreadOverTimeSquared * 10.05 ** 2 }) });
    const start = 4 / 100 + 1 / 400 + (4 * 3 + 4 * 7) / 9;
    const curves = {
      branches: (time) => (time < 10.05 ? 1 : 6),
      energy: () => start,
      "population.adiabatic.0": () => 1 / 9,
    };
    expectCurves(result, curves, { tolerance: 1e-7 });
  });

  test("carry each coherence along the mean of its two forces", async () => {
    const result = await run({ ...job, method: branching({ threshold: 1e-9 }) });
    const phase = (a, b, time) =>
      (levels[a] - levels[b]) * time +
      sum(
        [2, -1].map((momentum, c) => {
          const path = (momentum * time ** 2) / 2 - ((slopes[a][c] + slopes[b][c]) * time ** 3) / 12;
          return ((slopes[a][c] - slopes[b][c]) * path) / masses[c];
        }),
      );
    const population = (time) =>
      sum(matrix(3, (a, b) => (mirror[0][a] * mirror[0][b]) ** 2 * Math.cos(phase(a, b, time))).flat());
    // The one step before the split is on the mean field, which leaves the momenta off by about 2e-4.
    expectCurves(result, { "population.diabatic.0": population }, { tolerance: 2e-4 });
  });

  test("report the weight of the children below the cutoff", async () => {
    const result = await run({ ...job, method: branching({ threshold: 0.01, weightCutoff: 0.3 }) });
    // The lowest state, and its two coherences.
    expect(result.series.lostWeight.mean.at(-1)).toBeCloseTo(1 / 9 + 2 * (2 / 9), 9);
    expect(result.series.branches.mean.at(-1)).toBe(3);
    expect(result.diagnostics.warnings.join()).toMatch(/weight of 0.556 were dropped/);
  });

  test("end with a message when they pass the cap", async () => {
    await expect(run({ ...job, method: branching({ threshold: 0.01, maxBranches: 5 }) })).rejects.toThrow(
      /method.maxBranches: a trajectory grew to 6 branches/,
    );
  });
});

describe("scattering", () => {
  const job = {
    task: "scattering",
    model: "dumbbell",
    method: "branching",
    momenta: [33, 36],
    initial: { nuclei: wavepacket(-20, 0, 1) },
    time: { step: 2 },
    trajectories: 70,
  };

  test("conserves probability over sampled trees, with the same bits on any number of workers", async () => {
    const [one, two] = await Promise.all([1, 2].map((workers) => run(job, { workers })));
    expect(two).toEqual(one);
    for (const index of [0, 1]) {
      const channels = Object.entries(one.series).filter(([name]) => /^(trans|refl)/.test(name));
      const missing = Math.abs(1 - sum(channels.map(([, { mean }]) => mean[index])));
      expect(missing).toBeLessThan(one.series.lostWeight.mean[index] + 1e-9);
      expect(one.series.branches.mean[index]).toBeGreaterThan(5);
    }
  });

  test("counts what is trapped as lost", async () => {
    const { series, diagnostics } = await run({ ...job, time: { step: 2, end: 100 } });
    expect(series.lostWeight.mean).toEqual([1, 1]);
    expect(diagnostics.unfinished).toBe(140);
  });

  test("ends as dynamics does", async () => {
    const shared = { model: "tully-3", method: "branching", initial: { nuclei: point(-20, 12) } };
    const { series } = await run({ ...shared, task: "scattering", momenta: [12], time: { step: 1 } });
    const late = await run({ ...shared, time: { end: 12_000, step: 1, points: 25 } });
    const upper = series["transmission.1"].mean[0] + series["reflection.1"].mean[0];
    expect(late.series["population.adiabatic.1"].mean.at(-1)).toBeCloseTo(upper, 5);
  });
});

test.each([
  [{ densities: { times: [1], positions: { from: 0, to: 1, points: 2 } } }, "wasm", /several sets of nuclei/],
  [{ model: "pyrazine", method: branching({ threshold: "1 angstrom" }) }, "wasm", /plain number/],
  [{}, "ts", /lacks the method "branching"/],
])("refuses %j on the %s engine", async (fields, engine, message) => {
  const job = { model: "tully-1", method: "branching", time: { end: 10, step: 1 }, ...fields };
  await expect(run(job, { engine })).rejects.toThrow(message);
});

describe("Ando's equation", () => {
  // Two flat surfaces, whose states turn along x.
  const job = {
    model: turningModel(0, 0.01, "2 * x"),
    initial: { basis: "adiabatic", nuclei: point(0, 10) },
    time: { end: 400, step: 0.5, points: 5 },
  };

  test("has no force between states, so on flat surfaces the populations follow Rabi's formula", async () => {
    const result = await run({ ...job, method: branching({ equation: "ando", threshold: 1e-6 }) });
    const frequency = Math.hypot(0.005, 0.005);
    const upper = (time) => 0.5 * Math.sin(frequency * time) ** 2;
    const curves = { "population.adiabatic.1": upper, energy: (time) => 0.025 + 0.01 * upper(time), branches: () => 1 };
    expectCurves(result, curves, { tolerance: 1e-5 });
    expect(result.diagnostics.warnings).toEqual([]);
  });

  test("reports only the step's own share of the energy drift", async () => {
    const at = (step) =>
      run({
        model: tangledFormulas(3),
        method: branching({ equation: "ando", threshold: 1e6 }),
        initial: { state: 1, basis: "adiabatic", nuclei: point([-2, 0.1], [25, 0]) },
        time: { end: 300, step, points: 4 },
      });
    const [coarse, fine] = [await at(1), await at(0.25)];
    expect(coarse.diagnostics.maxEnergyDrift / fine.diagnostics.maxEnergyDrift).toBeGreaterThan(12);
    const energies = fine.series.energy.mean;
    expect(Math.max(...energies) - Math.min(...energies)).toBeGreaterThan(100 * fine.diagnostics.maxEnergyDrift);
  });
});
