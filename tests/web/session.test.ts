// The production build in real Chromium, served from a sub-folder by a plain static host.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { toCsv } from "../../ts/formats/result.js";
import { chromiumPath, launchChromium, serveFolder } from "../support/browser.js";
import { environment, root, scratchFolder } from "../support/cli.js";
import { npy } from "../support/files.js";
import { run } from "../support/run.js";

const folder = scratchFolder();
const CROSSING = `model: tully-1
method: fssh
initial:
  nuclei: { position: -4, momentum: 20, width: 0.7 }
time: { end: 800, step: 8, points: 5 }
trajectories: 200
`;

/** Whether a worker runs jobs, as opposed to reading the editor's text. */
const isRunner = (url) => url.includes("/browser-worker-");

describe.skipIf(!chromiumPath)("the playground", () => {
  let [browser, site, context, page, home] = [];
  const uncaught = [];
  const asked = [];

  beforeAll(async () => {
    const build = ["node_modules/vite/bin/vite.js", "build", "ts/web", "--outDir", join(folder, "deep/down")];
    execFileSync(process.execPath, build, { cwd: root, env: { ...environment, NODE_ENV: "production" } });
    [browser, site] = await Promise.all([launchChromium(), serveFolder(folder)]);
    home = `${site.url}/deep/down/`;
    context = await browser.newContext({ viewport: { width: 1280, height: 900 }, reducedMotion: "reduce" });
    context.setDefaultTimeout(120_000);
    context.on("weberror", (error) => uncaught.push(error.error().message));
    context.on("request", (request) => asked.push(request.url()));
    page = await context.newPage();
    await page.goto(home);
  });
  afterEach(() => expect(uncaught.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  const shown = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  const tab = (name) => page.getByRole("tab", { name }).click();
  const editorText = async () => (await page.locator(".cm-line").allTextContents()).join("\n");
  const linkTo = (text) => `${home}#job=${deflateSync(text).toString("base64url")}`;
  const readouts = async () => (await page.locator("dd").allTextContents()).map((text) => +text.replaceAll(",", ""));

  async function write(text) {
    await page.focus(".cm-content");
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }

  /** Gives the status line. */
  async function start() {
    await page.keyboard.press("Control+Enter");
    return page.locator("#status:not(.busy)").textContent();
  }

  async function save(format) {
    const button = page.getByRole("tabpanel").getByRole("button", { name: `Download ${format}` });
    const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
    return readFileSync(await download.path(), "utf8");
  }

  const ranked = () => page.locator("tbody .method strong").allTextContents();

  test("it opens on a finished comparison, whose methods link to their pages", async () => {
    await shown("#status.done", "The comparison took");
    expect(await ranked()).toEqual(["spin-lsc", "fssh", "mash", "ehrenfest"]);
    await shown("#results p", "spin-lsc is good enough");
    const link = page.getByRole("table").getByRole("link", { name: "Fewest-switches surface hopping" });
    expect(await link.evaluate(({ href }) => href)).toBe(`${home}manual/methods/fssh.html`);
    expect(await page.locator(".warnings").count()).toBe(0);
  });

  test("up to there it has fetched less than 1 MB", () => {
    expect(site.requests.filter((path) => /liouville_bg|xlsx/.test(path))).toEqual([]);
    expect(site.downloaded()).toBeLessThan(1e6);
  });

  test("Tab follows the page, and a slider rewrites the job and runs it again", async () => {
    const stops = ["Skip to the job", "Examples", "Share link", "Comparison", "Compare", "Sliders", "bias"];
    const visited = [];
    while (!visited.at(-1)?.startsWith("bias") && visited.length < 20) {
      await page.keyboard.press("Tab");
      visited.push(await page.locator(":focus-visible").evaluate((node) => node.ariaLabel ?? node.textContent));
    }
    expect(visited.flatMap((name) => stops.filter((stop) => name.startsWith(stop)))).toEqual(stops);
    const before = await editorText();
    for (const key of ["ArrowLeft", "ArrowLeft", "Home", "ArrowRight"]) await page.keyboard.press(key);
    await shown(".cm-line", "bias: -0.79");
    await page.waitForSelector("#status.done");
    expect(await editorText()).toBe(before.replace("bias: 0.4", "bias: -0.79"));
    expect(await page.locator(":focus").evaluate(({ value, min }) => [value, min])).toEqual(["-0.79", "-0.8"]);
    expect(await page.locator("#results .outdated").count()).toBe(0);
    expect(JSON.parse(await save("JSON")).reference.result.job.model.bias).toBe(-0.79);
  });

  test("the gallery has every example, and the keyboard picks one", async () => {
    await page.locator("#open-gallery").press("Enter");
    const files = readdirSync(join(root, "examples")).filter((file) => file.endsWith(".yaml"));
    const cards = await page.locator(".card strong").allTextContents();
    expect(cards.map((name) => `${name}.yaml`).sort()).toEqual(files.sort());
    await page.keyboard.type("tully");
    await page.keyboard.press("Escape");
    await page.locator("#open-gallery:focus").press("Enter");
    await page.keyboard.type("horenko dual");
    await page.keyboard.press("Enter");
    await shown("#curves svg", "dual-crossing");
    expect(await editorText()).toBe(readFileSync(join(root, "examples/dual-crossing.yaml"), "utf8"));
  });

  test("a fault stands beneath its line, whether the schema, the model or the run finds it", async () => {
    const lineAbove = (message) =>
      page.locator(".fault-note", { hasText: message }).evaluate((note) => note.previousSibling.textContent);
    await write(CROSSING.replace("fssh", "fsh"));
    expect(await lineAbove('Did you mean "fssh"?')).toBe("method: fsh");
    expect(await start()).toMatch(/^The run failed: method: unknown method/);
    await write(CROSSING.replace("initial:", "initial:\n  state: 7"));
    expect(await lineAbove("there is no state 7")).toBe("  state: 7");
    await write(`saveTrajectories: [900]\n${CROSSING}`);
    await start();
    expect(await lineAbove("only 200 trajectories")).toBe("saveTrajectories: [900]");
  });

  test("a run gives Node's result, as JSON, CSV and SVG", async () => {
    await write(CROSSING);
    expect(await start()).toMatch(/^The run took/);
    expect(await page.locator(".fault-note").count()).toBe(0);
    const result = JSON.parse(await save("JSON"));
    const expected = await run(parse(CROSSING));
    for (const [name, { mean }] of Object.entries(expected.series))
      expect(result.series[name].mean).toEqual(mean.map((value) => expect.closeTo(value, 9)));
    expect(await save("CSV")).toBe(await toCsv(result));
    const labels = await page.evaluate(
      (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("svg:root").textContent,
      await save("SVG"),
    );
    expect(labels).toMatch(/200 trajectories.*adiabatic population/s);
    await page.getByRole("button", { name: "10 × the trajectories" }).click();
    await page.waitForSelector("#status.done ~ * dd:text-is('2,000')");
    await page.getByRole("button", { name: "4 × the points" }).click();
    await shown(".cm-line", "points: 17");
    expect(await editorText()).toBe(CROSSING.replace("ries: 200", "ries: 2000").replace("points: 5", "points: 17"));
  });

  test("the bands narrow during a run, and cancelling keeps what there is and ends the workers", async () => {
    await write(CROSSING.replace("trajectories: 200", "trajectories: 1000000000"));
    await page.waitForSelector(".outdated > .output");
    await page.evaluate(() => {
      window.bands = [];
      const figure = document.querySelector("#results .figure");
      const area = (path) => {
        const corners = path.getAttribute("d").match(/[\d.]+,[\d.]+/g);
        const points = corners.map((corner) => corner.split(",").map(Number));
        return Math.abs(points.reduce((sum, [x, y], i) => sum + x * points.at(i - 1)[1] - y * points.at(i - 1)[0], 0));
      };
      new MutationObserver(() => {
        const band = figure.querySelector("[aria-label=area] path");
        if (band) window.bands.push(area(band));
      }).observe(figure, { childList: true });
    });
    await page.click("#start");
    await page.waitForFunction(() => window.bands.at(-1) < window.bands[0] / 4, null, { polling: 100 });
    const coordinator = page.workers().findLast((worker) => isRunner(worker.url()));
    await Promise.all([new Promise((ended) => coordinator.once("close", ended)), page.keyboard.press("Escape")]);
    expect(await page.textContent("#status")).toBe("Cancelled.");
    const [count] = await readouts();
    const { diagnostics } = JSON.parse(await save("JSON"));
    expect(diagnostics.trajectories).toBe(count);
    expect(diagnostics.warnings.at(-1)).toContain("has not finished");
  });

  test("a comparison ranks the ticked methods and draws them over the exact answer", async () => {
    await write(CROSSING);
    await page.getByRole("tab", { name: "Result" }).press("ArrowRight");
    await page.getByText("Methods: ").click();
    await page.getByRole("button", { name: "None" }).click();
    for (const name of ["adiabatic", "ehrenfest"]) await page.getByRole("checkbox", { name }).check();
    expect(await start()).toMatch(/^The comparison took/);
    expect(await ranked()).toEqual(["ehrenfest", "adiabatic"]);
    expect(await page.getByRole("tabpanel").getByLabel("legend").first().textContent()).toMatch(/exact.*ehr.*adia/);
    expect(await save("CSV")).toMatch(/\nexact,reference,.*\nehrenfest,ranked,1,/);
  });

  test("in the animation the dots travel with the exact wavepacket", async () => {
    await tab("Animation");
    expect(await start()).toMatch(/^The animation took/);
    const centresAt = async (frame) => {
      await page.getByRole("slider", { name: "Time" }).fill(String(frame));
      return page.getByRole("tabpanel").evaluate((view) => {
        const dots = [...view.querySelectorAll("[aria-label=dots] circle")].map((dot) => dot.cx.baseVal.value);
        let [weight, moment] = [0, 0];
        for (const cloud of [...view.querySelectorAll("[aria-label=density]")].slice(2)) {
          const points = cloud
            .getAttribute("d")
            .match(/[\d.-]+ [\d.-]+/g)
            .map((point) => point.split(" "));
          for (const [bin, [x, y]] of points.slice(0, points.length / 2).entries()) {
            weight += points.at(-1 - bin)[1] - y;
            moment += x * (points.at(-1 - bin)[1] - y);
          }
        }
        return { dots: dots.reduce((sum, x) => sum + x) / dots.length, packet: moment / weight };
      });
    };
    const [first, last] = [await centresAt(0), await centresAt(100)];
    const way = last.packet - first.packet;
    expect(way).toBeGreaterThan(100);
    for (const { dots, packet } of [first, last]) expect(Math.abs(dots - packet)).toBeLessThan(0.06 * way);
    await page.getByRole("button", { name: "Play" }).click();
    await page.waitForFunction(() => Math.abs(document.querySelector(".player input").value - 50) < 45);
    await page.getByRole("slider", { name: "Time" }).fill("100");
    expect(await page.textContent(".clock")).toBe("800 a.u. = 19.4 fs");
  });

  test("nothing overflows a narrow screen", async () => {
    await page.setViewportSize({ width: 340, height: 640 });
    for (const name of ["Result", "Comparison", "Animation"]) {
      await tab(name);
      const picture = page.getByRole("tabpanel").getByRole("img").first();
      await expect.poll(() => picture.getAttribute("viewBox"), { timeout: 60_000 }).toMatch(/^0 0 320 /);
      const edges = await page.$$eval("body, button, select, label, .figure > svg, input, a, td", (nodes) =>
        nodes.map((node) => node.getBoundingClientRect().right),
      );
      expect(Math.max(...edges)).toBe(340);
    }
    await page.setViewportSize({ width: 1280, height: 900 });
  });

  test("a table from disk runs, and travels in the link", async () => {
    const load = (text) => page.setInputFiles("#files", { name: "p.csv", mimeType: "", buffer: Buffer.from(text) });
    await tab("Result");
    await write(
      "# Å ≠ A\ntask: scattering\nmodel: tully-1\nmethod: fssh\ntrajectories: 8\nmomenta: { file: in/p.csv }",
    );
    await shown(".fault-note", "in/p.csv: is not loaded");
    await load("momentum\n17\nfast\n");
    await shown(".fault-note", "in/p.csv:3:");
    await load("momentum\n17\n23\n");
    await shown("#verdict.sound");
    await start();
    const csv = await save("CSV");
    expect(csv).toMatch(/\n17,.*\n23,/);
    await page.click("#share");
    const link = await page.getByLabel("Link to this job").inputValue();
    await page.close();
    page = await context.newPage();
    await page.goto(link);
    await shown("#notice", "came from a link");
    expect(await editorText()).toContain("# Å ≠ A");
    await start();
    expect(await save("CSV")).toBe(csv);
  });

  test("dropped files make a job, or serve the one that is there", async () => {
    const sample = (name) => [...readFileSync(join(root, "tests/cases/molecules/files", name))];
    async function drop(files) {
      const dataTransfer = await page.evaluateHandle((entries) => {
        const transfer = new DataTransfer();
        for (const [name, bytes] of entries) transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      }, Object.entries(files));
      await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
    }
    expect(site.requests.filter((path) => /vibrations|xlsx/.test(path))).toEqual([]);
    await drop({ "h.npy": [...npy(new Float64Array([12400, 80, 80, 12500]), "2, 2")] });
    await shown("#verdict.sound", "dynamics of fmo");
    await drop({ "V0.txt": sample("lvc-triplets/V0.txt"), "LVC.template": sample("lvc-triplets/LVC.template") });
    await shown("#verdict.sound", "dynamics of vibronic by fssh");
    expect(await start()).toMatch(/^The run took/);
    await drop({ "<b id=planted>.fchk": sample("neutral.fchk") });
    await shown("#notice", "need two");
    await drop({ "cation.molden": sample("reordered.molden") });
    await shown(".fault-note", /cation.molden:\d+: atom/);
    const text = await editorText();
    await drop({ "cation.molden": sample("cation.molden") });
    await shown("#verdict.sound", "rate of donor-acceptor");
    expect(await editorText()).toBe(text);
    expect(await start()).toMatch(/^The run took/);
    expect(await page.locator("#planted").count()).toBe(0);
  });

  test("markup in a link stays text, and its job waits for the visitor", async () => {
    const markup = "<img src=x id=planted onerror=document.title=1>";
    const workers = [];
    page.on("worker", (worker) => workers.push(worker.url()));
    await page.goto(linkTo(`# ${markup}\n${CROSSING}`));
    await shown(".cm-line", markup);
    await shown("#curves .remark", "start at x = -4");
    expect(await page.textContent("#status")).toBe("Ready.");
    await page.goto(linkTo(`${CROSSING}"${markup}": 1`));
    await shown(".fault-note", markup);
    await page.goto(linkTo(`task: surfaces\nmodel: tully-1\npositions: { file: "${site.url}/bait.csv" }`));
    await shown(".fault-note", "is not loaded");
    expect(await page.locator("#planted").count()).toBe(0);
    expect(workers.filter(isRunner)).toEqual([]);
    expect(asked.filter((url) => !url.startsWith(home))).toEqual([]);
    expect(site.requests.filter((path) => !/^\/deep\/down\/(assets\/.*)?$/.test(path))).toEqual([]);
  });

  test("markup in a state's label stays text in the result", async () => {
    const markup = "<img src=x id=planted>";
    await write(CROSSING.replace("model: tully-1", `model: { name: tully-1, labels: ["${markup}", B] }`));
    await tab("Result");
    expect(await start()).toMatch(/^The run took/);
    await shown("#results [aria-label=legend] text", markup);
    expect(await page.locator("#planted").count()).toBe(0);
  });

  test("the limits hold for a link", async () => {
    await page.goto(linkTo(Buffer.alloc(2 ** 24, "#")));
    await shown("#notice", "larger than the limit");
    await page.goto(linkTo(CROSSING).slice(0, -9));
    await shown("#notice", "cut short");
    for (const [line, opener] of ["[", "{a: ", "- "].entries()) {
      await page.goto(linkTo(`${"\n".repeat(line)}${opener.repeat(5000)}`));
      await shown("#verdict.fault", new RegExp(`^Line ${line + 1}: .* nested deeper`));
    }
    await page.goto(linkTo("model: { name: holstein, sites: 100000 }\nmethod: fssh"));
    await shown(".fault-note", "to 200");
  });

  test("a scan gives the points of single runs, refuses a bad range, and maps the errors of methods", async () => {
    const job =
      "model: { name: spin-boson, bias: 0.4, bath: { modes: 2 } }\nmethod: ehrenfest\ntime: { end: 1, points: 3 }\ntrajectories: 16";
    await page.goto(linkTo(job));
    await shown("#verdict.sound", "spin-boson");
    await tab("Scan");
    const [first, second] = ["Scan over", "and"].map((name) => page.getByRole("group", { name, exact: true }));
    await first.getByLabel("Field").selectOption("model.bias");
    await first.getByLabel("To", { exact: true }).fill("1 eV");
    expect(await start()).toMatch(/^The scan failed: model.bias: one end is in eV/);
    await first.getByLabel("To", { exact: true }).fill("0.4");
    await first.getByLabel("Points").fill("2");
    expect(await start()).toMatch(/^The scan took/);
    const { runs } = JSON.parse(await save("JSON"));
    expect(runs.map(({ values }) => values["model.bias"])).toEqual([0.2, 0.4]);
    const [scanned, single] = [runs[1].result, await run(parse(job))].map(
      ({ series }) => series["population.diabatic.0"].mean,
    );
    expect(scanned).toEqual(single.map((value) => expect.closeTo(value, 12)));
    await second.getByLabel("Field").selectOption("model.tunneling");
    await second.getByLabel("Points").fill("2");
    await page.getByText("Map the errors").click();
    await page.getByRole("tabpanel").getByRole("checkbox", { name: "ehrenfest" }).check();
    expect(await start()).toMatch(/^The scan took/);
    expect(await save("SVG")).toContain("root mean square error");
    expect((await save("CSV")).trim().split("\n").length).toBeGreaterThan(4);
    await page.setViewportSize({ width: 340, height: 640 });
    const edges = await page.$$eval("body, button, select, label, input", (nodes) =>
      nodes.map((node) => node.getBoundingClientRect().right),
    );
    await page.setViewportSize({ width: 1280, height: 900 });
    expect(Math.max(...edges)).toBe(340);
  });

  test("a paper's figure is computed or stopped, and hands a job to the editor", async () => {
    const pick = async (name) => {
      await page.getByRole("button", { name: "Figures of the papers" }).click();
      await page.locator(`[data-figure="${name}"]`).press("Enter");
    };
    await page.click("#open-gallery");
    await pick("bai2014-6");
    await shown(".paper .busy", "Computing");
    await page.keyboard.press("Escape");
    await shown(".paper .cancelled", "Stopped");
    await page.getByRole("button", { name: "All figures" }).click();
    await pick("fang1997-1");
    await shown(".paper svg", "After Fang and Hammes-Schiffer 1997, Fig. 1");
    expect(await page.locator(".paper a").evaluate(({ href }) => href)).toBe(`${home}manual/papers/fang1997.html`);
    await page.getByRole("button", { name: "Open in the editor" }).click();
    await shown("#verdict.sound", "surfaces of double-proton");
  });

  test("the timing button measures both engines", async () => {
    await tab("Speed");
    expect(await start()).toMatch(/^The timing took/);
    const timings = await page.locator(".timing").allTextContents();
    expect(timings).toHaveLength(2);
    for (const timing of timings) {
      const numbers = /WebAssembly([\d.,]+) \/ s.*Script([\d.,]+) \/ s.* is (\S+) ×.*most (\S+)\./.exec(timing);
      const [wasm, ts, ratio, gap] = numbers.slice(1).map((text) => Number(text.replaceAll(",", "")));
      expect(Math.abs(wasm / ts - ratio)).toBeLessThan(0.06 + 0.02 * ratio);
      expect(gap).toBeLessThan(1e-8);
    }
  });

  test("a kernel that does not load, a dead worker and an endless preview each give a message", async () => {
    await write(CROSSING.replace("trajectories: 200", "trajectories: 1000000000"));
    await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
    await page.clock.install();
    await page.reload();
    await shown("#curves svg", "tully-1");
    expect(await editorText()).toContain("1000000000");
    expect(await start()).toMatch(/^The run failed: .*kernel could not be loaded: .*404\S*$/);
    await page.unroute("**/*.wasm");
    const started = page.waitForEvent("worker", (worker) => isRunner(worker.url()));
    await page.click("#start");
    await page.waitForSelector("dd");
    await (await started).evaluate(() => void setTimeout(() => self.close()));
    await shown("#status.fault", "a worker ended unexpectedly");
    await page.goto(linkTo("model: { name: holstein, sites: 200 }\nmethod: ehrenfest"));
    await shown("#verdict.sound", "holstein");
    await page.clock.fastForward(20_000);
    await shown("#curves .remark", "took more than 20 s");
  });
});
