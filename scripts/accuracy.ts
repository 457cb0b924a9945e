// `npm run accuracy`: writes the page that holds every method against the exact answer on the standard models.
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { stringify } from "yaml";
import { twoDigits } from "../ts/formats/comparison.js";
import { type Comparison, compare } from "../ts/index.js";
import { METHODS } from "../ts/methods/index.js";
import type { MethodChoice, OpenJob } from "../ts/studies/candidates.js";
import type { Ranked } from "../ts/studies/ranking.js";

const [page, count = "2000"] = process.argv.slice(2);
const trajectories = Number(count);

const METHOD_CHOICES: MethodChoice[] = [
  ...METHODS.map(({ name }) => name),
  { name: "fssh", decoherence: "energy-based" },
  { name: "fssh", decoherence: { name: "energy-based", damps: "populations" } },
  { name: "fssh", decoherence: "augmented" },
];

function scattering(model: "tully-1" | "tully-2" | "tully-3", momenta: number[], position: number): OpenJob {
  const nuclei = { kind: "wavepacket", position, width: 1 } as const;
  return { task: "scattering", model, momenta, boundary: 4 - position, initial: { nuclei }, trajectories };
}

const JOBS: Record<string, OpenJob> = {
  "tully-1": scattering("tully-1", [10, 20, 30], -8),
  "tully-2": scattering("tully-2", [16, 20, 30], -10),
  "tully-3": scattering("tully-3", [10, 20, 30], -15),
  pyrazine: { model: "pyrazine", time: { end: "120 fs" }, trajectories },
  "biased spin-boson": { model: "spin-boson", trajectories },
  "unbiased spin-boson": {
    model: { name: "spin-boson", bias: 0, bath: { kondo: 0.09 } },
    initial: { nuclei: { kind: "wigner", beta: 12.5 } },
    trajectories,
  },
};

function markdown([head, ...rows]: string[][]): string {
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column].length)));
  const line = (row: string[]): string => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

function errorCell({ error, noise, result }: Ranked, { ranking }: Comparison): string {
  const figure = `${twoDigits(error)} (${twoDigits(noise)})`;
  const mark = result.diagnostics.warnings.length > 0 ? " †" : "";
  return (error === ranking[0].error ? `**${figure}**` : figure) + mark;
}

const comparisons = new Map<string, Comparison>();
for (const [title, job] of Object.entries(JOBS)) {
  const began = performance.now();
  const comparison = await compare(job, METHOD_CHOICES, { timeLimit: 300 });
  const missing = comparison.skipped.find(({ method }) => method === "exact");
  if (missing) console.error(`${title} is left out: ${missing.reason}`);
  else comparisons.set(title, comparison);
  console.error(`${title}: ${Math.round((performance.now() - began) / 1000)} s`);
}
const all = [...comparisons.values()];
const order = (method: string): number => METHODS.findIndex(({ name }) => name === method.split(" ")[0]);
const methods = [...new Set(all.flatMap(({ ranking }) => ranking.map(({ method }) => method)))]
  .sort()
  .sort((a, b) => order(a) - order(b));

function grid(
  cell: (entry: Ranked, comparison: Comparison) => string,
  exact?: (comparison: Comparison) => string,
): string {
  const row = (method: string): string[] =>
    all.map((comparison) => {
      const entry = comparison.ranking.find((candidate) => candidate.method === method);
      return entry ? cell(entry, comparison) : "–";
    });
  return markdown([
    ["method", ...comparisons.keys()],
    ...(exact ? [["`exact`", ...all.map(exact)]] : []),
    ...methods.map((method) => [`\`${method}\``, ...row(method)]),
  ]);
}

const jobs = [...comparisons.keys()].map(
  (title) => `# ${title}\n${stringify(JOBS[title], { collectionStyle: "flow", lineWidth: 0 }).trim()}`,
);
const doubt = Math.max(...all.map(({ reference }) => reference?.result.diagnostics.errorEstimate ?? 0));

writeFileSync(
  page,
  `# Accuracy

Every method against \`exact\` on the standard models. \`npm run accuracy\` writes this page with [\`compare\`](compare.md).
A rank holds for its job alone: run \`liouville compare\` on one like yours.

## Error and noise

Each entry is the root mean square error, and in brackets the noise: the error that sampling alone would give. They are
taken over all channels and momenta for Tully's models, and over the diabatic populations at 21 times for the others.
Each method has its default options unless others are named, the step that it chooses, seed 1, and ${trajectories} trajectories
for each momentum. \`exact\` estimates its own error as ${twoDigits(doubt)} at the most.

${grid(errorCell)}

The smallest error of a column is bold, but errors that differ by less than about twice their noise are tied. An error
near its noise shows no bias, and more trajectories would lower it. † marks a run with a warning, as of
[noise from weights](results.md#weights-and-the-sign-problem). A dash marks a method that refuses the job.

## Cost

Wall-clock seconds of the same runs, on ${availableParallelism()} cores (${cpus()[0].model.trim()}). Each is timed once, so it is rough.

${grid(
  ({ seconds }) => seconds.toFixed(1),
  ({ reference }) => reference?.seconds.toFixed(1) ?? "",
)}

## Jobs

\`\`\`yaml
${jobs.join("\n---\n")}
\`\`\`
`,
);
