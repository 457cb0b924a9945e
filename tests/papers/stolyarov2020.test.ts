// @module-tag slow
import { expect, test } from "vitest";
import { computed, largestGap, paperNamed } from "../support/figures.js";
import { expectNear } from "../support/papers.js";

/** A figure at a few momenta. Gives the largest gap between a curve and the exact one, in some panels. */
async function gapsAt(id, values, trajectories) {
  const paper = paperNamed("stolyarov2020");
  const figures = paper.figures.map((own) => (own.along ? { ...own, along: { ...own.along, values } } : own));
  const { curve } = await computed({ ...paper, figures }, id, { trajectories });
  return (label, panels = [0]) =>
    Math.max(...panels.map((panel) => largestGap(curve(label, panel), curve("exact", panel))));
}

test("Fig. 2: both methods pass the single crossing", async () => {
  const gap = await gapsAt("2", [20], 1000);
  expect(Math.max(gap("virtual packet"), gap("FSSH"))).toBeLessThan(0.025);
});

test("Fig. 3: the virtual packet has the oscillations in phase, but not with Eq. 42", async () => {
  const gap = await gapsAt("3", [26], 800);
  expect(gap("virtual packet")).toBeLessThan(0.045);
  expect(gap("FSSH")).toBeGreaterThan(0.06);
  expect(gap("and Eq. 42", [1])).toBeGreaterThan(0.08);
});

test("Fig. 3: the paper's threshold fails for fast nuclei", async () => {
  const gap = await gapsAt("3", [44], 500);
  expect(gap("virtual packet")).toBeLessThan(0.04);
  expect(gap("threshold 0.01", [1])).toBeGreaterThan(0.1);
});

test("Fig. 4: the virtual packet reflects as the exact one does, and fewest switches does not", async () => {
  const gap = await gapsAt("4", [10], 1000);
  expect(gap("virtual packet", [0, 1, 2, 3])).toBeLessThan(0.025);
  expect(gap("FSSH", [2, 3])).toBeGreaterThan(0.035);
});

test("Fig. 5 has the gaps of Eqs. C2 to C5 at the origin", async () => {
  const { panels } = await computed("stolyarov2020", "5");
  const gaps = panels.map(({ curves: [lower, upper] }) => upper.mean[80] - lower.mean[80]);
  expectNear(gaps, [0.01, Math.hypot(0.05, 0.03), 2 * Math.hypot(6e-4, 0.1)], 1e-9, "the gaps");
});
