// The files in promised/ hold the public API, one fact a line. `npm run api` adds new facts, and never removes one.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";
import { commandFacts } from "./command-facts.js";
import { jobFacts } from "./job-facts.js";
import { typeFacts } from "./type-facts.js";

const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const manifest = readJson("package.json");

/** Each way into the package, such as `. browser`, with its file. */
const entries = Object.entries(manifest.exports).flatMap(([entry, files]) =>
  typeof files === "string"
    ? [{ entry, way: entry, file: files }]
    : Object.entries(files).map(([condition, file]) => ({ entry, way: `${entry} for ${condition}`, file })),
);

async function packageFacts() {
  const facts = [...Object.keys(manifest.bin).map((name) => `command ${name}`), `node ${manifest.engines.node}`];
  for (const { way, file } of entries) {
    facts.push(`entry ${way}`);
    const values = file.endsWith(".js") ? await import(pathToFileURL(join(root, file)).href) : {};
    for (const [name, value] of Object.entries(values)) facts.push(`entry ${way} exports ${typeof value} ${name}`);
  }
  return facts;
}

const declaredFacts = () =>
  entries
    .filter(({ file }) => file.endsWith(".d.ts"))
    .flatMap(({ entry, file }) =>
      typeFacts(join(root, file)).map((fact) => (entry === "." ? fact : `${entry} ${fact}`)),
    );

test.each([
  ["package", packageFacts],
  ["types", declaredFacts],
  ["jobs", () => jobFacts(readJson("dist/job.schema.json"))],
  ["commands", () => commandFacts()],
])("the public API of the %s is the promised one", async (part, factsOf) => {
  const path = join(root, `tests/api/promised/${part}.txt`);
  const found = new Set(await factsOf());
  const read = () => new Set(existsSync(path) ? readFileSync(path, "utf8").match(/[^\r\n]+/g) : []);
  if (import.meta.env.MODE === "promise")
    writeFileSync(path, `${[...new Set([...read(), ...found])].sort().join("\n")}\n`);
  const promised = read();
  const lost = [...promised].filter((fact) => !found.has(fact));
  const added = [...found].filter((fact) => !promised.has(fact));
  expect.soft(lost, "released, and now gone; bring it back").toEqual([]);
  expect.soft(added, "new; if it is to stay for good, run `npm run api`").toEqual([]);
});
