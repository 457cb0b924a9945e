import { describe, test } from "vitest";
import { expectCurves, matrix, range } from "../support/physics.js";
import { run } from "../support/run.js";

const [DRIVE, DETUNING] = [0.8, 0.6];

/** A spin in a field of unit strength. It acts as `states - 1` independent two-level systems. */
function spin(states) {
  const ladder = (upper) => (DRIVE / 2) * Math.sqrt(upper * (states - upper));
  const entry = (i, j) => (i === j ? DETUNING * i : Math.abs(i - j) === 1 ? ladder(Math.max(i, j)) : 0);
  const idle = { frequency: 0.05, coupling: matrix(states, () => 0) };
  return { name: "vibronic", hamiltonian: matrix(states, entry), modes: [idle] };
}

const binomial = (n, k) => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);

function populations(states) {
  const population = (level) => (time) => {
    const flipped = (DRIVE * Math.sin(time / 2)) ** 2;
    return binomial(states - 1, level) * flipped ** level * (1 - flipped) ** (states - 1 - level);
  };
  return Object.fromEntries(range(states).map((level) => [`population.diabatic.${level}`, population(level)]));
}

describe.each([
  ["ehrenfest", { trajectories: 3 }, { tolerance: 1e-6, maxStderr: 1e-6 }],
  ["fssh", { trajectories: 1000 }, { tolerance: 1e-6, maxStderr: 0.02 }],
  ["exact", {}, { tolerance: 1e-6 }],
])("Rabi oscillations by %s", (method, sampling, limits) => {
  test.each([2, 3, 4, 6])("%i states follow the binomial law", async (states) => {
    const time = { end: 7, step: 0.1, points: 6 };
    expectCurves(await run({ model: spin(states), method, time, seed: 1, ...sampling }), populations(states), limits);
  });

  test.each([2, 3, 6])("%i states stay right when a step spans many periods", async (states) => {
    const time = { end: 100, step: 25, points: 3 };
    expectCurves(await run({ model: spin(states), method, time, seed: 1, ...sampling }), populations(states), limits);
  });

  test("the coherence has the sign of <0|rho|1>", async () => {
    const result = await run({ model: spin(2), method, time: { end: 7, step: 0.1, points: 6 }, seed: 1, ...sampling });
    const coherence = {
      "coherence.0.1.re": (time) => -DRIVE * DETUNING * Math.sin(time / 2) ** 2,
      "coherence.0.1.im": (time) => (DRIVE / 2) * Math.sin(time),
    };
    expectCurves(result, coherence, limits);
  });
});

test.each(["wasm", "ts"])("the %s engine is exact on either side of the longest Taylor step", async (engine) => {
  for (const step of [0.5, 1, 1.3, 1.6, 2, 4, 30]) {
    const time = { end: 6 * step, step, points: 3 };
    const result = await run({ model: spin(5), method: "ehrenfest", time, trajectories: 2, seed: 1 }, { engine });
    expectCurves(result, populations(5), { tolerance: 1e-6, maxStderr: 1e-6 });
  }
});
