import { readdirSync, readFileSync } from "node:fs";
import { describe, test } from "vitest";
import { expectSeries } from "./support/physics.js";
import { run } from "./support/run.js";

const root = new URL("cases/", import.meta.url);
const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());

describe.each(folders.map(({ name }) => name))("%s cases", (folder) => {
  const files = readdirSync(new URL(folder, root)).filter((name) => name.endsWith(".json"));
  test.each(files)("%s", async (file) => {
    const { job, ...reference } = JSON.parse(readFileSync(new URL(`${folder}/${file}`, root), "utf8"));
    expectSeries(await run(job), reference);
  });
});
