import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { selfContained } from "../files/self-contained.js";
import { unknown } from "../job/suggest.js";
import { readTableFile } from "../platform/node-files.js";
import { Failure } from "./failure.js";

const EXTENSION = ".yaml";
const TABLE = /\.(?:csv|tsv|dat|op|template|txt|molden)$/;

export function examplesFolder(): string {
  return join(dirname(createRequire(import.meta.url).resolve("liouville/package.json")), "examples");
}

/** Prints one of the package's example jobs or tables, or lists the jobs with their first lines. */
export async function exampleCommand(name?: string): Promise<void> {
  const folder = examplesFolder();
  const files = readdirSync(folder).filter((file) => file.endsWith(EXTENSION));
  const names = files.map((file) => file.slice(0, -EXTENSION.length)).sort();
  const read = (example: string): string => readFileSync(join(folder, example + EXTENSION), "utf8");
  if (name === undefined) {
    const width = Math.max(...names.map(({ length }) => length)) + 2;
    console.log(
      names.map((example) => example.padEnd(width) + read(example).split("\n")[0].replace(/^#\s*/, "")).join("\n"),
    );
  } else if (names.includes(name)) {
    const remark = (file: string): string => `or { file: ${file} }, which \`liouville example ${file}\` prints`;
    process.stdout.write(await selfContained(read(name), (file) => readTableFile(file, folder), remark));
  } else if (TABLE.test(name) && readdirSync(folder).includes(name)) {
    process.stdout.write(readFileSync(join(folder, name)));
  } else {
    throw new Failure(unknown("example", name, names));
  }
}
