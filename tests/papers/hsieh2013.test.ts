// @module-tag slow
import { expect, test } from "vitest";
import { computed, largestGap } from "../support/figures.js";
import { expectNear, readCase } from "../support/papers.js";

test("Fig. 1a: the diabatic curves stay close, and the adiabatic ones nearly parallel", async () => {
  const { curve } = await computed("hsieh2013", "1a");
  expect(largestGap(curve("L"), curve("R"))).toBeCloseTo(0.2, 10);
  const { x, mean } = curve("lower adiabatic");
  const gaps = curve("upper adiabatic").mean.map((upper, point) => upper - mean[point]);
  expectNear(
    gaps,
    x.map((at) => 2 * Math.hypot(0.3, 0.05 * at)),
    1e-12,
    "the gap",
  );
});

test("Fig. 1b: TBSH agrees with FBTS at first, and with a filter follows it through two swings", async () => {
  const { curve } = await computed("hsieh2013", "1b", { trajectories: 3000 });
  expect(largestGap(curve("FBTS"), curve("TBSH", 1), 3)).toBeLessThan(0.1);
  expect(largestGap(curve("FBTS"), curve("filtered TBSH"))).toBeLessThan(0.25);
  expect(curve("TBSH", 1).noiseFrom).toBeLessThan(6);
});

test("Fig. 2a: W is the closed form of Eq. 35, with two shallow peaks", async () => {
  const [{ x, mean }] = (await computed("hsieh2013", "2a")).panels[1].curves;
  const weight = (at) =>
    2 * Math.exp(-0.2 * (0.2 * at ** 4 - 0.18 * at ** 2)) * Math.cosh(0.2 * Math.hypot(0.1, 0.3 * at));
  expectNear(mean, x.map(weight), 1e-12, "W");
  expect(Math.abs(x[mean.indexOf(Math.max(...mean))])).toBe(0.7);
});

test("Fig. 2b: FBTS swings as in a separate program, and TBSH soon fails", async () => {
  const { curve } = await computed("hsieh2013", "2b", { trajectories: 2000 });
  const { expect: wanted, tolerance } = readCase("correlation/quartic-second-set");
  const even = (values) => values.filter((_, point) => point % 2 === 0);
  const allowed = even(curve("FBTS").stderr).map((error) => 2 * tolerance + 4 * error);
  expectNear(
    even(curve("FBTS").mean),
    wanted["correlation.re"].map((value) => 2 * value),
    allowed,
    "2 C_LL",
  );
  expect(Math.min(...curve("FBTS").mean)).toBeLessThan(0.3);
  expect(curve("TBSH", 1).noiseFrom).toBeLessThanOrEqual(2);
  expect(largestGap(curve("FBTS", 1), curve("filtered TBSH", 1), 2)).toBeGreaterThan(0.25);
});
