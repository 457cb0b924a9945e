import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseJobText } from "../../ts/files/job-text.js";
import { root } from "../support/cli.js";
import { warningsOf } from "../support/pose.js";

const folder = join(root, "examples");

test.each(readdirSync(folder).filter((name) => name.endsWith(".yaml")))(
  "%s earns no warning before it runs",
  async (name) => {
    const path = join(folder, name);
    expect(await warningsOf(parseJobText(readFileSync(path, "utf8")).job, dirname(path))).toEqual([]);
  },
);
