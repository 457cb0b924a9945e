import { describe, expect, test } from "vitest";
import { tangledVibronic } from "../support/models.js";
import { expectCurves, expectSeries, integrate, largestGap, matrix, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const VARIANTS = ["spin-lsc", "spin-pldm"].flatMap((name) => ["focused", "full"].map((start) => ({ name, start })));

describe.each(VARIANTS)("%j", (method) => {
  test.each([2, 4])("is exact for %s isolated states", async (states) => {
    const job = {
      model: { ...tangledVibronic(states), modes: [] },
      initial: { state: 1 },
      time: { end: 6, step: 0.5, points: 4 },
    };
    const exact = await run({ ...job, method: "ehrenfest" });
    const reference = Object.fromEntries(Object.entries(exact.series).map(([name, { mean }]) => [name, mean]));
    expectSeries(await run({ ...job, method, trajectories: 40_000 }), {
      expect: reference,
      tolerance: 1e-9,
      maxStderr: 0.05,
    });
  });

  test("follows Landau and Zener at a fast crossing", async () => {
    const { series } = await run({
      model: {
        name: "custom",
        coordinates: { x: { mass: 1e8 } },
        potential: [
          ["x", 0.4],
          [0.4, "-x"],
        ],
      },
      method,
      initial: { basis: "adiabatic", nuclei: { kind: "point", position: -12, momentum: 1e8 } },
      time: { end: 24, step: 0.04, points: 2 },
      trajectories: 8000,
    });
    const { mean, stderr } = series["population.adiabatic.1"];
    expect(stderr[1]).toBeLessThan(0.02);
    expect(Math.abs(mean[1] - Math.exp(-Math.PI * 0.16))).toBeLessThan(4 * stderr[1] + 0.002);
  });
});

describe("pure dephasing by one mode", () => {
  // The coupling is through sigma_x. A vector with <sigma_x> = s pushes the mode, and the gap turns by 2 s lag(t).
  const strength = 0.5;
  const job = {
    model: {
      name: "vibronic",
      hamiltonian: matrix(2, () => 0),
      modes: [{ frequency: 1, coupling: matrix(2, (i, j) => (i === j ? 0 : strength)) }],
    },
    time: { end: 6, step: 0.05, points: 7 },
    trajectories: 40_000,
  };
  const lag = (time) => strength ** 2 * (time - Math.sin(time));
  const population = (factor) => (time) => (1 + factor(time) * Math.exp(-2 * strength ** 2 * (1 - Math.cos(time)))) / 2;
  const limits = { tolerance: 1e-3, maxStderr: 0.01 };

  test("spin-lsc has the factor of a sphere of radius sqrt(3)", async () => {
    const factor = (time) => integrate((u) => 0.75 * (1 - u * u) * Math.cos(2 * Math.sqrt(3) * u * lag(time)), -1, 1);
    expectCurves(
      await run({ ...job, method: { name: "spin-lsc", start: "full" } }),
      { "population.diabatic.0": population(factor) },
      limits,
    );
  });

  test("spin-pldm has that of two spheres, each pushing by half", async () => {
    const part = (trig, time) =>
      integrate((u) => ((1 + Math.sqrt(3) * u) / 2) * trig(Math.sqrt(3) * u * lag(time)), -1, 1);
    const factor = (time) => part(Math.cos, time) ** 2 + part(Math.sin, time) ** 2;
    expectCurves(
      await run({ ...job, method: { name: "spin-pldm", start: "full" } }),
      { "population.diabatic.0": population(factor) },
      limits,
    );
  });
});

test("a correlation function needs the whole sphere, and is then exact for isolated states", async () => {
  const model = {
    name: "vibronic",
    hamiltonian: [
      [0.5, 0],
      [0, -0.5],
    ],
    modes: [{ frequency: 0.1, coupling: matrix(2, () => 0) }],
  };
  const flip = [
    [0, 1],
    [1, 0],
  ];
  const job = {
    task: "correlation",
    model,
    a: flip,
    b: flip,
    beta: 1,
    time: { end: 3, step: 0.5, points: 4 },
    trajectories: 20_000,
  };
  for (const name of ["spin-lsc", "spin-pldm"]) {
    await expect(run({ ...job, method: name })).rejects.toThrow(/method.start/);
    const curves = { "correlation.re": Math.cos, "correlation.im": (time) => Math.tanh(0.5) * Math.sin(time) };
    expectCurves(await run({ ...job, method: { name, start: "full" } }), curves, { maxStderr: 0.03 });
  }
});

describe("holstein", () => {
  test("without phonons, a carrier on a ring spreads as a sum of Bloch waves", async () => {
    const result = await run({
      model: { name: "holstein", sites: 7, coupling: 0 },
      method: "ehrenfest",
      trajectories: 8,
    });
    const wave = (trig, site, time) =>
      sum(
        range(7)
          .map((m) => (2 * Math.PI * m) / 7)
          .map((k) => trig(k * site + 2 * time * Math.cos(k))),
      ) / 7;
    const curves = range(7).map((site) => [
      `population.diabatic.${site}`,
      (time) => wave(Math.cos, site, time) ** 2 + wave(Math.sin, site, time) ** 2,
    ]);
    expectCurves(result, Object.fromEntries(curves), { tolerance: 1e-7, maxStderr: 1e-9 });
  });

  test("a site relaxes by g^2 w", async () => {
    const model = { name: "holstein", sites: 2, hopping: 0, frequency: 0.3, coupling: 2 };
    const { series } = await run({ task: "surfaces", model, positions: [-2 * Math.SQRT2] });
    expect(series["diabatic.0.0"].mean[0]).toBeCloseTo(-1.2, 12);
  });

  test.each([
    ["ehrenfest", "wasm"],
    ["spin-lsc", "wasm"],
    ["fssh", "wasm"],
    ["ehrenfest", "ts"],
    ["pbme", "ts"],
  ])("leaving out the adiabatic populations changes nothing else in %s on %s", async (method, engine) => {
    const job = { model: { name: "holstein", sites: 5 }, method, time: { step: 0.05 }, trajectories: 16 };
    const lean = await run({ ...job, adiabaticPopulations: false }, { engine });
    expect(Object.keys(lean.series).filter((name) => name.startsWith("population.adiabatic"))).toEqual([]);
    expect(largestGap(lean, await run(job, { engine }))).toBeLessThan(1e-9);
  });
});
