// How a block of each language is run, in the folder of its page.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { parseAllDocuments } from "yaml";
import { findCommand } from "../../scripts/find-command.mjs";
import { environment, root } from "../support/cli.js";
import { run } from "../support/run.js";

const FEW = 16;
/** Few trajectories, and only the last of several momenta. Both JavaScript and sed read these patterns. */
const SHRINKING = [
  ["(trajectories:) [0-9][0-9_e]*", `$1 ${FEW}`],
  ["(momenta:) \\[([0-9]+, )+", "$1 ["],
];

export const shrunk = (code) => SHRINKING.reduce((text, [from, to]) => text.replace(new RegExp(from, "g"), to), code);

/** The first job of a page is the `job.yaml` of its commands. */
async function runYaml(code, { folder, rest }) {
  const documents = parseAllDocuments(code);
  expect(documents.length).toBeGreaterThan(0);
  for (const document of documents) {
    expect(document.errors).toEqual([]);
    const given = document.toJS();
    const text = JSON.stringify({ trajectories: FEW, ...given, ...rest?.(given) });
    const { series } = await run(JSON.parse(text), { directory: folder });
    const means = Object.values(series).flatMap(({ mean }) => mean);
    expect(means.length > 0 && means.every(Number.isFinite)).toBe(true);
    if (!existsSync(join(folder, "job.yaml"))) writeFileSync(join(folder, "job.yaml"), text);
  }
}

/** Nothing else is on the PATH, so a block that would install or submit something fails. */
function commandsIn(folder) {
  const bin = join(folder, "bin");
  if (existsSync(bin)) return bin;
  mkdirSync(bin);
  for (const tool of ["cat", "sed"]) symlinkSync(findCommand(tool), join(bin, tool));
  const edits = SHRINKING.map(([from, to]) => `-e 's/${from}/${to.replace("$", "\\")}/'`).join(" ");
  const scripts = {
    npx: 'exec "$@"',
    liouville: `[ "$1" = example ] || exec "$NODE" "$CLI" "$@"\njob=$("$NODE" "$CLI" "$@") && printf '%s\\n' "$job" | sed -E ${edits}`,
  };
  for (const [name, script] of Object.entries(scripts))
    writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return bin;
}

function runShell(code, { folder, status = 0 }) {
  const env = { ...environment, PATH: commandsIn(folder), NODE: process.execPath, CLI: join(root, "dist/cli.js") };
  const settings = { cwd: folder, env, encoding: "utf8", timeout: 150_000 };
  const outcome = spawnSync(findCommand("bash"), ["--norc", "-euo", "pipefail", "-c", code], settings);
  expect(outcome.status, outcome.stderr).toBe(status);
}

async function runScript(code, { folder, line, globals = {} }) {
  const path = join(folder, `line-${line}.ts`);
  writeFileSync(path, code.replaceAll('from "liouville"', `from ${JSON.stringify(join(root, "ts/index.ts"))}`));
  const printed = ["log", "error"].map((stream) => vi.spyOn(console, stream).mockImplementation(() => {}));
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  const before = process.cwd();
  onTestFinished(() => {
    for (const spy of printed) spy.mockRestore();
    vi.unstubAllGlobals();
    process.chdir(before);
  });
  process.chdir(folder);
  await import(path);
  // A field that the result does not have would print so.
  expect(printed.flatMap(({ mock }) => mock.calls.flat())).not.toContain(undefined);
}

export const RUNNERS = { yaml: runYaml, json: runYaml, sh: runShell, bash: runShell, ts: runScript, js: runScript };
