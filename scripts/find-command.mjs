import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";

/** @param {string} path */
function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The full path of the first of `commands` that exists. Each is a name on PATH, or a path.
 * @param {string[]} commands
 * @returns {string | undefined}
 */
export function findCommand(...commands) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return commands.flatMap((command) => folders.map((folder) => resolve(folder, command))).find(isProgram);
}

/**
 * The browser for tests and benchmarks. A wrong setting is an error, so that it cannot skip them.
 * @returns {string | undefined}
 */
export function findChromium() {
  const chosen = process.env.LIOUVILLE_CHROMIUM;
  if (!chosen) return findCommand("chromium", "chromium-browser", "google-chrome");
  const path = findCommand(chosen, resolve(chosen));
  if (!path) throw new Error(`LIOUVILLE_CHROMIUM names ${chosen}, which is not a program`);
  return path;
}
