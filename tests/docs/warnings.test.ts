// A warning is a sentence in a file that deals with warnings. Each must have its words in the manual's list.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const listed = [...read("docs/warnings.md").matchAll(/^\| (`.*?`) +\|/gm)].flatMap(([, cell]) =>
  cell.slice(1, -1).split("`, `"),
);

/** A literal that ends with a full stop, or with advice that is put in. */
const SENTENCE = /`.{40,}(\.|\. \$\{.*\})`|"[A-Z][^"]{60,}\."/;
/** Help on a field, a forecast's remark, a refusal, the cure that several share, and text that merely ends in a unit. */
const OTHER_TEXT = /describe\(|remark(:| =)|advice =|Error\(|If you meant|a\.u\.`/;

test("every warning of the library is listed", () => {
  const files = ["review", "tasks", "solvers", "methods", "studies", "files"].flatMap((folder) =>
    readdirSync(join(root, "ts", folder), { recursive: true }).map((name) => join("ts", folder, name)),
  );
  const sentences = files
    .filter((path) => path.endsWith(".ts") && /warning|subject/i.test(read(path)))
    .flatMap((path) => {
      const lines = read(path).split("\n");
      const isOther = (at) => OTHER_TEXT.test(lines[at]) || /(describe|Error)\($/.test(lines[at - 1]);
      return lines.filter((line, at) => SENTENCE.test(line) && !/^\s*(\/\/|\/?\*)/.test(line) && !isOther(at));
    });
  expect(sentences.length).toBeGreaterThan(40);
  expect(sentences.filter((line) => !listed.some((words) => line.includes(words)))).toEqual([]);
});
