// The WebAssembly kernels that sample nothing.
import * as kernel from "../../pkg/liouville.js";
import type { Engine } from "./engine.js";
import type { MeasuredNames, QuantumFailure } from "./generated/quantum.js";
import { PacketsFailure } from "./packets.js";
import { PotentialFault } from "./potential.js";
import { readPhaseIntegrals } from "./rates.js";
import { GridTooLarge } from "./wavepacket.js";

function errorOf(failure: QuantumFailure): Error {
  // JSON writes NaN as null.
  if (failure.kind === "not-finite") return new PotentialFault(failure.positions.map((x) => x ?? Number.NaN));
  if (failure.kind === "grid-too-large") return new GridTooLarge();
  return new PacketsFailure(failure.kind === "too-rough" ? (failure.position ?? undefined) : undefined);
}

/** Gives the kernel's expected failures their classes. */
export function guarded<T>(call: () => T): T {
  try {
    return call();
  } catch (thrown) {
    throw typeof thrown === "string" ? errorOf(JSON.parse(thrown)) : thrown;
  }
}

function named(names: string[], values: Float64Array): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

function namedRows(names: string[], values: Float64Array): Record<string, Float64Array> {
  const length = values.length / names.length;
  return Object.fromEntries(names.map((name, row) => [name, values.slice(row * length, (row + 1) * length)]));
}

export const quantumKernels: Pick<Engine, "wavepacket" | "hierarchy" | "master" | "packets" | "phaseIntegrals"> = {
  wavepacket(spec) {
    const packet = guarded(() => new kernel.WavepacketKernel(JSON.stringify(spec)));
    const names: MeasuredNames = JSON.parse(packet.names());
    return {
      advance: (duration, pause = Number.POSITIVE_INFINITY) => guarded(() => packet.advance(duration, pause)),
      work: () => packet.work(),
      save: () => packet.save(),
      restore: (saved) => packet.restore(saved),
      observe: (oversampling) => named(names.observe, packet.observe(oversampling)),
      respond: () =>
        named(
          names.respond,
          guarded(() => packet.respond()),
        ),
      marginals: (coordinate, oversampling) => namedRows(names.marginals, packet.marginals(coordinate, oversampling)),
      channels: () => named(names.channels, packet.channels()),
      axes: () => JSON.parse(packet.axes()),
      shortestStep: () => packet.shortestStep(),
      free: () => packet.free(),
    };
  },
  hierarchy: (spec) => new kernel.HierarchyKernel(JSON.stringify(spec)),
  master(spec) {
    const master = new kernel.MasterKernel(JSON.stringify(spec));
    return {
      advance: (steps) => master.advance(steps),
      density: () => master.density(),
      record() {
        const [work, stored, mixing, flux] = master.record();
        return { work, stored, mixing, flux };
      },
      free: () => master.free(),
    };
  },
  packets(spec) {
    const packets = guarded(() => new kernel.PacketsKernel(JSON.stringify(spec)));
    const names: MeasuredNames = JSON.parse(packets.names());
    return {
      step: (step) => guarded(() => packets.step(step)),
      observe: () =>
        named(
          names.observe,
          guarded(() => packets.observe()),
        ),
      marginals: (from, width, count) => namedRows(names.marginals, packets.marginals(from, width, count)),
      phaseSpace: (positions, momenta) => namedRows(names.phaseSpace, packets.phaseSpace(positions, momenta)),
      channels: () => named(names.channels, packets.channels()),
      health: () => JSON.parse(packets.health()),
      free: () => packets.free(),
    };
  },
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
};
