// Gives a solver fewer modes that act as the problem's baths do over its run.
import type { Estimates } from "../../problem/estimates.js";
import type { Problem } from "../../problem/problem.js";
import type { Ledger } from "../../workers/ledger.js";
import type { Solver } from "../solver.js";
import { replaceableBaths, sizesOf } from "./baths.js";
import { type Compressed, compress } from "./compress.js";

const OPERATION = "compression";
/** Under it, a ledger holds the size of each bath in its work. Work without it was done with whole baths. */
export const SIZES_KEY = `${OPERATION}.sizes`;

function modeCount({ system }: Problem): number {
  return system.coordinates.filter(({ frequency }) => frequency !== undefined).length;
}

/** Saved work goes on with the baths that it began with, whatever a later release would choose. */
async function compressedFor(problem: Problem, ledger: Ledger): Promise<Compressed> {
  const isBegun = ledger.holds(OPERATION);
  const baths = isBegun || (ledger.amount() === 0 && ledger.reach() === 0) ? replaceableBaths(problem) : [];
  const sizes = isBegun ? [] : sizesOf(baths);
  if (!isBegun && !sizes.some(Boolean)) return { problem, energy: 0 };
  return compress(problem, baths, await ledger.recall(SIZES_KEY, async () => sizes));
}

/** The dropped modes belong to a density of trace 1. So their energy takes no weights, which would only add noise. */
function withEnergy(estimates: Estimates, dropped: number): Estimates {
  const { energy } = estimates.series;
  if (!energy || dropped === 0) return estimates;
  const mean = energy.mean.map((value) => value + dropped);
  return { ...estimates, series: { ...estimates.series, energy: { ...energy, mean } } };
}

/** For a solver of trajectories that feel each bath only through its summed force, and jump only along that. */
export function withCompressedBaths<S extends Solver>(solver: S): S {
  // A run in rounds solves each problem many times.
  const known = new Map<Problem, { ledger: Ledger; compressed: Compressed }>();
  const own: Pick<Solver, "solve" | "forecast"> = {
    async solve(whole, context) {
      const { ledger } = context;
      const last = known.get(whole);
      const compressed = last?.ledger === ledger ? last.compressed : await compressedFor(whole, ledger);
      known.set(whole, { ledger, compressed });
      const { problem, energy } = compressed;
      const estimates = withEnergy(await solver.solve(problem, context), energy);
      if (problem !== whole) estimates.diagnostics.modes = { moved: modeCount(problem), total: modeCount(whole) };
      return estimates;
    },
    forecast(whole, means) {
      const baths = replaceableBaths(whole);
      const sizes = sizesOf(baths);
      if (!sizes.some(Boolean)) return solver.forecast(whole, means);
      const { problem } = compress(whole, baths, sizes);
      const forecast = solver.forecast(problem, means);
      const remark = `${modeCount(problem)} modes stand for the model's ${modeCount(whole)}.`;
      return { ...forecast, remark: forecast.remark ? `${remark} ${forecast.remark}` : remark };
    },
  };
  return { ...solver, ...own };
}
