// What a page fetches, and when.
import { describe, expect, test } from "vitest";
import * as inNode from "../../ts/index.js";
import { chromiumPath } from "../support/browser.js";
import { expectSameResult, libraryPages } from "../support/library-page.js";

const JOB = { model: "spin-boson", time: { end: 3, points: 7 }, trajectories: 500 };
const [SMALL, WHOLE] = ["/dist/small-kernel.wasm", "/pkg/liouville_bg.wasm"];
const kernelsFrom = (site) => site.requests.filter((path) => path.endsWith(".wasm"));

describe.skipIf(!chromiumPath)("in Chromium", () => {
  const open = libraryPages();

  test("a comparison of the common methods fetches less than 1 MB", async () => {
    const { page, site } = await open();
    const methods = ["ehrenfest", "fssh", "mash", "spin-lsc"];
    const comparison = await page.evaluate((args) => liouville.compare(...args), [JOB, methods, { workers: 1 }]);
    expect([comparison.reference.method, comparison.ranking.length]).toEqual(["exact", methods.length]);
    expect(kernelsFrom(site)).toEqual([SMALL]);
    expect(site.downloaded()).toBeLessThan(1e6);
  });

  test.each([
    ["the coordinating worker", { ...JOB, method: "tbsh", trajectories: 8 }],
    ["a worker of the pool", { model: "tully-1", method: "exact", time: { end: 300, points: 4 } }],
  ])("the whole kernel comes once, when %s needs it", async (_, job) => {
    const { page, site } = await open();
    for (let run = 0; run < 2; run++)
      expectSameResult(await page.evaluate((job) => liouville.run(job, { workers: 1 }), job), await inNode.run(job));
    expect(kernelsFrom(site)).toEqual([SMALL, WHOLE]);
  });

  test("a comparison that needs it halfway skips no method, and its progress never falls", async () => {
    const { page, site } = await open();
    const { comparison, fractions } = await page.evaluate(async (job) => {
      const fractions = [];
      const onProgress = ({ fraction }) => fractions.push(fraction);
      return { comparison: await liouville.compare(job, ["fssh", "ildm"], { workers: 1, onProgress }), fractions };
    }, JOB);
    expect([comparison.ranking.length, comparison.skipped]).toEqual([2, []]);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    expect(kernelsFrom(site)).toEqual([SMALL, WHOLE]);
  });

  test("a site that lacks the small kernel works, and gives the same bits", async () => {
    const runOn = (page) => page.evaluate((job) => liouville.run(job, { workers: 1 }), { ...JOB, method: "fssh" });
    const withSmall = await runOn((await open()).page);
    const { page, site } = await open();
    await page.route(`**${SMALL}`, (route) => route.fulfill({ status: 404 }));
    expect(await runOn(page)).toEqual(withSmall);
    expect(kernelsFrom(site)).toEqual([WHOLE]);
  });
});
