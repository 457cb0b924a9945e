// Every fenced block of the README and the manual runs, unless special.ts says why not. `math` is equations, `text` is output,
// and python/tests/test_manual.py runs the Python.
// @module-tag slow
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { root, scratchFolder } from "../support/cli.js";
import { PAGES } from "./blocks.js";
import { RUNNERS, shrunk } from "./runners.js";
import { SPECIAL } from "./special.js";

const ADVICE = "if the block cannot run as it stands, list it in tests/docs/special.ts";
const scratch = scratchFolder();
const allBlocks = PAGES.flatMap(({ blocks }) => blocks);
const holdsFor = ({ page, has }, block) => page === block.page && block.code.includes(has);

function codeToRun({ code, lines, smaller = {} }) {
  const edits = Object.entries(smaller);
  for (const [from] of edits) expect(code, "the text to make smaller").toContain(from);
  return shrunk(edits.reduce((text, [from, to]) => text.replace(from, to), lines ? code.replace(lines, "") : code));
}

for (const { page, blocks: plain } of PAGES) {
  const blocks = plain
    .filter(({ language }) => !["text", "math", "python"].includes(language))
    .map((block) => Object.assign({}, ...SPECIAL.filter((entry) => holdsFor(entry, block)), block));
  const toRun = blocks.filter(({ notRun, lines, saveAs }) => !saveAs && (!notRun || lines));
  if (toRun.length === 0) continue;

  describe(page, () => {
    const folder = mkdtempSync(join(scratch, "page-"));

    beforeAll(() => {
      for (const block of blocks) {
        const { saveAs, files = saveAs ? { [saveAs]: codeToRun(block) } : {} } = block;
        for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
      }
    });

    test.for(toRun)("the $language at line $line runs", async (block, { skip }) => {
      skip(process.platform === "win32" && /sh$/.test(block.language));
      expect(Object.keys(RUNNERS), ADVICE).toContain(block.language);
      try {
        await RUNNERS[block.language](codeToRun(block), { ...block, folder });
      } catch (cause) {
        throw new Error(`${page}:${block.line} fails; ${ADVICE}`, { cause });
      }
    });
  });
}

test("every special case has its block, and names tests that exist", () => {
  expect(SPECIAL.filter((entry) => !allBlocks.some((block) => holdsFor(entry, block)))).toEqual([]);
  const named = SPECIAL.flatMap(({ notRun = "" }) => notRun.match(/tests\/[\w./-]*\w/g) ?? []);
  expect(named.filter((path) => !existsSync(join(root, path)))).toEqual([]);
});

test("the commands' synopses show only flags that exist", () => {
  const promised = readFileSync(join(root, "tests/api/promised/commands.txt"), "utf8");
  const synopses = allBlocks.flatMap(({ language, code }) =>
    language === "text" ? [...code.matchAll(/^(liouville [a-z]+)(.*(?:\n +\[.*)*)/gm)] : [],
  );
  expect(synopses.length).toBeGreaterThan(0);
  for (const [, command, rest] of synopses)
    for (const flag of ["--help", ...(rest.match(/--[a-z-]+/g) ?? [])])
      expect(promised).toContain(`${command} ${flag} `);
});
