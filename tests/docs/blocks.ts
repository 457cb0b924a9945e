// The fenced blocks of the README and the manual.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/cli.js";

const FENCED = /^( *)```(\S*).*\n([\s\S]*?)^\1```/gm;

function blocksOf(page) {
  const text = readFileSync(join(root, page), "utf8").replaceAll("\r\n", "\n");
  return [...text.matchAll(FENCED)].map(({ 2: language, 3: code, index }) => ({
    page,
    line: text.slice(0, index).split("\n").length,
    language,
    code,
  }));
}

const manual = readdirSync(join(root, "docs"), { recursive: true }).filter((file) => file.endsWith(".md"));

export const PAGES = ["README.md", ...manual.map((file) => `docs/${file.replaceAll("\\", "/")}`)]
  .map((page) => ({ page, blocks: blocksOf(page) }))
  .filter(({ blocks }) => blocks.length > 0);
