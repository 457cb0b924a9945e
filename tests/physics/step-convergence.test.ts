// @module-tag slow
import { expect, test } from "vitest";
import { METHODS } from "../../ts/methods/index.js";
import { largestGap, matrix, range } from "../support/physics.js";
import { run } from "../support/run.js";

const STATES = 5;
/** A ladder of sites with a mode each, whose levels cross, and so cold that many hops are frustrated. */
const ladder = {
  name: "vibronic",
  hamiltonian: matrix(STATES, (i, j) => (i === j ? 0.4 * i : 0.1 / Math.abs(i - j))),
  modes: range(STATES).map((site) => ({
    frequency: 0.9 + 0.04 * site,
    coupling: matrix(STATES, (i, j) => (i === site && j === site ? 0.3 : 0)),
  })),
};

// A hop that comes a step later changes its trajectory, so common samples leave noise, which sets the tolerance.
const smooth = { end: 20, trajectories: 64, tolerance: 0.005 };
const hopping = { end: 20, trajectories: 1000, tolerance: 0.05, hops: true };
const CASES = [
  ["mash", { ...hopping, trajectories: 5000, tolerance: 0.02 }],
  ["fssh", hopping],
  [{ name: "fssh", frustrated: "reverse", decoherence: "augmented" }, hopping],
  [{ name: "fssh", frustrated: "reverse", representation: "diabatic" }, hopping],
  [{ name: "virtual-wavepacket", width: 1 }, hopping],
  // Its rates peak sharply where two levels nearly meet.
  [
    { name: "virtual-wavepacket", memory: "markovian" },
    { ...hopping, hops: false, end: 6, step: 0.04 },
  ],
  // Its hops come where the gap is least, so hardly any is frustrated.
  ["landau-zener", { ...hopping, hops: false }],
  // A window is 0 or 1, like an active state.
  ["sqc", { ...smooth, trajectories: 1000, tolerance: 0.02 }],
  ["adiabatic", smooth],
  ["ehrenfest", smooth],
  ["pbme", smooth],
  ["fbts", smooth],
  ["spin-lsc", smooth],
  ["spin-pldm", smooth],
  [
    { name: "branching", threshold: 8 },
    { end: 6, trajectories: 8, tolerance: 0.01 },
  ],
  // Their weights grow too fast for a long run.
  ["tbsh", { end: 0.5, trajectories: 20_000, tolerance: 0.05 }],
  [
    { name: "ildm", segment: 3 },
    { end: 6, trajectories: 64, tolerance: 0.01 },
  ],
  [
    { name: "jfbts", jumps: 1 },
    { end: 6, trajectories: 64, tolerance: 0.01 },
  ],
];

test.each(CASES)("%j: a step that earns no warning agrees with a far shorter one", async (method, setting) => {
  const { end, trajectories, tolerance, hops, step = 0.125 } = setting;
  const initial = { state: 3, basis: "diabatic", nuclei: { kind: "boltzmann", beta: 2 } };
  const at = (own) =>
    run({
      model: ladder,
      method,
      initial,
      time: { end, step: own, points: 3 },
      trajectories,
      sampling: "random",
      seed: 1,
    });
  const [long, short] = [await at(step), await at(0.16 * step)];
  expect(long.diagnostics.warnings.filter((warning) => /step/.test(warning))).toEqual([]);
  if (hops) expect(Math.min(long.diagnostics.hops, long.diagnostics.frustratedHops)).toBeGreaterThan(trajectories / 10);
  expect(largestGap(long, short, /^population/)).toBeLessThan(tolerance);
});

test("every method that moves trajectories of many states is among them", () => {
  const tested = CASES.map(([method]) => method.name ?? method);
  const others = METHODS.map(({ name }) => name).filter((name) => !tested.includes(name));
  expect(others).toEqual(["exact", "gaussian-packets", "redfield", "forster"]);
});
