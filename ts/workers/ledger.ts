import type { Sampling } from "../job/result.js";
import { Account, type SavedAccount } from "./account.js";
import type { Shard } from "./shard.js";

/** A `Ledger` as plain data: the work that a checkpoint or a shard's file holds. */
export interface SavedLedger {
  goal: number;
  stages: number[];
  sampling?: Sampling;
  accounts: SavedAccount[];
  answers: Record<string, unknown>;
  parts?: Record<string, SavedLedger>;
}

/** It and all of its parts, however deep. */
export function withParts(work: SavedLedger): SavedLedger[] {
  return [work, ...Object.values(work.parts ?? {}).flatMap(withParts)];
}

/** Trajectories that were saved without a word on it were drawn at random. */
export function samplingOf({ sampling, accounts }: SavedLedger): Sampling | undefined {
  return sampling ?? (accounts.length > 0 ? "random" : undefined);
}

/**
 * The work that is done on one job. A task that runs on a ledger does only what is missing from it,
 * which is how runs resume, grow and merge, all with the bits of a single run.
 */
export class Ledger {
  /** The number of trajectories at which `targetError` is next judged. */
  goal = 0;
  /** A shard's job has had these numbers of trajectories, rising. */
  stages: number[] = [];
  /** Work goes on with the sampling that it began with. */
  sampling?: Sampling;
  private additions = 0;
  private readonly parts: Map<string, Ledger> = new Map();
  private readonly accounts: Account[] = [];
  private readonly answers: Map<string, unknown> = new Map();

  /** With a `shard`, a task does that share of the work and then throws `ShardFinished`. */
  constructor(public shard?: Shard) {}

  /** Rises with every piece of work that is added. */
  get revision(): number {
    return [...this.parts.values()].reduce((sum, part) => sum + part.revision, this.additions);
  }

  noteAddition(): void {
    this.additions++;
  }

  /** That of a further problem of the job, or of a point of a scan. It is saved with this one. */
  part(name: string): Ledger {
    const part = this.parts.get(name) ?? new Ledger();
    part.shard = this.shard;
    part.sampling ??= this.sampling;
    this.parts.set(name, part);
    return part;
  }

  /** Takes over work on the same job, none of which it has yet. */
  include(work: SavedLedger): void {
    const { goal, stages, accounts, answers } = work;
    [this.goal, this.stages, this.sampling] = [goal, stages, samplingOf(work)];
    for (const [group, saved] of accounts.entries()) this.account(group, saved.chunkSize).include(saved);
    for (const [key, answer] of Object.entries(answers)) this.answers.set(key, answer);
    for (const [name, part] of Object.entries(work.parts ?? {})) this.part(name).include(part);
  }

  /** The data are still the ledger's, and change as work goes on. */
  save(): SavedLedger {
    const accounts = this.accounts.map((account) => account.save());
    const { goal, stages, sampling } = this;
    const parts = Object.fromEntries([...this.parts].map(([name, part]) => [name, part.save()]));
    const own = { goal, stages, sampling, accounts, answers: Object.fromEntries(this.answers) };
    return this.parts.size > 0 ? { ...own, parts } : own;
  }

  /** That of one ensemble in a scan. Saved work keeps its own `chunkSize`, whatever a later release would choose. */
  account(group: number, chunkSize: number): Account {
    this.accounts[group] ??= new Account(chunkSize);
    return this.accounts[group];
  }

  /** It must be saved even if it brings this shard no work, since all shards must know the same stages. */
  beginStage(trajectories: number): void {
    if (this.stages.at(-1) === trajectories) return;
    this.stages.push(trajectories);
    this.noteAddition();
  }

  /** The trajectories and answers that it holds, to tell which of two ledgers of one job has got further. */
  amount(): number {
    const own = this.accounts.reduce((sum, account) => sum + account.count(), this.answers.size);
    return [...this.parts.values()].reduce((sum, part) => sum + part.amount(), own);
  }

  /** The fewest trajectories that a job must have to use all of this work. */
  reach(): number {
    const holders = [...this.accounts, ...this.parts.values()];
    return holders.reduce((most, holder) => Math.max(most, holder.reach()), this.stages.at(-1) ?? 0);
  }

  /** Whether it has any answer of this operation. */
  holds(operation: string): boolean {
    return [...this.answers.keys()].some((key) => key.startsWith(`${operation}.`));
  }

  /** Calls `find` only if the ledger has no answer under `key`. */
  async recall<T>(key: string, find: () => Promise<T>): Promise<T> {
    if (!this.answers.has(key)) {
      this.answers.set(key, await find());
      this.noteAddition();
    }
    return structuredClone(this.answers.get(key)) as T;
  }

  /** For work in many stretches: replaces the answer under `key` by the `next` until it is the last. */
  async carryOn<T>(key: string, next: (last?: T) => Promise<T>, isLast: (answer: T) => boolean): Promise<T> {
    let answer = this.answers.get(key) as T | undefined;
    while (answer === undefined || !isLast(answer)) {
      answer = await next(answer);
      this.answers.set(key, answer);
      this.noteAddition();
    }
    return structuredClone(answer);
  }
}
