import { JobError } from "../../job/errors.js";
import { notFiniteMean } from "../../problem/observable.js";
import type { Account } from "../../workers/account.js";
import type { Context } from "../../workers/context.js";
import { ShardFinished, type Span, spansOf } from "../../workers/shard.js";
import { isFiniteTally, type Tally } from "../../workers/tally.js";
import { BLOCK, chunkSize, type Ensemble, nanosecondsEach } from "./chunks.js";
import { Layout } from "./layout.js";
import { tallyChunk } from "./operations.js";
import { health } from "./records.js";
import { isDeterministic } from "./sampling/sampler.js";

/** What is left to do on one ensemble. */
interface Plan {
  ensemble: Ensemble;
  account: Account;
  count: number;
  spans: Span[];
  /** The trajectories still to run, and the rough cost of each. */
  missing: number;
  cost: number;
}

function planOf(ensemble: Ensemble, group: number, { ledger, round }: Context): Plan {
  const alike = isDeterministic(ensemble.sampler);
  const count = alike ? 1 : round.trajectories;
  const account = ledger.account(group, chunkSize(ensemble));
  account.aimAt(count);
  const size = account.chunkSize;
  const spans: Span[] = ledger.shard
    ? spansOf(ledger.shard, group, alike ? [count] : ledger.stages, size)
    : [[0, Math.ceil(count / size)]];
  const own = spans.reduce((sum, [from, to]) => sum + Math.max(0, Math.min(to * size, count) - from * size), 0);
  return { ensemble, account, count, spans, missing: own - account.count(), cost: nanosecondsEach(ensemble) };
}

function* missingChunks(plans: Plan[]): Generator<[Plan, number]> {
  for (const plan of plans) {
    const { account } = plan;
    for (const [from, to] of plan.spans)
      for (let chunk = account.nextMissing(from); chunk < to; chunk = account.nextMissing(chunk + 1))
        yield [plan, chunk];
  }
}

/** Where the energy is still finite, an observable's formula is the cause. */
function notFinite(tally: Tally, { spec, cluster }: Ensemble, { pool }: Context): JobError {
  if (spec.observables?.length && Number.isFinite(health(tally, "energyDrift").mean)) {
    // A cluster's tally has other rows than the kernel's.
    if (cluster) return new JobError(["observables"], "a formula gives infinity or NaN where the nuclei go");
    const kernel = pool.engine.trajectories(spec);
    const series = new Layout(kernel, spec.schedule).seriesOf(tally);
    kernel.free();
    const broken = spec.observables.find(
      ({ name }) => ![...series[name].mean, ...series[name].stderr].every(Number.isFinite),
    );
    if (broken) return notFiniteMean(broken.name);
  }
  return new JobError(
    ["time", "step"],
    "the trajectories diverged to infinity or NaN; shorten the step, and check that the potential is bounded below",
  );
}

/** One tally for each ensemble; they share their `spec`. Where nothing is random, one trajectory stands for all. */
export async function runEnsembles(ensembles: Ensemble[], context: Context): Promise<Tally[]> {
  const { pool, ledger, round, report } = context;
  if (ledger.shard) ledger.beginStage(round.trajectories);
  if (!ensembles.every(({ sampler }) => isDeterministic(sampler))) round.sampling = "begun";
  const plans = ensembles.map((ensemble, group) => planOf(ensemble, group, context));
  // A lone trajectory still costs the kernel a whole block.
  const work = plans.reduce((sum, { missing, cost }) => sum + (missing && Math.max(missing, BLOCK)) * cost, 0);
  const total = plans.reduce((sum, { missing, cost }) => sum + missing * cost, 0);
  const chunks = plans.reduce((sum, { missing, account }) => sum + Math.ceil(missing / account.chunkSize), 0);
  const queue = missingChunks(plans);
  let done = 0;
  await pool.forEach(chunks, async () => {
    const [plan, chunk]: [Plan, number] = queue.next().value;
    const { ensemble, account, cost } = plan;
    const first = chunk * account.chunkSize;
    const count = Math.min(account.chunkSize, plan.count - first);
    const tally = await pool.perform(tallyChunk, { setup: ensemble, first, count }, work);
    if (!isFiniteTally(tally)) throw notFinite(tally, ensemble, context);
    account.add(chunk, tally);
    ledger.noteAddition();
    done += count * cost;
    report(done / total);
  });
  if (ledger.shard) throw new ShardFinished();
  round.sampling &&= "done";
  return plans.map(({ account }) => account.total());
}
