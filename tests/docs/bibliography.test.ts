// docs/bibliography.md is made from the table of references: `npx vitest run tests/docs/bibliography.test.ts --update` writes it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { version } from "../../package.json";
import { REFERENCES } from "../../ts/citations/references.js";
import { root } from "../support/cli.js";
import { MANUAL, proseOf } from "./blocks.js";

const INTRODUCTION = `# Bibliography

These are the works that the manual and the results cite. Each result names [those to cite for it](results.md#what-to-cite).
To cite liouville itself, use [CITATION.cff](../CITATION.cff).
`;
const names = Object.keys(REFERENCES).sort((a, b) => a.localeCompare(b, "en"));

test("the bibliography is current", async () => {
  const entries = names.map((name) => `- **${name}.** ${REFERENCES[name]}.\n`);
  await expect(`${INTRODUCTION}\n${entries.join("")}`).toMatchFileSnapshot(join(root, "docs/bibliography.md"));
});

const SURNAME = String.raw`(?:Mac )?\p{Lu}\p{Ll}[\p{L}-]*`;
const CITED = new RegExp(String.raw`(${SURNAME}(?:(?:,| and) ${SURNAME})*)(?: et al\.)? ((?:19|20)\d\d)\b`, "gu");
const NO_AUTHORS = ["December"];

test("each author and year of the manual has an entry", () => {
  // A sentence may start with a capital and a comma, so any of the names may be the first author's.
  const isListed = ([, authors, year]) =>
    authors
      .split(/, | and /)
      .some(
        (author) =>
          NO_AUTHORS.includes(author) || names.some((name) => name.startsWith(`${author} `) && name.includes(year)),
      );
  const cited = MANUAL.filter((page) => page !== "docs/bibliography.md").flatMap((page) => [
    ...proseOf(page).replace(/\s+/g, " ").matchAll(CITED),
  ]);
  expect(cited.length).toBeGreaterThan(50);
  expect(
    cited.filter((match) => !isListed(match)).map(([text]) => text),
    "add these to ts/citations/references.ts",
  ).toEqual([]);
});

test("each paper's page and file give its reference as the table does", () => {
  for (const page of MANUAL.filter((file) => /^docs\/papers\/.*\d\.md$/.test(file))) {
    const file = page.replace("docs", "examples").replace(".md", ".yaml");
    const { citation } = parse(readFileSync(join(root, file), "utf8"));
    expect(Object.values(REFERENCES), file).toContain(citation);
    expect(proseOf(page).replace(/\s+/g, " "), page).toContain(citation);
  }
});

test("CITATION.cff names this version", () => {
  expect(parse(readFileSync(join(root, "CITATION.cff"), "utf8"))).toMatchObject({ title: "liouville", version });
});
