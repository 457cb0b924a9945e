import { isScalar } from "yaml";
import { parseJobText } from "../../files/job-text.js";

/** A count that a job could raise: where it stands, and its next value. */
export interface Raise {
  path: string[];
  value: number;
}

/** The text with one number set. Its comments stay, and so does its layout if it has the field already. */
export function rewrite(text: string, { path, value }: Raise): string {
  const { document } = parseJobText(text);
  if (!document) throw new Error("the job is too large to be rewritten");
  const node = document.getIn(path, true);
  // The ranges are off in a text with // comments, which are cut before it is parsed.
  if (isScalar(node) && node.range && text.slice(node.range[0], node.range[1]) === node.source)
    return text.slice(0, node.range[0]) + value + text.slice(node.range[1]);
  document.setIn(path, value);
  return document.toString({ lineWidth: 0 });
}
