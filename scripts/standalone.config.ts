// The command with all that it needs, for the Python package: laid out as the npm package, with no node_modules.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { defineConfig, type Options } from "tsup";
import npmBuild from "../tsup.config.js";
import { writeLicenses } from "./bundling.js";

const FOLDER = "python/src/liouville/_node";

const base = npmBuild as Options;
const { cli, worker } = base.entry as Record<string, string>;
const { name, version, type, imports, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

rmSync(FOLDER, { recursive: true, force: true });

export default defineConfig({
  ...base,
  entry: { cli, worker },
  outDir: `${FOLDER}/dist`,
  noExternal: [...(base.noExternal ?? []), ...Object.keys(dependencies)],
  // linkedom does without it.
  external: ["canvas"],
  dts: false,
  async onSuccess() {
    writeLicenses(FOLDER);
    for (const path of ["LICENSE", "examples", imports["#wasm"]])
      cpSync(path, `${FOLDER}/${path}`, { recursive: true });
    // Last, since it marks the build as whole.
    const exports = { "./package.json": "./package.json" };
    writeFileSync(`${FOLDER}/package.json`, JSON.stringify({ name, version, type, imports, exports }));
  },
});
