import { describe, expect, test } from "vitest";
import { expectCurves, expectSeries } from "../support/physics.js";
import { run } from "../support/run.js";

const custom = (potential) => ({ name: "custom", coordinates: { x: { mass: 1 } }, potential });
const from = (state, basis, position, momentum = 0) => ({
  state,
  basis,
  nuclei: { kind: "point", position, momentum },
});

describe.each(["wasm", "ts"])("%s", (engine) => {
  const follow = (job) => run({ method: "adiabatic", saveTrajectories: [0], ...job }, { engine });

  test.each([
    [0, 1],
    [1, 2],
  ])("surface %i of a rotating basis is harmonic, at frequency %i", async (state, frequency) => {
    // The eigenvalues are x^2 / 2 and 1 + 2 x^2, and the lower eigenvector is (cos x, sin x).
    const [mean, half] = ["(0.5 + 1.25 * x^2)", "(0.5 + 0.75 * x^2)"];
    const coupling = `-${half} * sin(2 * x)`;
    const { tables, series, diagnostics } = await follow({
      model: custom([
        [`${mean} - ${half} * cos(2 * x)`, coupling],
        [coupling, `${mean} + ${half} * cos(2 * x)`],
      ]),
      initial: from(state, "adiabatic", 1),
      time: { end: 6, step: 0.001, points: 13 },
    });
    const x = (t) => Math.cos(frequency * t);
    const curves = { "position.x": x, "population.diabatic.0": (t) => (state ? Math.sin : Math.cos)(x(t)) ** 2 };
    expectCurves(tables["trajectory.0"], curves, { tolerance: 1e-5 });
    expect(series[`population.adiabatic.${state}`].mean).toEqual(Array(13).fill(1));
    expect(diagnostics.trajectories).toBe(1);
  });

  test("where uncoupled states cross, the lowest surface changes its state", async () => {
    const { tables } = await follow({
      model: custom([
        ["x", 0, 0],
        [0, 9, 0],
        [0, 0, "-x"],
      ]),
      initial: from(0, "adiabatic", -1.5, 2),
      time: { end: 2, step: 1e-4, points: 5 },
    });
    // Up the slope to the cusp at t = 1, and down the other side.
    const x = (t) => t - 1 + (Math.sign(t - 1) * (t - 1) ** 2) / 2;
    expectCurves(tables["trajectory.0"], { "position.x": x }, { tolerance: 3e-4 });
    expect(tables["trajectory.0"].series["population.diabatic.2"].mean.at(-1)).toBe(1);
  });

  test("a diabatic start draws each surface by its squared overlap", async () => {
    const result = await follow({
      model: custom([
        ["x^2 - 0.6", 0.8],
        [0.8, "x^2 + 0.6"],
      ]),
      initial: from(0, "diabatic", 1),
      time: { end: 1, step: 0.01, points: 2 },
      trajectories: 4000,
    });
    expectSeries(result, { expect: { "population.adiabatic.0": [0.8, 0.8] }, maxStderr: 0.007 });
  });

  test("scattering turns back just below the lower surface's barrier", async () => {
    // From -0.01 to -0.005 hartree, at a mass of 2000.
    const threshold = Math.sqrt(2 * 2000 * 0.005);
    const job = { task: "scattering", model: "tully-1", method: "adiabatic", initial: from(0, "adiabatic", -10) };
    const result = await run({ ...job, momenta: [0.9 * threshold, 1.1 * threshold] }, { engine });
    expectSeries(result, { expect: { "transmission.0": [0, 1], "reflection.0": [1, 0], "transmission.1": [0, 0] } });
  });
});
