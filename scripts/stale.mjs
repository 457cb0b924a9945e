// Tells by the files' times what is missing or out of date, and builds it.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { demand, root } from "./shell.mjs";

const SOURCES = ["ts", "pkg", "scripts", "package.json", "package-lock.json", "tsconfig.json", "tsup.config.ts"];
/** Standard output is left to the job. */
const stdio = ["ignore", 2, 2];

/**
 * When a file, or the newest file in a folder, last changed; 0 if there is none.
 * @param {string} path
 * @returns {number}
 */
function changed(path) {
  const place = join(root, path);
  if (!existsSync(place)) return 0;
  const status = statSync(place);
  return status.isDirectory()
    ? Math.max(0, ...readdirSync(place).map((name) => changed(join(path, name))))
    : status.mtimeMs;
}

/** @param {string} [folder] That of the package. */
export function installIfStale(folder = ".") {
  if (changed(join(folder, "node_modules/.package-lock.json")) < changed(join(folder, "package-lock.json")))
    demand("npm", ["ci", "--include=dev", "--ignore-scripts"], { stdio, cwd: join(root, folder) });
}

/** @param {{ types: boolean }} wanted The type declarations take most of a build's time. */
export function buildIfStale({ types }) {
  const products = ["dist/job.schema.json", ...(types ? ["dist/index.d.ts"] : [])];
  if (Math.min(...products.map(changed)) < Math.max(...SOURCES.map(changed)))
    demand("npm", ["run", "--silent", "build", ...(types ? [] : ["--", "--no-dts"])], { stdio });
}

/** The command that the Python package carries. */
export function buildStandaloneIfStale() {
  if (changed("python/src/liouville/_node/package.json") < Math.max(...[...SOURCES, "examples"].map(changed)))
    demand("npm", ["exec", "--no", "--", "tsup", "--config", "scripts/standalone.config.ts"], { stdio });
}
