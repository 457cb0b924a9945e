// Runs a job by a given solver on this thread, whichever `exact` would pick.
import seedrandom from "seedrandom";
import { expect } from "vitest";
import { nodePlatform } from "../../ts/platform/node.js";
import { checked, pose } from "../../ts/tasks/answer.js";
import { Ledger } from "../../ts/workers/ledger.js";
import { loadEngine } from "../../ts/workers/operation.js";
import { matrix, range } from "./physics.js";

export const engine = await loadEngine({ name: "wasm", module: await nodePlatform.wasmModule() });
export const problemOf = (job) => pose(checked({ ...job, method: "ehrenfest" }), engine).question.problem;

export async function solve(solver, job) {
  const pool = {
    engine,
    size: 1,
    threads: () => 1,
    perform: async (operation, request, _, report) => operation.run(request, { engine }, report),
    forEach: (count, work) => Promise.all(range(count).map(work)),
  };
  const problem = problemOf(job);
  expect(solver.obstacle(problem)).toBeUndefined();
  return solver.solve(problem, { pool, ledger: new Ledger(), report() {} });
}

export function randomModel(seed, states, modes, { linear = 0.3, quadratic = 0 } = {}) {
  const random = seedrandom(seed);
  const symmetric = (size) => {
    const values = matrix(states, () => size * (2 * random() - 1));
    return matrix(states, (i, j) => values[Math.min(i, j)][Math.max(i, j)]);
  };
  const products = quadratic ? range(modes).flatMap((j) => range(j + 1).map((k) => [k, j])) : [];
  return {
    name: "vibronic",
    hamiltonian: symmetric(0.5),
    modes: range(modes).map(() => ({ frequency: 0.6 + 0.8 * random(), coupling: symmetric(linear) })),
    quadratic: products.map((pair) => ({ modes: pair, coupling: symmetric(quadratic) })),
  };
}
