// `npm run bench [-- SUITE...]`: compiles the benchmarks, which are TypeScript, and runs them.
import { build } from "tsup";

await build({
  config: false,
  // target/ is as deep as benches/, so the paths of the scripts stay right.
  entry: { bench: "benches/main.ts" },
  outDir: "target",
  format: "esm",
  target: "node20",
  // The package is timed as it is built and shipped.
  external: ["liouville", "playwright-core", /^\.\.\/scripts\/.*\.mjs$/],
  silent: true,
});
await import("../target/bench.js");
