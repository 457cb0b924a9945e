// The public API in a browser. Its types and their documentation are those of index.ts.
import type * as api from "./index.js";
import { compareInBrowser, runInBrowser, scanInBrowser } from "./platform/browser.js";

export { JobError } from "./job/errors.js";
export { markovianRates } from "./methods/markovian-rates.js";

export const run: typeof api.run = runInBrowser;
export const compare: typeof api.compare = compareInBrowser;
export const scan = scanInBrowser as typeof api.scan;
