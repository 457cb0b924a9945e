// A coordinating worker and the workers of its pool, as the page holds them. They outlive a call, and serve one at a time.
import { newWorker } from "#embedded";
import { toPlainError } from "../workers/plain-error.js";
import { IDLE_MILLISECONDS, type Thread } from "../workers/platform.js";
import type { CallMessage, CoordinatorMessage, Handshake, PageMessage } from "./browser-messages.js";
import { startWorker } from "./browser-threads.js";

/** The call that has a team. */
export interface Caller {
  onMessage(message: CallMessage): void;
  /** The team has ended by then. */
  onFailure(error: unknown): void;
}

/** A worker called a function that the small kernel lacks. */
export class MissedCode extends Error {}

export class Team {
  /** Each with the timer that ends it. */
  private static readonly idle: Map<Team, ReturnType<typeof setTimeout>> = new Map();
  private readonly coordinator: Thread = startWorker(newWorker, "coordinator", (error) => this.fail(error));
  private readonly poolWorkers: Map<number, Thread> = new Map();
  private caller?: Caller;

  private constructor() {
    this.coordinator.endpoint.addEventListener("message", this.onMessage);
  }

  /** The team that was used last, so that those which are not needed time out; or else a new one. */
  static take(caller: Caller): Team {
    const team = [...Team.idle.keys()].at(-1) ?? new Team();
    team.handTo(caller);
    return team;
  }

  static stopIdle(): void {
    for (const team of Team.idle.keys()) team.stop();
  }

  send(message: PageMessage): void {
    this.coordinator.endpoint.postMessage(message);
  }

  /** For a sound team whose call is over. */
  keep(): void {
    this.handTo(undefined);
    Team.idle.set(
      this,
      setTimeout(() => this.stop(), IDLE_MILLISECONDS),
    );
  }

  /** Ends every worker at once, whatever it is doing. */
  stop(): void {
    this.handTo(undefined);
    this.coordinator.endpoint.removeEventListener("message", this.onMessage);
    for (const thread of [this.coordinator, ...this.poolWorkers.values()]) thread.stop();
    this.poolWorkers.clear();
  }

  private handTo(caller: Caller | undefined): void {
    clearTimeout(Team.idle.get(this));
    Team.idle.delete(this);
    this.caller = caller;
  }

  private fail(error: unknown): void {
    const { caller } = this;
    this.stop();
    caller?.onFailure(error);
  }

  private readonly onMessage = (event: Event): void => {
    const message: CoordinatorMessage = (event as MessageEvent).data;
    try {
      if (message.kind === "spawn") this.spawn(message.id, message.handshake);
      else if (message.kind === "stop") this.dismiss(message.id);
      else if (message.kind === "missed-code") this.fail(new MissedCode());
      else this.caller?.onMessage(message);
    } catch (error) {
      this.fail(error);
    }
  };

  private spawn(id: number, handshake: Handshake): void {
    const worker = startWorker(newWorker, "pool", (error) =>
      this.send({ kind: "exited", id, error: toPlainError(error) }),
    );
    this.poolWorkers.set(id, worker);
    worker.endpoint.addEventListener("message", (event) => {
      if ((event as MessageEvent).data.kind === "missed-code" && this.poolWorkers.has(id)) this.onMessage(event);
    });
    worker.endpoint.postMessage(handshake, [handshake.port]);
  }

  private dismiss(id: number): void {
    this.poolWorkers.get(id)?.stop();
    this.poolWorkers.delete(id);
  }
}
