/** The ways of nesting in YAML: each gives a text with that many lists or sets of fields inside each other. */
export const NESTINGS = Object.entries({
  brackets: (depth) => `a: ${"[".repeat(depth - 1)}1${"]".repeat(depth - 1)}`,
  braces: (depth) => `${"{a: ".repeat(depth)}1${"}".repeat(depth)}`,
  dashes: (depth) => `a:\n${"- ".repeat(depth - 1)}1\nb: 2`,
  "question marks": (depth) => `${"? ".repeat(depth)}x`,
  indentation: (depth) => `${Array.from({ length: depth }, (_, level) => `${" ".repeat(level)}a:`).join("\n")} 1`,
});
