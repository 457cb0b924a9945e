// Renders docs/ into site/manual. The generator is a package apart, installed on first use.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { demand, root } from "./shell.mjs";
import { installIfStale } from "./stale.mjs";

installIfStale("manual");
// Each page becomes a module that imports Vue, so it must lie within that package.
const pages = join(root, "manual/pages");
rmSync(pages, { recursive: true, force: true });
cpSync(join(root, "docs"), pages, { recursive: true });
demand(process.execPath, [
  "manual/node_modules/vitepress/bin/vitepress.js",
  "build",
  "manual",
  ...process.argv.slice(2),
]);
