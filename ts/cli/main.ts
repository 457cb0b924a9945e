#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { description, version } from "../../package.json";
import { LIMITS } from "../job/limits.js";
import { systemCause } from "../platform/node-files.js";
import { exampleCommand } from "./example-command.js";
import { BAD_INPUT, Failure, OTHER_FAILURE } from "./failure.js";
import { FORMATS } from "./formats.js";
import { listCommand } from "./list-command.js";
import { runCommand } from "./run-command.js";

function workerCount(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= LIMITS.workers) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${LIMITS.workers}.`);
}

const program = new Command("liouville").description(description).version(version).exitOverride();

program
  .command("run")
  .description("run a job")
  .argument("<job>", "a YAML or JSON file, or - for standard input")
  .addOption(new Option("--format <format>", "by default, the ending of --out, or else table").choices(FORMATS))
  .option("--table <name>", "print that one of the result's tables, such as density.0, in place of the main one")
  .option("--out <file>", "write the result there, not to standard output")
  .option("--workers <count>", "threads to use (default: every core)", workerCount)
  .addOption(new Option("--engine <engine>", "WebAssembly or pure TypeScript").choices(["wasm", "ts"]).default("wasm"))
  .action(runCommand);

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

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    console.error(error instanceof Failure ? error.message : `liouville: ${(error as Error).message}`);
    process.exitCode = error instanceof Failure ? error.status : OTHER_FAILURE;
  }
}
