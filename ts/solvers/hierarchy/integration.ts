// A coupled sector's partition function by thermodynamic integration: d ln Z / ds = −β ⟨V⟩, with its couplings V scaled by s.
import type { Element } from "../../engine/potential.js";
import type { Context } from "../../workers/context.js";
import { gaussLegendre } from "../gauss-legendre.js";
import { normOf } from "./experiments.js";
import { type Partition, partitionBounds, within } from "./sectors.js";
import { converge } from "./solve.js";
import type { BathProblem } from "./system.js";

/** More nodes would lie at couplings so weak that the states hardly relax. */
const MAX_NODES = 4;

/**
 * Bounds that lie within `aim` of their middle, or else the closest that were found. It needs baths that do not couple
 * the states themselves, since only then is Z known at s = 0.
 */
export async function integrated(
  whole: Omit<BathProblem, "experiment">,
  { members, bounds }: Partition,
  aim: number,
  key: string,
  context: Context,
): Promise<Partition> {
  const [{ states, beta, baths }, { engine }] = [whole, context.pool];
  const isCoupling = ({ row, column, value }: Element): boolean => row !== column && value !== 0;
  if (baths.some(({ operator }) => within(operator, members).some(isCoupling))) return { members, bounds };
  const scaled = (s: number): Element[] =>
    whole.hamiltonian.map((element) => (isCoupling(element) ? { ...element, value: s * element.value } : element));
  const couplings = whole.hamiltonian
    .filter((element) => isCoupling(element) && members.includes(element.row))
    .flatMap(({ row, column, value: re }) => [
      { row, column, re, im: 0 },
      { row: column, column: row, re, im: 0 },
    ]);
  const norm = normOf(couplings);
  const experiment = {
    kind: "correlation" as const,
    a: new Float64Array(2 * states ** 2).map((_, at) => Number(at % (2 * states + 2) === 0)),
    b: couplings.map((element) => ({ ...element, re: element.re / norm })),
    sector: members,
  };
  const [uncoupled] = partitionBounds(engine, { ...whole, hamiltonian: scaled(0) }, members);
  const tolerance = Math.min(0.01, aim / 2 / beta / norm);
  let [best, last] = [bounds, Number.POSITIVE_INFINITY];
  for (let order = 1; order <= MAX_NODES && best[1] - best[0] > 2 * aim; order++) {
    let [logarithm, error] = [uncoupled, 0];
    // The nodes are in s², in which ln Z starts out straight.
    for (const [index, { node, weight }] of gaussLegendre(order, engine).entries()) {
      const problem = { ...whole, hamiltonian: scaled(Math.sqrt(node)), times: [0, beta], experiment };
      const own = await converge(problem, tolerance, `${key}.${order}.${index}`, context);
      if (typeof own === "string") return { members, bounds: best };
      const factor = (beta * norm * weight) / (2 * Math.sqrt(node));
      logarithm -= factor * own.series["correlation.re"][0];
      error += factor * own.errorEstimate;
    }
    error += Math.abs(logarithm - last);
    if (2 * error < best[1] - best[0]) best = [logarithm - error, logarithm + error];
    last = logarithm;
  }
  return { members, bounds: best };
}
