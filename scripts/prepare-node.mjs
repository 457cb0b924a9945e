// Installs the locked npm packages and builds dist/, each only when needed. `--no-types` is enough to run the program.
import { buildIfStale, installIfStale } from "./stale.mjs";

installIfStale();
buildIfStale({ types: !process.argv.includes("--no-types") });
