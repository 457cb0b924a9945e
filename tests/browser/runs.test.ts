import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import * as inNode from "../../ts/index.js";
import { IDLE_MILLISECONDS } from "../../ts/workers/platform.js";
import { chromiumPath } from "../support/browser.js";
import { root } from "../support/cli.js";
import { npy, sheetXml, xlsx } from "../support/files.js";
import { expectSameResult, libraryPages } from "../support/library-page.js";
import { run } from "../support/run.js";

const example = (name) => readFileSync(join(root, "examples", name), "utf8");
const HOPPING = { model: "spin-boson", method: "fssh", time: { end: 5, step: 0.01, points: 6 }, trajectories: 2000 };
const CROSSING = {
  model: "tully-1",
  initial: { nuclei: { kind: "wavepacket", position: -2, momentum: 20, width: 1 } },
  time: { end: 300, step: 2, points: 4 },
};
const FROM_FILES = { ...parse(example("modes-from-file.yaml")), trajectories: 16 };

/** The page's timers then wait for `fireTimers`, which gives their delays. */
const holdTimers = (page) =>
  page.evaluate(() => {
    const timers = new Map();
    Object.assign(window, {
      setTimeout: (callback, delay) => timers.set(callback, delay) && callback,
      clearTimeout: (callback) => timers.delete(callback),
      fireTimers: () =>
        [...timers].map(([callback, delay]) => {
          callback();
          return delay;
        }),
    });
  });

describe.skipIf(!chromiumPath)("in Chromium", () => {
  const open = libraryPages();

  test("the whole public API gives what it gives in Node", async () => {
    const { page } = await open();
    expect(await page.evaluate(() => Object.keys(liouville).sort())).toEqual(Object.keys(inNode).sort());

    const transition = { gap: "50 meV", coupling: "5 meV", momentumJump: 4, mass: "1 amu", temperature: "300 K" };
    const rates = await page.evaluate((given) => liouville.markovianRates(given), transition);
    expect(rates.downward / inNode.markovianRates(transition).downward).toBeCloseTo(1, 12);

    const call = [{ ...CROSSING, trajectories: 64 }, ["fssh", "ehrenfest"]];
    const untimed = (comparison) => JSON.stringify(comparison, (key, value) => (key === "seconds" ? 0 : value));
    const comparison = await page.evaluate((args) => liouville.compare(...args), call);
    expect(comparison.reference.method).toBe("exact");
    expectSameResult(JSON.parse(untimed(comparison)), JSON.parse(untimed(await inNode.compare(...call))));

    const scanned = [{ ...call[0], method: "fssh" }, { "initial.nuclei.momentum": [20, "fast", "30"] }, { workers: 2 }];
    const scan = await page.evaluate((args) => liouville.scan(...args), scanned);
    expect(scan.runs.map(({ error }) => error?.path.at(-1))).toEqual([undefined, "momentum", undefined]);
    expectSameResult(scan, await inNode.scan(...scanned));
  });

  test("the methods of a comparison, and later calls, use the same workers, which end once they are idle", async () => {
    const { page } = await open();
    let started = 0;
    page.on("worker", () => started++);
    await holdTimers(page);
    const compare = (job) => liouville.compare(job, ["fssh", "ehrenfest"], { workers: 1 });
    expect((await page.evaluate(compare, { ...HOPPING, method: undefined })).ranking).toHaveLength(2);
    const runThere = (job) => page.evaluate((job) => liouville.run(job, { workers: 1 }).catch(String), job);
    expect(await runThere({ ...HOPPING, seed: -1 })).toMatch(/^JobError: seed/);
    expectSameResult(await runThere(HOPPING), await run(HOPPING));
    // The other is the coordinating worker.
    expect([started, page.workers().length]).toEqual([2, 2]);
    expect(await page.evaluate(() => fireTimers())).toEqual([IDLE_MILLISECONDS]);
    await expect.poll(() => page.workers(), { timeout: 5000 }).toEqual([]);
    expect(await runThere(HOPPING)).toHaveProperty("series");
  });

  test("a signal ends the kept workers of its own call, and of no later one", async () => {
    const { page } = await open();
    const outcomes = await page.evaluate(async (job) => {
      const [first, third] = [new AbortController(), new AbortController()];
      const runWith = (fields, options) => failureOf(liouville.run({ ...job, ...fields }, { workers: 1, ...options }));
      return [
        await runWith({}, { signal: first.signal }),
        await runWith({}, { onProgress: () => first.abort(new Error("too late")) }),
        await runWith(
          { trajectories: 1e7 },
          { signal: third.signal, onProgress: () => third.abort(new Error("enough")) },
        ),
      ];
    }, HOPPING);
    expect(outcomes).toEqual(["no failure", "no failure", "Error: enough"]);
    await expect.poll(() => page.workers(), { timeout: 5000 }).toEqual([]);
  });

  test("the bits do not depend on the workers, runs may overlap, and progress rises to 1", async () => {
    const { page, site } = await open();
    const { results, fractions, counts } = await page.evaluate(async (job) => {
      const [fractions, counts] = [[], []];
      const onPartial = ({ diagnostics }) => counts.push(diagnostics.trajectories);
      const onProgress = ({ fraction }) => fractions.push(fraction);
      const runs = [liouville.run(job, { workers: 1 }), liouville.run(job, { workers: 2, onProgress, onPartial })];
      return { results: (await Promise.all(runs)).map((result) => JSON.stringify(result)), fractions, counts };
    }, HOPPING);
    expect(results[1]).toBe(results[0]);
    expectSameResult(JSON.parse(results[0]), await run(HOPPING));
    expect(fractions.length).toBeGreaterThan(1);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    // The playground draws these.
    expect(counts[0]).toBeLessThan(HOPPING.trajectories);
    expect(site.requests.filter((path) => path.endsWith(".wasm"))).toHaveLength(1);
  });

  test("the page draws and takes a click during a run, and cancelling ends every worker", async () => {
    const { page } = await open();
    await page.evaluate(
      (job) => {
        // The page could not propagate without these.
        WebAssembly.instantiate = WebAssembly.Instance = undefined;
        const controller = new AbortController();
        document.querySelector("button").onclick = () => controller.abort(new Error("enough"));
        const onProgress = () => requestAnimationFrame(() => Object.assign(window, { hasDrawn: true }));
        window.outcome = failureOf(liouville.run(job, { workers: 2, signal: controller.signal, onProgress }));
      },
      { ...HOPPING, trajectories: 1e7 },
    );
    await page.waitForFunction("window.hasDrawn", null, { timeout: 120_000 });
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(3);
    await page.click("button");
    expect(await page.evaluate("outcome")).toBe("Error: enough");
    await expect.poll(() => page.workers(), { timeout: 60_000 }).toEqual([]);
  });

  test("errors keep their class, and a framework's proxy is a job", async () => {
    const { page } = await open();
    const outcomes = await page.evaluate(
      async (job) => {
        const { run, JobError } = liouville;
        const error = await run({ ...job, model: { name: "tully-1", mass: -1 } }).catch((error) => error);
        const onProgress = () => {
          throw new TypeError("the caller's own");
        };
        return {
          fault: [error instanceof JobError, error.path, error.reason],
          option: await failureOf(run(job, { workers: 0 })),
          code: await failureOf(run({ ...job, seed: () => 1 })),
          aborted: await failureOf(run(job, { signal: AbortSignal.abort(new Error("early")) })),
          callback: await failureOf(run(job, { onProgress })),
          proxy: await failureOf(run(new Proxy({ ...job, time: new Proxy(job.time, {}) }, {}))),
        };
      },
      { ...CROSSING, method: "ehrenfest", trajectories: 8 },
    );
    expect(outcomes).toEqual({
      fault: [true, ["model", "mass"], "must be positive, not -1"],
      option: expect.stringMatching(/^RangeError: workers must be/),
      code: "JobError: seed: must be plain data, not a function",
      aborted: "Error: early",
      callback: "TypeError: the caller's own",
      proxy: "no failure",
    });
  });

  test("tables come from the option files, and nothing that a job names is fetched", async () => {
    const { page, site } = await open();
    const files = { "vibronic-modes.csv": example("vibronic-modes.csv"), "start.tsv": example("start.tsv") };
    const result = await page.evaluate(
      ([job, files]) =>
        liouville.run(job, { files: { ...files, "start.tsv": new TextEncoder().encode(files["start.tsv"]) } }),
      [FROM_FILES, files],
    );
    expectSameResult(result, await run(FROM_FILES, { directory: join(root, "examples") }));

    const file = `${site.url}/examples/vibronic-modes.csv`;
    const [without, among] = await page.evaluate(
      ([job, files]) => Promise.all([{}, { files }].map((options) => failureOf(liouville.run(job, options)))),
      [{ ...FROM_FILES, model: { ...FROM_FILES.model, modes: { file } } }, files],
    );
    expect(without).toMatch(/^JobError: model\.modes: .*a browser has no files; give its content in the option files/);
    expect(among).toMatch(/^JobError: model\.modes: .*not among the files that were given/);
    expect(site.requests.filter((path) => path.startsWith("/examples"))).toEqual([]);
  });

  test("workbooks and arrays are read, and a file's warning comes back", async () => {
    const { page } = await open();
    const model = { name: "vibronic", hamiltonian: { file: "h.npy", unit: "eV" }, modes: { file: "modes.xlsx" } };
    const job = { task: "surfaces", model, positions: [0, 1] };
    const files = {
      "h.npy": npy(Float64Array.of(0, 0.1, 0.1, 1), [2, 2]),
      "modes.xlsx": xlsx({
        a: sheetXml([
          ["w (eV)", "coupling01 (eV)", "kappa (eV)"],
          [0.1, 0.2, 0.3],
        ]),
      }),
    };
    const result = await page.evaluate(
      ([job, entries]) =>
        liouville.run(job, {
          files: Object.fromEntries(entries.map(([name, bytes]) => [name, Uint8Array.from(bytes)])),
        }),
      [job, Object.entries(files).map(([name, bytes]) => [name, [...bytes]])],
    );
    expectSameResult(result, await run(job, { files }));
    expect(result.diagnostics.warnings).toContainEqual(expect.stringContaining('"kappa (eV)"'));
  });
});

test("in Node too, the option files is the only source of tables once it is given", async () => {
  const directory = join(root, "examples");
  const files = { "vibronic-modes.csv": example("vibronic-modes.csv"), "start.tsv": Buffer.from(example("start.tsv")) };
  expect(await run(FROM_FILES, { files })).toEqual(await run(FROM_FILES, { directory }));
  await expect(run(FROM_FILES, { directory, files: {} })).rejects.toThrow("not among the files that were given");
  await expect(run(FROM_FILES, { files: { ...files, "start.tsv": 1 } })).rejects.toThrow("a string or a Uint8Array");
});
