// What the builds for Node and for browsers share: how libraries are bundled, and their licences.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";

/** The package exports only CommonJS, from which unused code cannot be dropped. Its sources are ES modules. */
export const ALIASES = { "ml-matrix": resolve("node_modules/ml-matrix/src/index.js") };

const packageFolders: Set<string> = new Set();

/** Notes each package that a build reads, so that the dependencies of dependencies are not missed. */
export const notePackages: Plugin = {
  name: "note-packages",
  setup(build) {
    build.onLoad({ filter: /node_modules/ }, ({ path }) => {
      const folder = path.replaceAll("\\", "/").match(/^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/)?.[0];
      // The project itself may be built inside another's node_modules.
      if (folder && resolve(folder) !== resolve(".")) packageFolders.add(folder);
      return undefined;
    });
  },
};

function licenseOf(folder: string): string {
  const files = readdirSync(folder).filter((entry) => /^(?:licen[cs]e|notice)/i.test(entry));
  if (files.length > 0) return files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim()).join("\n\n");
  // seedrandom has its licence at the end of its README.
  return readFileSync(`${folder}/README.md`, "utf8")
    .split(/^LICENSE.*$/m)[1]
    .trim();
}

/** The licences of bundled code travel with it. Packages with the same text share one entry. */
export function writeLicenses(folder = "dist"): void {
  const names: Map<string, string[]> = new Map();
  for (const source of [...packageFolders].sort()) {
    const text = licenseOf(source);
    names.set(text, [...(names.get(text) ?? []), source.replace(/^.*\/node_modules\//, "")]);
  }
  const notices = [...names].map(([text, packages]) => `${packages.join("\n")}\n\n${text}\n`);
  notices.push(`The direction numbers of Sobol's sequence\n\n${readFileSync("licenses/joe-kuo.txt", "utf8")}`);
  writeFileSync(`${folder}/THIRD-PARTY-LICENSES`, notices.join(`\n${"=".repeat(80)}\n\n`));
}
