// @module-tag slow
import { expect, test } from "vitest";
import { computed, largestGap } from "../support/figures.js";
import { expectNear, readCase } from "../support/papers.js";
import { run } from "../support/run.js";

/** A figure at a few momenta. `gaps` are those from the exact curves, in the first `panels`. */
async function at(id, momenta, options = {}) {
  const change = (job) => ({
    ...job,
    momenta,
    ...(job.method === "exact" && { method: { name: "exact", tolerance: 0.003 } }),
  });
  const figure = await computed("bai2014", id, { change, ...options });
  const gap = (label, panels = [0, 1, 2]) =>
    Math.max(...panels.map((panel) => largestGap(figure.curve(label, panel), figure.curve("exact", panel))));
  return { ...figure, gap, branches: figure.result("branching").series.branches.mean };
}

test("Figs. 1 and 5 have the gaps of Eqs. 23 to 27 at the origin", async () => {
  const gapsOf = async (id) =>
    (await computed("bai2014", id)).panels.map(({ curves: [lower, upper] }) => upper.mean[80] - lower.mean[80]);
  const couplings = [0.1, 0.2 * Math.exp(-9), 0.2 * (1 - Math.exp(-3.6))];
  const [extended, dumbbell, arch] = couplings.map((coupling) => 2 * Math.hypot(6e-4, coupling));
  expectNear(await gapsOf("1"), [extended, 0.01, Math.hypot(0.05, 0.03)], 1e-9, "Fig. 1");
  expectNear(await gapsOf("5"), [dumbbell, arch], 1e-9, "Fig. 5");
});

test("Fig. 2: three branches find the reflection that the mean field misses", async () => {
  const { gap, branches } = await at("2", [14, 26, 32]);
  expect(branches).toEqual([3, 3, 3]);
  expect(gap("branching")).toBeLessThan(0.02);
  expect(gap("Ehrenfest")).toBeGreaterThan(0.2);
});

test("Fig. 3: fast nuclei follow the mean field, and slow ones gain in transmission", async () => {
  const fast = await at("3", [10, 23, 24]);
  expect(fast.branches).toEqual([3, 3, 1]);
  expect(fast.gap("branching")).toBeLessThan(0.014);
  const slow = await at("3", [6]);
  expect(slow.gap("branching", [1])).toBeLessThan(0.6 * slow.gap("Ehrenfest", [1]));
});

test("Fig. 4: branching is as good as the mean field, and grows a large tree when slow", async () => {
  const fast = await at("4", [32, 40]);
  expect(fast.gap("branching")).toBeLessThan(0.04);
  expect(largestGap(fast.curve("branching"), fast.curve("Ehrenfest"))).toBeLessThan(0.001);
  const slow = await at("4", [14]);
  expect(slow.branches[0]).toBeGreaterThan(15);
  expect(slow.gap("branching")).toBeGreaterThan(0.1);
});

test("Fig. 6: a few branches pass the dumbbell where the mean field fails", async () => {
  const { gap, branches } = await at("6", [34, 42]);
  expect(branches).toEqual([13, 3]);
  expect(gap("branching")).toBeLessThan(0.011);
  expect(gap("Ehrenfest")).toBeGreaterThan(0.4);
});

test("Figs. 7 and 8: one trajectory reflects rightly but transmits less than nothing, which sampling cures", async () => {
  const { curve, gap } = await at("7", [18, 24], { trajectories: 128 });
  expect(curve("branching").mean[0]).toBeLessThan(0);
  expect(gap("branching", [1])).toBeLessThan(0.07);
  const reflection = await at("8", [18, 24]);
  expect(reflection.branches).toEqual([3, 3]);
  expect(reflection.gap("branching", [0, 1])).toBeLessThan(0.009);
});

test("Ando's equation gives nearly the same transmission", async () => {
  const { job, expect: ando } = readCase("papers/branching-ando");
  const { mean } = (await run({ ...job, method: "branching" })).series["transmission.0"];
  const shifts = mean.map((share, point) => share - ando["transmission.0"][point]);
  expectNear(shifts, Array(4).fill(0.0155), 0.001, "the difference");
});
