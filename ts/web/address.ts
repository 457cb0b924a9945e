// Which job the page's address names, and the edits to it that outlive a reload.
import { EXAMPLES } from "./gallery/examples.js";
import { unpackJob } from "./link.js";

export const FIRST_EXAMPLE = "which-method";
const DRAFT = "liouville draft";

export interface Source {
  name: string;
  text: string;
  isShared?: boolean;
}

export function exampleSource(name: string): Source {
  const text = EXAMPLES.get(name);
  if (text === undefined) throw new Error("This link names an example that the gallery does not have.");
  return { name, text };
}

export async function sourceInAddress(): Promise<Source> {
  const fields = new URLSearchParams(location.hash.slice(1));
  const code = fields.get("job");
  if (code === null) return exampleSource(fields.get("example") ?? FIRST_EXAMPLE);
  return { name: "shared", text: await unpackJob(code), isShared: true };
}

export function setAddress(fields: Record<string, string>): void {
  history.replaceState(null, "", `#${new URLSearchParams(fields)}`);
}

export function keepDraft(source: Source): void {
  try {
    sessionStorage.setItem(DRAFT, JSON.stringify({ hash: location.hash, source }));
  } catch {
    // Storage may be full or turned off, and the page works without it.
  }
}

/** What the editor last held at this address, in this tab. */
export function draft(): Source | undefined {
  try {
    const kept = JSON.parse(sessionStorage.getItem(DRAFT) ?? "{}");
    return kept.hash === location.hash ? kept.source : undefined;
  } catch {
    return undefined;
  }
}
