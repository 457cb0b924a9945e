import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";
import { buildBrowser } from "./scripts/build-browser.js";

/** Bundled because loading their many files would double the time to start; jsep also for its global grammar. */
const BUNDLED = ["zod", "yaml", "commander", "jsep", "comlink", "seedrandom", "fastest-levenshtein"];

/** The licences of bundled code travel with it. The browser's build also holds papaparse. */
function writeLicenses(): void {
  const notices = [...BUNDLED, "papaparse"].map((name) => {
    const folder = `node_modules/${name}`;
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    // seedrandom has its licence at the end of its README.
    const text = file
      ? readFileSync(`${folder}/${file}`, "utf8")
      : readFileSync(`${folder}/README.md`, "utf8").split(/^LICENSE.*$/m)[1];
    return `${name}\n\n${text.trim()}\n`;
  });
  writeFileSync("dist/THIRD-PARTY-LICENSES", notices.join(`\n${"=".repeat(80)}\n\n`));
}

export default defineConfig({
  format: "esm",
  target: "node20",
  noExternal: BUNDLED,
  removeNodeProtocol: false,
  silent: true,
  // Bundled CommonJS calls `require` for Node's own modules.
  banner: {
    js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
  },
  entry: {
    index: "ts/index.ts",
    cli: "ts/cli/main.ts",
    worker: "ts/platform/node-worker.ts",
    accuracy: "scripts/accuracy.ts",
    "write-schema": "scripts/write-schema.ts",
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
