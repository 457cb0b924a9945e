// Holds the papers' numbers against references.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root } from "./cli.js";

export const readCase = (name) => JSON.parse(readFileSync(join(root, `tests/cases/${name}.json`), "utf8"));

/** `allowed` is one bound, or one for each value. */
export function expectNear(values, wanted, allowed, what) {
  expect(values.length, `the count of ${what}`).toBe(wanted.length);
  expect(values, what).not.toHaveLength(0);
  for (const [index, value] of values.entries()) {
    const place = `${what}: value ${index} is ${value}, not ${wanted[index]}`;
    expect(Math.abs(value - wanted[index]), place).toBeLessThanOrEqual(allowed[index] ?? allowed);
  }
}
