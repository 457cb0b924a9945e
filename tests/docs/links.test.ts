import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { sectionsOf } from "../../manual/contents.mjs";
import { root } from "../support/cli.js";
import { MANUAL, proseOf } from "./blocks.js";

const sections = sectionsOf(readFileSync(join(root, "docs/index.md"), "utf8"));
const pagesOf = ({ link, items }) => (link ? [`docs${link}`] : items.flatMap(pagesOf));

test("docs/index.md lists every page once, as tutorial, how-to or reference", () => {
  expect(sections.map(({ text }) => text)).toEqual(["Tutorial", "How-to", "Reference"]);
  expect(["README.md", "docs/index.md", ...sections.flatMap(pagesOf)].sort()).toEqual([...MANUAL].sort());
});

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .replace(/\]\(.*?\)/g, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function isDead(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? posix.join(posix.dirname(page), path) : page;
  if (!existsSync(join(root, target))) return true;
  return anchor !== undefined && !anchorsOf(target).includes(anchor);
}

test("no link or picture leads to a file or a heading that is not there", () => {
  const links = MANUAL.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)\s]+)\)/g),
    ].map(([, link]) => [page, link]),
  );
  expect(links.length).toBeGreaterThan(MANUAL.length);
  expect(links.filter(([page, link]) => isDead(page, link)).map((dead) => dead.join(": "))).toEqual([]);
});
