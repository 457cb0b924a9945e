import { type Remote, wrap } from "comlink";
import type { Operations } from "./worker.js";
import workerUrl from "./worker.ts?worker-chunk";

/** A newer question took the place of this one. */
export class Superseded extends Error {}

/** Asks a worker one question at a time, and ends it when it takes too long or the question is out of date. */
export class Inspector {
  private worker?: { thread: Worker; remote: Remote<Operations> };
  private abandon?: (reason: Error) => void;

  constructor(private readonly seconds: number) {}

  private start(): Remote<Operations> {
    const thread = new Worker(workerUrl, { type: "module" });
    thread.addEventListener("error", ({ message }) => {
      if (this.worker?.thread === thread) this.stop(new Error(`its worker failed: ${message ?? "it did not load"}`));
    });
    this.worker = { thread, remote: wrap<Operations>(thread) };
    return this.worker.remote;
  }

  private stop(reason: Error): void {
    this.worker?.thread.terminate();
    this.worker = undefined;
    this.abandon?.(reason);
  }

  /** Drops the open question, if there is one. */
  withdraw(): void {
    if (this.abandon) this.stop(new Superseded());
  }

  ask<T>(question: (remote: Remote<Operations>) => Promise<T>): Promise<T> {
    this.withdraw();
    return new Promise<T>((resolve, reject) => {
      const answer = question(this.worker?.remote ?? this.start());
      const timer = setTimeout(() => this.stop(new Error(`it took more than ${this.seconds} s`)), 1000 * this.seconds);
      const settle =
        <V>(how: (value: V) => void) =>
        (value: V): void => {
          clearTimeout(timer);
          this.abandon = undefined;
          how(value);
        };
      this.abandon = settle(reject);
      answer.then(settle(resolve), settle(reject));
    });
  }
}
