// Renders docs/ into site/manual. The pages stay plain Markdown that GitHub shows too.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { slug } from "github-slugger";
import { defineConfig } from "vitepress";
import { sectionsOf } from "../contents.mjs";
import { licenses } from "../licenses.mjs";
import { outsideLinks, writeLinkedFiles } from "../outside-links.mjs";

const require = createRequire(import.meta.url);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Where site/ lies on its host. VitePress cannot make do with relative addresses. */
const site = `/${process.env.LIOUVILLE_SITE_PATH ?? ""}/`.replace(/\/+/g, "/");
const base = `${site}manual/`;
const icon = `data:image/svg+xml;base64,${readFileSync(here("../../ts/web/icon.svg"), "base64")}`;
const sidebar = sectionsOf(readFileSync(here("../../docs/index.md"), "utf8"));

export default defineConfig({
  title: "liouville",
  description: "The manual of liouville: mixed quantum-classical dynamics beside the exact answer",
  base,
  srcDir: "pages",
  outDir: "../site/manual",
  cacheDir: "node_modules/.cache/vitepress",
  head: [["link", { rel: "icon", href: icon }]],
  // The plots are drawn for a white page.
  appearance: false,
  metaChunk: true,
  // tests/docs/links.test.ts checks every link, and its anchor too.
  ignoreDeadLinks: true,
  markdown: {
    anchor: { slugify: (heading) => slug(heading) },
    // Braces after a paragraph are YAML here, and no attributes.
    attrs: { disable: true },
    config(markdown) {
      markdown.use(require("@vscode/markdown-it-katex").default, { enableFencedBlocks: true, throwOnError: true });
      markdown.use(outsideLinks, base);
    },
  },
  buildEnd: ({ pages, outDir }) => writeLinkedFiles(here("../../docs"), pages, outDir),
  themeConfig: {
    logo: icon,
    sidebar,
    nav: [
      { text: "Contents", link: "/" },
      { text: "Playground", link: "/../", target: "_self", noIcon: true },
    ],
    outline: [2, 3],
    search: { provider: "local", options: { detailedView: true } },
  },
  vite: { plugins: [licenses], build: { chunkSizeWarningLimit: 1000 } },
});
