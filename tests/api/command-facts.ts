// The commands, arguments and flags that `--help` shows, as lines.
import { liouville } from "../support/cli.js";

/** The entries below a heading of the help, each on one line. */
function section(help, heading) {
  const [, text = ""] = help.match(new RegExp(`^${heading}:\\n((?: .*\\n)*)`, "m")) ?? [];
  return text.replace(/\n {3,}/g, " ").match(/\S.*/g) ?? [];
}

function flagFacts(entry, command) {
  const [usage] = entry.split("  ");
  const [, choices = ""] = entry.match(/choices: ((?:"[^"]*"(?:, )?)+)/) ?? [];
  const [, preset] = entry.match(/default: ("[^"]*"|[\d.e-]+)\)/) ?? [];
  const values = [...(choices.match(/"[^"]*"/g) ?? [/[<[]/.test(usage) ? "a value" : "no value"])];
  return usage
    .match(/(?<!\S)--?[\w-]+/g)
    .flatMap((flag) => [
      ...values.map((value) => `${command} ${flag} takes ${value}`),
      ...(preset ? [`${command} ${flag} defaults to ${preset}`] : []),
    ]);
}

export function commandFacts(words = []) {
  const help = liouville([...words, "--help"]).stdout;
  const command = ["liouville", ...words].join(" ");
  const operands = help.match(/^Usage: .*/)[0].match(/<.*?>|\[(?!options).*?\]/g) ?? [];
  const names = section(help, "Commands").map((entry) => entry.split(" ")[0]);
  return [
    ...operands.map((operand) => `${command} takes ${operand}`),
    ...section(help, "Options").flatMap((entry) => flagFacts(entry, command)),
    ...names.filter((name) => name !== "help").flatMap((name) => commandFacts([...words, name])),
  ];
}
