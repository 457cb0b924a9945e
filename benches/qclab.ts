import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { attempt, demand } from "../scripts/shell.mjs";
import { cacheFolder } from "../scripts/toolchain.mjs";
import type { Ensemble } from "../ts/ensemble/chunks.js";

const VERSION = "1.3.0";
const environment = join(cacheFolder, `qclab-${VERSION}`);
const python = join(environment, process.platform === "win32" ? "Scripts" : "bin", "python");

export function installQcLab(): void {
  if (attempt(python, ["-c", "import qclab, numba"], { stdio: "ignore" })) return;
  demand("python3", ["-m", "venv", environment]);
  demand(python, ["-m", "pip", "install", "--quiet", `qclab==${VERSION}`, "numba"], { stdio: ["ignore", 2, 2] });
}

export interface QcLabRun {
  nanoseconds: number;
  batch: number;
  /** Of diabatic state 0, at each output. */
  population: number[];
}

/** Hands `input` to a script of benches/ on one thread, and gives what it prints. Both are JSON. */
export function runPython<Answer>(script: string, input: object): Answer {
  const threads = ["OMP", "OPENBLAS", "MKL", "NUMBA"].map((library) => [`${library}_NUM_THREADS`, "1"]);
  const env = { ...process.env, ...Object.fromEntries(threads) };
  return JSON.parse(
    execFileSync(python, [`benches/${script}`], { input: JSON.stringify(input), env, encoding: "utf8" }),
  );
}

/** At the fastest of `batches`. */
export function runQcLab(ensemble: Ensemble, batches: number[]): QcLabRun {
  return runPython("time_qclab.py", { ...ensemble, batches });
}
