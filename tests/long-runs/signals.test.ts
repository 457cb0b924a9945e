// @module-tag slow
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { describe, expect, test } from "vitest";
import { desks, ENDLESS, signalAtWork, trajectoriesIn } from "../support/long-runs.js";

const newDesk = desks();

describe.skipIf(process.platform === "win32")("a signal", () => {
  test.each(["SIGHUP", "SIGUSR1", "SIGUSR2", "SIGXCPU"])("%s saves the checkpoint", (signal) => {
    const desk = newDesk(ENDLESS);
    const { status, stderr } = desk.command("run job.json --checkpoint work.json --workers 1", signalAtWork(signal));
    expect([status, stderr]).toEqual([
      128 + constants.signals[signal],
      `liouville: stopped by ${signal}. The work so far is in work.json, and the same command resumes.\n`,
    ]);
    expect(trajectoriesIn(desk.read("work.json"))).toBeGreaterThan(0);
  });

  test.each(["run", "check"])("SIGUSR1 ends %s without a checkpoint, and opens no debugger", (command) => {
    const { signal, stderr } = newDesk(ENDLESS).command(`${command} job.json --workers 1`, signalAtWork("SIGUSR1"));
    expect([signal, stderr]).toEqual(["SIGUSR1", ""]);
  });

  test("SIGUSR1 that comes before the command's first line leaves no debugger open", () => {
    const desk = newDesk();
    desk.write(
      "early.mjs",
      `import { url } from "node:inspector";
      process.kill(process.pid, "SIGUSR1");
      while (!url()) await new Promise((resolve) => setTimeout(resolve, 5));`,
    );
    expect(desk.command("list", { NODE_OPTIONS: "--inspect-port=0 --import=./early.mjs" }).signal).toBe("SIGUSR1");
  });

  test("in compare keeps the methods that had finished", () => {
    // From a point Ehrenfest is one trajectory, so the first worker is that of fssh.
    const initial = { nuclei: { kind: "point", position: -3, momentum: 20 } };
    const desk = newDesk({ model: "tully-1", initial, time: { end: 400, step: 2, points: 3 }, trajectories: 1e9 });
    const line = "compare job.json --methods ehrenfest,fssh --out compared.json --workers 1";
    expect(desk.command(line, signalAtWork("SIGINT", { answers: 1 })).status).toBe(130);
    const { ranking, skipped } = JSON.parse(desk.read("compared.json"));
    expect(ranking.map(({ method }) => method)).toEqual(["ehrenfest"]);
    expect(skipped).toEqual([
      { method: "fssh", reason: "stopped by SIGINT" },
      { method: "exact", reason: "not begun: stopped by SIGINT" },
    ]);
  });

  test("in compare's first method writes nothing", () => {
    // Classical nuclei have no exact reference, which would be finished first.
    const desk = newDesk({ ...ENDLESS, initial: { nuclei: { kind: "boltzmann", beta: 1 } } });
    const { status, stderr } = desk.command("compare job.json --methods fssh --out c.json", signalAtWork("SIGTERM"));
    expect([status, existsSync(desk.path("c.json"))]).toEqual([143, false]);
    expect(stderr).toContain("before any method had finished");
  });
});
