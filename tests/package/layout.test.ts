import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const manual = read("docs/development.md");

/** The places of the manual's table, from the top. */
const places = [...manual.split("## Layout")[1].matchAll(/^\|([^|]*)\|/gm)].flatMap(
  ([, cell]) => cell.match(/ts\/[\w.]+/g) ?? [],
);
const depthOf = (file) => places.findIndex((place) => file === place || file.startsWith(`${place}/`));
const sources = readdirSync(join(root, "ts"), { recursive: true })
  .map((file) => `ts/${file.replaceAll("\\", "/")}`)
  .filter((file) => /(?<!\.d)\.ts$/.test(file));

test("every source file has a place in the manual's layout", () => {
  expect(sources.filter((file) => depthOf(file) < 0)).toEqual([]);
});

test("imports point down the layout", () => {
  const imports = sources.flatMap((file) =>
    [...read(file).matchAll(/(?:from |import\(?\s*)"(\.[^"]*)\.js"/g)]
      .map(([, path]) => [file, `${posix.join(posix.dirname(file), path)}.ts`])
      .filter(([, target]) => target.startsWith("ts/")),
  );
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(([file, target]) => depthOf(target) < depthOf(file))).toEqual([]);
});

test("the files that the developers' pages name are there", () => {
  const named = `${manual}${read("docs/extending.md")}`.match(
    /(?<=`)(?:ts|tests|crates|scripts|benches|docs|python)\/[\w./-]+(?=`)/g,
  );
  expect(named.filter((path) => !existsSync(join(root, path)))).toEqual([]);
});
