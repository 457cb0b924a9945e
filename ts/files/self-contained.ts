import { isCollection, type YAMLSeq } from "yaml";
import type { ReadFile } from "./inline.js";
import { JobTextError, parseJobText } from "./job-text.js";
import { findReferences } from "./references.js";

/** The text of a job with its tables written out, so that it runs anywhere. `remark` is the comment above each. */
export async function selfContained(text: string, read: ReadFile, remark: (file: string) => string): Promise<string> {
  const { job, document } = parseJobText(text);
  const references = findReferences(job);
  if (references.length === 0) return text;
  if (!document) throw new JobTextError("is too large to have its tables written in");
  const { readTable } = await import("./inline.js");
  for (const reference of references) {
    const { path, file, data } = await readTable(job, reference, read);
    const node = document.createNode(data, { aliasDuplicateObjects: false }) as YAMLSeq;
    for (const entry of node.items) if (isCollection(entry)) entry.flow = true;
    node.commentBefore = ` ${remark(file)}`;
    // An alias of this table then stands for the data too.
    node.anchor = (document.getIn(path, true) as { anchor?: string } | undefined)?.anchor;
    document.setIn(path, node);
  }
  return document.toString({ lineWidth: 0 });
}
