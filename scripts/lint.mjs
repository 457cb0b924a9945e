// `npm run lint`: Biome, rustfmt and clippy on all code, and strict tsc on the source.
import "./prepare-node.mjs";
import { demand } from "./shell.mjs";
import { nativeEnvironment } from "./toolchain.mjs";

const env = nativeEnvironment();
demand(process.execPath, ["node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings"]);
demand(process.execPath, ["node_modules/typescript/bin/tsc"]);
demand("cargo", ["fmt", "--all", "--check"], { env });
demand("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--", "--deny", "warnings"], { env });
