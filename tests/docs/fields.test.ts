// `npm run docs` runs this file with --update, which rewrites the tables.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { MARKED, TABLES, withTables } from "../../scripts/field-tables.js";

const docs = fileURLToPath(new URL("../../docs", import.meta.url));
const pages = readdirSync(docs, { recursive: true })
  .filter((file) => file.endsWith(".md"))
  .map((file) => ({ file, text: readFileSync(join(docs, file), "utf8").replaceAll("\r\n", "\n") }))
  .filter(({ text }) => text.match(MARKED));

test.for(pages)("the tables of $file are current; `npm run docs` rewrites them", async ({ file, text }) => {
  await expect(withTables(text)).toMatchFileSnapshot(join(docs, file));
});

test("every task, model and method with fields has one table", () => {
  const marked = pages.flatMap(({ text }) => [...text.matchAll(MARKED)].flatMap(([, names]) => names.split(" ")));
  expect(marked.sort()).toEqual(
    Object.keys(TABLES)
      .filter((name) => TABLES[name].length > 0)
      .sort(),
  );
});

test("every field has a description", () => {
  const bare = Object.entries(TABLES).flatMap(([name, rows]) =>
    rows.filter(([, , , meaning]) => !meaning).map(([field]) => `${name}: ${field}`),
  );
  expect(bare).toEqual([]);
});
