import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Node would read the extra certificates at every start, and the command needs none. */
export const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs the built command. */
export function liouville(args, options = {}) {
  const settings = { encoding: "utf8", maxBuffer: 2 ** 28, timeout: 150_000, env: environment, ...options };
  return spawnSync(process.execPath, [join(root, "dist/cli.js"), ...args], settings);
}

/** An empty folder that lasts as long as the test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "liouville-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
