import fc from "fast-check";
import { expect, test } from "vitest";
import { FormulaError, Graph } from "../../ts/formula/graph.js";
import { parseFormula } from "../../ts/formula/parse.js";

const SEEDED = { seed: 1, numRuns: 3000 };

function evaluate(text, x) {
  const graph = new Graph(1);
  const term = parseFormula(text, graph, new Map([["x", 0]]));
  return graph.evaluate([x])[term];
}

test.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["-2**2", -4],
  ["2^-x", 1 / 8],
  ["2^x^2", 512],
  ["2^-x^2", 1 / 512],
  ["2^-x*4", 0.5],
  ["12/x/2", 2],
  ["1 - x - 2", -4],
  ["−2·x² + x⁻¹", -18 + 1 / 3],
  ["x > 2 ? max(x, 5) : 0", 5],
  ["if(x <= 2, 1, min (x, 5))", 3],
  ["sign(x - 3) + step(x - 3)", 2],
])("%s at x = 3 is %d", (text, value) => {
  expect(evaluate(text, 3)).toBeCloseTo(value, 12);
});

test.each([
  ["2x", "a * is missing after a number"],
  ["x(1 + x)", 'a * is missing after "x"'],
  ["pow(2 x)", 'missing before "x"'],
  ["max(2(x))", "no operator between them"],
  ["0.1 eV * x", "A number with a unit goes under constants"],
  ["1,5 * x", "decimals with a point"],
  ["(x,)", "a comma stands outside"],
  ["x;", "no semicolon"],
  ["x * [1 + x]", "use parentheses"],
  ["sqr(x)", 'Did you mean "sqrt"?'],
  ["0 < x < 1", "cannot be chained"],
  ["x²5", "where the power ends"],
  ["x²^3", "where the power ends"],
])("%s is refused", (text, cause) => {
  expect(() => evaluate(text, 3)).toThrow(cause);
});

// Random trees are written with the fewest parentheses that the usual precedence allows.
const [SUM, PRODUCT, SIGN, POWER, ATOM] = [0, 1, 2, 3, 4];
const X = 1.25;
const within = (part, level) => (part.level < level ? `(${part.text})` : part.text);
const node = (text, level, value, parts = []) => ({
  text,
  level,
  value,
  tame: Math.abs(value) > 1e-3 && Math.abs(value) < 1e3 && parts.every(({ tame }) => tame),
});
const BINARY = [
  ["+", SUM, SUM, PRODUCT, (a, b) => a + b],
  ["-", SUM, SUM, PRODUCT, (a, b) => a - b],
  ["*", PRODUCT, PRODUCT, SIGN, (a, b) => a * b],
  ["/", PRODUCT, PRODUCT, SIGN, (a, b) => a / b],
  ["^", POWER, ATOM, SIGN, (a, b) => (a > 0 ? a ** b : Number.NaN)],
];
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(node("x", ATOM, X), node("2", ATOM, 2), node("0.7", ATOM, 0.7)),
    tie("tree").map((a) => node(`-${within(a, SIGN)}`, SIGN, -a.value, [a])),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...BINARY), tie("tree"), tie("tree"))
        .map(([[sign, level, left, right, compute], a, b]) =>
          node(within(a, left) + sign + within(b, right), level, compute(a.value, b.value), [a, b]),
        ),
    },
  ),
}));

test("precedence and grouping are those of mathematics", () => {
  const tameTrees = tree.filter(({ tame }) => tame);
  fc.assert(
    fc.property(tameTrees, ({ text, value }) => Math.abs(evaluate(text, X) / value - 1) < 1e-8),
    SEEDED,
  );
});

test("any text gives a number or a FormulaError of one line", () => {
  const piece = fc.constantFrom(..."x12.e+-*/^(),?:<=![]'\"; \n²", "exp(", "max(", "this", "constructor");
  const texts = fc.oneof(fc.string({ unit: piece }), fc.string({ unit: "binary" }));
  const isHandled = (text) => {
    try {
      return typeof evaluate(text, X) === "number";
    } catch (error) {
      return error instanceof FormulaError && !/\n|undefined/.test(error.message);
    }
  };
  fc.assert(fc.property(texts, isHandled), { ...SEEDED, numRuns: 20_000 });
});
