// Workers outlive a run, since one takes about 0.2 s to start and to have its code optimised.
import { type Remote, wrap } from "comlink";
import type { EngineName } from "../engine/engine.js";
import type { EngineSource } from "./operation.js";
import { IDLE_MILLISECONDS, type Platform, type Thread } from "./platform.js";
import type { WorkerApi } from "./worker.js";

export interface Worker {
  readonly engine: EngineName;
  readonly thread: Thread;
  readonly api: Remote<WorkerApi>;
  /** Hears of its failure: the run that has it, or else the standby. */
  onFailure(error: Error): void;
}

/** The workers of one platform that no run has. A run takes a worker for itself alone. */
export class Standby {
  private static readonly all: WeakMap<Platform, Standby> = new WeakMap();
  /** Each with the timer that ends it. */
  private readonly idle: Map<Worker, ReturnType<typeof setTimeout>> = new Map();

  private constructor(private readonly platform: Platform) {}

  static of(platform: Platform): Standby {
    const standby = Standby.all.get(platform) ?? new Standby(platform);
    Standby.all.set(platform, standby);
    return standby;
  }

  /** The worker that was used last, so that those which are not needed time out; or else a new one. */
  take(source: EngineSource, onFailure: Worker["onFailure"]): Worker {
    const worker = [...this.idle.keys()].findLast(({ engine }) => engine === source.name) ?? this.start(source);
    this.remove(worker);
    worker.onFailure = onFailure;
    worker.thread.keepAlive?.(true);
    return worker;
  }

  /** For a sound worker with no request in flight. */
  keep(worker: Worker): void {
    worker.onFailure = () => void this.stop(worker);
    worker.thread.keepAlive?.(false);
    const timer = setTimeout(() => this.stop(worker), IDLE_MILLISECONDS);
    // A browser's timer is a number.
    timer.unref?.();
    this.idle.set(worker, timer);
  }

  /** Ends the workers of the other engine, which a run's count of the threads that fit in memory leaves out. */
  async makeRoomFor(engine: EngineName): Promise<void> {
    const others = [...this.idle.keys()].filter((worker) => worker.engine !== engine);
    await Promise.all(others.map((worker) => this.stop(worker)));
  }

  async stop(worker: Worker): Promise<void> {
    this.remove(worker);
    worker.onFailure = () => undefined;
    // A run may be waiting for its end.
    worker.thread.keepAlive?.(true);
    await worker.thread.stop();
  }

  private remove(worker: Worker): void {
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
  }

  private start(source: EngineSource): Worker {
    const fail = (error: Error): void => worker.onFailure(error);
    const thread = this.platform.spawn(fail);
    const api = wrap<WorkerApi>(thread.endpoint);
    const worker: Worker = { engine: source.name, thread, api, onFailure: () => undefined };
    api.start(source).catch(fail);
    return worker;
  }
}
