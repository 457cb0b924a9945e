import { describe, expect, test } from "vitest";
import { dephasingModel } from "../support/models.js";
import { customModel, expectCurves, integrate, sum, wavepacket } from "../support/physics.js";
import { run } from "../support/run.js";

const MODES = [
  { frequency: 1, strength: 0.35 },
  { frequency: 0.7, strength: 0.2 },
  { frequency: 1.4, strength: 0.3 },
];

/** Keeps the crossing of the two surfaces away from the packet, so that the adiabatic populations converge quickly. */
const splitting = (modes) => 7 * Math.hypot(...modes.map(({ strength }) => strength));

function displacedOscillators(modes, beta = Number.POSITIVE_INFINITY) {
  const decay =
    (time) =>
    ({ frequency, strength }) =>
      (2 * (strength / frequency) ** 2 * (1 - Math.cos(frequency * time))) / Math.tanh((beta * frequency) / 2);
  return {
    "population.diabatic.0": (time) =>
      (1 + Math.cos(2 * splitting(modes) * time) * Math.exp(-sum(modes.map(decay(time))))) / 2,
  };
}

const oscillatorJob = (modes, method = "exact") => ({
  model: dephasingModel(splitting(modes), modes),
  method,
  time: { end: 4, points: 5 },
});

describe("displaced oscillators", () => {
  test.each([1, 2, 3])("dephase in closed form in %i coordinates", async (count) => {
    const modes = MODES.slice(0, count);
    const result = await run(oscillatorJob(modes));
    expectCurves(result, displacedOscillators(modes), { tolerance: count === 1 ? 1e-4 : 1e-3 });
    expect(result.series.energy.mean[0]).toBeCloseTo(sum(modes.map(({ frequency }) => frequency / 2)), 3);
    expect(result.diagnostics.maxNormError).toBeLessThan(1e-9);
    expect(result.diagnostics.warnings).toEqual([]);
  });

  test.each([
    [1, 0.8, 1e-4],
    [2, 3, 1e-3],
  ])("dephase faster when warm, in %i coordinates", async (count, beta, tolerance) => {
    const modes = MODES.slice(0, count);
    const result = await run({ ...oscillatorJob(modes), initial: { nuclei: { kind: "wigner", beta } } });
    expectCurves(result, displacedOscillators(modes, beta), { tolerance });
  });

  test.each([1e-2, 1e-4, 1e-6])("lie within the error estimate at tolerance %d", async (tolerance) => {
    const modes = [{ frequency: 1, strength: 0.9 }];
    const result = await run(oscillatorJob(modes, { name: "exact", tolerance }));
    expect(result.diagnostics.errorEstimate).toBeLessThanOrEqual(tolerance);
    expectCurves(result, displacedOscillators(modes), { tolerance: result.diagnostics.errorEstimate });
  });

  test("recur after a swing far beyond the first grid, in position and in momentum", async () => {
    const modes = [{ frequency: 1, strength: 8 }];
    const result = await run({ ...oscillatorJob(modes), time: { end: 2 * Math.PI, points: 3 } });
    expectCurves(result, displacedOscillators(modes), { tolerance: 1e-4 });
    const [{ from, to }] = result.diagnostics.grid;
    expect(Math.min(-from, to)).toBeGreaterThan(16);
  });
});

describe("an Eckart barrier", () => {
  const [MASS, HEIGHT, RANGE, WIDTH] = [2000, 0.016, 0.4, 1];

  function transmission(momentum) {
    const opacity = Math.cosh((Math.PI / 2) * Math.sqrt(8 * MASS * HEIGHT * RANGE ** 2 - 1));
    const planeWave = (k) => 1 / (1 + (opacity / Math.sinh(Math.PI * k * RANGE)) ** 2);
    const density = (offset) => WIDTH * Math.sqrt(2 / Math.PI) * Math.exp(-2 * (WIDTH * offset) ** 2);
    return integrate((offset) => density(offset) * planeWave(Math.abs(momentum) + offset), -4, 4);
  }

  test.each([1, -1])("transmits as in closed form, in direction %i", async (direction) => {
    const result = await run({
      task: "scattering",
      model: customModel([[`${HEIGHT} / cosh(x / ${RANGE})^2`]], { x: MASS }),
      method: "exact",
      momenta: [6.5, 8, 9.5].map((momentum) => momentum * direction),
      boundary: 8,
      initial: { nuclei: wavepacket(-8 * direction, 0, WIDTH) },
    });
    const channels = { "transmission.0": transmission, "reflection.0": (momentum) => 1 - transmission(momentum) };
    expectCurves(result, channels, { tolerance: 1e-4 });
    expect(result.diagnostics.warnings).toEqual([]);
  });

  test("transmits the same beside a second coordinate", async () => {
    const result = await run({
      task: "scattering",
      model: customModel([[`${HEIGHT} / cosh(x / ${RANGE})^2 + 0.0005 * y^2`]], { y: 1000, x: MASS }),
      method: "exact",
      coordinate: "x",
      momenta: [8],
      boundary: 6,
      initial: { nuclei: wavepacket([0, -6], 0, [Math.SQRT1_2, WIDTH]) },
    });
    expectCurves(result, { "transmission.0": transmission }, { tolerance: 1e-3 });
  });
});

test.each([0, 1])(
  "a packet on adiabatic state %i stays smooth where its eigenvector turns full circle",
  async (state) => {
    const [gap, twist, mass, width] = [0.5, 1.5, 100, 1];
    const [along, across] = [`${gap} * cos(${2 * twist} * x)`, `${gap} * sin(${2 * twist} * x)`];
    const { series } = await run({
      model: customModel(
        [
          [along, across],
          [across, `-${along}`],
        ],
        { x: mass },
      ),
      method: "exact",
      initial: { basis: "adiabatic", state, nuclei: wavepacket(0.3, 0, width) },
      time: { end: 1, points: 2 },
    });
    expect(series[`population.adiabatic.${state}`].mean[0]).toBeCloseTo(1, 10);
    // A sign that jumped anywhere would add kinetic energy.
    const kinetic = (1 / (4 * width ** 2) + twist ** 2) / (2 * mass);
    expect(series.energy.mean[0]).toBeCloseTo((2 * state - 1) * gap + kinetic, 6);
  },
);

test("what is still inside when time runs out is reported", async () => {
  const result = await run({
    task: "scattering",
    model: "tully-1",
    method: "exact",
    momenta: [20],
    time: { end: 500 },
  });
  expect(result.series["transmission.0"].mean[0]).toBeLessThan(1e-4);
  expect(result.diagnostics.warnings).toEqual([expect.stringMatching(/had not left/)]);
});
