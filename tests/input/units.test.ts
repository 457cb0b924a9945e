import fc from "fast-check";
import { expect, test } from "vitest";
import { atomic, measure, UnitError } from "../../ts/job/units.js";

const SEEDED = { seed: 1, numRuns: 2000 };
const UNITS = {
  energy: ["hartree", "eV", "meV", "cm-1", "kcal/mol", "kJ/mol", "THz"],
  length: ["bohr", "angstrom", "nm", "pm"],
  time: ["as", "fs", "ps", "ns"],
  mass: ["amu", "me"],
  temperature: ["K"],
};
const kinds = fc.constantFrom(...Object.keys(UNITS));
const unitsWithKind = fc.constantFrom(
  ...Object.entries(UNITS).flatMap(([kind, units]) => units.map((unit) => [unit, kind])),
);

test.each([
  ["1 eV", "8065.543937 cm-1"],
  ["1 eV", "96.48533212 kJ/mol"],
  ["1 eV", "23.06054783 kcal mol-1"],
  ["1 eV", "11604.51812 K"],
  ["1 THz", "33.35640952 cm⁻¹"],
  ["1 Å", "1.889726125"],
  ["1 fs", "41.34137334 a.u."],
  ["1 amu angstrom^2/fs^2", "103.6426965 eV"],
  ["−1.5d-3 1/cm", "“-0.0015cm^-1”"],
])("%s is %s", (first, second) => {
  expect(atomic(first) / atomic(second)).toBeCloseTo(1, 8);
});

test.each([
  ["1,5 eV", "energy", "has a comma"],
  ["10³ cm-1", "energy", "has a raised power"],
  ["1 MeV", "energy", 'Did you mean "meV"?'],
  ["8 kcal", "energy", "write kcal/mol"],
  ["25 °C", "temperature", "For a temperature, use K."],
  ["1e999 eV", "energy", "too large"],
  [`1 ${"me^9 K^9 ".repeat(8)}`, "any", "too small a unit"],
])("%s is refused", (text, kind, cause) => {
  expect(() => measure(text, kind)).toThrow(cause);
});

test("a number keeps its digits, and its unit fits one kind only", () => {
  const numbers = fc.double({ min: -1e100, max: 1e100, noNaN: true });
  const property = fc.property(numbers, unitsWithKind, kinds, (number, [unit, own], kind) => {
    const read = () => measure(`${number} ${unit}`, kind);
    if (kind === own) expect(read()).toMatchObject({ number: number + 0, unit });
    else expect(read).toThrow(UnitError);
  });
  fc.assert(property, SEEDED);
});

test("any text gives a finite value or a UnitError", () => {
  const piece = fc.constantFrom(...Object.values(UNITS).flat(), ..."0129.,e-+/^* ²", "constructor", "1e308");
  const texts = fc.oneof(fc.string({ unit: piece }), fc.string({ unit: "binary" }));
  const isHandled = (text) => {
    try {
      return Number.isFinite(atomic(`1${text}`));
    } catch (error) {
      return error instanceof UnitError;
    }
  };
  fc.assert(fc.property(texts, isHandled), SEEDED);
});
