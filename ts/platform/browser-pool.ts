// The workers of a pool, which the page starts for the coordinator and joins to it by a channel. They are not the
// coordinator's own, because Chromium keeps both threads for ever if a worker is stopped while its child is ending.
import type { Endpoint } from "comlink";
import { hasMissedCode } from "../engine/wasm.js";
import type { Thread } from "../workers/platform.js";
import { type CoordinatorMessage, type Handshake, MISSED_CODE } from "./browser-messages.js";

type Post = (message: CoordinatorMessage, transfer?: Transferable[]) => void;

const unreadable = (): void => reportError(new Error("a message between workers could not be read"));

function endpointOf(port: MessagePort, postMessage: Endpoint["postMessage"]): Endpoint {
  return {
    addEventListener: port.addEventListener.bind(port),
    removeEventListener: port.removeEventListener.bind(port),
    start: () => port.start(),
    postMessage,
  };
}

/** The coordinator's side. */
export class PoolWorkers {
  private readonly exitHandlers: Map<number, (error: Error) => void> = new Map();
  private count = 0;

  constructor(private readonly post: Post) {}

  spawn(onExit: (error: Error) => void): Thread {
    const id = this.count++;
    const { port1: near, port2: port } = new MessageChannel();
    near.onmessageerror = unreadable;
    this.exitHandlers.set(id, onExit);
    let isConnected = false;
    const endpoint = endpointOf(near, (message, transfer = []) => {
      if (isConnected) return near.postMessage(message, transfer);
      // The first message holds the compiled kernel, which not every browser sends through a channel.
      isConnected = true;
      this.post({ kind: "spawn", id, handshake: { port, first: message } }, [port]);
    });
    const stop = (): void => {
      this.exitHandlers.delete(id);
      near.close();
      this.post({ kind: "stop", id });
    };
    return { endpoint, stop };
  }

  exited(id: number, error: Error): void {
    this.exitHandlers.get(id)?.(error);
  }
}

/** A pool worker's side. */
export function connect({ port, first }: Handshake, serve: (endpoint: Endpoint) => void): void {
  port.onmessageerror = unreadable;
  serve(
    endpointOf(port, (message, transfer = []) =>
      hasMissedCode() ? self.postMessage(MISSED_CODE) : port.postMessage(message, transfer),
    ),
  );
  port.dispatchEvent(new MessageEvent("message", { data: first }));
}
