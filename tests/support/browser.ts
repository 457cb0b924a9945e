// Real headless Chromium, and static sites on loopback. Guard a suite with `describe.skipIf(!chromiumPath)`.
import { readFile } from "node:fs/promises";
import { createServer, type OutgoingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, posix } from "node:path";
import { gzipSync } from "node:zlib";
import { type Browser, chromium } from "playwright-core";
import { findChromium } from "../../scripts/find-command.mjs";
import { needed } from "./commands.js";

export const chromiumPath: string | undefined = needed("chromium", findChromium());

/** Keeps Chromium from calling home: it can resolve no name but loopback's. */
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export function launchChromium(args: string[] = []): Promise<Browser> {
  if (!chromiumPath) throw new Error("Chromium was not found: install it, or name it in LIOUVILLE_CHROMIUM");
  return chromium.launch({ executablePath: chromiumPath, args: [...QUIET, ...args] });
}

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Site {
  /** Such as `http://127.0.0.1:4321`, with no slash at the end. */
  url: string;
  /** The paths that were asked for. */
  requests: string[];
  /** The bytes, after gzip, of the files that were served. Each counts once, as a browser's cache has it after that. */
  downloaded(): number;
  close(): Promise<void>;
}

/** Serves a folder as a plain static host would, with no headers but the content's type and `headers`. */
export async function serveFolder(folder: string, headers: OutgoingHttpHeaders = {}): Promise<Site> {
  const requests: string[] = [];
  const served: Map<string, Buffer> = new Map();
  const server = createServer(async (request, response) => {
    try {
      const path = posix.normalize(decodeURIComponent(new URL(request.url ?? "/", "http://127.0.0.1").pathname));
      requests.push(path);
      const file = join(folder, path.endsWith("/") ? `${path}index.html` : path);
      const body = await readFile(file);
      served.set(path, body);
      response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "text/plain", ...headers }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    downloaded: () => [...served.values()].reduce((sum, body) => sum + gzipSync(body).length, 0),
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
