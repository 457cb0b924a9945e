import type { Endpoint } from "comlink";

export interface Thread {
  endpoint: Endpoint;
  stop(): void;
}

/** All that a run needs from Node or from a browser. */
export interface Platform {
  cores(): number;
  wasmModule(): Promise<WebAssembly.Module>;
  /** Starts a thread that calls `serve`. `onDeath` hears of any end that `stop` did not cause. */
  spawn(onDeath: (error: Error) => void): Thread;
}
