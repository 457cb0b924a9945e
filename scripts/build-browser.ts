// Builds dist/browser.js. It holds its workers' script as text, because a page may not start a worker from another
// origin, and bundlers differ in what they make of a dependency's workers.
import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { type BuildOptions, build } from "esbuild";
import { checksumOf } from "../ts/platform/browser-kernel.js";
import { ALIASES, notePackages } from "./bundling.js";

const KERNELS = { small: "dist/small-kernel.wasm", whole: "pkg/liouville_bg.wasm" };
const FOR_BROWSERS: BuildOptions = {
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
  alias: ALIASES,
  plugins: [notePackages],
};

async function workerScript(): Promise<string> {
  const { outputFiles } = await build({
    ...FOR_BROWSERS,
    entryPoints: ["ts/platform/browser-worker.ts"],
    format: "iife",
    // Only wasm-bindgen's default, which is never taken, reads it.
    define: { "import.meta.url": "undefined" },
    write: false,
  });
  return outputFiles[0].text;
}

/** Bundlers know this form of `new URL`, copy the file and rewrite the path. */
async function kernelFile(path: string): Promise<string> {
  return `{ checksum: ${checksumOf(await readFile(path))}, url: () => new URL("../${path}", import.meta.url).href }`;
}

async function embedded(): Promise<string> {
  return `const WORKER_SCRIPT = ${JSON.stringify(await workerScript())};
let blob;
export const newWorker = (name) =>
  new Worker((blob ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }))), { name });
export const KERNELS = { small: ${await kernelFile(KERNELS.small)}, whole: ${await kernelFile(KERNELS.whole)} };
`;
}

export async function buildBrowser(): Promise<void> {
  execFileSync(process.execPath, ["dist/write-small-kernel.js", KERNELS.whole, KERNELS.small], { stdio: "inherit" });
  await writeFile("dist/embedded.js", await embedded());
  await build({
    ...FOR_BROWSERS,
    entryPoints: ["ts/browser.ts"],
    format: "esm",
    banner: {
      js: "/*! liouville, MIT licence. See THIRD-PARTY-LICENSES in its package for the code that it bundles. */",
    },
    outfile: "dist/browser.js",
  });
}
