// One packed tarball, installed once, and used from Node and in every way that a page may load it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chromiumPath, launchChromium, serveFolder } from "../support/browser.js";
import { root, scratchFolder } from "../support/cli.js";
import { expectSameResult } from "../support/library-page.js";
import { expectWorkingInstall, JOB, workshop } from "../support/package.js";
import { run } from "../support/run.js";

const scratch = scratchFolder();
const VITE = join(root, "node_modules/vite/bin/vite.js");

const APP = `import { run } from "liouville";
  run(${JSON.stringify(JOB)}, { workers: 2 })
    .then(JSON.stringify, (error) => JSON.stringify({ failure: error.message }))
    .then((text) => { document.querySelector("output").textContent = text; });`;

const pageWith = (head) => `<!doctype html>${head}<script type="module" src="main.js"></script><output></output>`;
const importMap = (base) =>
  `<script type="importmap">{ "imports": { "liouville": "${base}/node_modules/liouville/dist/browser.js" } }</script>`;

describe.skipIf(process.platform === "win32")("installed from the packed tarball", () => {
  let project = {};

  beforeAll(() => {
    const places = workshop(scratch, []);
    const { copy } = places;
    project = places.project;
    // The copy has this build, and install.test.ts shows that `prepare` makes one.
    const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    copy.write("package.json", JSON.stringify({ ...manifest, scripts: {} }));
    project.call("npm", "install", join(copy.folder, copy.call("npm", "pack", "--silent").trim()));
  });

  test("the command and the import work", () => expectWorkingInstall(project));

  test("the types accept a job, and catch misspellings", () => {
    const program = `import { type Job, type Result, run } from "liouville";
      const job: Job = ${JSON.stringify(JOB)};
      export const result: Result = await run(job, { workers: 2, files: { "modes.csv": "" } });
      // @ts-expect-error
      export const field: Job = { model: "fmo", method: "fssh", trajectorys: 1 };
      // @ts-expect-error
      export const nested: Job = { model: { name: "fmo", bath: { cutof: 1 } }, method: "fssh" };
      // @ts-expect-error
      export const method: Job = { model: "fmo", method: "fsh" };`;
    project.write("typed.ts", program);
    const flags = ["--strict", "--noEmit", "--skipDefaultLibCheck", "--module", "nodenext"];
    const compiler = [join(root, "node_modules/typescript/bin/tsc"), ...flags, "typed.ts"];
    const outcome = spawnSync(process.execPath, compiler, { cwd: project.folder, encoding: "utf8" });
    expect(outcome).toMatchObject({ status: 0, stdout: "" });
  });

  describe.skipIf(!chromiumPath)("Chromium gets Node's result", () => {
    let [browser, page, expected] = [];

    beforeAll(async () => {
      project.write("main.js", APP);
      project.write("index.html", pageWith(""));
      [browser, expected] = await Promise.all([launchChromium(), run(JOB)]);
      page = await browser.newPage();
    });
    afterAll(() => browser?.close());

    async function serve(folder, headers) {
      const site = await serveFolder(join(project.folder, folder), headers);
      onTestFinished(site.close);
      return site;
    }

    async function expectResultAt(url) {
      const crash = new Promise((_, reject) => page.on("pageerror", reject));
      const shown = page.goto(url).then(() => page.locator("output:not(:empty)").textContent({ timeout: 120_000 }));
      const result = JSON.parse(await Promise.race([shown, crash]));
      expect(result.failure).toBeUndefined();
      expectSameResult(result, expected);
      expect(await page.evaluate("crossOriginIsolated")).toBe(false);
    }

    test("from a plain module script, which loads two files", async () => {
      project.write("plain.html", pageWith(importMap(".")));
      const site = await serve(".");
      await expectResultAt(`${site.url}/plain.html`);
      expect(site.requests.filter((path) => path.startsWith("/node_modules"))).toEqual([
        "/node_modules/liouville/dist/browser.js",
        "/node_modules/liouville/dist/small-kernel.wasm",
      ]);
    });

    test("from another origin", async () => {
      const cdn = await serve(".", { "Access-Control-Allow-Origin": "*" });
      mkdirSync(join(project.folder, "elsewhere"));
      project.write("elsewhere/main.js", APP);
      project.write("elsewhere/index.html", pageWith(importMap(cdn.url)));
      await expectResultAt((await serve("elsewhere")).url);
    });

    test("from Vite's dev server, with no configuration", async () => {
      const settings = { cwd: project.folder, env: { ...project.env, NO_COLOR: "1" } };
      const vite = spawn(process.execPath, [VITE, "--host", "127.0.0.1", "--port", "0"], settings);
      const ended = once(vite, "exit");
      onTestFinished(async () => {
        vite.kill();
        await ended;
      });
      let said = "";
      const url = await new Promise((resolve, reject) => {
        const hear = (text) => {
          said += text;
          const address = said.match(/http:\/\/127\.0\.0\.1:\d+\//);
          if (address) resolve(address[0]);
        };
        for (const stream of [vite.stdout, vite.stderr]) stream.on("data", hear);
        ended.then(() => reject(new Error(`Vite ended: ${said}`)));
      });
      await expectResultAt(url);
    });

    test("from Vite's production build, with no configuration", async () => {
      project.call("node", VITE, "build");
      await expectResultAt((await serve("dist")).url);
    });
  });
});
