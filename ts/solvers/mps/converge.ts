// Repeats a run with larger bonds, more levels and shorter steps, until three in a row agree.
import type { Complex } from "../../engine/hierarchy.js";
import { JobError } from "../../job/errors.js";
import { LIMITS } from "../../job/limits.js";
import { type Context, performInStretches } from "../../workers/context.js";
import type { Chain } from "./chain.js";
import { namesOf, propagateMps, type Run } from "./propagate.js";

export interface MpsSolution extends Pick<Run, "bond" | "levels"> {
  series: Record<string, Float64Array>;
  errorEstimate: number;
  step: number;
}

export interface Goal {
  tolerance: number;
  /** Whether the job gives it. */
  isDemanded: boolean;
}

/** The Schmidt weight that the first run resolves. Each grade halves it. */
const FIRST_WEIGHT = 1e-2;
const FINEST_GRADE = 16;
/** Runs whose bonds happen to be alike agree better than they are. So the estimate is at least this times the weight. */
const ERROR_PER_WEIGHT = 10;
/** What single precision loses in one sweep of one site. */
const ROUNDING = 5e-7;
/** The share of the limit on work for the first runs, so that a job out of reach is soon known as such. */
const FIRST_BUDGETS = [1 / 10, 1 / 4];
/** That for later runs under the default tolerance, which a molecule would take hours to reach. */
const DEFAULT_BUDGET = 1 / 10;
/** The multiplications between two states that the ledger keeps. */
const STRETCH = 5e9;
/** A long run costs at least so many times the one of the grade before. */
const LEAST_GROWTH = 2;
/** For the progress: the share of what remains that goes to the runs known to be needed. */
const FORESEEN = 0.6;

const weightOf = (grade: number): number => FIRST_WEIGHT / 2 ** grade;

/** The longest time of one sweep. */
export function stepOf({ pace, schedule }: Pick<Chain, "pace" | "schedule">, grade: number): number {
  return Math.min(schedule.end / 4, (weightOf(grade) / 1e-3) ** 0.25 / pace);
}

function mostWorkOf(run: number, { isDemanded }: Goal): number {
  return LIMITS.mpsWork * (FIRST_BUDGETS[run] ?? (isDemanded ? 1 : DEFAULT_BUDGET));
}

/** The grade of each run, and how many runs are sure to be needed. Those that only show the cost skip every other grade. */
function gradesOf(tolerance: number): { grades: number[]; needed: number } {
  const least = Math.max(2, Math.ceil(Math.log2((ERROR_PER_WEIGHT * FIRST_WEIGHT) / tolerance)));
  const grades = [...Array(FINEST_GRADE + 1).keys()].filter((grade) => grade % 2 === 0 || grade >= least - 2);
  return { grades, needed: grades.indexOf(least) + 1 };
}

/** One run, from as far as the ledger has it. */
function follow(
  chain: Chain,
  amplitudes: Complex[],
  grade: number,
  mostWork: number,
  key: string,
  context: Context,
): Promise<Run> {
  const bondWeight = weightOf(grade);
  const tolerance = Math.max(1e-7, Math.min(2e-5, bondWeight / 100));
  const accuracy = { bondWeight, spare: 2 + Math.floor(grade / 2), levelWeight: bondWeight / 20, tolerance };
  const request = { setup: chain, amplitudes, accuracy, step: stepOf(chain, grade), mostWork, stretch: STRETCH };
  return performInStretches(propagateMps, request, `${key}.${grade}`, context);
}

function outOfReach({ excess, bond, levels }: Run, { spec }: Chain): JobError {
  const reason =
    excess === "levels"
      ? `a mode rises past the limit of ${LIMITS.mpsLevels} levels in exact; check that every state is bound, or shorten time.end`
      : `exact would pass its limit of ${excess} on a matrix product state of ${spec.start.length} sites, whose bonds had grown to ${bond} and whose modes to ${levels} levels; shorten time.end, leave out weak modes, or use a trajectory method`;
  return new JobError(["method"], reason);
}

function seriesOf({ values }: Run, names: string[]): MpsSolution["series"] {
  if (!values.every(Number.isFinite))
    throw new JobError(
      ["model"],
      "has energies or observables beyond the range of single precision, in which exact takes many modes",
    );
  const length = values.length / names.length;
  const row = (index: number): Float64Array =>
    Float64Array.from({ length }, (_, at) => values[at * names.length + index]);
  return Object.fromEntries(names.map((name, index) => [name, row(index)]));
}

/** Of any series but the energy. That of an observable is relative to its peak, where that is above 1. */
function changeOf(coarse: MpsSolution["series"], fine: MpsSolution["series"]): number {
  const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return Object.entries(fine).reduce((most, [name, values]) => {
    const change = largest(values.map((value, point) => value - coarse[name][point]));
    return name === "energy" ? most : Math.max(most, change / Math.max(1, largest(values)));
  }, 0);
}

/** The finest run that was reached. Its `errorEstimate` is above the tolerance if a limit came first. */
export async function converge(
  chain: Chain,
  amplitudes: Complex[],
  goal: Goal,
  key: string,
  context: Context,
): Promise<MpsSolution> {
  const { grades, needed } = gradesOf(goal.tolerance);
  // The progress at which a run begins, if each costs twice the last.
  const reached = (run: number): number =>
    run <= needed ? (FORESEEN * (2 ** run - 1)) / (2 ** needed - 1) : 1 - (1 - FORESEEN) ** (1 + run - needed);
  const begun: Promise<Run>[] = [];
  const begin = (run: number): Promise<Run> => {
    const report = (share: number): void => context.report(reached(run) + share * (reached(run + 1) - reached(run)));
    begun[run] ??= follow(chain, amplitudes, grades[run], mostWorkOf(run, goal), key, { ...context, report });
    return begun[run];
  };
  const [solutions, works] = [[] as MpsSolution[], [] as number[]];
  for (const [run, grade] of grades.entries()) {
    if (run >= 2 && works[run - 1] * LEAST_GROWTH ** (grade - grades[run - 1]) > mostWorkOf(run, goal)) break;
    // A second worker goes ahead with a run that is sure to be wanted. It fails where it is awaited, if at all.
    if (context.pool.size > 1 && run >= 1 && run + 1 < needed) begin(run + 1).catch(() => undefined);
    const own = await begin(run);
    if (own.excess && run < 2) throw outOfReach(own, chain);
    if (own.excess) break;
    const series = seriesOf(own, namesOf(chain, amplitudes.length));
    // The error does not fall steadily, so the run before the last counts too.
    const changes = solutions
      .slice(-2)
      .reverse()
      .map((earlier, age) => changeOf(earlier.series, series) / 2 ** age);
    const rounding = ROUNDING * Math.sqrt(own.sweeps * chain.spec.start.length);
    // What the largest bond leaves out, if its weights fall as the third power of their rank, as in molecules' models.
    // So long a tail lets runs creep towards the limit by changes that are far below their errors.
    const tail = Math.max(ERROR_PER_WEIGHT, own.bond / 2) * weightOf(grade);
    const errorEstimate = Math.max(tail, rounding, ...changes);
    solutions.push({ series, errorEstimate, step: stepOf(chain, grade), bond: own.bond, levels: own.levels });
    works.push(own.work);
    if (run >= 2 && errorEstimate <= Math.max(goal.tolerance, rounding)) break;
  }
  await Promise.allSettled(begun);
  return solutions[solutions.length - 1];
}
