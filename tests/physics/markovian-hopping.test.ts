// @module-tag slow
import { expect, test } from "vitest";
import { markovianRates } from "../../ts/index.js";
import { tangledFormulas, turningModel } from "../support/models.js";
import { customModel, expectCurves, integrate, point } from "../support/physics.js";
import { run } from "../support/run.js";

const markovian = (options) => ({ name: "virtual-wavepacket", memory: "markovian", ...options });
const adiabatic = (nuclei) => ({ state: 0, basis: "adiabatic", nuclei });

const [gap, mass, momentum, width, turning] = [0.002, 2000, 6, 0.15, 0.3];
const flat = { method: markovian({ width }), time: { end: 6000, step: 5, points: 7 }, trajectories: 2000, seed: 1 };

test.each([
  ["one coordinate", turningModel(0, gap, `${2 * turning} * x`), point(0, momentum)],
  [
    "a slanted direction among two",
    turningModel(0, gap, `${2 * turning} * (0.6 * x + 0.8 * y)`, { x: mass, y: mass }),
    point([0, 0], [0.6 * momentum - 8, 0.8 * momentum + 6]),
  ],
])("on flat surfaces along %s, the populations relax at markovianRates", async (_, model, nuclei) => {
  const above = Math.sqrt(momentum ** 2 - 2 * mass * gap);
  const at = (own) =>
    markovianRates({ gap, coupling: (turning * own) / mass, momentumJump: momentum - above, mass, width });
  const [up, down] = [at(momentum).upward, at(above).downward];
  const upper = (time) => (up / (up + down)) * (1 - Math.exp(-(up + down) * time));
  const result = await run({ ...flat, model, initial: adiabatic(nuclei) });
  expectCurves(result, { "population.adiabatic.1": upper }, { tolerance: 0.002, maxStderr: 0.012 });
  expect(result.diagnostics.maxEnergyDrift).toBeLessThan(1e-10);
});

test("a closed state takes no hops", async () => {
  const model = turningModel(0, gap, `${2 * turning} * x`);
  const { diagnostics } = await run({ ...flat, model, initial: adiabatic(point(0, 2.8)), trajectories: 64 });
  expect([diagnostics.hops, diagnostics.frustratedHops]).toEqual([0, 0]);
});

test("the rates to two states add", async () => {
  // The lowest state turns towards two degenerate ones, of which only one mixture is coupled.
  const [cos, sin] = [`cos(${turning} * x)`, `sin(${turning} * x)`];
  const lowest = [cos, `0.6 * ${sin}`, `0.8 * ${sin}`];
  const potential = lowest.map((a, i) => lowest.map((b, j) => `${gap} * (${Number(i === j)} - ${a} * ${b})`));
  const time = { end: 200, step: 1, points: 3 };
  const job = { ...flat, time, initial: adiabatic(point(0, momentum)), trajectories: 4000 };
  const two = await run({ ...job, model: turningModel(0, gap, `${2 * turning} * x`) });
  const three = await run({ ...job, model: customModel(potential) });
  const [left, leftAmong] = [two, three].map(({ series }) => 1 - series["population.adiabatic.0"].mean[2]);
  expect(left).toBeGreaterThan(0.05);
  expect(Math.abs(leftAmong - left)).toBeLessThan(0.015);
});

test("hops among three states conserve energy", async () => {
  const at = (step) =>
    run({
      model: tangledFormulas(3),
      method: markovian({ width: 0.05 }),
      initial: { state: 0, basis: "diabatic", nuclei: point([-3, 0.3], [14, 1]) },
      time: { end: 800, step, points: 5 },
      trajectories: 64,
    });
  const [coarse, fine] = [await at(2), await at(0.5)];
  expect(fine.diagnostics.hops).toBeGreaterThan(10);
  expect(fine.diagnostics.maxEnergyDrift).toBeLessThan(coarse.diagnostics.maxEnergyDrift / 5);
});

test("in a bath the populations settle where the thermal means of the rates balance, which is not Boltzmann's", async () => {
  const model = turningModel("x^2 / 2", "x^2 / 2 + 1", "0.5 * x", { x: 1 });
  model.coordinates.x.bath = { density: "ohmic", kondo: 0.5, cutoff: 2, maxFrequency: 6, modes: 100 };
  const result = await run({
    model,
    method: markovian(),
    initial: adiabatic({ kind: "wavepacket", position: 0, width: 1, bath: { kind: "boltzmann", beta: 1 } }),
    time: { end: 120, step: 0.1, points: 2 },
    trajectories: 2000,
    seed: 1,
  });
  // Both means over Maxwell's distribution, as integrals over the momentum on the upper state.
  const mean = (direction) =>
    integrate(
      (above) => {
        const below = Math.sqrt(above ** 2 + 2);
        const [own, jacobian] = direction === "upward" ? [below, above / below] : [above, 1];
        const rates = markovianRates({ gap: 1, coupling: own, momentumJump: below - above, mass: 1, temperature: 1 });
        return jacobian * Math.exp(-(own ** 2) / 2) * rates[direction];
      },
      0,
      6,
      60,
    );
  const upper = result.series["population.adiabatic.1"].mean[1];
  expect(Math.abs(upper - mean("upward") / (mean("upward") + mean("downward")))).toBeLessThan(0.03);
  expect(1 / (1 + Math.E) - upper).toBeGreaterThan(0.04);
});
