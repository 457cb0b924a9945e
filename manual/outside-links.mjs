// Pages also link to files outside docs/, such as examples. The site gets a copy of each, as text that a browser shows.
import { cpSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** The file's path in the repository, if the link leaves docs/. */
function outside(page, link) {
  const path = posix.join(posix.dirname(page), link.split("#")[0]);
  return /^\.\.\/(.*)/.exec(path)?.[1];
}

const copyOf = (file) => `source/${file}${/\.(ipynb|svg|png)$/.test(file) ? "" : ".txt"}`;

/** A plugin of markdown-it. */
export function outsideLinks(markdown, base) {
  const inside = markdown.renderer.rules.link_open;
  markdown.renderer.rules.link_open = (tokens, index, options, env, renderer) => {
    const file = outside(env.relativePath ?? "", tokens[index].attrGet("href"));
    if (!file) return inside(tokens, index, options, env, renderer);
    // The contents are the site's first page, as the README is the repository's.
    if (file === "README.md") return `<a href="${base}">`;
    return `<a href="${base}${copyOf(file)}" target="_self">`;
  };
}

export function writeLinkedFiles(docs, pages, outDir) {
  for (const page of pages) {
    for (const [, link] of readFileSync(join(docs, page), "utf8").matchAll(/\]\((\.\.\/[^)]*)\)/g)) {
      const file = outside(page, link);
      if (file && file !== "README.md") cpSync(join(docs, "..", file), join(outDir, copyOf(file)));
    }
  }
}
