// The rendered manual, in a folder of its host. Its build takes too long for `npm test`.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { MANUAL } from "../docs/blocks.js";
import { chromiumPath, launchChromium, serveFolder } from "../support/browser.js";
import { environment, root, scratchFolder } from "../support/cli.js";

const folder = scratchFolder();

test.skipIf(!chromiumPath)(
  "every page fits a phone, equations are typeset, and search works offline",
  { tags: ["slow"] },
  async () => {
    const env = { ...environment, NODE_ENV: "production", LIOUVILLE_SITE_PATH: "deep" };
    execFileSync(process.execPath, ["scripts/build-manual.mjs", "--outDir", join(folder, "deep/manual")], {
      cwd: root,
      env,
    });
    const [browser, site] = await Promise.all([launchChromium(), serveFolder(folder)]);
    onTestFinished(() => Promise.all([browser.close(), site.close()]));
    const page = await browser.newPage({ viewport: { width: 390, height: 800 } });
    page.setDefaultTimeout(120_000);
    const faults = [];
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("request", (request) => request.url().startsWith(site.url) || faults.push(request.url()));
    page.on("response", (response) => response.ok() || faults.push(response.url()));

    let equations = 0;
    for (const file of MANUAL.filter((path) => path.startsWith("docs/"))) {
      await page.goto(`${site.url}/deep/manual/${file.slice("docs/".length, -".md".length)}.html`);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), file).toBe(390);
      expect.soft(await page.locator(".katex-error, .language-math").count(), file).toBe(0);
      equations += await page.locator(".katex-display").count();
    }
    expect(equations).toBeGreaterThan(30);

    await page.waitForLoadState("networkidle");
    await page.click(".DocSearch-Button");
    await page.fill("#localsearch-input", "Matrix product state");
    await page.locator('a.result[href*="methods/exact-mps.html"]').first().waitFor();
    expect(faults).toEqual([]);
  },
);
