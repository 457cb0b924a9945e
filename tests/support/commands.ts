import { findCommand } from "../../scripts/find-command.mjs";

/**
 * Passes on the path of a program that tests need, for `describe.skipIf(!path)`. Where there is none it says loudly
 * that they are skipped, and in CI it throws.
 */
export function needed(name: string, path: string | undefined = findCommand(name)): string | undefined {
  if (path) return path;
  if (process.env.CI === "true") throw new Error(`${name} was not found, and CI may not skip the tests that need it`);
  process.stderr.write(
    `\n*** SKIPPING the tests that need ${name}, which was not found. Install it to run them. ***\n\n`,
  );
  return undefined;
}
