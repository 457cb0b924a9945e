// @module-tag slow
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../ts/job/limits.js";
import { liouville, scratchFolder } from "../support/cli.js";

const cwd = scratchFolder();
const TULLY = "model: tully-1\nmethod: fssh\n";
const custom = (row, mass = 2000) => `model:
  name: custom
  coordinates: { x: { mass: ${mass} } }
  potential:
    - [${row}]
    - [0.01, 0]
method: ehrenfest
initial: { nuclei: { kind: point, position: -1, momentum: 10 } }
time: { end: 100 }
`;
const manyKeys = Array.from({ length: 80_000 }, (_, index) => `k${index}: 1\n`).join("");
const aliases = `model:
  name: vibronic
  hamiltonian: &h [${Array(200).fill(`[${Array(200).fill(0)}]`)}]
  modes: [${Array(50).fill("{ frequency: 1, coupling: *h }")}]
method: fssh`;

function expectRefusal(_, text, message) {
  writeFileSync(join(cwd, "job.yaml"), text);
  writeFileSync(join(cwd, "out.csv"), "earlier");
  const { status, stdout, stderr } = liouville(["run", "job.yaml", "--out", "out.csv"], { cwd });
  expect(stderr).toContain(`job.yaml:${message}`);
  expect(stderr.trim().split("\n")).toHaveLength(1);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(readFileSync(join(cwd, "out.csv"), "utf8")).toBe("earlier");
  expect(readdirSync(cwd).sort()).toEqual(["job.yaml", "out.csv"]);
}

test.each([
  ["an unknown field", `${TULLY}sead: 1`, '3:1: sead: unknown field "sead". Did you mean "seed"?'],
  ["an unknown name", "model: fmo\nmethod: fsh", '2:9: method: unknown method "fsh". Did you mean "fssh"?'],
  ["another program's word", `${TULLY}time: { dt: 1 }`, '3:9: time.dt: unknown field "dt". Did you mean "step"?'],
  ["another task's field", `${TULLY}momenta: [10]`, '3:1: momenta: unknown field "momenta" here. It belongs to task'],
  [
    "a value for fields",
    `${TULLY}time: 100`,
    "3:7: time: must be a set of fields (start, end, step, points), but is 100",
  ],
  ["a wrong unit", `${TULLY}time: { end: 30 eV }`, '3:14: time.end: "30 eV" is an energy, not a time; use fs'],
  ["a negative mass", custom("x, 0.01", -1), "3:29: model.coordinates.x.mass: must be positive, not -1"],
  ["an asymmetric matrix", custom("x, 0.02"), "6:8: model.potential[1][0]: the matrix is not symmetric"],
  ["a broken formula", custom("x +, 0.01"), '5:8: model.potential[0][0]: "x +" does not parse at character 4'],
  ["a formula that gives NaN", custom("log(x), 0.01"), '5:8: model.potential[0][0]: "log(x)" gives NaN at x = -1'],
  ["a formula cut at its comma", custom("max(x, 0), 0.01"), '5:8: "max(x" leaves a parenthesis open'],
  ["a repeated field", `${TULLY}method: exact`, '3:1: the field "method" is given twice'],
  ["a decimal comma", `${TULLY}time: { end: 1,5 }`, '3:16: a comma cuts "5" off its number'],
  ["a colon without a space", `${TULLY}time: { end:5 }`, '3:9: "end:5" needs a space after its colon'],
  ["a tab", `${TULLY}time:\n\tend: 5`, "4:1: not valid YAML or JSON: indent with spaces"],
  ["a Markdown fence", `\`\`\`yaml\n${TULLY}\`\`\`\n`, "1:1: a Markdown fence is no part of a job"],
  [
    "lists nested past the stack",
    `model:\n${"- ".repeat(5000)}1\nmethod: fssh`,
    "2:199: not valid YAML or JSON: it is nested deeper",
  ],
  ["an empty file", "", "1:1: holds no job"],
  ["a fault in JSON", '{\n "model": "fmo",\n "method": "fsh"\n}', "3:12: method: unknown method"],
  [
    "too many aliases",
    `a: &a 1\nb: &b [${Array(100).fill("*a")}]\nc: [${Array(LIMITS.yamlAliases / 100).fill("*b")}]`,
    "1:1: not valid YAML or JSON: its aliases pass",
  ],
  ["large YAML", `${TULLY}a: [${"1,".repeat(LIMITS.yamlBytes)}1]`, " past the limit of 1 MiB for YAML"],
  ["too large a file", " ".repeat(LIMITS.fileBytes + 1), " is larger than the limit of 16 MiB"],
])("%s exits with 2, names place and cause, and leaves the output alone", expectRefusal);

test.each([
  ["a file of many fields", manyKeys, "1:1: model: is missing"],
  ["aliases that multiply", aliases, "4:3: model.modes: takes the job past the limit"],
  ["a long list in large JSON", `{"momenta": [${"1,".repeat(8e6)}1]}`, " momenta: has 8000001 entries"],
])("%s is refused in the same way, for all its size", { tags: ["slow"] }, expectRefusal);

test("a missing file exits with 2", () => {
  expect(liouville(["run", "none.yaml"], { cwd })).toMatchObject({
    status: 2,
    stderr: "none.yaml: cannot be read: no such file or folder\n",
  });
});

test("a second job in a file is not dropped in silence", () => {
  const { status, stderr } = liouville(["run", "-"], {
    input: "task: surfaces\nmodel: tully-1\npositions: [0]\n---\nmodel: tully-2\n",
  });
  expect(stderr).toBe("warning: <stdin>: a file holds one job, so all from line 4 on is ignored\n");
  expect(status).toBe(0);
});
