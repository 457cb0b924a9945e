import { compareCosts } from "./costs.js";
import { spinBoson } from "./workloads.js";

export async function spinMapping(): Promise<void> {
  await compareCosts({ name: "spin-boson, 100 modes, Ehrenfest", job: spinBoson("ehrenfest") }, [
    { name: "spin-lsc", job: spinBoson("spin-lsc"), goal: 1.2 },
    { name: "sqc", job: spinBoson("sqc"), goal: 1.2 },
  ]);
  await compareCosts({ name: "spin-boson, 100 modes, fbts", job: spinBoson("fbts") }, [
    { name: "spin-pldm", job: spinBoson("spin-pldm"), goal: 1.5 },
  ]);
}
