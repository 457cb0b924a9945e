// Installs the programs that some tests need, where that takes no one's password.
import { existsSync } from "node:fs";
import { findChromium, findCommand } from "./find-command.mjs";
import { attempt } from "./shell.mjs";

/** A failure is left to the tests, which skip with a message, or fail in CI. */
export function installTestPrograms() {
  installFromDebian([...(findChromium() ? [] : ["chromium"]), ...(findCommand("mpirun") ? [] : ["openmpi-bin"])]);
}

/**
 * Does nothing but as root on Debian.
 * @param {string[]} packages
 */
export function installFromDebian(packages) {
  if (packages.length === 0 || !existsSync("/etc/debian_version") || process.getuid?.() !== 0) return;
  console.error(`Installing ${packages.join(" and ")} with apt, for the tests.`);
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  const apt = ["-qq", "-o", "DPkg::Lock::Timeout=120"];
  attempt("apt-get", [...apt, "update"], options);
  // One at a time, so that a package that is not to be had does not hold back the other.
  for (const name of packages) attempt("apt-get", [...apt, "install", "-y", "--no-install-recommends", name], options);
}
