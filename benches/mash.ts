// MASH beside fewest switches.
import { compareCosts } from "./costs.js";
import { fmo, spinBoson } from "./workloads.js";

export async function mash(): Promise<void> {
  for (const [model, job] of Object.entries({ "spin-boson, 100 modes": spinBoson, fmo }))
    await compareCosts({ name: `${model}, FSSH`, job: job("fssh") }, [{ name: "mash", job: job("mash"), goal: 1.5 }]);
}
