import { type Endpoint, expose, type Remote, releaseProxy, transfer } from "comlink";
import {
  type EngineSource,
  Host,
  kernelBytes,
  loadEngine,
  type Operation,
  type Report,
  type Request,
} from "./operation.js";
import { type PlainError, toPlainError } from "./plain-error.js";

/** A kernel's memory never shrinks, so a worker whose kernel has grown past this ends with its run. */
const MOST_KEPT_BYTES = 2 ** 27;

/** `reusable` says whether the worker may serve another run. */
export type Outcome = ({ answer: unknown } | { error: PlainError }) & { reusable: boolean };

export function answered(answer: unknown, source: EngineSource): Outcome {
  return { answer, reusable: kernelBytes(source) <= MOST_KEPT_BYTES };
}

/** After any failure but a fault of the job, such as a panic, the kernel's state is unknown. */
export function failed(thrown: unknown, source: EngineSource): Outcome {
  const error = toPlainError(thrown);
  return { error, reusable: !("name" in error) && kernelBytes(source) <= MOST_KEPT_BYTES };
}

/** A request, which need not repeat the setup of the last one that had any. */
export type Message = Request | { setup: "as before" };

export class WorkerApi {
  private host?: Promise<Host>;
  private setup?: object;
  private source?: EngineSource;

  constructor(private readonly operations: readonly Operation[]) {}

  start(source: EngineSource): void {
    this.source = source;
    this.host = loadEngine(source).then((engine) => new Host(engine));
  }

  async perform(name: string, message: Message, report?: Report): Promise<Outcome> {
    const operation = this.operations.find((known) => known.name === name);
    if (!this.host || !this.source) throw new Error("the worker was given work before it was started");
    if (!operation) throw new Error(`the worker has no operation "${name}"`);
    if (typeof message.setup === "object") this.setup = message.setup;
    const request = { ...message, setup: message.setup && this.setup };
    try {
      const answer = operation.run(request, await this.host, report ?? (() => undefined));
      const outcome = answered(answer, this.source);
      // Once a thread has moved any buffer away, V8 checks every access to every typed array, and loops lose a quarter.
      if (this.source.name === "ts") return outcome;
      return transfer(outcome, operation.large?.(answer).map(({ buffer }) => buffer as ArrayBuffer) ?? []);
    } catch (error) {
      return failed(error, this.source);
    } finally {
      // Its channel, while open, would keep Node from exiting.
      (report as Remote<Report> | undefined)?.[releaseProxy]();
    }
  }
}

export function serve(endpoint: Endpoint, operations: readonly Operation[]): void {
  expose(new WorkerApi(operations), endpoint);
}
