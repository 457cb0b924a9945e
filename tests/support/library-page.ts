// Pages that have the built library as `liouville`.
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium, serveFolder } from "./browser.js";
import { root, scratchFolder } from "./cli.js";

const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module" src="main.js"></script>
  <button>Cancel</button>`;
const SCRIPT = `import * as liouville from "./dist/browser.js";
  const failureOf = (promise) => promise.then(() => "no failure", (error) => \`\${error.name}: \${error.message}\`);
  Object.assign(window, { liouville, failureOf });`;

/**
 * Call it in a suite. It gives the function that loads the page anew, which fails its test by any uncaught error.
 * The tab is always the same, since a new one costs more than most tests.
 */
export function libraryPages() {
  const folder = scratchFolder();
  const uncaught = [];
  let [browser, page] = [];
  beforeAll(async () => {
    for (const name of ["dist", "pkg", "examples"]) symlinkSync(join(root, name), join(folder, name), "junction");
    writeFileSync(join(folder, "index.html"), PAGE);
    writeFileSync(join(folder, "main.js"), SCRIPT);
    browser = await launchChromium();
    page = await browser.newPage();
    page.on("pageerror", (error) => uncaught.push(error));
  });
  afterAll(() => browser?.close());
  return async (headers = {}) => {
    const site = await serveFolder(folder, headers);
    onTestFinished(async () => {
      await Promise.all([page.unrouteAll(), site.close()]);
      expect(uncaught.splice(0)).toEqual([]);
    });
    await page.goto(site.url);
    return { page, site };
  };
}

/** As a saved result, and to rounding: `Math.exp` and its like differ in the last bit between JavaScript engines. */
export function expectSameResult(actual: unknown, expected: unknown): void {
  const near = (_: string, value: unknown): unknown =>
    typeof value === "number" ? expect.closeTo(value, 9 - Math.log10(1 + Math.abs(value))) : value;
  expect(JSON.parse(JSON.stringify(actual))).toEqual(JSON.parse(JSON.stringify(expected), near));
}
