// The paper's crossings by Gaussian packets, each with its control run.
import { timeJobs } from "./costs.js";

export async function packets(): Promise<void> {
  const method = { name: "gaussian-packets", coherenceLength: 1 } as const;
  const fast = { nuclei: { position: -2, momentum: 35 } };
  await timeJobs(
    "Gaussian packets on one core",
    {
      "single crossing, passed twice": { model: "single-crossing", method, time: { end: 200, step: 0.5 } },
      "dual crossing": { model: "dual-crossing", method, time: { step: 1, points: 13 } },
      "dual crossing, momentum 35": { model: "dual-crossing", method, initial: fast, time: { end: 220, step: 1 } },
    },
    60,
  );
}
