// @module-tag slow
import { expect, test } from "vitest";
import { computed } from "../support/figures.js";
import { expectNear } from "../support/papers.js";
import { sum } from "../support/physics.js";

const shorter = (job) => ({
  ...job,
  model: { ...job.model, equilibration: "4 ps" },
  time: { end: "6 ps", step: "2 fs", points: 31 },
});
const small = (id, trajectories = 32) => computed("martinez2018", id, { trajectories, change: shorter });
const highest = ({ x, mean }) => x[mean.indexOf(Math.max(...mean))];

test("Fig. 5.2: a trajectory stays about its own means, and does not switch between the wells", async () => {
  const { panels } = await small("5.2");
  // Averages over 2 ps leave out the fast vibrations.
  const wander = ({ mean }) => {
    const averages = [0, 10, 20].map((first) => sum(mean.slice(first, first + 10)) / 10);
    return Math.max(...averages) - Math.min(...averages);
  };
  const lasting = (panel) => panels[panel].curves.filter(({ x }) => x.length === 31).map(wander);
  expect(lasting(0)).not.toEqual([]);
  // Half the distance between the wells, in the position and in the polarization.
  expect(Math.max(...lasting(0))).toBeLessThan(0.3);
  expect(Math.max(...lasting(2))).toBeLessThan(0.009);
});

test("Fig. 5.3: the ionic well sinks below the covalent one as the polarization grows", async () => {
  const depths = (await computed("martinez2018", "5.3")).panels[0].curves.map(({ x, mean }) => {
    const wells = [...x.keys()].filter((at) => mean[at] < mean[at - 1] && mean[at] < mean[at + 1]);
    expectNear(
      wells.map((at) => 1.048 - x[at]),
      [0.1, -0.55],
      0.08,
      "the thesis' q of the wells",
    );
    return mean[wells[1]] - mean[wells[0]];
  });
  expectNear(depths, [6.5, -0.3, -6.9], 0.06, "the ionic well");
});

test("Fig. 5.5: the thesis' peaks lie on the broad tops of the histograms", async () => {
  const { curve } = await small("5.5");
  for (const [molecules, peak] of [
    [7, 3.2],
    [9, 2.8],
    [11, 1.8],
  ]) {
    const { x, mean, stderr } = curve(`${molecules} molecules`);
    const [at, top] = [x.findIndex((distance) => distance > peak - 0.01), mean.indexOf(Math.max(...mean))];
    expect(mean[top] - mean[at]).toBeLessThan(3 * Math.hypot(stderr[top], stderr[at]));
    expect(mean[at]).toBeGreaterThan(0.1);
  }
});

test("Fig. 5.6: the more polarized the solvent, the deeper the complex lies in it", async () => {
  for (const { x, y, values } of (await small("5.6")).panels) {
    const n = y.values.length;
    const mean = (f) => sum(values.map((p, at) => p * f(x.values[Math.floor(at / n)], y.values[at % n]))) / sum(values);
    const [d, e] = [mean((a) => a), mean((_, b) => b)];
    const covariance = mean((a, b) => (a - d) * (b - e));
    expect(covariance / Math.sqrt(mean((a) => (a - d) ** 2) * mean((_, b) => (b - e) ** 2))).toBeLessThan(-0.25);
  }
});

test("Fig. 5.8: the first state is covalent, and the third mainly ionic", async () => {
  const { curves } = (await computed("martinez2018", "5.8")).panels[0];
  const beyond = (from) => curves.map(({ x, mean }) => 0.01 * sum(mean.filter((_, at) => x[at] > from)));
  expectNear(beyond(0), [1, 1, 1, 1], 1e-4, "the norms");
  expectNear(beyond(1.43), [0, 0.01, 0.65, 0.37], 0.02, "the ionic shares");
  expectNear(curves.map(highest), [1.02, 1.17, 1.54, 1.28], 0.011, "the maxima");
});

test("Fig. 5.9, left: one well holds nearly all the probability", async () => {
  const [{ x, mean }] = (await small("5.9-left", 128)).panels[0].curves;
  expectNear([x[mean.indexOf(0)]], [0.004], 0.0051, "the well");
  expect(Math.min(...mean.filter((value, at) => x[at] > 0.016 && !Number.isNaN(value)))).toBeGreaterThan(1.2);
});
