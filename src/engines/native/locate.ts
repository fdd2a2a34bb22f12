import type { TSESTree } from "@typescript-eslint/utils";
import type { CompilerNode, CompilerSourceFile, Enums } from "../../compiler/compiler.js";
import { climbGenerated, findCopyOf, getWrittenRange } from "../../compiler/generated-code.js";
import { contains, type Range } from "../../syntax/nodes.js";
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

/** The linter's identifier takes in its type annotation, and the compiler's does not. */
function getExtent({ type, range: [start, end] }: TSESTree.Node): Range {
  return [start, type === "Identifier" ? start + 1 : end];
}

function findInnermost(root: CompilerNode, [start, end]: Range): CompilerNode | undefined {
  for (let node = root; ;) {
    const children = getChildren(node);
    const child = children[findPartitionPoint(children, (it) => it.end < end)];
    if (!child || child.pos > start) return node === root ? undefined : node;
    node = child;
  }
}

/** The compiler's node for one of the linter's: the innermost that covers its text. */
export function locateNode(root: CompilerNode, node: TSESTree.Node): CompilerNode | undefined {
  return findInnermost(root, getExtent(node));
}

/** The same in generated code, where a node is found by its first and last characters, or not at all. */
export function locateInComponent(
  root: CompilerSourceFile,
  node: TSESTree.Node,
  enums: Enums,
): CompilerNode | undefined {
  const [start, end] = getExtent(node);
  const [first, last] = [findCopyOf(root, start), findCopyOf(root, end - 1)];
  if (first === undefined || last === undefined || last < first) return undefined;
  const found = findInnermost(root, [first, last + 1]);
  const written = found && getWrittenRange(found);
  return written && contains(node.range, written) ? climbGenerated(found, enums) : undefined;
}
