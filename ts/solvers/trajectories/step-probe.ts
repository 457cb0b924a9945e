// Runs a few samples at a step and at a shorter one, to see what the step does to the answer.
import { type Engine, HEALTH, type Records, type Schedule } from "../../engine/engine.js";
import { standardErrors } from "../../workers/error-bars.js";
import type { Operation } from "../../workers/operation.js";
import { absorb, type Tally } from "../../workers/tally.js";
import { BLOCK, batchSize, type Ensemble } from "./chunks.js";
import { Layout } from "./layout.js";
import { health, relativeDrift, tallyOf } from "./records.js";
import { openSource, sampleLength } from "./sampling/sampler.js";

/** Chaos moves single trajectories but no average, so only a shift of this many standard errors counts. */
const SIGNIFICANCE = 4;
/** Half of a step of two whole periods would skip them just as well, so the ratio is no small whole number. */
const OWN_REFINEMENT = 2.4;
/** Fewer samples than `convincing` give no standard error to rely on. */
const OWN_SAMPLES = { convincing: 8 * BLOCK, most: 32 * BLOCK };
/** For each trajectory. So few missed hops are not worth the samples that would show them. */
const FEW_HOPS = 0.25;
const PROBABILITIES = /^(population|coherence|negative|positive)\./;
/** The row of health that a probe has no other use for. */
const HOP_CHANGE = "frustratedHops";

/** What a shorter step changes. Each is 0 unless it is significant. */
export interface Changes {
  /** The largest change of a population, coherence or channel. */
  shift: number;
  /** The share of the hops that the longer step misses, or adds. */
  missedHops: number;
}

export interface Probe extends Changes {
  /** `relativeDrift` at the shorter step. */
  drift: number;
}

/** About `factor` times as many steps, which land on the same stops. */
function refined(schedule: Schedule, factor: number): Schedule {
  const more = (steps: number): number => Math.ceil(factor * steps);
  if (schedule.kind === "scattering")
    return { ...schedule, step: schedule.step / factor, maxSteps: more(schedule.maxSteps) };
  const { legs, drive } = schedule;
  return {
    ...schedule,
    legs: legs.map((leg) => ({ ...leg, step: leg.step / (more(leg.steps) / leg.steps || 1), steps: more(leg.steps) })),
    drive: drive?.probe ? { ...drive, probe: { ...drive.probe, steps: more(drive.probe.steps) } } : drive,
  };
}

/** Tallies, over the samples from `first` up to `end`, what the shorter step changes. */
type Compare = (first: number, end: number) => Tally;

function withPair<T>(
  engine: Engine,
  ensemble: Ensemble,
  factor: number,
  use: (compare: Compare, layout: Layout) => T,
): T {
  const { spec, sampler } = ensemble;
  const coarse = engine.trajectories(spec);
  const fine = engine.trajectories({ ...spec, schedule: refined(spec.schedule, factor) });
  const source = openSource(engine, sampler);
  const compare: Compare = (first, end) => {
    const tallies: Tally[] = [];
    for (let done = first, size = batchSize(ensemble); done < end; done += size) {
      const batch = Math.min(size, end - done);
      const samples = new Float64Array(batch * sampleLength(sampler));
      source.draw(ensemble.seed + done, samples);
      const before = coarse.propagate(samples).values.slice();
      tallies.push(tallyOf(changesFrom(before, fine.propagate(samples)), batch));
    }
    return tallies.reduce(absorb);
  };
  try {
    return use(compare, new Layout(coarse, spec.schedule));
  } finally {
    coarse.free();
    fine.free();
    source.free();
  }
}

/** For Ehrenfest's ensemble, whose outcome is a smooth function of the sample. */
function probeFixed(engine: Engine, ensemble: Ensemble, count: number): Probe {
  return withPair(engine, ensemble, 2, (compare, layout) => {
    const changes = compare(0, count);
    const shift = largestOf(changes, layout, (name, size, noise) => (name === "energy" || size <= noise ? 0 : size));
    return { shift, missedHops: 0, drift: relativeDrift(changes, ensemble.spec.potential) };
  });
}

/**
 * Hops make single trajectories too noisy to show a small error of the answer, but a step that skips the amplitudes'
 * oscillations shows in their number. One block runs first, and more only while a change beyond `allowed` is in doubt.
 */
function probeUntilDecided(engine: Engine, ensemble: Ensemble, allowed: Changes): Probe {
  // Thermal weights have no scale until they are divided by their mean.
  const isJudged = (name: string): boolean => !ensemble.sampler.thermal && PROBABILITIES.test(name);
  return withPair(engine, ensemble, OWN_REFINEMENT, (compare, layout) => {
    for (let changes = compare(0, BLOCK), wasShifted = false; ; ) {
      const { count } = changes;
      // Among thousands of noisy values some pass any test, so only what exceeds the noise counts.
      const shift = largestOf(changes, layout, (name, size, noise) => (isJudged(name) ? size - noise : 0));
      const { missed, error, hops } = hopChange(changes);
      const missedHops = missed > Math.max(FEW_HOPS, SIGNIFICANCE * error) ? missed / hops : 0;
      const isClear = shift <= allowed.shift && missed + error <= Math.max(FEW_HOPS, allowed.missedHops * hops);
      // Many values at several counts give chance many tries. A real shift outlasts twice the samples.
      const isShifted = shift > allowed.shift;
      const isNew = isShifted && !wasShifted;
      const isFaulty = count >= OWN_SAMPLES.convincing && (isShifted || missedHops > allowed.missedHops);
      if (isClear || (!isNew && (isFaulty || count >= OWN_SAMPLES.most)))
        return { shift, missedHops, drift: relativeDrift(changes, ensemble.spec.potential) };
      wasShifted = isShifted;
      changes = absorb(changes, compare(count, 2 * count));
    }
  });
}

export const probeStep: Operation<{ setup: Ensemble } & ({ count: number } | { allowed: Changes }), Probe> = {
  name: "probe",
  run: (request, { engine }) =>
    "count" in request
      ? probeFixed(engine, request.setup, request.count)
      : probeUntilDecided(engine, request.setup, request.allowed),
};

/** Turns the series of `records` into their changes, and its count of frustrated hops into the change of its hops. */
function changesFrom(before: Float64Array, records: Records): Records {
  const { values, stride } = records;
  const end = before.length - HEALTH.length * stride;
  for (let index = 0; index < end; index++) values[index] -= before[index];
  const [hops, change] = [HEALTH.indexOf("hops"), HEALTH.indexOf(HOP_CHANGE)].map((row) => end + row * stride);
  for (let lane = 0; lane < stride; lane++) values[change + lane] = values[hops + lane] - before[hops + lane];
  return records;
}

/** For each trajectory. `hops` is the larger of the two steps' counts. */
function hopChange(changes: Tally): { missed: number; error: number; hops: number } {
  const row = changes.mean.length - HEALTH.length + HEALTH.indexOf(HOP_CHANGE);
  const gained = changes.mean[row];
  const hops = health(changes, "hops").mean - Math.min(0, gained);
  return { missed: Math.abs(gained), error: standardErrors(changes)[row], hops };
}

/** The largest `judge` of a change of a series, given its size and the most that noise explains. */
function largestOf(
  changes: Tally,
  layout: Layout,
  judge: (name: string, size: number, noise: number) => number,
): number {
  let largest = 0;
  for (const [name, { mean, stderr }] of Object.entries(layout.seriesOf(changes))) {
    for (const [point, change] of mean.entries())
      largest = Math.max(largest, judge(name, Math.abs(change), SIGNIFICANCE * stderr[point]));
  }
  return largest;
}
