// The master equations on the FMO complex: 1 ps at 300 K.
import { against, heading, row } from "./report.js";
import { bestOf, onOneCore } from "./timing.js";

export async function masterEquations(): Promise<void> {
  heading("Master equations on fmo, in seconds", ["method", "bath", "seconds"]);
  for (const name of ["redfield", "forster"] as const)
    for (const bath of ["modes", "continuum"] as const) {
      const [seconds] = await bestOf([async () => (await onOneCore({ model: "fmo", method: { name, bath } })).seconds]);
      row([name, bath, against(seconds, "at most", 0.2, " s")]);
    }
}
