// Takes the place of "#embedded" in the playground, whose workers are modules that share their code with the page.
import workerUrl from "../platform/browser-worker.ts?worker-chunk";

export { KERNELS } from "#built";

export const newWorker = (name: string): Worker => new Worker(workerUrl, { name, type: "module" });
