// Specs and samples written by hand, to drive the trajectory kernels without a job.
import { typescriptEngine } from "../../ts/engine/typescript/index.js";
import { wasmEngine } from "../../ts/engine/wasm.js";
import { nodePlatform } from "../../ts/platform/node.js";
import { Random } from "../../ts/solvers/trajectories/sampling/random.js";

export const ENGINES = { wasm: await wasmEngine(await nodePlatform.wasmModule()), ts: typescriptEngine };

export const element = (row, column, value) => ({ row, column, value });
export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Two modes of mass 1, which move the diagonal and a coupling. The first diabatic state lies highest. */
export function potential(states) {
  const mode = (coordinate, frequency) => [{ coordinate, mass: 1, frequency, coupling: 0.5 }];
  return {
    kind: "vibronic",
    states,
    constant: range(states).flatMap((j) => range(j + 1).map((i) => element(i, j, i === j ? -0.4 * i : 0.3 / j))),
    channels: [
      { operator: [element(0, 0, 1), element(1, 1, -1)], modes: mode(0, 1) },
      { operator: [element(0, 1, 0.3)], modes: mode(1, 0.7) },
    ],
  };
}

export const outputs = (repeat) => ({
  kind: "dynamics",
  legs: [
    { step: 0.02, steps: 0, repeat: 1, action: "output" },
    { step: 0.02, steps: 50, repeat, action: "output" },
  ],
  tracked: [],
});

/** Uniform among the unit vectors that overlap more with `ket` than with the rest of an orthonormal basis. */
function cap(ket, random) {
  const n = ket.length / 2;
  const parts = range(n).map(() => [random.normal(), random.normal()]);
  const sizes = parts.map((part) => Math.hypot(...part));
  const largest = sizes.indexOf(Math.max(...sizes));
  [parts[0], parts[largest]] = [parts[largest], parts[0]];
  const vector = parts.flat().map((part) => part / Math.hypot(...sizes));
  // A reflection takes the first basis vector to `ket`, whose first entry is real.
  const normal = ket.map((part, index) => Number(index === 0) - part);
  const scale = 2 / Math.hypot(...normal) ** 2;
  const sum = (term) => scale * range(n).reduce((total, i) => total + term(2 * i, 2 * i + 1), 0);
  const a = sum((r, i) => normal[r] * vector[r] + normal[i] * vector[i]);
  const b = sum((r, i) => normal[r] * vector[i] - normal[i] * vector[r]);
  return vector.map((part, k) => part - a * normal[k] - b * (k % 2 ? normal[k - 1] : -normal[k + 1]));
}

const keyed = (ket, random) => [...ket, random.key()];
const dyad = (ket, random) => [...ket, ...ket, 1, 0, random.key()];
const fssh = (representation) => ({
  spec: { name: "fssh", frustrated: "keep", modifiedVelocity: "none", decoherence: { name: "none" }, representation },
  draw: keyed,
  ts: true,
});
const mapping = (vectors) => ({
  spec: { name: "mapping", vectors, offset: 0, jumps: 0 },
  draw: (ket) => [...range(vectors).flatMap(() => ket), 1, 0],
  ts: vectors < 4,
});

/** Each method's spec, the electronic part of its sample for a ket, and whether the "ts" engine has it. */
export const METHODS = {
  adiabatic: { spec: { name: "adiabatic", keyed: true }, draw: keyed, ts: true },
  ehrenfest: { spec: { name: "ehrenfest" }, draw: (ket) => ket, ts: true },
  fssh: fssh("adiabatic"),
  "diabatic fssh": fssh("diabatic"),
  "mapping of 1": mapping(1),
  "mapping of 2": mapping(2),
  "mapping of 4": mapping(4),
  tbsh: { spec: { name: "tbsh" }, draw: dyad, ts: true },
  ildm: { spec: { name: "ildm" }, draw: dyad },
  mash: {
    spec: { name: "mash" },
    draw(ket, random) {
      const spin = [random.uniform(), 2 * Math.PI * random.uniform(), random.uniform(), 0];
      return [...(ket.length === 4 ? ket : cap(ket, random)), ...spin];
    },
  },
  branching: {
    spec: {
      name: "branching",
      threshold: 0.5,
      weightCutoff: 0.01,
      maxBranches: 1000,
      masses: [1, 1],
      equation: "kapral",
    },
    draw: (ket) => ket,
  },
  "virtual-wavepacket": {
    spec: { name: "virtual-wavepacket", masseyThreshold: 0.001, terms: 5, phase: "active" },
    draw: (ket, random) => [...keyed(ket, random), 0.5],
  },
};

/** Each method with each engine that has it. */
export const CASES = Object.entries(METHODS).flatMap(([name, { ts }]) =>
  (ts ? ["wasm", "ts"] : ["wasm"]).map((engine) => [name, engine]),
);

/** The positions, then the momenta. */
export const NUCLEI = [0.3, -0.2, 1, 0.5];

/** Gives the values of a named series at one output, for each trajectory. */
export function propagate(engine, name, spec, ket, count) {
  const { spec: method, draw } = METHODS[name];
  const kernel = ENGINES[engine].trajectories({ potential: potential(ket.length / 2), method, ...spec });
  const random = new Random(count);
  const samples = Float64Array.from(range(count).flatMap(() => [...NUCLEI, ...draw(ket, random)]));
  const { values, stride } = kernel.propagate(samples);
  const kept = values.slice();
  kernel.free();
  return (series, output = 0) => {
    if (!kernel.series.includes(series)) throw new Error(`there is no series ${series}`);
    const start = (output * kernel.series.length + kernel.series.indexOf(series)) * stride;
    return [...kept.subarray(start, start + count)];
  };
}

export function estimate(values) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return { mean, error: Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0)) / values.length };
}
