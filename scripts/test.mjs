// `npm test`: sets up what is missing, builds the WebAssembly module from source, and runs both suites.
import "./prepare-node.mjs";
import { demand } from "./shell.mjs";
import { installTestPrograms } from "./test-programs.mjs";
import { nativeEnvironment } from "./toolchain.mjs";

installTestPrograms();

// Not into pkg/: tests/package/wasm.test.ts holds the committed module against this one.
demand(process.execPath, ["scripts/build-wasm.mjs", "target/pkg"]);
demand("cargo", ["test", "--locked", "--package", "liouville-core"], { env: nativeEnvironment() });
demand(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)]);
