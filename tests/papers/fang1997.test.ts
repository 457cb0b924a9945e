// @module-tag slow
import { expect, test } from "vitest";
import { computed } from "../support/figures.js";
import { expectNear, readCase } from "../support/papers.js";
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

/** Where a case holds the exact populations, at every other time, the figure's own exact run is spared. */
async function populations(id, file) {
  const spare = (job) => ({ ...job, method: { name: "fssh", frustrated: "reverse" } });
  const { curve } = await computed("fang1997", id, file ? { ...SMALL, change: spare } : SMALL);
  const even = (values) => values.filter((_, point) => point % 2 === 0);
  return [0, 1, 2, 3].map((state) => ({
    hopping: even(curve(`${state + 1}, hopping`).mean),
    exact: file
      ? readCase(`hopping/${file}-exact`).expect[`population.adiabatic.${state}`]
      : even(curve(`${state + 1}, exact`).mean),
  }));
}

test.each([
  ["2", 0.07, 0.04, "double-proton"],
  ["3", 0.07, 0.02, undefined],
  ["6", 0.025, 0.015, "pcet"],
])("Fig. %s: hopping is within %f of the exact populations, and %f at the end", async (id, largest, last, file) => {
  const states = await populations(id, file);
  for (const { hopping, exact } of states) {
    expectNear(hopping, exact, largest + NOISE, "the population");
    expect(Math.abs(hopping.at(-1) - exact.at(-1))).toBeLessThan(last + NOISE);
  }
  const second = states[1].hopping.slice(3);
  if (id === "6") expect(Math.max(...states[3].hopping)).toBeLessThan(0.01);
  else expect(Math.max(...second) - Math.min(...second)).toBeLessThan(0.08 + NOISE);
});

test("Fig. 4: the densities have like weights, centres and widths", async () => {
  const { curve } = await computed("fang1997", "4", {
    ...SMALL,
    change: (job) => SMALL.change({ ...job, time: { ...job.time, end: 3000, points: 2 } }),
  });
  const shapeOf = ({ x, mean }) => {
    const [weight, first, second] = [0, 1, 2].map((power) => sum(mean.map((value, bin) => value * x[bin] ** power)));
    return [weight * (x[1] - x[0]), first / weight, Math.sqrt(second / weight - (first / weight) ** 2)];
  };
  for (const state of [0, 1, 2])
    expectNear(
      shapeOf(curve("hopping", state)),
      shapeOf(curve("exact", state)),
      [0.04 + NOISE, 0.03 + NOISE, 0.02 + NOISE],
      "the shape",
    );
});
