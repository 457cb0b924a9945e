import { describe, test } from "vitest";
import { customModel, expectCurves, integrate } from "../support/physics.js";
import { run } from "../support/run.js";

const erf = (x) => (2 / Math.sqrt(Math.PI)) * integrate((t) => Math.exp(-t * t), 0, x, 4000);
const ANYWHERE = [-7.3, -2.1, -0.4, 0.03, 0.6, 1.9, 11];
const POSITIVE = [0.03, 0.6, 1.9, 11];
const WITHIN_ONE = [-0.9, -0.2, 0.03, 0.7];
const builtIn = (names, positions) => names.map((name) => [`${name}(x)`, Math[name], positions]);

const FORMULAS = [
  ...builtIn(["abs", "sign", "sin", "cos", "atan", "tanh"], ANYWHERE),
  ...builtIn(["exp", "sinh", "cosh", "tan"], [-2.1, -0.4, 0.03, 1.9]),
  ...builtIn(["sqrt", "log"], POSITIVE),
  ...builtIn(["asin", "acos"], WITHIN_ONE),
  ["ln(x)", Math.log, POSITIVE],
  ["erf(x)", erf, ANYWHERE],
  ["erfc(x)", (x) => 1 - erf(x), ANYWHERE],
  ["x * step(x)", (x) => Math.max(x, 0), ANYWHERE],
  ["min(x, sin(3 * x))", (x) => Math.min(x, Math.sin(3 * x)), ANYWHERE],
  ["max(x, sin(3 * x))", (x) => Math.max(x, Math.sin(3 * x)), ANYWHERE],
  ["if(x > 0, sqrt(x), x / 2)", (x) => (x > 0 ? Math.sqrt(x) : x / 2), ANYWHERE],
  ["x <= 1 ? x : log(x)", (x) => (x <= 1 ? x : Math.log(x)), ANYWHERE],
  ["pow(x, 1.7)", (x) => x ** 1.7, POSITIVE],
  ["x^x", (x) => x ** x, [0.03, 0.6, 1.9]],
  ["2^-x", (x) => 2 ** -x, ANYWHERE],
  ["x^5 - x^-2", (x) => x ** 5 - x ** -2, [-2.1, -0.4, 0.6, 1.9]],
  ["sin(x) / (1 + x^2)", (x) => Math.sin(x) / (1 + x * x), ANYWHERE],
  ["exp(-x^2)", (x) => Math.exp(-x * x), [-1000, -30, -1, 0, 27]],
];

describe.each(["wasm", "ts"])("on the %s engine", (engine) => {
  test.each(FORMULAS)("%s has the right value and derivative", async (formula, reference, positions) => {
    // The derivative coupling is an absolute value. Adding x makes it show the sign of the formula's slope.
    const model = customModel([
      [1, `(${formula}) + x`],
      [`(${formula}) + x`, -1],
    ]);
    const result = await run({ task: "surfaces", model, positions }, { engine });
    const element = (x) => reference(x) + x;
    const slope = (x) => (element(x + 1e-6) - element(x - 1e-6)) / 2e-6;
    const coupling = (x) => Math.abs(slope(x)) / (2 * (1 + element(x) ** 2));
    expectCurves(result, { "diabatic.0.1": element }, { tolerance: 1e-12, relativeTolerance: 1e-13 });
    expectCurves(result, { "coupling.0.1": coupling }, { relativeTolerance: 1e-6 });
  });
});
