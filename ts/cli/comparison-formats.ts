import { conclusionOf, rankingHeading, rankingRows } from "../formats/comparison.js";
import type { Comparison } from "../studies/compare.js";
import { aligned } from "./aligned.js";
import type { Illustrate } from "./terminal.js";

export function comparisonTable(comparison: Comparison, illustrate: Illustrate = (block) => block): string {
  const { reference, ranking, skipped } = comparison;
  const isText = (column: number): boolean => (reference ? column === 1 || column === 6 : column === 0);
  const reasons = skipped.map(({ method, reason }) => [`  ${method}`, reason]);
  const parts = [
    ...(ranking.length > 0
      ? [rankingHeading(comparison), illustrate(aligned(rankingRows(comparison), isText))]
      : ["There is nothing to rank."]),
    skipped.length > 0 && `Skipped\n${aligned(reasons, () => true)}`,
    conclusionOf(comparison).join("\n"),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
