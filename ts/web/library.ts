// The library loads after the page has appeared. The editor and the potential curves work without it.

export type Library = typeof import("../platform/browser.js");

export function loadLibrary(): Promise<Library> {
  return import("../platform/browser.js").catch((cause) => {
    throw new Error("the library could not be downloaded. Check the connection and reload the page", {
      cause,
    });
  });
}
