import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { METHODS } from "../../ts/methods/index.js";
import { CLOSED_FORMS } from "../../ts/methods/rates.js";

test.each([...METHODS, ...CLOSED_FORMS])("$name has a full name and a page of the manual", ({ title, page }) => {
  expect(title).toMatch(/^[A-Z]/);
  expect(existsSync(new URL(`../../docs/${page}.md`, import.meta.url))).toBe(true);
});
