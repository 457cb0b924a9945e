import type { MessagePort, Worker } from "node:worker_threads";
import type { Endpoint } from "comlink";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";

export function endpointOf(port: Worker | MessagePort): Endpoint {
  // Comlink listens once for each request in flight, which is no leak.
  port.setMaxListeners(0);
  return nodeEndpoint(port);
}
