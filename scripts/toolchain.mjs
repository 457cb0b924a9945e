// Finds or installs what a WebAssembly build needs: Rust's wasm32 target, wasm-pack and wasm-bindgen.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { attempt, demand, fail, output, root } from "./shell.mjs";

const TARGET = "wasm32-unknown-unknown";
const WASM_PACK_VERSION = "0.15.1";

export const cacheFolder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "liouville");

/**
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} env
 * @returns {NodeJS.ProcessEnv}
 */
function withFirstOnPath(folder, env) {
  return { ...env, PATH: folder + delimiter + env.PATH };
}

/** @param {NodeJS.ProcessEnv} env */
function hasTarget(env) {
  return existsSync(output("rustc", ["--print", "target-libdir", "--target", TARGET], env));
}

/** @returns {NodeJS.ProcessEnv} */
function compilerEnvironment() {
  const debian = withFirstOnPath("/usr/bin", process.env);
  const ready = [process.env, debian].find(hasTarget);
  if (ready) return ready;
  if (attempt("rustup", ["target", "add", TARGET], { timeout: 90_000 }) && hasTarget(process.env)) return process.env;
  if (existsSync("/etc/debian_version") && process.getuid?.() === 0) {
    console.error(`rustup could not add ${TARGET}; building it from Debian's packages.`);
    demand("bash", ["scripts/debian-wasm-target.sh"]);
    return debian;
  }
  return fail(
    `Rust's ${TARGET} target is missing. Install Rust with rustup, or on Debian 12 run scripts/debian-wasm-target.sh as root.`,
  );
}

/**
 * @param {string} crate
 * @param {string} command
 * @param {string} version
 * @param {NodeJS.ProcessEnv} env
 */
function install(crate, command, version, env) {
  if (output(command, ["--version"], env).split(" ")[1] === version) return;
  // Unoptimised, they compile in a third of the time and still run in seconds.
  const args = ["install", "--debug", "--force", "--root", join(cacheFolder, "tools"), crate, "--version", version];
  if (!attempt("cargo", [...args, "--locked"], { env })) demand("cargo", args, { env });
}

/**
 * An environment in which `wasm-pack build` works.
 * @returns {NodeJS.ProcessEnv}
 */
export function wasmEnvironment() {
  const env = withFirstOnPath(join(cacheFolder, "tools", "bin"), compilerEnvironment());
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const bindgenVersion = lock.match(/name = "wasm-bindgen"\s+version = "(.+)"/)?.[1];
  install("wasm-pack", "wasm-pack", WASM_PACK_VERSION, env);
  install("wasm-bindgen-cli", "wasm-bindgen", bindgenVersion ?? fail("Cargo.lock lacks wasm-bindgen"), env);
  return env;
}

/**
 * An environment with a native `cargo`.
 * @returns {NodeJS.ProcessEnv}
 */
export function nativeEnvironment() {
  return output("cargo", ["--version"]) ? process.env : compilerEnvironment();
}
