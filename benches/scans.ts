// What a scan of small jobs costs beyond their work and one start of the command.
import { spawnSync } from "node:child_process";
import { type Job, run } from "liouville";
import { against, figure, heading, row } from "./report.js";
import { bestOf, type Stopwatch } from "./timing.js";

const POINTS = 50;
const COMMAND = "dist/cli.js";
const MODEL = { name: "spin-boson", bath: { modes: 30 } } as const;
const jobAt = (bias: number, trajectories: number): Job => ({
  model: { ...MODEL, bias },
  method: "fssh",
  time: { end: 10, points: 21 },
  trajectories,
});

function stopwatchOf(work: () => unknown): Stopwatch {
  return async () => {
    const started = performance.now();
    await work();
    return (performance.now() - started) / 1000;
  };
}

function command(job: Job, ...words: string[]): Stopwatch {
  return stopwatchOf(() => {
    const [name, ...flags] = words;
    const { status, stderr } = spawnSync(process.execPath, [COMMAND, name, "-", ...flags], {
      input: JSON.stringify(job),
    });
    if (status !== 0) throw new Error(String(stderr));
  });
}

export async function scans(): Promise<void> {
  heading(`A scan of ${POINTS} small jobs, in seconds`, [
    "trajectories",
    "their work",
    "one start",
    "scan, one worker",
    "over work and start",
    "scan, two workers",
  ]);
  for (const trajectories of [64, 500]) {
    const job = jobAt(0, trajectories);
    const scan = (workers: number): Stopwatch =>
      command(job, "scan", `--over=model.bias=0:1:${POINTS}`, `--workers=${workers}`);
    // In this process, whose code and worker are warm after the first turn.
    const inTurn = stopwatchOf(async () => {
      for (let point = 0; point < POINTS; point++) await run(jobAt(point / (POINTS - 1), trajectories), { workers: 1 });
    });
    const [work, first, one, two] = await bestOf([inTurn, command(job, "run", "--workers=1"), scan(1), scan(2)]);
    const start = first - work / POINTS;
    row([
      String(trajectories),
      ...[work, start, one].map(figure),
      against(one / (work + start), "at most", 1.2),
      figure(two),
    ]);
  }
}
