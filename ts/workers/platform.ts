import type { Endpoint } from "comlink";
import type { EngineName } from "../engine/engine.js";

/** How long a thread waits for another run. */
export const IDLE_MILLISECONDS = 10_000;

export interface Thread {
  endpoint: Endpoint;
  /** Where the platform can tell, it gives a promise of the thread's end. */
  stop(): unknown;
  /** Whether the thread keeps the program from exiting, as it does at first. */
  keepAlive?(needed: boolean): void;
}

/** All that a run needs from Node or from a browser. */
export interface Platform {
  cores(): number;
  wasmModule(): Promise<WebAssembly.Module>;
  /** How many of the `wanted` workers there is room for. Throws, with what they need, if there is none for one. */
  fitWorkers?(wanted: number, engine: EngineName): number;
  /** The bytes of a table that a job names. Rejects with a `FileError` that says why not. */
  readFile(file: string, directory?: string): Promise<Uint8Array>;
  /** Starts a thread that calls `serve`. `onExit` hears of any end that `stop` did not cause, and may hear of that too. */
  spawn(onExit: (error: Error) => void): Thread;
}
