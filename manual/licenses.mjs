import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A plugin of Vite, which writes the licence of each package that the site's scripts and styles come from. */
export const licenses = {
  name: "licenses",
  generateBundle() {
    const folderOf = (id) => /^[^\0].*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id)?.[0] ?? [];
    const texts = [...new Set([...this.getModuleIds()].flatMap(folderOf))].sort().flatMap((folder) =>
      readdirSync(folder)
        .filter((file) => /^licen[cs]e/i.test(file))
        .map((file) => `${folder.split("/node_modules/").at(-1)}\n\n${readFileSync(join(folder, file), "utf8")}`),
    );
    this.emitFile({ type: "asset", fileName: "licenses.txt", source: texts.join("\n\n") });
  },
};
