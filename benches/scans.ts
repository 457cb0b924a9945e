// What a scan of small jobs costs beyond their work and one start of the command, in processor time on one worker.
import { spawnSync } from "node:child_process";
import { type Job, run } from "liouville";
import { against, figure, heading, row } from "./report.js";
import { bestOf, type Stopwatch } from "./timing.js";

const POINTS = 50;
/** Makes a process tell its processor time as it ends. */
const TELL = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.cpuUsage())))`;

function jobAt(bias: number, trajectories: number): Job {
  const model = { name: "spin-boson", bias, bath: { modes: 30 } } as const;
  return { model, method: "fssh", time: { end: 10, points: 21 }, trajectories };
}

function secondsIn({ user, system }: NodeJS.CpuUsage): number {
  return (user + system) / 1e6;
}

function command(job: Job, ...words: string[]): Stopwatch {
  return async () => {
    const line = [`--import=${TELL}`, "dist/cli.js", ...words, "--workers=1", "-"];
    const { status, stderr } = spawnSync(process.execPath, line, { input: JSON.stringify(job), encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
    return secondsIn(JSON.parse(stderr.slice(stderr.lastIndexOf("{"))));
  };
}

export async function scans(): Promise<void> {
  heading(`A scan of ${POINTS} small jobs, in seconds`, ["trajectories", "their work", "one start", "scan", "ratio"]);
  for (const trajectories of [500, 4000]) {
    const job = jobAt(0, trajectories);
    // In this process, whose code and worker are warm after the first turn.
    const inTurn: Stopwatch = async () => {
      const before = process.cpuUsage();
      for (let point = 0; point < POINTS; point++) await run(jobAt(point / (POINTS - 1), trajectories), { workers: 1 });
      return secondsIn(process.cpuUsage(before));
    };
    const stopwatches = [inTurn, command(job, "run"), command(job, "scan", `--over=model.bias=0:1:${POINTS}`)];
    const [work, single, scan] = await bestOf(stopwatches, 2);
    const start = single - work / POINTS;
    row([String(trajectories), ...[work, start, scan].map(figure), against(scan / (work + start), "at most", 1.2)]);
  }
}
