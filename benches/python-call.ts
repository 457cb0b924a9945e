// What a call from Python adds to the command's own time.
import { pythonEnvironment } from "../scripts/python.mjs";
import { buildStandaloneIfStale } from "../scripts/stale.mjs";
import { PythonScript } from "./python.js";
import { against, figure, heading, row } from "./report.js";

const REPEATS = 7;
const GOAL_SECONDS = 0.1;

export async function pythonCall(): Promise<void> {
  buildStandaloneIfStale();
  const script = new PythonScript<{ command: number; python: number }>(pythonEnvironment(), "time_call.py");
  heading("A call from Python, in seconds", ["output points", "command", "Python", "added"]);
  for (const points of [101, 2001]) {
    const job = { model: "spin-boson", method: "ehrenfest", time: { points }, trajectories: 64 };
    const { command, python } = await script.ask({ job, repeats: REPEATS });
    row([String(points), figure(command), figure(python), against(python - command, "at most", GOAL_SECONDS, " s")]);
  }
  script.end();
}
