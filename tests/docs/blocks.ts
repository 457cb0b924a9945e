// The fenced blocks of the README and the manual.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/cli.js";

const FENCED = /^( *)```(\S*).*\n([\s\S]*?)^\1```/gm;

const textOf = (page) => readFileSync(join(root, page), "utf8").replaceAll("\r\n", "\n");

export const proseOf = (page) => textOf(page).replace(FENCED, "");

function blocksOf(page) {
  const text = textOf(page);
  return [...text.matchAll(FENCED)].map(({ 2: language, 3: code, index }) => ({
    page,
    line: text.slice(0, index).split("\n").length,
    language,
    code,
  }));
}

const manual = readdirSync(join(root, "docs"), { recursive: true }).filter((file) => file.endsWith(".md"));

export const MANUAL = ["README.md", ...manual.map((file) => `docs/${file.replaceAll("\\", "/")}`)];

export const PAGES = MANUAL.map((page) => ({ page, blocks: blocksOf(page) })).filter(({ blocks }) => blocks.length > 0);
