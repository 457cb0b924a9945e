// `npm test`: sets up what is missing, builds the WebAssembly module from source, and runs all three suites.
import "./prepare-node.mjs";
import { pythonEnvironment } from "./python.mjs";
import { demand } from "./shell.mjs";
import { buildStandaloneIfStale } from "./stale.mjs";
import { installTestPrograms } from "./test-programs.mjs";
import { nativeEnvironment } from "./toolchain.mjs";

installTestPrograms();

// Not into pkg/: tests/package/wasm.test.ts holds the committed module against this one.
demand(process.execPath, ["scripts/build-wasm.mjs", "target/pkg"]);
demand("cargo", ["test", "--locked", "--package", "liouville-core"], { env: nativeEnvironment() });
demand(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)]);
// Arguments choose among vitest's tests.
if (process.argv.length === 2) {
  buildStandaloneIfStale();
  demand(pythonEnvironment(), ["-m", "pytest", "python"]);
}
