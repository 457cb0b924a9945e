import { proxy } from "comlink";
import type { Engine } from "../engine/engine.js";
import { type EngineSource, Host, type Operation, type Report, type Request } from "./operation.js";
import { fromPlainError } from "./plain-error.js";
import type { Platform } from "./platform.js";
import { Standby, type Worker } from "./standby.js";
import type { Message, Outcome } from "./worker.js";

/** Work below this is done on the calling thread, in less time than a worker takes to start. */
const QUICK_NANOSECONDS = 2e7;

/** An operation that reports often is tried there too if it should cost less than this, and given so long for each request. */
const BRIEF = { nanoseconds: 1e8, milliseconds: 200 };

class Overrun extends Error {}

/** A worker while one run has it. */
interface Member {
  worker: Worker;
  load: number;
  /** Whether no other run may have it. */
  unfit?: boolean;
  /** The last that it was sent. */
  setup?: object;
}

/** Copying a model of many modes or knots for every chunk would cost several percent of the work. */
function abridged(request: Request, member: Member): Message {
  if (request.setup && request.setup === member.setup) return { ...request, setup: "as before" };
  member.setup = request.setup ?? member.setup;
  return request;
}

/** For a run that goes side by side with others. */
export interface Company {
  /** How many runs there are in all, whose work together decides whether workers are worth their start. */
  runs: number;
  /** The threads that this one may have now. It never falls. */
  threads(): number;
}

/** The threads of one run. It takes them as the work demands. */
export class Pool {
  private readonly most: number;
  private readonly members: Member[] = [];
  private readonly standby: Standby;
  private readonly local: Host;
  /** Rejects the requests in flight. */
  private readonly waiting: Set<(reason: unknown) => void> = new Set();
  private hasOverrun = false;
  private ended?: { reason: unknown };

  constructor(
    platform: Platform,
    private readonly source: EngineSource,
    readonly engine: Engine,
    wanted: number,
    private readonly company?: Company,
  ) {
    this.most = platform.fitWorkers?.(wanted, source.name) ?? wanted;
    this.standby = Standby.of(platform);
    this.local = new Host(engine);
  }

  get size(): number {
    return Math.min(this.most, this.company?.threads() ?? this.most);
  }

  /** `nanoseconds` is the rough cost of all the work that this request is a part of. */
  async perform<R extends Request, A>(
    operation: Operation<R, A>,
    request: R,
    nanoseconds: number,
    report?: Report,
  ): Promise<A> {
    if (this.ended) throw this.ended.reason;
    const whole = nanoseconds * (this.company?.runs ?? 1);
    if (whole < QUICK_NANOSECONDS) return operation.run(request, this.local, report ?? (() => undefined));
    if (operation.reportsOften && whole < BRIEF.nanoseconds) {
      const tried = await this.tryHere(operation, request, report);
      if (tried) return tried.answer;
    }
    const member = this.leastBusy();
    member.load++;
    const outcome = await new Promise<Outcome>((resolve, reject) => {
      const settle = (reusable: boolean): void => {
        this.waiting.delete(reject);
        member.load--;
        member.unfit ||= !reusable;
      };
      this.waiting.add(reject);
      member.worker.api.perform(operation.name, abridged(request, member), report && proxy(report)).then(
        (answered) => {
          settle(answered.reusable);
          resolve(answered);
        },
        (error) => {
          settle(false);
          reject(error);
        },
      );
    });
    if ("error" in outcome) throw fromPlainError(outcome.error);
    return outcome.answer as A;
  }

  /** Calls `work` for each number below `count`, with enough in flight that no worker waits for its next request. */
  async forEach(count: number, work: (index: number) => Promise<void>, inFlight = 2 * this.most): Promise<void> {
    let next = 0;
    const drain = async (): Promise<void> => {
      while (next < count) await work(next++);
    };
    await Promise.all(Array.from({ length: Math.min(count, inFlight) }, drain));
  }

  /** How many it has taken so far. */
  threads(): number {
    return this.members.length;
  }

  /** Stops every busy thread at once, and leaves the others for later runs. Requests in flight, and later ones, fail with `reason`. */
  end(reason: unknown): void {
    this.ended ??= { reason };
    for (const reject of this.waiting) reject(this.ended.reason);
    for (const { worker, load, unfit } of this.members.splice(0)) {
      if (load > 0 || unfit) void this.standby.stop(worker);
      else this.standby.keep(worker);
    }
    this.local.free();
  }

  /** Nothing once a request has taken too long, since this thread hears no signal while it works. */
  private async tryHere<R extends Request, A>(
    operation: Operation<R, A>,
    request: R,
    report?: Report,
  ): Promise<{ answer: A } | undefined> {
    await new Promise((resolve) => setTimeout(resolve));
    if (this.ended) throw this.ended.reason;
    if (this.hasOverrun) return undefined;
    const deadline = performance.now() + BRIEF.milliseconds;
    const watch = (fraction: number): void => {
      report?.(fraction);
      if (this.ended) throw this.ended.reason;
      if (performance.now() > deadline) throw new Overrun();
    };
    try {
      return { answer: operation.run(request, this.local, watch) };
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      this.hasOverrun = true;
      return undefined;
    }
  }

  private leastBusy(): Member {
    const [idlest] = this.members.toSorted((a, b) => a.load - b.load);
    if (idlest && (idlest.load === 0 || this.members.length >= this.size)) return idlest;
    const worker = this.standby.take(this.source, (error) => {
      member.unfit = true;
      this.end(error);
    });
    const member: Member = { worker, load: 0 };
    this.members.push(member);
    return member;
  }
}
