import { expect, test } from "vitest";
import { expectNear } from "../support/papers.js";
import { run } from "../support/run.js";

const saved = async (job) =>
  (await run({ method: "ehrenfest", trajectories: 1, saveTrajectories: [0], ...job })).tables["trajectory.0"].series;

test("along one coordinate a saved trajectory has the coupling of surfaces, in the job's units", async () => {
  const [model, units] = ["tully-1", { length: "angstrom" }];
  const initial = { nuclei: { kind: "point", position: -2, momentum: 20 } };
  const series = await saved({ model, units, initial, time: { end: 400, points: 9 } });
  const [position, coupling] = [series["position.x"], series["coupling.0.1"]];
  const positions = position.mean.map((value) => `${value} angstrom`);
  const wanted = (await run({ task: "surfaces", model, units, positions })).series["coupling.0.1"];
  expect(coupling.unit).toBe(wanted.unit);
  expectNear(coupling.mean, wanted.mean, 1e-9, "the coupling");
});

test("modes that share a matrix add in squares", async () => {
  const slopes = [0.3, -0.4, 1.2];
  const modes = slopes.map((slope, index) => ({
    frequency: 1 + index,
    coupling: [
      [slope, 0],
      [0, -slope],
    ],
  }));
  const hamiltonian = [
    [0, 0.5],
    [0.5, 0],
  ];
  const series = await saved({ model: { name: "vibronic", hamiltonian, modes }, time: { end: 2, points: 5 } });
  const wanted = series["coupling.0.1"].mean.map((_, point) => {
    const bias = slopes.reduce((sum, slope, mode) => sum + slope * series[`position.x${mode}`].mean[point], 0);
    return (0.5 * Math.hypot(...slopes)) / (2 * (bias ** 2 + 0.25));
  });
  expectNear(series["coupling.0.1"].mean, wanted, 1e-10, "the coupling");
});
