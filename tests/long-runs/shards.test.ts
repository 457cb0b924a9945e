import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readWorkFile, workFileText } from "../../ts/cli/long-runs/work-file.js";
import { environment, root } from "../support/cli.js";
import { needed } from "../support/commands.js";
import { desks, JOB, trajectoriesIn } from "../support/long-runs.js";

const newDesk = desks();
const job = { ...JOB, trajectories: 20_003 };
const PARTS = ["part-0.json", "part-1.json", "part-2.json"];
const shard = (index) => `run job.json --shard ${index}/3 --out part-{shard}.json --checkpoint work-{shard}.json`;

const desk = newDesk(job);
let unbroken = "";
beforeAll(() => {
  unbroken = desk.command("run job.json --format json").stdout;
  for (const index of [0, 1, 2])
    expect(desk.command(shard(index))).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("shards share the work, and merge in any order to the bits of one run", () => {
  const counts = PARTS.map((name) => trajectoriesIn(desk.read(name)));
  expect(counts.reduce((sum, count) => sum + count)).toBe(job.trajectories);
  expect(Math.max(...counts)).toBeLessThan(job.trajectories / 2);
  expect(desk.command("merge part-2.json part-0.json part-1.json --format json").stdout).toBe(unbroken);
});

test("merge writes what run writes", () => {
  expect(desk.command(`merge ${PARTS.join(" ")} --out result.csv --plot result.svg`).status).toBe(0);
  expect(desk.read("result.csv")).toBe(desk.command("run job.json --format csv").stdout);
  expect(desk.read("result.svg")).toContain("<svg");
});

test("more trajectories extend the checkpoints of shards", () => {
  const later = newDesk({ ...job, trajectories: 31_000 });
  for (const index of [0, 1, 2]) {
    later.write(`work-${index}.json`, desk.read(`work-${index}.json`));
    later.command(shard(index));
  }
  const { status, stdout } = later.command(`merge ${PARTS.join(" ")} --format json`);
  expect([status, stdout]).toEqual([0, later.command("run job.json --format json").stdout]);
});

test("a shard keeps count of extensions that bring it no work, and merge explains one that missed them", () => {
  const tiny = newDesk({ ...job, time: { ...job.time, step: 0.1 } });
  for (const trajectories of [10, 20]) {
    tiny.setJob({ trajectories });
    tiny.command("run job.json --shard 0/2 --checkpoint work.json --out part-0.json");
  }
  expect(JSON.parse(tiny.read("work.json")).work.stages).toEqual([10, 20]);
  tiny.command("run job.json --shard 1/2 --out part-1.json");
  expect(tiny.command("merge part-0.json part-1.json").stderr).toContain(
    "part-1.json: ran with trajectories: 20, but part-0.json with 10 and then 20, so their shares do not fit",
  );
});

test("a shard holds the job's tables, so merge needs no other file", () => {
  const [there, example] = [newDesk(), join(root, "examples/modes-from-file.yaml")];
  there.write("only.json", there.command(`run ${example} --shard 0/1`).stdout);
  const { status, stdout } = there.command("merge only.json --format json");
  expect([status, stdout]).toEqual([0, there.command(`run ${example} --format json`).stdout]);
});

describe("merge names", () => {
  beforeAll(() => {
    desk.write("other.json", JSON.stringify({ ...job, seed: 7 }));
    desk.command("run other.json --shard 2/3 --out foreign.json");
    desk.command("run job.json --shard 7/8 --out eighth.json");
    desk.write("copy.json", desk.read("part-1.json"));
    desk.write("cut.json", desk.read("part-2.json").slice(0, 500));
  });

  test.each([
    ["part-0.json part-2.json", ["shard 1/3 is missing"]],
    ["eighth.json", ["shards 0-6 of 8 are missing"]],
    [
      "foreign.json part-0.json part-1.json copy.json eighth.json cut.json work-2.json absent.json",
      [
        "cut.json: is damaged, or no shard: it is not whole JSON",
        "work-2.json: is no shard, but a checkpoint",
        "absent.json: cannot be read: no such file or folder",
        "foreign.json: is from another run than part-0.json: its seed is 7, not 1",
        "eighth.json: is from another run than part-0.json: its number_of_shards is 8, not 3",
        "shard 1/3 is repeated: part-1.json, copy.json",
        "shard 2/3 is missing",
      ],
    ],
    [`${PARTS.join(" ")} --out part-0.json`, ["part-0.json: is one of the shards; choose another --out"]],
  ])("what is wrong with %s", (files, faults) => {
    expect(desk.command(`merge ${files}`)).toMatchObject({ status: 2, stdout: "", stderr: `${faults.join("\n")}\n` });
  });
});

test("merge refuses a mix of whole and compressed baths", () => {
  const mixed = newDesk({ ...job, time: { end: 1, step: 0.1, points: 3 }, trajectories: 16 });
  mixed.command("run job.json --shard 0/2 --out compressed.json");
  mixed.setJob({ compressBaths: false });
  mixed.command("run job.json --shard 1/2 --out asked.json");
  // Work that an earlier release began goes on with whole baths, though its job does not ask for them.
  const { engine, shard, work } = readWorkFile(mixed.path("asked.json"), "shard");
  const { job: same } = readWorkFile(mixed.path("compressed.json"), "shard");
  mixed.write("begun.json", workFileText("shard", { engine, shard, job: same }, work));
  const faults = [
    "asked.json: is from another run than compressed.json: its compressBaths is false, not true",
    'begun.json: is from another run than compressed.json: its kind_of_bath is "whole", not "compressed"',
    "shard 1/2 is missing",
  ];
  const refusal = { status: 2, stdout: "", stderr: `${faults.join("\n")}\n` };
  expect(mixed.command("merge compressed.json asked.json begun.json")).toMatchObject(refusal);
});

const ARRAY = { SLURM_ARRAY_TASK_ID: "1", SLURM_ARRAY_TASK_COUNT: "3" };

test.each([
  ["--shard 3/3", {}, "shards count from 0, so the last of 3 is 2/3"],
  ["--shard half", {}, 'must be I/N, such as 0/4, or auto, but is "half"'],
  ["--shard 0/2 --out part.csv", {}, "a shard is saved as JSON"],
  ["--shard auto", {}, "neither a Slurm array, srun nor mpirun started this process"],
  ["--shard auto --out part.json", ARRAY, "all 3 processes of a Slurm array would write part.json"],
  ["--shard auto --out part-0.json", { ...ARRAY, SLURM_PROCID: "0", SLURM_STEP_NUM_TASKS: "2" }, "all 6 processes"],
])("%s is refused", (flags, variables, cause) => {
  const { status, stderr } = desk.command(`run job.json ${flags}`, variables);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});

describe.skipIf(process.platform === "win32")("a shard that is printed into a file", () => {
  const shell = (before, flags) =>
    spawnSync("sh", ["-c", `${before} "$0" "$1" run job.json ${flags}`, process.execPath, join(root, "dist/cli.js")], {
      cwd: desk.cwd,
      env: { ...environment, ...ARRAY },
      encoding: "utf8",
    });

  test("is not cut short in silence", () => {
    const { status, stderr } = shell("ulimit -f 1;", "--shard 1/3 --checkpoint work-1.json > short.json");
    expect([status, stderr]).toEqual([1, expect.stringContaining("standard output cannot be written")]);
  });

  test("is refused where that is also the log", () => {
    expect(shell("", "--shard auto > slurm.out 2>&1").status).toBe(2);
    expect(desk.read("slurm.out")).toContain("would be lost in the log of a Slurm array");
  });
});

test("a Slurm array's variables pick the shard", () => {
  expect(desk.command("run job.json --shard auto", ARRAY).stdout).toBe(desk.read("part-1.json"));
});

test.skipIf(!needed("mpirun"))("the processes of a real mpirun merge to the bits of one run", () => {
  const there = newDesk(job);
  const launcher = "--allow-run-as-root --oversubscribe --host localhost:3 -n 3".split(" ");
  const line = "run job.json --shard auto --out part-{shard}.json".split(" ");
  const { status, stderr } = spawnSync("mpirun", [...launcher, process.execPath, join(root, "dist/cli.js"), ...line], {
    cwd: there.cwd,
    env: environment,
    encoding: "utf8",
    timeout: 150_000,
  });
  expect([status, stderr]).toEqual([0, expect.stringContaining("this is shard 2/3 of mpirun")]);
  expect(readdirSync(there.cwd).sort()).toEqual(["job.json", ...PARTS]);
  expect(there.command(`merge ${PARTS.join(" ")} --format json`).stdout).toBe(unbroken);
});
