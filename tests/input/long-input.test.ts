// A parser that backtracks or rescans hangs only on long input, so these texts repeat a random piece up to the limits.
// @module-tag slow
import { createContext, runInContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FileError } from "../../ts/files/decode.js";
import { readSheet } from "../../ts/files/sheet.js";
import { tableKind } from "../../ts/files/table-kinds.js";
import { FormulaError, Graph } from "../../ts/formula/graph.js";
import { parseFormula } from "../../ts/formula/parse.js";
import { LIMITS } from "../../ts/job/limits.js";
import { atomic, UnitError } from "../../ts/job/units.js";
import { run } from "../support/run.js";

const HANG_MS = 30_000;
const context = createContext();

/** Unlike the time limit of a test, this one can interrupt a loop or a regular expression. */
function expectValueOr(Refusal, work) {
  context.work = work;
  try {
    expect(JSON.stringify(runInContext("work()", context, { timeout: HANG_MS }))).not.toMatch(/null|NaN|Infinity/);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    expect(error.message).toMatch(/^[^\n]{10,600}$/);
  }
}

function longTexts(pieces, length) {
  const part = (minLength) => fc.string({ unit: fc.constantFrom(...pieces), minLength, maxLength: 3 });
  return fc
    .tuple(part(0), part(1), part(0))
    .map(([head, piece, tail]) => ({ toString: () => head + piece.repeat((length - 50) / piece.length) + tail }));
}

const check = (texts, numRuns, work) =>
  fc.assert(
    fc.property(texts, (text) => work(String(text))),
    { seed: 1, numRuns, endOnFailure: true },
  );

test("a long quantity gives a value or a clear error", () => {
  const pieces = [..."19.,e-/^* ²", "eV", "cm-1", "K^9", "fs^-9", "mol"];
  for (const length of [LIMITS.quantityLength, LIMITS.yamlBytes])
    check(longTexts(pieces, length), 100, (text) => expectValueOr(UnitError, () => atomic(`1${text}`)));
});

test("a long formula gives a term or a clear error", () => {
  const pieces = [..."x1.e+-*^(),?: ²", "x+", "x*", "x^", "exp(", "x?x:", "max(x,"];
  check(longTexts(pieces, LIMITS.formulaLength), 100, (text) =>
    expectValueOr(FormulaError, () => parseFormula(text, new Graph(1), new Map([["x", 0]]))),
  );
});

test.each([
  ["modes", (text) => `${text}\nfrequency (eV),S\n1,2`],
  ["modes", (text) => `w (eV) S ${text}\n1 2`],
  ["modes", (text) => `w;S\n${text}\n0,01;2`],
  ["curves", (text) => `V00 V01 V11\n1 2 3\n${text}`],
])("a long line in a table gives values or a clear error: %#", (content, around) => {
  const pieces = [...'1.,;\t|"#-(/ w', "eV ", "in ", "V01 ", "1 "];
  const reader = tableKind(content, {});
  check(longTexts(pieces, LIMITS.lineLength / 2), 6, (text) =>
    expectValueOr(FileError, () => reader.read(readSheet(around(text), reader))),
  );
});

test("many comments that could be the header share one long row", () => {
  const reader = tableKind("momentum", {});
  const text = `${"# p\n".repeat(LIMITS.linesAboveHeader)}${"a ".repeat(LIMITS.lineLength / 2)}`;
  expectValueOr(FileError, () => reader.read(readSheet(text, reader)));
});

test("a formula may be longer than a quantity, and a long word after a number is no unit", async () => {
  const energyOf = async (formula) => {
    const model = { name: "custom", coordinates: { x: { mass: 1 } }, potential: [[formula]] };
    return (await run({ task: "surfaces", model, positions: [2] })).series["energy.0"].mean[0];
  };
  expect(await energyOf(`1${" + x".repeat(LIMITS.quantityLength)}`)).toBe(1 + 2 * LIMITS.quantityLength);
  await expect(energyOf(`1 ${"a".repeat(LIMITS.formulaLength - 3)}!`)).rejects.toThrow("model.potential[0][0]");
});
