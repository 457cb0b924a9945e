import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vite";
import { ALIASES } from "../../scripts/bundling.js";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Vite lists the licences of packages alone. */
const sobolLicense: Plugin = {
  name: "sobol-license",
  generateBundle() {
    const source = readFileSync(here("../../licenses/joe-kuo.txt"));
    this.emitFile({ type: "asset", fileName: "licenses-sobol.txt", source });
  },
};

const WORKER_CHUNK = "?worker-chunk";

/** Gives the URL of a worker that is built with the page. Vite would build each apart, with its own copy of all that they share. */
const workerChunks: Plugin = {
  name: "worker-chunks",
  enforce: "pre",
  load(id) {
    if (!id.endsWith(WORKER_CHUNK)) return undefined;
    const chunk = this.emitFile({ type: "chunk", id: id.slice(0, -WORKER_CHUNK.length) });
    return `export default import.meta.ROLLUP_FILE_URL_${chunk};`;
  },
};

export default defineConfig({
  root: here("."),
  base: "./",
  plugins: [sobolLicense, workerChunks],
  resolve: { alias: { ...ALIASES, "#embedded": here("embedded.ts"), "#built": here("../../dist/embedded.js") } },
  build: {
    outDir: here("../../site"),
    emptyOutDir: true,
    // Preloading needs a document, which the workers lack.
    modulePreload: false,
    license: { fileName: "licenses.txt" },
    // The editor and the plots make one large chunk, all of which the first view needs.
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
});
