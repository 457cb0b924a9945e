import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findJsonFault } from "../../ts/cli/json-fault.js";
import { svgOf } from "../../ts/cli/plot-file.js";
import { readSaved } from "../../ts/cli/saved-result.js";
import { scratchFolder } from "../support/cli.js";
import { saved, savedPath } from "../support/svg.js";

const path = join(scratchFolder(), "r.json");

function read(content) {
  writeFileSync(path, content);
  return readSaved(path);
}

/** The saved file with the field at `keys` replaced, or for `undefined` removed. */
function changed(name, keys, value) {
  const whole = saved(name);
  keys.slice(0, -1).reduce((part, key) => part[key], whole)[keys.at(-1)] = value;
  return JSON.stringify(whole);
}

test.each(
  [
    ["", ": is empty; `liouville run JOB --out result.json` saves one"],
    ["model: tully-1", ":1:1: is not JSON, so not a saved result"],
    ['{"model": "tully-1"}', ": is a job, not a result"],
    ['{"format": 1, "kind": "shard"}', ": is a shard, not a result; `liouville merge`"],
    ["[1, 2]", ": is no result of liouville"],
    ['{\n  "format": 1,\n  "axis": [1, NaN]}', ':3:15: is damaged: JSON needs a value here, not "NaN]}"'],
    ['{\n  "format": 1,\n  "axis": [1, 2', ":3:16: is damaged: it ends too early"],
    [changed("rate", ["format"], 99), ": format: is 99, and this release of liouville reads only format 1"],
    [changed("rate", ["axis", "unit"]), ": axis.unit: is missing"],
    [changed("rate", ["series", "rate", "mean"], [1]), ": series.rate.mean: has 1 values for 2 points"],
    [changed("rate", ["series", "rate", "mean", 1], "3"), ': series.rate.mean[1]: must be a finite number, not "3"'],
    [
      changed("rate", ["series", "rate", "stderr", 0], -1),
      ": series.rate.stderr[0]: must be a finite number from 0 up",
    ],
    [changed("rate", ["tables", "integrand", "axis", "values"], []), ": tables.integrand.axis.values: is empty"],
    [changed("comparison", ["ranking", 1, "result"], 4), ": ranking[1].result: must be a set of fields, not 4"],
  ].map(([content, message]) => ({ content, message })),
)("r.json$message", async ({ content, message }) => {
  await expect(read(content)).rejects.toThrow(path + message);
});

test("a missing file is named", async () => {
  await expect(readSaved(`${path}x`)).rejects.toThrow(`${path}x: cannot be read: no such file`);
});

test.each(["utf8", "utf16le"])("a result that Windows saved as %s is the same", async (encoding) => {
  const text = `\ufeff${readFileSync(savedPath("rate"), "utf8").replaceAll("\n", "\r\n")}`;
  expect(await read(Buffer.from(text, encoding))).toEqual(saved("rate"));
});

test("a stray character between the tokens of any JSON is found at its place", () => {
  const holds = (value, pick) => {
    const lines = JSON.stringify(value, null, 1).split("\n");
    const row = pick % lines.length;
    lines[row] = `  ?${lines[row]}`;
    expect(findJsonFault(lines.join("\n"))).toMatchObject({ line: row + 1, column: 3 });
  };
  fc.assert(fc.property(fc.jsonValue(), fc.nat(), holds), { seed: 9 });
});

test("a result with any one field changed is drawn, or refused with a message", async () => {
  const placesIn = (part) =>
    Object.entries(part ?? {}).flatMap(([key, value]) => [
      [key],
      ...(typeof value === "object" && !Array.isArray(value) ? placesIn(value).map((rest) => [key, ...rest]) : []),
    ]);
  const places = ["free-energy", "comparison"].flatMap((name) => placesIn(saved(name)).map((keys) => [name, keys]));
  const holds = async ([name, keys], value) => {
    const opened = await read(changed(name, keys, value)).catch(({ message }) => {
      expect(message.slice(0, path.length + 2)).toBe(`${path}: `);
    });
    if (opened) expect(await svgOf(opened, {})).not.toContain("NaN");
  };
  const value = fc.constantFrom(undefined, null, -1, "a", [], {}, [null]);
  await fc.assert(fc.asyncProperty(fc.constantFrom(...places), value, holds), { seed: 9, numRuns: 40 });
});
