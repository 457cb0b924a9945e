// Surface hopping on the molecular models.
import { compareCosts } from "./costs.js";
import { timeline, tully } from "./workloads.js";

export async function hopping(): Promise<void> {
  await compareCosts({ name: "tully-1, FSSH", job: tully() }, [
    { name: "pyrazine, FSSH", job: { model: "pyrazine", method: "fssh", time: timeline(2) }, goal: 4 },
    { name: "double-proton, FSSH", job: { model: "double-proton", method: "fssh", time: timeline(4) }, goal: 4 },
  ]);
}
