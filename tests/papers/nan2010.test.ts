// @module-tag slow
import { expect, test } from "vitest";
import { computed, largestGap } from "../support/figures.js";
import { expectNear, readCase } from "../support/papers.js";
import { sum } from "../support/physics.js";

const ratios = (curve, panel?) =>
  curve("Ehrenfest", panel).mean.map((rate, point) => rate / curve("golden rule", panel).mean[point]);

test.each([
  ["1ab", 1215.3, 0.8],
  ["1cd", 1234.9, 0.91],
])("Fig. %s shows each molecule's modes once, and the high ones hold most", async (id, total, high) => {
  const curves = (await computed("nan2010", id)).panels.map(({ curves: [own] }) => own);
  for (const { x } of curves) expect(x).toEqual(x.toSorted((a, b) => a - b));
  const above = (least) => sum(curves.flatMap(({ x, mean }) => mean.filter((_, mode) => x[mode] > least)));
  expect(above(0)).toBeCloseTo(total, 6);
  expect(above(500) / total).toBeCloseTo(high, 2);
});

test("Fig. 2a: Ehrenfest's rate is too high below 20 K, and too low from there on", async () => {
  const { curve } = await computed("nan2010", "2a");
  expect(ratios(curve).map((ratio) => ratio > 1)).toEqual(curve("Ehrenfest").x.map((kelvin) => kelvin < 20));
  expectNear([ratios(curve)[0], ratios(curve).at(-1)], [1.9, 0.37], 0.01, "the ratio");
});

test("Fig. 2b has the rates of a separate integral in the paper's unit, and Ehrenfest's is always lower", async () => {
  const { curve } = await computed("nan2010", "2b");
  const unit = (2 * Math.PI * 2.99792458e10 * 5.8 ** 2) / 1234.9;
  for (const [label, method] of Object.entries({ "golden rule": "golden-rule", Ehrenfest: "ehrenfest" })) {
    const [{ job, expect: wanted }, { x, mean }] = [readCase(`papers/sexithiophene-${method}`), curve(label)];
    const found = job.temperatures.map((at) => mean[x.indexOf(Number.parseFloat(at))] * unit);
    expectNear(found.map(Math.log), wanted.rate.map(Math.log), 1e-4, label);
  }
  expect(Math.max(...ratios(curve, 0))).toBeLessThan(0.18);
  expect(Math.max(...ratios(curve, 1))).toBeLessThan(0.36);
});

test("Fig. 3: the high frequencies part the integrands", async () => {
  const { curve } = await computed("nan2010", "3");
  const gaps = [0, 1, 2].map((panel) => largestGap(curve("Ehrenfest", panel), curve("golden rule", panel)));
  expectNear(gaps, [0.38, 0.03, 1.05], 0.005, "the gaps");
});
