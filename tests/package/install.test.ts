// Everything happens in a copy of the project, since `npm pack` would rebuild the dist/ that other tests are using.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { liouville, root, scratchFolder } from "../support/cli.js";

const scratch = scratchFolder();
const clone = join(scratch, "clone");
/** Large enough to go to workers. */
const JOB = { model: "spin-boson", method: "fssh", time: { step: 0.01 }, trajectories: 4000 };

/** The caller's environment with only Node, npm, git and what they call on PATH, and no pointer to the caller's project. */
function withoutRust() {
  const bin = join(scratch, "bin");
  mkdirSync(bin);
  for (const tool of ["node", "npm", "git", "sh", "basename", "sed", "uname"]) {
    const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, tool));
    symlinkSync(candidates.find(existsSync), join(bin, tool));
  }
  const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT_|npm_config_(local_)?prefix)/.test(name));
  const quick = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };
  return { ...Object.fromEntries(inherited), ...quick, PATH: bin };
}

describe.skipIf(process.platform === "win32")("with no Rust on PATH", () => {
  let env = {};
  const inFolder =
    (cwd) =>
    (command, ...args) =>
      execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  const inClone = inFolder(clone);

  beforeAll(() => {
    env = withoutRust();
    for (const entry of readdirSync(root).filter((name) => !/^(\.git|node_modules|dist|target)$/.test(name))) {
      cpSync(join(root, entry), join(clone, entry), { recursive: true });
    }
    inClone("git", "init");
    inClone("git", "add", ".");
    inClone("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--no-gpg-sign", "-m", "Copy");
  });

  test("npm start gets from a fresh clone to a result", () => {
    expect(inClone("npm", "start")).toMatch(/momentum \(a\.u\.\) +transmission\.0/);
  });

  test.each([
    ["npm pack", () => join(clone, inClone("npm", "pack", "--silent").trim().split("\n").at(-1))],
    ["a git URL", () => `git+${pathToFileURL(clone)}`],
  ])("installed from %s, the command, the import and the types work", (name, source) => {
    const folder = join(scratch, name);
    const inProject = inFolder(folder);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    writeFileSync(join(folder, "job.json"), JSON.stringify(JOB));
    inProject("npm", "install", source());

    const expected = JSON.parse(liouville(["run", "job.json", "--format=json"], { cwd: folder }).stdout);
    const command = join(folder, "node_modules/.bin/liouville");
    expect(JSON.parse(inProject(command, "run", "job.json", "--format=json", "--workers=2"))).toEqual(expected);
    expect(inProject(command, "example", "fmo")).toContain("name: fmo");

    const program = `import { type Job, type Result, run } from "liouville";
      const job: Job = ${JSON.stringify(JOB)};
      const result: Result = await run(job, { workers: 2 });
      console.log(JSON.stringify(result));
      // @ts-expect-error
      export const field: Job = { model: "fmo", method: "fssh", trajectorys: 1 };
      // @ts-expect-error
      export const nested: Job = { model: { name: "fmo", bath: { cutof: 1 } }, method: "fssh" };
      // @ts-expect-error
      export const method: Job = { model: "fmo", method: "fsh" };`;
    writeFileSync(join(folder, "main.ts"), program);
    const compiler = [join(root, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "main.ts"];
    expect(spawnSync(process.execPath, compiler, { cwd: folder, encoding: "utf8" })).toMatchObject({
      status: 0,
      stdout: "",
    });
    expect(JSON.parse(inProject("node", "main.js"))).toEqual(expected);
  });
});
