/// <reference types="vite/types/importMeta.d.ts" />

// See vite.config.ts.
declare module "*?worker-chunk" {
  const url: string;
  export default url;
}

declare module "#built" {
  export { KERNELS } from "#embedded";
}
