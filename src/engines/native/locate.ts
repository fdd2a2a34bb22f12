import type { TSESTree } from "@typescript-eslint/utils";
import type { CompilerNode, CompilerSourceFile, Enums } from "../../compiler/compiler.js";
import { climbGenerated, findCopyOf, getWrittenRange } from "../../compiler/generated-code.js";
import { findInnermost } from "../../compiler/trees.js";
import { contains, type Range } from "../../syntax/nodes.js";

/** The linter's identifier takes in its type annotation, and the compiler's does not. */
function getExtent({ type, range: [start, end] }: TSESTree.Node): Range {
  return [start, type === "Identifier" ? start + 1 : end];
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
