// The methods that derive decoherence from the motion of wavepackets.
import { compareCosts } from "./costs.js";
import { tully } from "./workloads.js";

export async function decoherence(): Promise<void> {
  await compareCosts({ name: "tully-1, FSSH", job: tully() }, [
    { name: "tully-1, virtual-wavepacket", job: { ...tully(), method: "virtual-wavepacket" }, goal: 5 },
    {
      name: "the same, its virtual packet never deleted",
      job: { ...tully(), method: { name: "virtual-wavepacket", masseyThreshold: 0 } },
      goal: 5,
    },
  ]);
}
