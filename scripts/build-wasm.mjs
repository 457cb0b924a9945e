// Builds the WebAssembly module into pkg/, or into the folder given. `--names` keeps function names for a profiler.
import { readdirSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { demand, output, root } from "./shell.mjs";
import { sourceHash } from "./source-hash.mjs";
import { wasmEnvironment } from "./toolchain.mjs";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { names: { type: "boolean" } } });
const folder = resolve(root, positionals[0] ?? "pkg");
const env = wasmEnvironment();

// Panic messages hold source paths, which must not tell of the machine that built the module.
demand("cargo", ["fetch", "--locked", "--quiet"], { env });
const registries = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "registry", "src");
const remapped = [
  `${output("rustc", ["--print", "sysroot"], env)}=rust`,
  ...readdirSync(registries).map((name) => `${join(registries, name)}=crates`),
];
const flags = ["-Ctarget-feature=+simd128", ...remapped.map((rule) => `--remap-path-prefix=${rule}`)];

const packArgs = [
  "--target",
  "web",
  "--mode",
  "no-install",
  "--no-pack",
  "--out-dir",
  folder,
  "--out-name",
  "liouville",
];
demand("wasm-pack", ["--quiet", "build", "crates/wasm", ...packArgs], {
  env: {
    ...env,
    CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f"),
    CARGO_TARGET_DIR: join(root, "target", "wasm"),
    LIOUVILLE_SOURCE_HASH: sourceHash(),
  },
});
// It would hide the module from git and from `npm pack`.
rmSync(join(folder, ".gitignore"), { force: true });

// V8 optimises a function only between calls, so a step must not be inlined into the loop that repeats it.
// The lowest kilobyte is the far end of the stack; saying so lets offsets fold into loads and stores.
const module = join(folder, "liouville_bg.wasm");
const optimizer = [
  "-O2",
  "--low-memory-unused",
  "--one-caller-inline-max-function-size=20",
  "--strip-producers",
  values.names ? "-g" : "--strip-debug",
];
demand(process.execPath, [join(root, "node_modules/binaryen/bin/wasm-opt"), module, ...optimizer, "-o", module]);
