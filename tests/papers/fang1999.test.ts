// @module-tag slow
import { expect, test } from "vitest";
import { computed } from "../support/figures.js";
import { expectNear } from "../support/papers.js";
import { sum } from "../support/physics.js";

const SMALL = {
  trajectories: 512,
  change: (job) =>
    job.method.name === "exact"
      ? { ...job, method: { name: "exact", tolerance: 0.05 } }
      : { ...job, time: { ...job.time, step: "0.1 fs" } },
};
const at = ({ x, mean }, time) => mean[x.findIndex((own) => Math.abs(own - time) < 1e-6)];

test("Fig. 2: reversal damps the recurrence, and only the reset cures the inconsistency", async () => {
  const { curve, result } = await computed("fang1999", "2", SMALL);
  const fraction = (panel) => curve("fraction of trajectories", panel);
  for (const own of [curve("exact"), fraction(0), fraction(1)])
    expectNear([at(own, 0), at(own, 50)], [0.96, 0.01], 0.025, "the decay");
  const recurrences = [curve("exact"), fraction(1), fraction(0)].map((own) => at(own, 170));
  expectNear(recurrences, [0.25, 0.124, 0.063], 0.035, "the recurrence");
  expect(recurrences[2]).toBeLessThan(recurrences[1]);
  const inconsistencies = [0, 1, 2, 3, 4, 5].map((panel) => {
    const { x, mean } = curve("mean squared amplitude", panel);
    const late = x.flatMap((time, point) => (time > 100 ? mean[point] - fraction(panel).mean[point] : []));
    return sum(late) / late.length;
  });
  expectNear(inconsistencies, [0.34, 0.35, 0.34, 0.33, 0.058, 0.046], 0.03, "the inconsistency");
  // The relative sign is the diabatic state's on half of the trajectories, so the cross term cancels.
  const { series } = result("b");
  expect(series["population.diabatic.1"].mean[0]).toBeCloseTo(0.92, 2);
});

test("Fig. 3: forbidden hops set in late, and come at about 0.02 per fs", async () => {
  const hops = (await computed("fang1999", "3", SMALL)).curve("ours");
  expect(at(hops, 5) / 5000).toBeLessThan(0.06);
  expectNear([at(hops, 300) / 5000 / 300], [0.022], 0.004, "the rate");
});

test("Fig. 4: the amplitudes spread over the whole range", async () => {
  const { mean } = (await computed("fang1999", "4", SMALL)).curve("ours");
  expect(sum(mean)).toBeCloseTo(1, 9);
  expect(Math.min(...mean)).toBeGreaterThan(0.01);
  expectNear([mean[0]], [0.175], 0.05, "the first bin");
});

test("Fig. 5: the coupling is the closed form's, and its minima are near the threshold", async () => {
  const { panels, result } = await computed("fang1999", "5");
  const minima = panels[0].curves.slice(0, 3).map(({ mean }) => Math.min(...mean));
  expectNear(minima, [0.11, 0.11, 0.11], 0.04, "the minima");
  // With the gap D and the coupling W in eV, it is |D grad W - W grad D| / (D^2 + 4 W^2).
  const { series } = result("upper").tables["trajectory.1"];
  const ratios = series["coupling.0.1"].mean.map((found, point) => {
    const [x0, x1, x2] = ["x0", "x1", "x2"].map((name) => series[`position.${name}`].mean[point]);
    const [gap, coupling] = [0.9 - 0.291 * x0 + 0.254 * x1, 0.262 * x2];
    return (found * (gap ** 2 + 4 * coupling ** 2)) / Math.hypot(0.291 * coupling, 0.254 * coupling, 0.262 * gap);
  });
  expectNear(ratios, Array(501).fill(1), 1e-8, "the ratio");
});
