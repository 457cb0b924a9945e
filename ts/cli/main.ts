import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { description, version } from "../../package.json";
import { LIMITS } from "../job/limits.js";
import { systemCause } from "../platform/node-files.js";
import { optimiseKernelsLater } from "../platform/node-tiering.js";
import { DEFAULT_TOLERANCE } from "../studies/check-step.js";
import { DEFAULT_TIME_LIMIT, REFERENCE_PATIENCE } from "../studies/compare.js";
import { CHECK_FORMATS, checkCommand } from "./check-command.js";
import { COMPARE_FORMATS, compareCommand } from "./compare-command.js";
import { emit, wantsEvents } from "./events.js";
import { exampleCommand } from "./example-command.js";
import { EXPLAIN_FORMATS, explainCommand } from "./explain-command.js";
import { BAD_INPUT, Failure, OTHER_FAILURE } from "./failure.js";
import { FORMATS } from "./formats.js";
import { listCommand } from "./list-command.js";
import { mergeCommand } from "./merge-command.js";
import { plotCommand } from "./plot-command.js";
import { runCommand } from "./run-command.js";
import { scanCommand } from "./scan-command.js";
import { failIfWarned } from "./warnings.js";

const JOB = "a YAML or JSON file, or - for standard input";
const AT = 'of a scan: show the values at this point of the axis, such as "100 fs" (default: the last)';

function countUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  };
}

function workersOption(): Option {
  const help = "threads to use (default: every core that is allocated)";
  return new Option("--workers <count>", help).argParser(countUpTo(LIMITS.workers));
}

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a positive number.");
}

function pixels(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 320 && Number(text) <= 4000) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 320 to 4000.");
}

function numberOrText(text: string): number | string {
  return /^[-+.\de]+$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The flag may be given several times. */
function seriesOption(purpose: string): Option {
  const help = `${purpose}: names, their starts or states' labels, such as population.diabatic,energy; or all`;
  return new Option("--series <list>", help).argParser((list: string, earlier: string[] = []) => {
    const names = list.split(",").map((name) => name.trim());
    if (names.includes("")) throw new InvalidArgumentError("It must be names with commas between them.");
    return [...earlier, ...names];
  });
}

const program = new Command("liouville").description(description).version(version).exitOverride();

function reportCommand(name: string, summary: string, formats: readonly string[]): Command {
  return program
    .command(name)
    .description(summary)
    .addOption(
      new Option("--format <format>", `by default, the ending of --out, or else ${formats[0]}`).choices(formats),
    )
    .option("--out <file>", "write the result there, not to standard output")
    .option("--strict", "end with status 4 if there was a warning")
    .hook("postAction", (command) => {
      if (command.opts().strict) failIfWarned();
    });
}

function workCommand(name: string, summary: string, formats: readonly string[]): Command {
  return reportCommand(name, summary, formats).addOption(workersOption());
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function withJob(command: Command): Command {
  const help = 'change a field of the job, as in model.bias=0.3 or time.end="200 fs"; may be repeated';
  return command.argument("<job>", JOB).option("--set <field=value>", help, repeated);
}

function withLongRuns(command: Command): Command {
  return command
    .option("--checkpoint <file>", "save the work there as it goes, and resume from what is there")
    .option("--checkpoint-every <seconds>", "(default: from 1 at first up to 60)", positive)
    .option("--shard <i/n>", "do only that share, counted from 0, for merge; auto asks Slurm or mpirun")
    .hook("preAction", () => {
      const { checkpoint, checkpointEvery } = command.opts();
      if (checkpointEvery !== undefined && checkpoint === undefined)
        throw new Failure("--checkpoint-every: needs --checkpoint FILE");
    });
}

function jobCommand(name: string, summary: string, formats: readonly string[]): Command {
  return withJob(workCommand(name, summary, formats)).addOption(
    new Option("--engine <engine>", "WebAssembly or pure TypeScript").choices(["wasm", "ts"]).default("wasm"),
  );
}

function withResultOptions(command: Command): Command {
  return command
    .option("--table <name>", "print that one of the result's tables, such as density.0, in place of the main one")
    .addOption(seriesOption("the series to print and draw"))
    .option("--plot <file.svg>", "also draw the result there");
}

withLongRuns(withResultOptions(jobCommand("run", "run a job", FORMATS))).action(runCommand);

withLongRuns(withResultOptions(jobCommand("scan", "run a job at many values of one field or two", COMPARE_FORMATS)))
  .requiredOption(
    "--over <field=values>",
    "such as model.bias=0,0.2,0.4 or model.bias=FROM:TO:POINTS; once or twice",
    repeated,
  )
  .option("--methods <list>", "compare these methods with the exact answer at each point")
  .option("--at <point>", AT)
  .option("--time-limit <seconds>", `with --methods: for each at each point (default: ${DEFAULT_TIME_LIMIT})`, positive)
  .action(scanCommand);

withJob(
  reportCommand("explain", "print a job as it was understood, and its rough cost, without running it", EXPLAIN_FORMATS),
).action(explainCommand);

withResultOptions(workCommand("merge", "join the shards of a job or a scan into its result", FORMATS))
  .argument("<shards...>", "the files that --shard saved")
  .option("--at <point>", AT)
  .action(mergeCommand);

jobCommand("compare", "run a job by every method, and rank them against the exact answer", COMPARE_FORMATS)
  .option("--methods <list>", 'such as "ehrenfest,fssh,{ name: fssh, frustrated: reverse }" (default: all)')
  .addOption(seriesOption("the series to compare"))
  .option(
    "--time-limit <seconds>",
    `for each method; exact gets ${REFERENCE_PATIENCE} times as long`,
    positive,
    DEFAULT_TIME_LIMIT,
  )
  .option("--good-enough <error>", "the error that you accept (default: 3% of the largest exact value)", positive)
  .option("--plot <file.svg>", "also draw the methods there, over the exact answer")
  .action(compareCommand);

jobCommand("check", "run a job again with half the step, and say whether the step is converged", CHECK_FORMATS)
  .option("--tolerance <change>", `the change that counts as none (default: ${DEFAULT_TOLERANCE})`, positive)
  .addOption(seriesOption("the series to judge by"))
  .action(checkCommand);

program
  .command("plot")
  .description("draw a saved result, comparison or scan as SVG")
  .argument("<result>", "the JSON that run, compare or scan saved, or - for standard input")
  .option("--out <file.svg>", "or - for standard output (default: the result's name, ending in .svg)")
  .option("--table <name>", "draw only that table, such as density.0, or those that start so, such as density")
  .addOption(seriesOption("the series to draw"))
  .option("--at <point>", AT)
  .option("--width <pixels>", "(default: 640 for one panel, 960 for more)", pixels)
  .action(plotCommand);

program
  .command("import")
  .description("print the model that other programs' files hold, as YAML")
  .argument("<files...>", "an MCTDH or SHARC model, two frequency calculations, a matrix, modes or curves")
  .option("--unit <unit>", "of a bare matrix, or of curves' energies that name none")
  .option("--length-unit <unit>", "of curves' positions that name none")
  .option("--columns <list>", 'for tables without a header, such as "frequency (cm-1),huangRhys"', (list) =>
    list.split(",").map((heading) => heading.trim()),
  )
  .option("--mass <mass>", "along curves", numberOrText)
  .option("--coupling <energy>", "between donor and acceptor", numberOrText)
  .option("--energy-gap <energy>", "the acceptor's minimum minus the donor's", numberOrText)
  .option("--both-ways", "displace each of two frequency calculations to the other, as in self-exchange")
  .addOption(
    new Option("--model <name>", "for a matrix alone; fmo adds a bath to each site").choices(["vibronic", "fmo"]),
  )
  .option("--out <file>", "write the model there, not to standard output")
  .option("--strict", "end with status 4 if there was a warning")
  .action(async (files, { strict, ...flags }) => {
    await (await import("./import-command.js")).importCommand(files, flags);
    if (strict) failIfWarned();
  });

program
  .command("reproduce")
  .description("compute the figures of a paper as SVG and CSV, or list the papers")
  .argument("[paper]", "such as nan2010")
  .option("--figure <list>", "only these, such as 2a,3", (list) => list.split(",").map((id) => id.trim()))
  .option("--full", "with the published numbers of trajectories, which may take hours")
  .option("--trajectories <count>", "at most so many in any run, for a quick look", countUpTo(LIMITS.trajectories))
  .option("--out <folder>", "(default: the paper's name)")
  .addOption(workersOption())
  .action(async (name, flags) => (await import("./reproduce-command.js")).reproduceCommand(name, flags));

program.command("list").description("describe the models, methods and tasks").action(listCommand);

program
  .command("example")
  .description("print a job to start from, or list them")
  .argument("[name]")
  .action(exampleCommand);

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop early.
  if (error.code === "EPIPE") return;
  console.error(`liouville: standard output cannot be written: ${systemCause(error)}`);
  process.exitCode = OTHER_FAILURE;
});

optimiseKernelsLater();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    const { message, status, fault } =
      error instanceof Failure ? error : new Failure(`liouville: ${(error as Error).message}`, OTHER_FAILURE);
    if (wantsEvents) emit({ event: "error", message, path: fault?.path, reason: fault?.reason });
    else console.error(message);
    process.exitCode = status;
  }
}
