// Paths that their packages ship without types.

declare module "seedrandom/lib/xor4096.js" {
  export default function xor4096(seed: string): { int32(): number };
}

declare module "comlink/dist/esm/node-adapter.mjs" {
  export default function nodeEndpoint(port: object): import("comlink").Endpoint;
}

// Written by scripts/build-browser.ts.
declare module "#embedded" {
  export const WORKER_SCRIPT: string;
  export const KERNEL_CHECKSUM: number;
  export function kernelUrl(): string;
}
