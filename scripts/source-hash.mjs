import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shell.mjs";

/**
 * A hash of everything that decides what the WebAssembly module does. The build writes it into the module.
 * @param {string} [project]
 * @returns {string}
 */
export function sourceHash(project = root) {
  const inCrates = readdirSync(join(project, "crates"), { recursive: true, encoding: "utf8" })
    .map((path) => `crates/${path.replaceAll("\\", "/")}`)
    .filter((path) => /^crates\/[^/]+\/(Cargo\.toml|src\/.*\.rs)$/.test(path));
  const hash = createHash("sha256");
  for (const path of ["Cargo.toml", "Cargo.lock", "scripts/build-wasm.mjs", ...inCrates.sort()]) {
    hash.update(`${path}\0${readFileSync(join(project, path), "utf8").replaceAll("\r\n", "\n")}\0`);
  }
  return hash.digest("hex");
}
