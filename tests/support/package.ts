// Projects that install liouville as its users do. All of it happens in copies, since npm's `prepare` would rebuild
// the dist/ that other tests are using.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { findCommand } from "../../scripts/find-command.mjs";
import { liouville, root } from "./cli.js";

/** Large enough to go to workers. */
export const JOB = { model: "spin-boson", method: "fssh", time: { end: 5, step: 0.01, points: 6 }, trajectories: 2000 };

/** The caller's environment with only Node, npm, git and what they call on PATH, and no pointer to the caller's project. */
function withoutRust(scratch) {
  const bin = join(scratch, "bin");
  mkdirSync(bin);
  for (const tool of ["node", "npm", "git", "sh", "basename", "sed", "uname"])
    symlinkSync(findCommand(tool), join(bin, tool));
  const ours = /^(GIT_|NODE_ENV$|VITEST|npm_config_(local_)?prefix)/;
  const inherited = Object.entries(process.env).filter(([name]) => !ours.test(name));
  const quick = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };
  return { ...Object.fromEntries(inherited), ...quick, PATH: bin };
}

/** An empty project and a copy of liouville without the entries `leftOut`, each with a way to run commands in it. */
export function workshop(scratch, leftOut) {
  const env = withoutRust(scratch);
  const [copy, project] = ["copy", "project"].map((name) => {
    const folder = join(scratch, name);
    mkdirSync(folder);
    const call = (command, ...args) =>
      execFileSync(command, args, { cwd: folder, env, encoding: "utf8", stdio: "pipe" });
    return { folder, env, call, write: (file, text) => writeFileSync(join(folder, file), text) };
  });
  for (const entry of readdirSync(root).filter(
    (name) => ![".git", "node_modules", "target", ...leftOut].includes(name),
  ))
    cpSync(join(root, entry), join(copy.folder, entry), { recursive: true });
  project.write("package.json", '{ "type": "module" }');
  return { copy, project };
}

/** The installed command and import give what this build gives. */
export function expectWorkingInstall({ folder, call, write }) {
  write("job.json", JSON.stringify(JOB));
  const expected = JSON.parse(liouville(["run", "job.json", "--format=json"], { cwd: folder }).stdout);
  const command = join(folder, "node_modules/.bin/liouville");
  expect(JSON.parse(call(command, "run", "job.json", "--format=json", "--workers=2"))).toEqual(expected);
  expect(call(command, "example", "fmo")).toContain("name: fmo");
  write(
    "script.js",
    `import { run } from "liouville";
    console.log(JSON.stringify(await run(${JSON.stringify(JOB)}, { workers: 2 })));`,
  );
  expect(JSON.parse(call("node", "script.js"))).toEqual(expected);
}
