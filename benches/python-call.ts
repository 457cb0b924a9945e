// What a call from Python adds to the command's own time. The goal is held against Python's own processor time,
// since the command's time varies by more than the goal.
import { pythonEnvironment } from "../scripts/python.mjs";
import { buildStandaloneIfStale } from "../scripts/stale.mjs";
import { PythonScript } from "./python.js";
import { against, figure, heading, row } from "./report.js";

const REPEATS = 3;
const GOAL_SECONDS = 0.1;

export async function pythonCall(): Promise<void> {
  buildStandaloneIfStale();
  const script = new PythonScript<{ command: number; python: number; own: number }>(
    pythonEnvironment(),
    "time_call.py",
  );
  heading("A call from Python, in seconds", ["output points", "command", "Python", "in Python itself"]);
  for (const points of [101, 1001]) {
    const job = { model: "spin-boson", method: "ehrenfest", time: { points }, trajectories: 8 };
    const { command, python, own } = await script.ask({ job, repeats: REPEATS });
    row([String(points), figure(command), figure(python), against(own, "at most", GOAL_SECONDS, " s")]);
  }
  script.end();
}
