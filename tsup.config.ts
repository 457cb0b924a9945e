import { execFileSync } from "node:child_process";
import { defineConfig } from "tsup";
import { buildBrowser } from "./scripts/build-browser.js";
import { ALIASES, notePackages, writeLicenses } from "./scripts/bundling.js";

/** Bundled because loading their many files would double the time to start; jsep also for its global grammar. */
const BUNDLED = ["zod", "yaml", "commander", "jsep", "comlink", "seedrandom", "fastest-levenshtein"];

/** Bundled, and only development dependencies, so that users need not install their 150 small packages. */
const NUMERICS = ["ml-matrix", /^@stdlib\//];

/** Bundled, and only development dependencies, since they depend on packages that their parts in use do not need. */
const READERS = ["npyjs", "fflate", /^read-excel-file/];

export default defineConfig({
  format: "esm",
  target: "node20",
  noExternal: [...BUNDLED, ...NUMERICS, ...READERS],
  esbuildPlugins: [notePackages],
  esbuildOptions(options) {
    options.alias = ALIASES;
  },
  removeNodeProtocol: false,
  silent: true,
  // Bundled CommonJS calls `require` for Node's own modules.
  banner: {
    js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
  },
  entry: {
    index: "ts/index.ts",
    cli: "ts/cli/entry.ts",
    worker: "ts/platform/node-worker.ts",
    accuracy: "scripts/accuracy.ts",
    "write-schema": "scripts/write-schema.ts",
    "write-small-kernel": "scripts/write-small-kernel.ts",
  },
  // Checking the types is left to `npm run lint`.
  dts: { entry: "ts/index.ts", compilerOptions: { noCheck: true } },
  clean: true,
  async onSuccess() {
    await buildBrowser();
    writeLicenses();
    execFileSync(process.execPath, ["dist/write-schema.js", "dist/job.schema.json"], { stdio: "inherit" });
  },
});
