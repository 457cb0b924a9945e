import * as kernel from "../../pkg/liouville.js";
import { JobError } from "../job/errors.js";
import { type Engine, GridTooLarge, HEALTH, type RowStatistics } from "./engine.js";
import { PacketsFailure } from "./packets.js";
import { PotentialFault } from "./potential.js";
import { readPhaseIntegrals } from "./rates.js";

function tooManyBranches(count: number): JobError {
  return new JobError(
    ["method", "maxBranches"],
    `a trajectory grew to ${count} branches, which is more than this limit or the memory allows; raise threshold or weightCutoff`,
  );
}

function packetsFailure(position: number): PacketsFailure {
  return new PacketsFailure(Number.isNaN(position) ? undefined : position);
}

/** Gives the kernel's expected failures their classes. What a thrown number means depends on the kernel. */
function guarded<T>(call: () => T, fromNumber: (thrown: number) => Error = tooManyBranches): T {
  try {
    return call();
  } catch (thrown) {
    if (thrown instanceof Float64Array) throw new PotentialFault([...thrown]);
    if (typeof thrown === "number") throw fromNumber(thrown);
    throw thrown === null ? new GridTooLarge() : thrown;
  }
}

export async function wasmEngine(module: WebAssembly.Module): Promise<Engine> {
  const { memory } = await kernel.default({ module_or_path: module });
  return {
    trajectories(spec) {
      const ensemble = new kernel.TrajectoryKernel(JSON.stringify(spec));
      const tally = (samples: Float64Array, before: number): RowStatistics => {
        const [address, length] = guarded(() => ensemble.tally(samples, before));
        const [values, rows] = [new Float64Array(memory.buffer, address, length), (length - HEALTH.length) / 2];
        return {
          mean: values.subarray(0, rows),
          scatter: values.subarray(rows, 2 * rows),
          worst: values.subarray(2 * rows),
        };
      };
      return {
        propagate(samples) {
          const [address, length, stride] = guarded(() => ensemble.propagate(samples));
          return { values: new Float64Array(memory.buffer, address, length), stride };
        },
        tally: ensemble.canTally() ? tally : undefined,
        free: () => ensemble.free(),
      };
    },
    boltzmann: (spec) => new kernel.BoltzmannKernel(JSON.stringify(spec)),
    wavepacket(spec) {
      const packet = guarded(() => new kernel.WavepacketKernel(JSON.stringify(spec)));
      return {
        advance: (duration) => guarded(() => packet.advance(duration)),
        observe: (oversampling) => packet.observe(oversampling),
        respond: () => guarded(() => packet.respond()),
        marginals: (coordinate, oversampling) => packet.marginals(coordinate, oversampling),
        channels: () => packet.channels(),
        axes: () => JSON.parse(packet.axes()),
        shortestStep: () => packet.shortestStep(),
        free: () => packet.free(),
      };
    },
    hierarchy: (spec) => new kernel.HierarchyKernel(JSON.stringify(spec)),
    packets(spec) {
      const packets = guarded(() => new kernel.PacketsKernel(JSON.stringify(spec)));
      return {
        step: (step) => guarded(() => packets.step(step), packetsFailure),
        observe: () => guarded(() => packets.observe()),
        marginals: (from, width, count) => packets.marginals(from, width, count),
        phaseSpace: (positions, momenta) => packets.phaseSpace(positions, momenta),
        channels: () => packets.channels(),
        health: () => JSON.parse(packets.health()),
        free: () => packets.free(),
      };
    },
    scan: (potential, geometry, coordinate, positions) =>
      kernel.scanPotential(
        JSON.stringify(potential),
        Float64Array.from(geometry),
        coordinate,
        Float64Array.from(positions),
      ),
    phaseIntegrals(spec) {
      const points = new Float64Array(2 * spec.points.length);
      for (const [index, { temperature, gap }] of spec.points.entries()) {
        points[2 * index] = temperature;
        points[2 * index + 1] = gap;
      }
      return readPhaseIntegrals(
        kernel.phaseIntegrals(
          new Float64Array(spec.frequencies),
          new Float64Array(spec.huangRhys),
          new Uint8Array(spec.continuous.map(Number)),
          spec.classicalPhase,
          spec.broadening,
          Float64Array.of(spec.horizon, spec.maxWork),
          points,
        ),
      );
    },
    symmetricEigen(matrix, size) {
      const solved = kernel.symmetricEigen(matrix, size);
      return { values: solved.subarray(0, size), vectors: solved.subarray(size) };
    },
  };
}
