import { yamlLanguage } from "@codemirror/lang-yaml";
import { expect, test } from "vitest";
import { LIMITS } from "../../ts/job/limits.js";
import { jobLanguage, plainIfDeep } from "../../ts/web/job/language.js";
import { NESTINGS } from "../support/nesting.js";

test.each(NESTINGS)("nesting by %s is coloured up to the limit on jobs, and plain far beyond", (_, nest) => {
  const [allowed, deep] = [nest(LIMITS.yamlDepth), nest(1000)];
  expect(String(jobLanguage.parser.parse(allowed))).toBe(String(yamlLanguage.parser.parse(allowed)));
  expect(jobLanguage.parser.parse(deep)).toMatchObject({ children: [], length: deep.length });
});

test("a parse that runs out of stack leaves the text plain", () => {
  const advance = () => advance() + 1;
  expect(plainIfDeep({ advance, stoppedAt: null }, { length: 9 }).advance()).toMatchObject({ children: [], length: 9 });
  expect(plainIfDeep({ advance, stoppedAt: 4 }, { length: 9 }).advance()).toMatchObject({ children: [], length: 4 });
});
