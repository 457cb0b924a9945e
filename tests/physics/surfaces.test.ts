import { describe, test } from "vitest";
import { customModel, expectCurves, expectSeries } from "../support/physics.js";
import { run } from "../support/run.js";

const { exp } = Math;
const [A, B, C] = [6e-4, 0.1, 0.9];

test("tully-1 at its crossing", async () => {
  const result = await run({ task: "surfaces", model: "tully-1", positions: [0] });
  const reference = { "energy.0": [-0.005], "energy.1": [0.005], "coupling.0.1": [(0.01 * 1.6) / (2 * 0.005)] };
  expectSeries(result, { expect: reference, relativeTolerance: 1e-12 });
});

// Bai, Xie and Shi 2014, Eqs. 23c, 26c and 27c.
const COUPLINGS = {
  "tully-3": (x) => (x <= 0 ? B * exp(C * x) : B * (2 - exp(-C * x))),
  dumbbell(x, Z = 10) {
    if (x <= -Z) return B * exp(C * (x - Z)) + B * (2 - exp(C * (x + Z)));
    if (x <= Z) return B * exp(C * (x - Z)) + B * exp(-C * (x + Z));
    return B * (2 - exp(-C * (x - Z))) + B * exp(-C * (x + Z));
  },
  "double-arch"(x, Z = 4) {
    if (x <= -Z) return -B * exp(C * (x - Z)) + B * exp(C * (x + Z));
    if (x <= Z) return -B * exp(C * (x - Z)) - B * exp(-C * (x + Z)) + 2 * B;
    return B * exp(-C * (x - Z)) - B * exp(-C * (x + Z));
  },
};

describe.each(["wasm", "ts"])("on the %s engine", (engine) => {
  test.each(Object.entries(COUPLINGS))("%s has its published form", async (model, coupling) => {
    const result = await run({ task: "surfaces", model, positions: { from: -15, to: 15, points: 31 } }, { engine });
    const energy = (x) => Math.hypot(A, coupling(x));
    const matrixAndLevels = {
      "diabatic.0.0": () => A,
      "diabatic.1.1": () => -A,
      "diabatic.0.1": coupling,
      "energy.0": (x) => -energy(x),
      "energy.1": energy,
    };
    expectCurves(result, matrixAndLevels, { tolerance: 1e-14 });
    const mixingAngle = (x) => Math.atan2(coupling(x), A) / 2;
    const turningRate = (x) => Math.abs(mixingAngle(x + 1e-6) - mixingAngle(x - 1e-6)) / 2e-6;
    expectCurves(result, { "coupling.0.1": turningRate }, { tolerance: 1e-8 });
  });

  test("a conical intersection is scanned along the chosen coordinate", async () => {
    const model = customModel(
      [
        ["x", "y"],
        ["y", "-x"],
      ],
      { x: 1, y: 1 },
    );
    const job = {
      task: "surfaces",
      model,
      coordinate: "y",
      positions: [-1, 0, 0.2],
      initial: { nuclei: { position: [0.3, 9] } },
    };
    const cone = { "energy.1": (y) => Math.hypot(0.3, y), "coupling.0.1": (y) => 0.15 / (0.09 + y * y) };
    expectCurves(await run(job, { engine }), cone, { tolerance: 1e-12 });
  });
});
