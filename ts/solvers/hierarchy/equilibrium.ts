// A correlation function in baths, as the weighted sum over the sectors of states that are coupled among themselves.
import type { OperatorElement } from "../../engine/engine.js";
import { brief } from "../../job/errors.js";
import type { Context } from "../../workers/context.js";
import { normOf } from "./experiments.js";
import { integrated } from "./integration.js";
import type { BathSolution } from "./level.js";
import { partitionsOf, type Sector, weighted } from "./sectors.js";
import { converge } from "./solve.js";
import type { BathProblem } from "./system.js";

/** The share of the tolerance below which a sector's weight is left out. */
const NEGLECTED = 0.01;

export const NO_RELAXATION =
  "exact finds the equilibrium of coupled states by letting them relax in their bath, which takes a continuum, and not discrete modes; a few modes need no method.bath, and for many use fbts, jfbts, pbme, tbsh, ildm or ehrenfest";

export interface Correlating {
  /** The problem with the baths thermal about their minima on the state `center`. */
  posed(center?: number): Omit<BathProblem, "experiment">;
  /** Complex and row-major. */
  a: Float64Array;
  b: OperatorElement[];
  canRelax: boolean;
}

/** The operators' norms. The tolerance counts in units of their product. */
export function normsOf({ a, b }: Pick<Correlating, "a" | "b">): number[] {
  const states = Math.sqrt(a.length / 2);
  const elements = Array.from({ length: states ** 2 }, (_, at): OperatorElement => {
    const [re, im] = a.subarray(2 * at);
    return { row: Math.floor(at / states), column: at % states, re, im };
  });
  return [elements, b].map(normOf);
}

/** For the operators scaled to unit norm; or the reason why it is out of reach. */
export async function correlate(
  request: Correlating,
  tolerance: number,
  key: string,
  context: Context,
): Promise<BathSolution | string> {
  const [{ posed, canRelax }, [first, second]] = [request, normsOf(request)];
  const a = request.a.map((value) => value / first);
  const b = request.b.map((element) => ({ ...element, re: element.re / second, im: element.im / second }));
  const whole = posed();
  const isActedOn = (state: number): boolean =>
    a.subarray(2 * state * whole.states, 2 * (state + 1) * whole.states).some(Boolean);
  const partitions = partitionsOf(context.pool.engine, whole);
  const counted = (): Sector[] => weighted(partitions).filter(({ members }) => members.some(isActedOn));
  const doubtOf = (own: Sector[]): number => own.reduce((sum, { doubt }) => sum + doubt, 0);
  for (const [index, { members, weight, doubt }] of weighted(partitions).entries()) {
    const matters = members.length > 1 && doubt > NEGLECTED * tolerance && doubtOf(counted()) > tolerance / 2;
    if (!matters || !canRelax) continue;
    // An error in ln Z moves at most w (1 - w) times as much weight out of a sector, and as much into the others.
    const aim = tolerance / 4 / Math.min(0.25, weight + doubt, 1 - weight + doubt);
    const silent = { ...context, report: () => context.report(0) };
    partitions[index] = await integrated(whole, partitions[index], aim, `${key}.weight-${members[0]}`, silent);
  }
  const sectors = counted();
  const likeliest = Math.max(...sectors.map(({ weight }) => weight));
  const kept = sectors.filter(({ weight }) => weight === likeliest || weight > NEGLECTED * tolerance);
  if (!canRelax && kept.some(({ members }) => members.length > 1)) return NO_RELAXATION;
  const doubt = sectors.reduce((sum, own) => sum + (kept.includes(own) ? 0 : own.weight), doubtOf(sectors));
  if (doubt > 0.8 * tolerance)
    return `nothing couples some of these states to the others, and in a bath exact knows their thermal weights only within ${brief(doubt)}; raise method.tolerance above ${brief(1.3 * doubt)}, couple them, or use fbts, jfbts, pbme, tbsh, ildm or ehrenfest`;
  const sum: BathSolution = {
    series: {},
    errorEstimate: doubt,
    step: Number.POSITIVE_INFINITY,
    terms: 0,
    auxiliaries: 0,
  };
  for (const [index, { members, weight }] of kept.entries()) {
    const experiment = { kind: "correlation" as const, a, b, sector: members };
    const problem = { ...(members.length === 1 ? posed(members[0]) : whole), experiment };
    const report = (fraction: number): void => context.report((index + fraction) / kept.length);
    const place = members.length === whole.states ? key : `${key}.sector-${members[0]}`;
    const own = await converge(problem, tolerance - doubt, place, { ...context, report });
    if (typeof own === "string") return own;
    for (const [name, values] of Object.entries(own.series))
      sum.series[name] = values.map((value, point) => weight * value + (sum.series[name]?.[point] ?? 0));
    sum.errorEstimate += weight * own.errorEstimate;
    sum.step = Math.min(sum.step, own.step);
    sum.terms = Math.max(sum.terms, own.terms);
    sum.auxiliaries = Math.max(sum.auxiliaries, own.auxiliaries);
  }
  return sum;
}
