// Chromium beside Node, and what a page downloads.
import { readFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import type { Job, RunOptions } from "liouville";
import type { Page } from "playwright-core";
import { against, figure, heading, row } from "./report.js";
import { bestOf, sized, timed } from "./timing.js";
import { fmo, spinBoson, tully } from "./workloads.js";

const DOWNLOADS = ["dist/browser.js", "dist/small-kernel.wasm", "pkg/liouville_bg.wasm"];

const WORKLOADS: [string, Job, RunOptions][] = [
  ["spin-boson, ehrenfest", spinBoson("ehrenfest"), { workers: 1 }],
  ["tully-1, fssh", tully(), { workers: 1 }],
  ["fmo, fssh", fmo("fssh"), { workers: 1 }],
  ["spin-boson, fssh, two workers", spinBoson("fssh"), { workers: 2 }],
];

function sizes(): void {
  heading("Download, in kB", ["file", "plain", "Brotli", "gzip"]);
  const packings = [(bytes: Buffer): Buffer => bytes, brotliCompressSync, gzipSync];
  const table = DOWNLOADS.map((file) => packings.map((pack) => pack(readFileSync(file)).length / 1000));
  for (const [index, file] of DOWNLOADS.entries()) row([file, ...table[index].map(figure)]);
  const [plain, brotli, gzip] = packings.map((_, column) => table[0][column] + table[1][column]);
  row(["the first two", figure(plain), figure(brotli), against(gzip, "at most", 1000, "")]);
}

/** `busy` is the time for which the page's own thread worked. Both are in seconds. */
async function timedOn(page: Page, job: Job, options: RunOptions): Promise<{ seconds: number; busy: number }> {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const seconds = await page.evaluate(
    async ({ url, job, options }) => {
      const { run } = await import(url);
      const started = performance.now();
      await run(job, { ...options, onProgress() {} });
      return (performance.now() - started) / 1000;
    },
    { url: `/${DOWNLOADS[0]}`, job: { ...job, sampling: "random" } as unknown, options: options as object },
  );
  const { metrics } = await session.send("Performance.getMetrics");
  await session.detach();
  return { seconds, busy: metrics.find(({ name }) => name === "TaskDuration")?.value ?? Number.NaN };
}

async function costs(page: Page, version: string): Promise<void> {
  const columns = ["workload", "Node", "Chromium", "Chromium over Node", "main thread busy"];
  heading(`Chromium ${version}, in seconds a run`, columns);
  const trivial: Job = { ...tully(), trajectories: 1 };
  for (const name of ["one trajectory, first run", "one trajectory, again"]) {
    const [node, chromium] = [await timed(trivial, {}), await timedOn(page, trivial, {})];
    row([name, figure(node.seconds), figure(chromium.seconds), "", `${figure(1000 * chromium.busy)} ms`]);
  }
  for (const [name, workload, options] of WORKLOADS) {
    const job = await sized(workload, options);
    let mostBusy = 0;
    const inChromium = async (): Promise<number> => {
      const { seconds, busy } = await timedOn(page, job, options);
      mostBusy = Math.max(mostBusy, busy);
      return seconds;
    };
    const [node, chromium] = await bestOf([async () => (await timed(job, options)).seconds, inChromium]);
    row([
      name,
      figure(node),
      figure(chromium),
      against(chromium / node, "at most", 1.3),
      `${figure(1000 * mostBusy)} ms`,
    ]);
  }
}

export async function browser(): Promise<void> {
  sizes();
  // Late, so that the other suites need no Chromium.
  const { launchChromium, serveFolder } = await import("../tests/support/browser.js");
  const chromium = await launchChromium();
  const site = await serveFolder(".");
  try {
    const page = await chromium.newPage();
    // Any page of the site will do.
    await page.goto(`${site.url}/README.md`);
    await costs(page, chromium.version());
  } finally {
    await Promise.all([chromium.close(), site.close()]);
  }
}
