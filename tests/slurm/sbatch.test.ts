// Needs the cluster that `npm run test:slurm` starts.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { environment, root, scratchFolder } from "../support/cli.js";
import { desks, JOB, trajectoriesIn } from "../support/long-runs.js";

const page = readFileSync(join(root, "docs/long-runs.md"), "utf8");
const snippetWith = (text) => [...page.matchAll(/```bash\n(.*?)```/gs)].find(([, code]) => code.includes(text))[1];

const bin = scratchFolder();
writeFileSync(join(bin, "liouville"), `#!/bin/sh\nexec "${process.execPath}" "${join(root, "dist/cli.js")}" "$@"\n`, {
  mode: 0o755,
});
const env = { ...environment, PATH: bin + delimiter + environment.PATH };
const newDesk = desks();
const patiently = { timeout: 150_000, interval: 100 };

function cluster(trajectories) {
  const desk = newDesk();
  desk.write("job.yaml", JSON.stringify({ ...JOB, trajectories }));
  const shell = (script) => {
    const { status, stdout, stderr } = spawnSync("bash", ["-ec", script], {
      cwd: desk.cwd,
      env,
      encoding: "utf8",
      timeout: 150_000,
    });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  return { ...desk, shell, unbroken: () => desk.command("run job.yaml --format json").stdout };
}

test("the manual's array, stopped as by its time limit and submitted again, merges to the bits of one run", async () => {
  const { shell, write, read, path, unbroken } = cluster(1_000_003);
  write("run.sbatch", snippetWith("#SBATCH"));
  const drained = () => expect.poll(() => shell("squeue --noheader"), patiently).toBe("");
  shell(snippetWith("--dependency"));
  await expect.poll(() => trajectoriesIn(read("work-0.json")), patiently).toBeGreaterThan(0);
  shell("scancel --name=run.sbatch");
  await drained();
  expect(shell("cat slurm-*_0.out")).toMatch(
    /shard 0\/4 of a Slurm array.*stopped by SIGTERM. The work so far is in work-0.json/s,
  );
  expect(existsSync(path("result.json"))).toBe(false);
  shell(snippetWith("--dependency"));
  await drained();
  expect(read("result.json")).toBe(unbroken());
});

test("the tasks of srun merge to the bits of one run", () => {
  const { shell, unbroken } = cluster(40_003);
  shell(
    "sbatch --wait --ntasks=4 --wrap 'srun --ntasks=3 liouville run job.yaml --shard auto --out part-{shard}.json'",
  );
  expect(shell("liouville merge part-{0,1,2}.json --format json")).toBe(unbroken());
});

test.each([1, 2])("a task with %i CPUs starts so many workers", (cpus) => {
  const { shell, write } = cluster(40_003);
  write("count.mjs", 'process.on("worker", () => console.log("worker"));');
  const output = shell(
    `NODE_OPTIONS=--import=./count.mjs srun --ntasks=1 --cpus-per-task=${cpus} liouville run job.yaml --out result.json`,
  );
  expect(output).toBe("worker\n".repeat(cpus));
});
