// `exact` for a few states and a few modes.
import type { Job } from "liouville";
import { figure, heading, row } from "./report.js";
import { onOneCore } from "./timing.js";

export async function exactNumberBasis(): Promise<void> {
  const jobs: Record<string, Job> = {
    "pyrazine, 300 fs": { model: "pyrazine", method: "exact", time: { end: "300 fs", points: 31 } },
    "pyrazine-4, 120 fs": { model: "pyrazine-4", method: "exact", time: { end: "120 fs", points: 25 } },
  };
  heading("Exact dynamics in a number basis", ["job", "states", "estimate", "seconds"]);
  for (const [name, job] of Object.entries(jobs)) {
    const { seconds, result } = await onOneCore(job);
    const { basis, errorEstimate = 0 } = result.diagnostics;
    row([name, `${basis?.states}`, figure(errorEstimate), figure(seconds)]);
  }
}
