// The work that a solver gives to a thread. Requests and answers are plain data, so that they can cross to a worker.
import { initSync } from "../../pkg/liouville.js";
import type { Engine, EngineName } from "../engine/engine.js";
import { typescriptEngine } from "../engine/typescript/index.js";
import { wasmEngine } from "../engine/wasm.js";

export type EngineSource =
  { name: Extract<EngineName, "ts"> } | { name: Extract<EngineName, "wasm">; module: WebAssembly.Module };

export async function loadEngine(source: EngineSource): Promise<Engine> {
  if (source.name === "ts") return typescriptEngine;
  // The bindings' other loader asks for `Response`, at which Node starts its HTTP client, with a memory as large as ours.
  initSync({ module: source.module });
  return wasmEngine(source.module);
}

/** The memory of this thread's kernel, once it is loaded. */
export function kernelBytes(source: EngineSource): number {
  return source.name === "ts" ? 0 : initSync({ module: source.module }).memory.buffer.byteLength;
}

export type Report = (fraction: number) => void;

/** `setup` is the part that many requests share. A worker is sent it once. */
export type Request = object & { setup?: object };

export interface Operation<R extends Request = Request, Answer = unknown> {
  name: string;
  run(request: R, host: Host, report: Report): Answer;
  /** Its reports come close together, and an error from one ends it cleanly. */
  reportsOften?: boolean;
  /** The parts of an answer that are worth moving to the calling thread, in place of a copy. */
  large?(answer: Answer): Float64Array[];
}

/** One that ends every few seconds with an answer to go on from, which it is given back as `last`. */
export interface Stretched<R extends Request, Answer> extends Operation<R & { last?: Answer }, Answer> {
  /** The wavefunction or the like, while there is more to do. */
  stateOf(answer: Answer): ArrayBufferView | undefined;
}

/** One thread's engine, and what it has built from the last `setup`. */
export class Host {
  private cached?: { setup: object; built: { free(): void } };

  constructor(readonly engine: Engine) {}

  /** Calls `build` only if the last call had another `setup`. */
  reuse<T extends { free(): void }>(setup: object, build: () => T): T {
    if (this.cached?.setup !== setup) this.free();
    this.cached ??= { setup, built: build() };
    return this.cached.built as T;
  }

  free(): void {
    this.cached?.built.free();
    this.cached = undefined;
  }
}
