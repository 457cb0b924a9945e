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

/** QC Lab on one thread, at the fastest of `batches`. */
export function runQcLab(ensemble: Ensemble, batches: number[]): QcLabRun {
  const env = {
    ...process.env,
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    MKL_NUM_THREADS: "1",
    NUMBA_NUM_THREADS: "1",
  };
  const input = JSON.stringify({ ...ensemble, batches });
  return JSON.parse(execFileSync(python, ["benches/time_qclab.py"], { input, env, encoding: "utf8" }));
}
