// The methods that derive decoherence from the motion of wavepackets.
import type { Job } from "liouville";
import { compareCosts } from "./costs.js";
import { timeline, tully } from "./workloads.js";

/** Its trajectories split about halfway. */
const splitting: Job = {
  model: "tully-3",
  method: "branching",
  initial: { nuclei: { position: -10, momentum: 15 } },
  time: timeline(5),
};

export async function decoherence(): Promise<void> {
  await compareCosts({ name: "tully-1, FSSH", job: tully() }, [
    { name: "tully-3, a branch of branching", job: splitting, goal: 5 },
    { name: "tully-1, virtual-wavepacket", job: { ...tully(), method: "virtual-wavepacket" }, goal: 5 },
    {
      name: "the same, its virtual packet never deleted",
      job: { ...tully(), method: { name: "virtual-wavepacket", masseyThreshold: 0 } },
      goal: 5,
    },
  ]);
}
