// @module-tag slow
import { expect, test } from "vitest";
import { computed, largestGap } from "../support/figures.js";
import { expectNear } from "../support/papers.js";
import { sum } from "../support/physics.js";

const SMALL = {
  trajectories: 1000,
  change: (job) => (job.method === "exact" ? { ...job, method: { name: "exact", tolerance: 0.02 } } : job),
};
/** Twice the standard error of that many. */
const NOISE = 0.03;

test.each([
  ["1", [[0], [-0.04, 0.04], [-0.216, 0, 0.216]]],
  ["5", [[-0.02], [-0.5, 0.44]]],
])("Fig. %s has the paper's avoided crossings", async (id, places) => {
  const [{ curves }] = (await computed("fang1997", id)).panels;
  for (const [lower, wanted] of places.entries()) {
    const gaps = curves[lower + 1].mean.map((energy, point) => energy - curves[lower].mean[point]);
    expect(curves[0].x.filter((_, point) => gaps[point] < Math.min(gaps[point - 1], gaps[point + 1]))).toEqual(wanted);
  }
});

test.each([
  ["2", 0.07, 0.04],
  ["3", 0.07, 0.02],
  ["6", 0.025, 0.015],
])("Fig. %s: hopping is within %f of the exact populations, and %f at the end", async (id, largest, last) => {
  const { curve } = await computed("fang1997", id, SMALL);
  for (const state of [1, 2, 3, 4]) {
    const [exact, hopping] = [curve(`${state}, exact`), curve(`${state}, hopping`)];
    expect(largestGap(hopping, exact)).toBeLessThan(largest + NOISE);
    expect(Math.abs(hopping.mean.at(-1) - exact.mean.at(-1))).toBeLessThan(last + NOISE);
  }
  const second = curve("2, exact").mean.slice(6);
  if (id === "6") expect(Math.max(...curve("4, exact").mean)).toBeLessThan(0.005);
  else expect(Math.max(...second) - Math.min(...second)).toBeLessThan(0.09);
});

test("Fig. 4: the densities have like weights, centres and widths", async () => {
  const { curve } = await computed("fang1997", "4", SMALL);
  const shapeOf = ({ x, mean }) => {
    const [weight, first, second] = [0, 1, 2].map((power) => sum(mean.map((value, bin) => value * x[bin] ** power)));
    return [weight * (x[1] - x[0]), first / weight, Math.sqrt(second / weight - (first / weight) ** 2)];
  };
  for (const state of [0, 1, 2])
    expectNear(shapeOf(curve("hopping", state)), shapeOf(curve("exact", state)), [0.04 + NOISE, 0.03 + NOISE, 0.02 + NOISE], "the shape");
});
