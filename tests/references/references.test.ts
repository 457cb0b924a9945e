// Jobs of minutes, against reference results. Only `npm run test:references` runs them.
// @module-tag slow
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectSeries } from "../support/physics.js";
import { run } from "../support/run.js";

const folder = new URL("./", import.meta.url);

test.each(readdirSync(folder).filter((name) => name.endsWith(".json")))("%s", async (name) => {
  const { job, ...reference } = JSON.parse(readFileSync(new URL(name, folder), "utf8"));
  const result = await run(job);
  expectSeries(result, reference);
  expect(result.diagnostics.errorEstimate).toBeLessThanOrEqual(result.job.method.tolerance ?? 1e-3);
});
