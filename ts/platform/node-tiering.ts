import { setFlagsFromString } from "node:v8";

/** Roughly the bytes of a kernel's function that run before V8 optimises it. Node 20 has 1.8 million. */
const TIERING_BUDGET = 1e8;

/**
 * Optimising a large function takes up to 0.1 s, so it should wait until the function has run about as long. This holds
 * for the whole process, and so is not for the library. Node's own modules load more slowly once any flag is set.
 */
export function optimiseKernelsLater(): void {
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
}
