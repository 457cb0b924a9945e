import { describe, expect, test } from "vitest";
import { dephasingModel } from "../support/models.js";
import { expectCurves, integrate, range, sum } from "../support/physics.js";
import { run } from "../support/run.js";

const [BIAS, TUNNELING, BETA] = [0.3, 1e-4, 1.5];

const ohmic = { density: "ohmic", kondo: 0.3, cutoff: 1.2, maxFrequency: 4, modes: 6 };
const debye = { density: "debye", reorganization: 0.7, cutoff: 0.8, maxFrequency: 5, modes: 6 };

function modesOf({ density, kondo, reorganization, cutoff, maxFrequency, modes }) {
  const spacing = (cutoff * (1 - Math.exp(-maxFrequency / cutoff))) / modes;
  const angle = Math.atan(maxFrequency / cutoff) / modes;
  return range(modes).map((index) => {
    const j = index + 1;
    const w = cutoff * (density === "ohmic" ? -Math.log(1 - (j * spacing) / cutoff) : Math.tan(j * angle));
    return { w, c: w * Math.sqrt(density === "ohmic" ? kondo * spacing : (reorganization * angle) / Math.PI) };
  });
}

/** To first order in the tunneling, coherence is born at each earlier time and then dephases in closed form. */
function weakCoherence(bath, { kind, center }, part) {
  const modes = modesOf(bath);
  const variance = (w) => (kind === "wigner" ? 1 / (2 * w * Math.tanh((BETA * w) / 2)) : 1 / (BETA * w * w));
  const distanceFromMinimum = center === undefined ? 1 : 2 * center;
  const survivor = (birth, time) => {
    const age = time - birth;
    const swing = (w) => (distanceFromMinimum * (Math.sin(w * time) - Math.sin(w * birth))) / w;
    const phase = 2 * BIAS * age + 2 * sum(modes.map(({ w, c }) => (c / w) ** 2 * (swing(w) - age)));
    const decay = 4 * sum(modes.map(({ w, c }) => (c / w) ** 2 * variance(w) * (1 - Math.cos(w * age))));
    return part(phase) * Math.exp(-decay);
  };
  return (time) => -TUNNELING * integrate((birth) => survivor(birth, time), 0, time);
}

describe.each([ohmic, debye])("pure dephasing in a $density bath", (bath) => {
  test.each([
    { kind: "wigner" },
    { kind: "boltzmann" },
    { kind: "wigner", center: 0 },
    { kind: "boltzmann", center: 1 },
  ])("from %j", async (nuclei) => {
    const result = await run({
      model: { name: "spin-boson", bias: BIAS, tunneling: TUNNELING, bath },
      method: "ehrenfest",
      initial: { nuclei: { ...nuclei, beta: BETA } },
      time: { end: 3, step: 0.04, points: 4 },
      trajectories: 30_000,
      seed: 1,
    });
    const coherence = {
      "coherence.0.1.re": weakCoherence(bath, nuclei, Math.sin),
      "coherence.0.1.im": weakCoherence(bath, nuclei, Math.cos),
    };
    expectCurves(result, coherence, { tolerance: 2e-3 * TUNNELING, maxStderr: 0.01 * TUNNELING });
  });
});

test("action-angle nuclei dephase as a Bessel function, and all have the zero-point energy", async () => {
  const [frequency, strength] = [0.7, 0.6];
  const result = await run({
    model: dephasingModel(0, [{ frequency, strength }]),
    method: "ehrenfest",
    initial: { nuclei: { kind: "action-angle" } },
    time: { end: 8, step: 0.05, points: 9 },
    trajectories: 10_000,
    seed: 1,
  });
  const bessel = (x) => integrate((angle) => Math.cos(x * Math.sin(angle)), 0, Math.PI) / Math.PI;
  const population = (time) => (1 + bessel(((4 * strength) / frequency) * Math.sin((frequency * time) / 2))) / 2;
  expectCurves(result, { "population.diabatic.0": population }, { tolerance: 1e-3, maxStderr: 0.005 });
  expectCurves(result, { energy: () => frequency / 2 }, { tolerance: 1e-10, maxStderr: 1e-10 });
});

test.each([
  [0, 12410],
  [2, 12210],
  [6, 12440],
])("FMO site %i relaxes by 35 cm-1, less the tail that the bath cuts off", async (site, vertical) => {
  const result = await run({
    model: "fmo",
    method: "ehrenfest",
    initial: { state: site, nuclei: { kind: "boltzmann", temperature: 0, center: site } },
    time: { end: 1, step: 1, points: 2 },
  });
  const wavenumbersPerHartree = 219474.6313632;
  const reorganization = vertical - result.series.energy.mean[0] * wavenumbersPerHartree;
  expect(reorganization).toBeCloseTo((35 * Math.atan(3000 / 106.14)) / (Math.PI / 2), 6);
});
