// Specs for the quantum kernels: two states on one harmonic mode.
import { wasmEngine } from "../../ts/engine/wasm.js";
import { Graph } from "../../ts/formula/graph.js";
import { parseFormula } from "../../ts/formula/parse.js";
import { recordTape } from "../../ts/formula/tape.js";
import { nodePlatform } from "../../ts/platform/node.js";

export const engine = await wasmEngine(await nodePlatform.wasmModule());

/** The ground state's standard deviation, in position and in momentum, at unit mass and frequency. */
export const WIDTH = Math.SQRT1_2;

export const elements = (...entries) =>
  entries.filter(([, , value]) => value !== 0).map(([row, column, value]) => ({ row, column, value }));

/** `(bias + slope x) sigma_z + tunneling sigma_x`, on oscillators of unit mass and frequency. */
export function wells({ bias = 0, slope = 0, tunneling = 0, modes = 1 } = {}) {
  const mode = (_, coordinate) => ({ coordinate, mass: 1, frequency: 1, coupling: 1 });
  return {
    kind: "vibronic",
    states: 2,
    constant: elements([0, 0, bias], [0, 1, tunneling], [1, 1, -bias]),
    channels: [{ operator: elements([0, 0, slope], [1, 1, -slope]), modes: Array.from({ length: modes }, mode) }],
  };
}

/** A formula of x and p, which belong to `coordinate`. */
export function observable(name, text, factor, coordinate = 0) {
  const used = ["x", "p"].filter((symbol) => new RegExp(`\\b${symbol}\\b`).test(text));
  const graph = new Graph(used.length);
  const term = parseFormula(text, graph, new Map(used.map((symbol, index) => [symbol, index])));
  const { tape, slotOf } = recordTape(graph, [term]);
  const [positions, momenta] = ["x", "p"].map((symbol) => (used.includes(symbol) ? [coordinate] : []));
  return { name, factor, formula: { positions, momenta, program: tape, slot: slotOf(term) } };
}

const START = { potential: wells({ bias: 1 }), amplitudes: [[1, 0]], basis: "diabatic" };

export function grid({ position = 0, momentum = 0, quanta = 0, ...spec } = {}) {
  const kernel = engine.wavepacket({
    ...START,
    axes: [{ start: position - 12, length: 24, points: 96, mass: 1 }],
    packets: [{ position, momentum, width: WIDTH, quanta }],
    maxStep: 0.002,
    edgeTolerance: 1e-10,
    energyCeiling: 1000,
    maxPoints: 1e5,
    maxWork: 1e9,
    ...spec,
  });
  // The grid chooses its own steps, so it takes no count of them as the packets do.
  return { ...kernel, advance: (duration) => kernel.advance(duration) };
}

export function packets(spec = {}) {
  const kernel = engine.packets({
    ...START,
    mass: 1,
    position: 0,
    momentum: 0,
    width: WIDTH,
    height: WIDTH,
    tolerance: 1e-4,
    maxPackets: 100,
    coherenceLength: 100,
    horizon: 1,
    ...spec,
  });
  const advance = (duration, steps = 25) => {
    for (let step = 0; step < steps; step++) kernel.step(duration / steps);
  };
  return { ...kernel, advance };
}
