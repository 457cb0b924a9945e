import { execFileSync } from "node:child_process";
import { demand } from "../scripts/shell.mjs";
import { nativeEnvironment } from "../scripts/toolchain.mjs";
import { batchSize, type Ensemble } from "../ts/solvers/trajectories/chunks.js";
import { productSource, sampleLength } from "../ts/solvers/trajectories/sampling/sampler.js";
import type { Stopwatch } from "./timing.js";

export function buildNative(): void {
  const env = { ...nativeEnvironment(), RUSTFLAGS: "-Ctarget-cpu=native" };
  demand("cargo", ["build", "--quiet", "--release", "--example", "native", "--target-dir", "target/native"], { env });
}

/** The kernel alone, compiled for this processor: sampling and statistics have no native form. */
export function nativeStopwatch(ensemble: Ensemble): Stopwatch {
  const samples = new Float64Array(batchSize(ensemble) * sampleLength(ensemble.sampler));
  productSource(ensemble.sampler).draw(ensemble.seed, samples);
  const input = JSON.stringify({ spec: ensemble.spec, samples: [...samples], seconds: 0.5 });
  return async () => (1e9 * Number(execFileSync("target/native/release/examples/native", { input }))) / ensemble.steps;
}
