// Paths that their packages ship without types.

declare module "seedrandom/lib/tychei.js" {
  export default function tychei(seed: number): { int32(): number };
}

declare module "comlink/dist/esm/node-adapter.mjs" {
  export default function nodeEndpoint(port: object): import("comlink").Endpoint;
}

// Written by scripts/build-browser.ts.
declare module "#embedded" {
  /** From a blob, which has the page's origin, as a worker must, wherever the library came from. */
  export function newWorker(name: string): Worker;
  export const KERNELS: Record<"small" | "whole", { checksum: number; url(): string }>;
}
