// Whatever breaks, the promise settles with a message.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { chromiumPath } from "../support/browser.js";
import { root } from "../support/cli.js";
import { libraryPages } from "../support/library-page.js";

const ENDLESS = { model: "spin-boson", method: "fssh", time: { step: 0.01 }, trajectories: 1e7 };
const SMALL = { ...ENDLESS, time: { step: 0.01, end: 1 }, trajectories: 1 };
const KERNEL = "**/*.wasm";

const failureOn = (page, job, options = {}) =>
  page.evaluate((args) => failureOf(liouville.run(...args)), [job, options]);

/** The page queues for a worker's lock once it has started. One that ends sooner counts as one that could not start. */
async function expectWatched(page, count) {
  const watched = () => page.evaluate(async () => (await navigator.locks.query()).pending.length);
  await expect.poll(async () => [page.workers().length, await watched()], { timeout: 60_000 }).toEqual([count, count]);
}

describe.skipIf(!chromiumPath)("in Chromium", () => {
  const open = libraryPages();

  test("a kernel that is missing, damaged or another file is named, and the next run tries again", async () => {
    const { page } = await open();
    const damaged = readFileSync(join(root, "pkg/liouville_bg.wasm"));
    damaged[damaged.length >> 1] ^= 1;
    const answers = [
      [(route) => route.fulfill({ status: 404 }), "could not be fetched (status 404)"],
      [(route) => route.abort(), "could not be fetched (Failed to fetch)"],
      [(route) => route.fulfill({ body: "<!doctype html>" }), "is another file"],
      [(route) => route.fulfill({ body: damaged }), "is damaged"],
    ];
    for (const [answer, cause] of answers) {
      await page.route(KERNEL, answer);
      const failure = await failureOn(page, SMALL);
      await page.unrouteAll();
      expect(failure).toMatch(/^Error: the WebAssembly kernel could not be loaded: http.*\/pkg\/liouville_bg\.wasm /);
      expect(failure).toContain(cause);
    }
    expect(await failureOn(page, SMALL)).toBe("no failure");
  });

  test("a download that stalls can be cancelled, and is given up", async () => {
    const { page } = await open();
    await page.route("**/small-kernel.wasm", (route) => route.abort());
    await page.route("**/liouville_bg.wasm", () => {});
    const stalled = page.waitForRequest("**/liouville_bg.wasm");
    const cancelled = await page.evaluate((job) => {
      const timers = new Set();
      const setTimeout = (callback) => timers.add(callback) && callback;
      Object.assign(window, { timers, setTimeout, clearTimeout: (callback) => timers.delete(callback) });
      const controller = new AbortController();
      const outcome = failureOf(liouville.run(job, { signal: controller.signal }));
      controller.abort(new Error("enough"));
      return outcome;
    }, SMALL);
    expect(cancelled).toBe("Error: enough");
    await stalled;
    const outcome = await page.evaluate((job) => {
      const [downloadTimer] = timers;
      const outcome = failureOf(liouville.run(job));
      downloadTimer();
      return outcome;
    }, SMALL);
    expect(outcome).toContain("nothing came for 30 s");
  });

  test("a Content-Security-Policy is told what to allow, and that is enough", async () => {
    const under = async (policy) => (await open({ "Content-Security-Policy": `default-src 'self'; ${policy}` })).page;
    const [workers, wasm] = ["worker-src blob:;", "script-src 'self' 'wasm-unsafe-eval';"];
    expect(await failureOn(await under(wasm), SMALL)).toMatch(/a worker could not start: .*"worker-src blob:"/);
    const withoutWasm = await under(workers);
    expect(await failureOn(withoutWasm, SMALL)).toMatch(/could not be loaded: .*'wasm-unsafe-eval'.*engine: "ts"/);
    expect(await failureOn(withoutWasm, SMALL, { engine: "ts" })).toBe("no failure");
    expect(await failureOn(await under(workers + wasm), SMALL)).toBe("no failure");
  });

  const close = () => void setTimeout(() => self.close());
  const crash = () =>
    void setTimeout(() => {
      throw new Error("out of order");
    });

  test.each([
    ["a worker of the pool ends", 1, close, /^Error: a worker ended unexpectedly/],
    ["a worker of the pool throws", 1, crash, /^Error: a worker failed: .*out of order/],
    ["the coordinating worker ends", 0, close, /^Error: a worker ended unexpectedly/],
  ])("the run fails when %s", async (_, index, fate, message) => {
    const { page } = await open();
    const outcome = failureOn(page, ENDLESS, { workers: 1 });
    await expectWatched(page, 2);
    await page.workers()[index].evaluate(fate);
    expect(await outcome).toMatch(message);
    await expect.poll(() => page.workers(), { timeout: 60_000 }).toEqual([]);
  });

  test.each([
    ["a worker of the pool", 1, 1],
    ["the coordinating worker", 0, 0],
  ])("the next run does not notice that %s ended while idle", async (_, index, left) => {
    const { page } = await open();
    const job = { ...SMALL, trajectories: 20_000 };
    expect(await failureOn(page, job, { workers: 1 })).toBe("no failure");
    await expectWatched(page, 2);
    await page.workers()[index].evaluate(close);
    await expectWatched(page, left);
    expect(await failureOn(page, job, { workers: 1 })).toBe("no failure");
  });

  test("a comparison lists the method whose worker died, and goes on", async () => {
    const { page } = await open();
    const job = { model: "spin-boson", time: { end: 1, points: 3 }, trajectories: 1e8 };
    const outcome = page.evaluate((job) => liouville.compare(job, ["fssh"], { workers: 1 }), job);
    await expectWatched(page, 2);
    await page.workers()[1].evaluate(close);
    expect(await outcome).toMatchObject({
      skipped: [{ method: "fssh", reason: "a worker ended unexpectedly" }],
      reference: { method: "exact" },
    });
  });
});
