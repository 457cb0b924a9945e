// Saves a run's ledger as it grows, and when the run is stopped or fails. There is no lock that a killed process could
// leave behind: the file is made at the start, and says whose it is.
import { randomUUID } from "node:crypto";
import { existsSync, rmSync, statSync } from "node:fs";
import { version } from "../../../package.json";
import { JobError } from "../../job/errors.js";
import { Ledger, samplingOf } from "../../workers/ledger.js";
import type { Shard } from "../../workers/shard.js";
import { Failure, OTHER_FAILURE } from "../failure.js";
import { createWhole, removeDrafts, writeWhole } from "../output.js";
import { firstDifference, type Identity, identityOf } from "./same-job.js";
import { catchingSignals, Interruption } from "./signals.js";
import { checksumAtEnd, checksumIn, type Origin, readWorkFile, type WorkFile, workFileText } from "./work-file.js";

/** Without a set interval, a save waits for this share of the time so far, within these seconds. */
const INTERVAL = { share: 0.1, least: 1, most: 60 };
const LONGEST_TIMER = 2 ** 31 - 1;

function nameOf(shard?: Shard): string {
  return shard ? `shard ${shard.index}/${shard.count}` : "the whole job";
}

export class Checkpoint {
  /** The ledger's revision that is in the file, if there is a file. */
  private saved?: number;
  /** That of the file as this process last read or wrote it. */
  private checksum?: string;
  /** It made the file, and has put no work in it yet. */
  private isEmpty = false;
  /** Another job took the file that was asked for. */
  private hasMoved = false;

  constructor(
    private path: string,
    private readonly origin: Origin,
    private readonly ledger: Ledger,
  ) {}

  /** Puts the file's work into the ledger, or else makes the file. One that does not fit is refused. */
  resume(): void {
    const identity = identityOf(this.origin);
    const text = this.text();
    if (!existsSync(this.path) && createWhole(this.path, text))
      [this.checksum, this.isEmpty] = [checksumAtEnd(text), true];
    else this.load(identity);
    removeDrafts(this.path);
  }

  /** Does `work`, and saves every so many `seconds` and at its end. The signal stops it. */
  guard<T>(work: (signal: AbortSignal) => Promise<T>, seconds?: number): Promise<T> {
    const stop = new AbortController();
    const began = performance.now();
    let timer: NodeJS.Timeout | undefined;
    const wait = (): void => {
      const usual = Math.min(
        INTERVAL.most,
        Math.max(INTERVAL.least, (INTERVAL.share * (performance.now() - began)) / 1000),
      );
      timer = setTimeout(saveOnTime, Math.min(LONGEST_TIMER, 1000 * (seconds ?? usual)));
    };
    const saveOnTime = (): void => {
      const failure = this.ledger.revision > 0 && this.save();
      if (failure) stop.abort(failure);
      else wait();
    };
    wait();
    return catchingSignals(stop, async () => {
      try {
        const outcome = await work(stop.signal);
        this.saveFinished();
        return outcome;
      } catch (error) {
        if (!(error instanceof JobError || error instanceof Failure)) throw this.saveStopped(error as Error);
        // The mended job will be another one, which an empty file must not keep out.
        if (this.isEmpty && this.isUntouched()) rmSync(this.path, { force: true });
        throw error;
      } finally {
        clearTimeout(timer);
      }
    });
  }

  private load(identity: Identity): void {
    const [{ path, origin, ledger }, { physics }] = [this, identity];
    const refuse = (cause: string): Failure =>
      new Failure(`${cause}. It is left as it is; to start anew, delete it or choose another --checkpoint.`);
    if (!statSync(path).isFile()) throw refuse(`${path}: is no plain file`);
    let file: WorkFile;
    try {
      file = readWorkFile(path, "checkpoint");
    } catch (error) {
      throw refuse((error as Error).message);
    }
    if (!file.scan !== !origin.scan)
      throw refuse(`${path}: is the checkpoint of ${file.scan ? "a scan" : "a single run"}`);
    const before = identityOf(file);
    // Work from before the field `sampling` was drawn at random, and goes on so unless the job asks otherwise.
    const [then, now] = [file, origin].map(({ job }) => (job as { sampling?: string } | undefined)?.sampling);
    const isInherited = then === undefined && samplingOf(file.work) === "random";
    const difference = isInherited
      ? firstDifference({ ...before.physics, sampling: "random" }, { ...physics, sampling: now ?? "random" })
      : firstDifference(before.physics, physics);
    if (difference) throw refuse(`${path}: is the checkpoint of another job: ${difference}`);
    if (nameOf(file.shard) !== nameOf(origin.shard))
      throw refuse(`${path}: is the checkpoint of ${nameOf(file.shard)}, not of ${nameOf(origin.shard)}`);
    ledger.include(file.work);
    const adopt = (own: Ledger, { trajectories, targetError }: Identity, earlier?: Identity): void => {
      if (own.reach() > Number(trajectories)) {
        const extent = file.shard ? "is a share of" : "has got to";
        throw refuse(`${path}: ${extent} ${own.reach()} trajectories, and this job has only ${trajectories}`);
      }
      // A looser target need not wait for the count that the old one asked for.
      if (firstDifference(earlier?.targetError, targetError)) own.goal = 0;
    };
    adopt(ledger, identity, before);
    for (const [name, point] of Object.entries(identity.points ?? {}))
      if (file.work.parts?.[name]) adopt(ledger.part(name), point, before.points?.[name]);
    if (file.version !== version)
      console.error(`note: ${path} is from liouville ${file.version}, so the last digits may differ from a new run's.`);
    [this.saved, this.checksum] = [ledger.revision, file.sha256];
  }

  private text(): string {
    return workFileText("checkpoint", this.origin, this.ledger.save());
  }

  /** Whether no other process has saved there since this one read or wrote the file. */
  private isUntouched(): boolean {
    return this.checksum !== undefined && checksumIn(this.path) === this.checksum;
  }

  /** How much work the file holds, if another process of this very job wrote it. */
  private amountOfTwin(): number | undefined {
    try {
      const [file, ledger] = [readWorkFile(this.path, "checkpoint"), new Ledger()];
      if (firstDifference([identityOf(file), file.shard], [identityOf(this.origin), this.origin.shard]))
        return undefined;
      ledger.include(file.work);
      return ledger.amount();
    } catch {
      return undefined;
    }
  }

  /** Never over the work of another job, nor over more of this one's. */
  private write(text: string): void {
    if (this.isUntouched()) writeWhole(this.path, text);
    else if (existsSync(this.path) || !createWhole(this.path, text)) {
      const amount = this.amountOfTwin();
      if (amount === undefined) this.moveAside();
      else if (amount > this.ledger.amount()) return;
      writeWhole(this.path, text);
    }
    this.checksum = checksumAtEnd(text);
  }

  private moveAside(): void {
    const taken = this.path;
    [this.path, this.hasMoved] = [`${taken}.${randomUUID().slice(0, 8)}`, true];
    console.error(`warning: another job has written ${taken}, so this one's checkpoint is now ${this.path}.`);
  }

  private howToResume(): string {
    return this.hasMoved ? "that name as --checkpoint resumes" : "the same command resumes";
  }

  /** Gives the failure, if it cannot. */
  private save(): Failure | undefined {
    if (this.saved === this.ledger.revision && this.isUntouched()) return undefined;
    try {
      this.write(this.text());
      [this.saved, this.isEmpty] = [this.ledger.revision, false];
      return undefined;
    } catch (error) {
      const cause =
        error instanceof Failure ? error.message : `${this.path}: cannot be written: ${(error as Error).message}`;
      const state =
        this.saved === undefined
          ? "Nothing is saved yet."
          : `The last checkpoint is whole, and ${this.howToResume()} from it.`;
      return new Failure(`${cause}. ${state}`, OTHER_FAILURE);
    }
  }

  /** The result is at hand, and a failure here must not cost it. */
  private saveFinished(): void {
    const failure = this.save();
    if (!failure) return;
    console.error(failure.message);
    process.exitCode = failure.status;
  }

  private saveStopped(error: Error): Failure {
    const failure = this.save();
    if (failure) return new Failure(`liouville: ${error.message}.\n${failure.message}`, failure.status);
    return new Failure(
      `liouville: ${error.message}. The work so far is in ${this.path}, and ${this.howToResume()}.`,
      error instanceof Interruption ? error.status : OTHER_FAILURE,
    );
  }
}
