// The editor's YAML colours, folds and indentation. They recurse on the page's thread, so a deep text goes without them.
import { yamlLanguage } from "@codemirror/lang-yaml";
import type { LRLanguage } from "@codemirror/language";
import { type Input, NodeType, type PartialParse, Tree } from "@lezer/common";
import { LIMITS } from "../../job/limits.js";

/** Each level of a job is up to three nodes, as a mapping, its pair and its key; a few more stand at the root and the leaves. */
const DEEPEST_TREE = 3 * LIMITS.yamlDepth + 8;

function isShallow(tree: Tree): boolean {
  let [depth, deepest] = [0, 0];
  tree.iterate({
    enter() {
      deepest = Math.max(deepest, ++depth);
      return deepest <= DEEPEST_TREE;
    },
    leave() {
      depth--;
    },
  });
  return deepest <= DEEPEST_TREE;
}

/** Gives a tree without nodes in place of one that is too deep to use, or to build. */
export function plainIfDeep(parse: PartialParse, input: Input): PartialParse {
  return {
    get parsedPos() {
      return parse.parsedPos;
    },
    get stoppedAt() {
      return parse.stoppedAt;
    },
    stopAt: (position) => parse.stopAt(position),
    advance() {
      try {
        const tree = parse.advance();
        if (!tree || isShallow(tree)) return tree;
      } catch {
        // Out of stack, for which each browser has its own error.
      }
      return new Tree(NodeType.none, [], [], parse.stoppedAt ?? input.length);
    },
  };
}

export const jobLanguage: LRLanguage = yamlLanguage.configure({ wrap: plainIfDeep });
