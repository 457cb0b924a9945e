// The jobs of a figure, and running them.
import { isFields } from "../files/references.js";
import { scanOf } from "../job/axis.js";
import { JobError } from "../job/errors.js";
import type { Axis } from "../job/result.js";
import { unknown } from "../job/suggest.js";
import type { Result, RunOptions } from "../run.js";
import { parsePath, withChanges } from "../studies/changes.js";
import { commonFields } from "../tasks/fields.js";
import { formulaOf } from "./formula.js";
import type { Along, PaperFigure } from "./paper.js";

type Fields = Record<string, unknown>;

export interface Size {
  /** The published ensembles, in place of the quick ones. */
  full?: boolean;
  /** No job runs more. */
  trajectories?: number;
}

/** One job, or with an `axis` one for each of its values. */
export interface Run {
  name: string;
  axis?: Axis;
  jobs: Fields[];
}

export interface FinishedRun extends Run {
  results: Result[];
}

/** Each `$(formula)` becomes its value, where `name` is `value`. */
function filledIn(written: unknown, name: string, value: number): unknown {
  if (Array.isArray(written)) return written.map((entry) => filledIn(entry, name, value));
  if (isFields(written))
    return Object.fromEntries(Object.entries(written).map(([key, entry]) => [key, filledIn(entry, name, value)]));
  const [, formula, unit] = (typeof written === "string" && written.match(/^\$\((.*)\)([^)]*)$/)) || [];
  if (formula === undefined) return written;
  const { names, evaluate } = formulaOf(formula);
  const stray = names.find((other) => other !== name);
  if (stray) throw new JobError(["along"], unknown("name", stray, [name]));
  return unit ? `${evaluate([value])}${unit}` : evaluate([value]);
}

function capped(job: Fields, most?: number): Fields {
  if (most === undefined) return job;
  const needed = Math.max(most, ...((job.saveTrajectories ?? []) as number[]).map((saved) => saved + 1));
  return { ...job, trajectories: Math.min(commonFields.trajectories.parse(job.trajectories), needed) };
}

function axisOf({ name, unit, values }: Along): Axis {
  return { name, unit, values: scanOf(name, values).axis.values };
}

export function runsOf(figure: PaperFigure, { full, trajectories }: Size = {}): Run[] {
  const wanted = Object.entries(figure.runs).filter(([, { onlyInFull }]) => full || !onlyInFull);
  return wanted.map(([name, { full: ownFull = {}, onlyInFull: _, along = figure.along, ...own }]) => {
    const changes = (full ? [figure.full, own, ownFull] : [own])
      .flatMap((layer) => Object.entries(layer))
      .map(([field, value]) => ({ path: parsePath(field), value }));
    const job = withChanges(figure.job, changes);
    const axis = along ? axisOf(along) : undefined;
    const jobs = axis ? axis.values.map((value) => filledIn(job, axis.name, value)) : [job];
    return { name, axis, jobs: jobs.map((each) => capped(each as Fields, trajectories)) };
  });
}

/** The same for jobs that differ only in the order of their fields. */
function keyOf(job: unknown): string {
  return JSON.stringify(job, (_, value) =>
    isFields(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}

export interface FigureOptions extends Size, Pick<RunOptions, "onProgress"> {
  /** The library's `run`, with the caller's workers and signal. */
  run(job: Fields, options: Pick<RunOptions, "onProgress">): Promise<Result>;
  /** Results that need not be computed again. The new ones are added. */
  done?: Map<string, Result>;
}

/** Yields each figure's runs as soon as they are finished. Progress is over all figures, and a shared job runs once. */
export async function* runFigures(
  figures: readonly PaperFigure[],
  { run, onProgress, done = new Map(), ...size }: FigureOptions,
): AsyncGenerator<{ figure: PaperFigure; runs: FinishedRun[] }> {
  const planned = figures.map((figure) => ({ figure, runs: runsOf(figure, size) }));
  // The jobs along an axis count as one together.
  const shares = new Map(
    planned
      .flatMap(({ runs }) => runs.flatMap(({ jobs }) => jobs.map((job) => [keyOf(job), 1 / jobs.length] as const)))
      .filter(([key]) => !done.has(key)),
  );
  const total = [...shares.values()].reduce((sum, share) => sum + share, 0);
  let reached = 0;
  const resultOf = async (job: Fields): Promise<Result> => {
    const key = keyOf(job);
    const [before, share] = [reached, (shares.get(key) ?? 0) / total];
    if (!done.has(key)) {
      const advance = ({ fraction }: { fraction: number }): void =>
        onProgress?.({ fraction: Math.min(1, before + share * fraction) });
      done.set(key, await run(job, { onProgress: advance }));
      reached += share;
    }
    return done.get(key) as Result;
  };
  for (const { figure, runs } of planned) {
    const finished: FinishedRun[] = [];
    for (const own of runs) {
      const results: Result[] = [];
      try {
        for (const job of own.jobs) results.push(await resultOf(job));
      } catch (error) {
        throw error instanceof JobError ? new JobError([], `Fig. ${figure.id}, ${own.name}: ${error.message}`) : error;
      }
      finished.push({ ...own, results });
    }
    yield { figure, runs: finished };
  }
  onProgress?.({ fraction: 1 });
}

/** Each with its run. One that many jobs along an axis give, apart from its numbers, is told once. */
export function warningsOf(runs: readonly FinishedRun[]): string[] {
  return runs.flatMap(({ name, axis, results }) => {
    const all = results.flatMap(({ diagnostics }, point) => diagnostics.warnings.map((text) => ({ text, point })));
    const kindOf = (text: string): string => text.replace(/-?\d[\d.e+-]*/g, "");
    return [...new Set(all.map(({ text }) => kindOf(text)))].map((kind) => {
      const [{ text, point }, ...more] = all.filter((other) => kindOf(other.text) === kind);
      const place = axis
        ? ` at ${axis.name} = ${axis.values[point]}${more.length > 0 ? ` and ${more.length} more` : ""}`
        : "";
      return `${name}${place}: ${text}`;
    });
  });
}
