import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { unknown } from "../job/suggest.js";
import { Failure } from "./failure.js";

const EXTENSION = ".yaml";

/** Prints one of the package's example jobs, or lists them with their first lines. */
export function exampleCommand(name?: string): void {
  const folder = join(dirname(createRequire(import.meta.url).resolve("liouville/package.json")), "examples");
  const files = readdirSync(folder).filter((file) => file.endsWith(EXTENSION));
  const names = files.map((file) => file.slice(0, -EXTENSION.length)).sort();
  const read = (example: string): string => readFileSync(join(folder, example + EXTENSION), "utf8");
  if (name === undefined) {
    const width = Math.max(...names.map(({ length }) => length)) + 2;
    console.log(
      names.map((example) => example.padEnd(width) + read(example).split("\n")[0].replace(/^#\s*/, "")).join("\n"),
    );
  } else if (names.includes(name)) {
    process.stdout.write(read(name));
  } else {
    throw new Failure(unknown("example", name, names));
  }
}
