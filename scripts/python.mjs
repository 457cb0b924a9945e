// Virtual environments for the tests, the linters and the benchmarks, made on first use.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, demand, fail, root } from "./shell.mjs";
import { installFromDebian } from "./test-programs.mjs";
import { cacheFolder } from "./toolchain.mjs";

const isWindows = process.platform === "win32";

/** @returns {string} */
function basePython() {
  const check = ["-c", "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))"];
  const find = () =>
    [isWindows ? "python" : "python3", "/usr/bin/python3"].find((name) => attempt(name, check, { stdio: "ignore" }));
  if (!find()) installFromDebian(["python3-venv"]);
  return find() ?? fail("This needs Python 3.11 or later with its venv module. On Debian, install python3-venv.");
}

function pinned() {
  return readFileSync(join(root, "python/requirements-dev.txt"), "utf8").match(/^\w\S*/gm) ?? [];
}

/**
 * The Python of an environment that holds these packages from PyPI.
 * @param {string[]} [requirements]
 * @returns {string}
 */
export function pythonEnvironment(requirements = pinned()) {
  const digest = createHash("sha256").update(requirements.join()).digest("hex").slice(0, 12);
  const folder = join(cacheFolder, `python-${digest}`);
  const python = join(folder, isWindows ? "Scripts/python.exe" : "bin/python");
  const mark = join(folder, "installed.txt");
  if (existsSync(mark) && existsSync(python)) return python;
  const options = { stdio: ["ignore", 2, 2] };
  demand(basePython(), ["-m", "venv", "--clear", folder], options);
  // Most modules are never imported, and compiling them would take longer than all the rest.
  const install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"];
  demand(python, [...install, ...requirements], options);
  writeFileSync(mark, requirements.join("\n"));
  return python;
}
