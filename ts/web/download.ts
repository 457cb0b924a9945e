import { button, h, messageOf } from "./dom.js";
import { showNotice } from "./notice.js";

const TYPES = {
  csv: "text/csv",
  json: "application/json",
  svg: "image/svg+xml",
  xyz: "text/plain",
  yaml: "application/yaml",
} as const;

type Extension = keyof typeof TYPES;
type Writer = () => string | Promise<string>;

export async function download(name: string, extension: Extension, write: Writer): Promise<void> {
  try {
    const url = URL.createObjectURL(new Blob([await write()], { type: TYPES[extension] }));
    h("a", { href: url, download: `${name.replace(/[^\p{L}\d.-]+/gu, "-")}.${extension}` }).click();
    // The browser reads the blob some time after the click.
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  } catch (error) {
    showNotice("fault", h("span", {}, `Nothing was saved: ${messageOf(error)}`));
  }
}

export function downloadButton(name: () => string, extension: Extension, write: Writer): HTMLButtonElement {
  const format = extension.toUpperCase();
  const attributes = { class: "download", "aria-label": `Download ${format}` };
  return button(format, () => download(name(), extension, write), attributes);
}
