import type { TSESTree } from "@typescript-eslint/utils";
import type { CompilerNode } from "../../compiler/compiler.js";
import { memoize } from "../../util/memo.js";
import { findPartitionPoint } from "../../util/sorted.js";

/** Types from JSDoc are children too, though they stand elsewhere in the text. */
const getChildren = memoize((parent: CompilerNode): CompilerNode[] => {
  const children: CompilerNode[] = [];
  parent.forEachChild((child) => {
    if (child.pos >= (children.at(-1)?.end ?? parent.pos) && child.end <= parent.end)
      children.push(child);
  });
  return children;
});

/** The compiler's node for one of the linter's: the innermost that covers its text. */
export function locateNode(
  root: CompilerNode,
  { type, range }: TSESTree.Node,
): CompilerNode | undefined {
  const start = range[0];
  // The linter's identifier takes in its type annotation, and the compiler's does not.
  const end = type === "Identifier" ? start + 1 : range[1];
  for (let node = root; ;) {
    const children = getChildren(node);
    const child = children[findPartitionPoint(children, (it) => it.end < end)];
    if (!child || child.pos > start) return node === root ? undefined : node;
    node = child;
  }
}
