// The scans that released versions saved must open in every later one. Never remake those files; add new ones.
// @module-tag slow
import { join } from "node:path";
import { expect, test } from "vitest";
import { svgOf } from "../../ts/cli/plot-file.js";
import { readSaved } from "../../ts/cli/saved-result.js";
import { liouville, root } from "../support/cli.js";

const inFolder = (name) => join(root, "tests/saved/format-1/scans", name);

test.each(["bias.json", "methods.json"])("%s is read and drawn", async (name) => {
  expect(await svgOf(await readSaved(inFolder(name)), {})).toMatch(/<svg.*model\.bias.*<path/s);
});

test("the shards of a scan merge to the numbers that they gave then", async () => {
  const shards = [0, 1].map((index) => join(root, `tests/saved/format-2/scan/shard-${index}.json`));
  const { status, stdout } = liouville(["merge", ...shards, "--format=json"]);
  const { fields, runs } = await readSaved(inFolder("bias.json"));
  expect(status).toBe(5);
  expect(JSON.parse(stdout)).toMatchObject({
    fields,
    runs: runs.map(({ values, result, error }) =>
      result ? { values, result: { series: result.series } } : { values, error: { path: error.path } },
    ),
  });
});
