// Installs the locked npm packages and builds dist/, each only when it is missing or out of date.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { demand, root } from "./shell.mjs";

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

// Standard output is left to the job.
const stdio = ["ignore", 2, 2];
if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  demand("npm", ["ci", "--include=dev", "--ignore-scripts"], { stdio });
}
if (
  changed("dist/job.schema.json") < Math.max(...["ts", "pkg", "scripts", "package.json", "tsup.config.ts"].map(changed))
) {
  demand("npm", ["run", "--silent", "build"], { stdio });
}
