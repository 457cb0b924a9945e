/** Prints a Markdown table's head. */
export function heading(title: string, columns: string[]): void {
  console.log(`\n## ${title}\n`);
  row(columns);
  row(columns.map(() => "---"));
}

export function row(cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function figure(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** A figure beside its goal. A miss is marked, and fails the command. */
export function against(value: number, bound: "at least" | "at most", goal: number, unit = "×"): string {
  const met = bound === "at least" ? value >= goal : value <= goal;
  if (!met) process.exitCode = 1;
  return `${figure(value)}${unit} (${bound === "at least" ? "≥" : "≤"} ${figure(goal)}${met ? "" : ", MISSED"})`;
}
