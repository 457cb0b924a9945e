import * as kernel from "../../pkg/liouville.js";
import { JobError } from "../job/errors.js";
import { type Engine, HEALTH, type RowStatistics } from "./engine.js";
import { SCRAMBLES } from "./generated/tally-constants.js";
import { PotentialFault } from "./potential.js";
import { quantumKernels } from "./wasm-quantum.js";
import { stationary } from "./wasm-stationary.js";

function tooManyBranches(count: number): JobError {
  return new JobError(
    ["method", "maxBranches"],
    `a trajectory grew to ${count} branches, which is more than this limit or the memory allows; raise threshold or weightCutoff`,
  );
}

/** Gives the kernel's expected failures their classes. */
function guarded<T>(call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    if (thrown instanceof Float64Array) throw new PotentialFault([...thrown]);
    if (typeof thrown === "number") throw tooManyBranches(thrown);
    throw thrown;
  }
}

/** The bindings hold one instance for each thread, so runs that begin together must not each start their own. */
let instance: Promise<kernel.InitOutput> | undefined;
let loadedMemory: WebAssembly.Memory | undefined;

/** What the small kernel of browsers writes, at the far end of its stack, in place of a function that it lacks. */
export const MISSING_CODE = { address: 0, mark: 61 };

/** Whether that has happened on this thread. Nothing that the thread has found since can be trusted. */
export function hasMissedCode(): boolean {
  return loadedMemory !== undefined && new Uint8Array(loadedMemory.buffer)[MISSING_CODE.address] === MISSING_CODE.mark;
}

export async function wasmEngine(module: WebAssembly.Module): Promise<Engine> {
  instance ??= kernel.default({ module_or_path: module }).catch((error) => {
    instance = undefined;
    throw error;
  });
  const { memory } = await instance;
  loadedMemory = memory;
  return {
    trajectories(spec) {
      const ensemble = new kernel.TrajectoryKernel(JSON.stringify(spec));
      const tally = (samples: Float64Array, before: number, scramble?: number): RowStatistics => {
        const [address, length] = guarded(() => ensemble.tally(samples, before, scramble));
        const values = new Float64Array(memory.buffer, address, length);
        const rows = (length - HEALTH.length) / (scramble === undefined ? 2 : 2 + SCRAMBLES);
        return {
          mean: values.subarray(0, rows),
          scatter: values.subarray(rows, 2 * rows),
          worst: values.subarray(2 * rows, 2 * rows + HEALTH.length),
          ...(scramble !== undefined && { sums: values.subarray(2 * rows + HEALTH.length) }),
        };
      };
      return {
        series: ensemble.series(),
        snapshot: ensemble.snapshot(),
        propagate(samples) {
          const [address, length, stride] = guarded(() => ensemble.propagate(samples));
          return { values: new Float64Array(memory.buffer, address, length), stride };
        },
        tally: ensemble.canTally() ? tally : undefined,
        free: () => ensemble.free(),
      };
    },
    numberBasis: (spec, saved = new Float64Array(0)) => kernel.NumberBasisKernel.start(JSON.stringify(spec), saved),
    boltzmann: (spec) => new kernel.BoltzmannKernel(JSON.stringify(spec)),
    stationary,
    ...quantumKernels,
    mps(spec, saved = new Float32Array(0)) {
      const state = new kernel.MpsKernel(JSON.stringify(spec), saved);
      return {
        sweep: (time) => state.sweep(time),
        density: () => state.density(),
        means: () => state.means(),
        size: () => JSON.parse(state.size()),
        save: () => state.save(),
        free: () => state.free(),
      };
    },
    scan: (potential, geometry, coordinate, positions) =>
      kernel.scanPotential(
        JSON.stringify(potential),
        Float64Array.from(geometry),
        coordinate,
        Float64Array.from(positions),
      ),
    symmetricEigen(matrix, size) {
      const solved = kernel.symmetricEigen(matrix, size);
      return { values: solved.subarray(0, size), vectors: solved.subarray(size) };
    },
  };
}
