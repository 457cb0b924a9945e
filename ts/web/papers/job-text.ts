import { Document, isCollection, isScalar, visit } from "yaml";

/** A job as one would write it: under a comment, and with lists and sets of plain values on one line. */
export function jobText(job: unknown, comment: string): string {
  const text = new Document(job, { aliasDuplicateObjects: false });
  visit(text, {
    Collection(_, node) {
      const values = node.items.map((item) => (isScalar(item) || isCollection(item) ? item : Object(item).value));
      node.flow = node !== text.contents && values.every(isScalar);
    },
  });
  return `# ${comment.replace(/\s+/g, " ")}\n${text.toString({ lineWidth: 0 })}`;
}
