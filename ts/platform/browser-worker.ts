// The one script of every Web Worker.
import type { Endpoint } from "comlink";
import { serve } from "../ensemble/worker.js";
import { becomeWorker } from "./browser-threads.js";

/** Imported late, so that the members of a pool do not build the schemas of jobs. */
function coordinate({ data }: MessageEvent): void {
  import("./browser-coordinator.js").then(({ answer }) => answer(data)).catch(reportError);
}

becomeWorker((role) =>
  role === "member" ? serve(self as Endpoint) : self.addEventListener("message", coordinate),
).catch(reportError);
