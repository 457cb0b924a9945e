import { isCollection, isScalar } from "yaml";
import { parseJobText } from "../../files/job-text.js";
import type { Path } from "../../job/errors.js";
import type { Quantity } from "../../job/units.js";
import { valueAt, withChanges } from "../../studies/changes.js";

/** A number of a job: where it stands, and its next value. */
export interface Edit {
  path: Path;
  value: Quantity;
}

function withEdit(text: string, { path, value }: Edit): string {
  const { document, job } = parseJobText(text);
  if (!document) throw new Error("the job is too large to be rewritten");
  const node = document.getIn(path, true);
  if (isScalar(node) && node.range) {
    const [from, to] = node.range;
    const old = text.slice(from, to);
    // The ranges are off in a text with // comments, which are cut before it is parsed.
    if (old === node.source) return text.slice(0, from) + value + text.slice(to);
    if (old === `"${node.source}"`) return text.slice(0, from) + JSON.stringify(value) + text.slice(to);
  }
  // The first part that is not spelled out is written whole: a bare name gains its fields, and a default list all its entries.
  const depth = path.findIndex((_, last) => !isCollection(document.getIn(path.slice(0, last + 1), true)));
  const part = path.slice(0, depth + 1);
  const old = document.getIn(part, true);
  const fresh = document.createNode(valueAt(withChanges(job, [{ path, value }]), part), { flow: true });
  document.setIn(part, Object.assign(fresh, { comment: isScalar(old) ? old.comment : undefined }));
  return document.toString({ lineWidth: 0 });
}

/** The text with numbers set. Its comments stay, and so does its layout if it has the fields already. */
export function rewrite(text: string, ...edits: Edit[]): string {
  return edits.reduce(withEdit, text);
}
