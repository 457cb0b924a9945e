// `npm run lint`: Biome, Ruff, rustfmt and clippy on all code, and strict tsc and mypy on the source.
import "./prepare-node.mjs";
import { join } from "node:path";
import { pythonEnvironment } from "./python.mjs";
import { demand, root } from "./shell.mjs";
import { nativeEnvironment } from "./toolchain.mjs";

const env = nativeEnvironment();
demand(process.execPath, ["node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings"]);
demand(process.execPath, ["node_modules/typescript/bin/tsc"]);
const python = pythonEnvironment();
demand(python, ["-m", "ruff", "check"]);
demand(python, ["-m", "ruff", "format", "--check"]);
demand(python, ["-m", "mypy"], { cwd: join(root, "python") });
demand("cargo", ["fmt", "--all", "--check"], { env });
demand("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--", "--deny", "warnings"], { env });
