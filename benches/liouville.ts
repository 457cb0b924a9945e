// The quantum-classical Liouville methods: their cost, their engines, and what importance sampling gains.
import type { Job } from "liouville";
import { compareCosts, compareEngines } from "./costs.js";
import { figure, heading, row } from "./report.js";
import { sized, timed } from "./timing.js";
import { spinBoson } from "./workloads.js";

/** In proportion to the time that it takes to bring the largest standard error down to a given one. */
async function timeToError(job: Job): Promise<number> {
  const { seconds, result } = await timed(await sized(job, { workers: 1 }), { workers: 1 });
  const elements = Object.entries(result.series).filter(([name]) => /^(population|coherence)\./.test(name));
  return seconds * Math.max(...elements.flatMap(([, { stderr }]) => stderr)) ** 2;
}

async function importanceSampling(): Promise<void> {
  heading("Time to a given error on the default spin-boson model", ["method", "plain over importance sampling"]);
  for (const method of [{ name: "pbme" }, { name: "fbts" }, { name: "jfbts", jumps: 2 }] as const) {
    const cost = (sampling: "plain" | "importance"): Promise<number> =>
      timeToError({ model: "spin-boson", method: { ...method, sampling }, time: { step: 0.05 } });
    const gain = (await cost("plain")) / (await cost("importance"));
    row(["jumps" in method ? `${method.name}, ${method.jumps} jumps` : method.name, `${figure(gain)}×`]);
  }
}

export async function liouville(): Promise<void> {
  const goals = { pbme: 1.2, fbts: 1.5, tbsh: 2.5, ildm: 5 };
  const comparisons = (["pbme", "fbts", "tbsh", "ildm"] as const).map((name) => ({
    name,
    job: spinBoson(name),
    goal: goals[name],
  }));
  await compareCosts({ name: "spin-boson, 100 modes, Ehrenfest", job: spinBoson("ehrenfest") }, comparisons);
  await compareEngines(comparisons.filter(({ name }) => name !== "ildm"));
  await importanceSampling();
}
