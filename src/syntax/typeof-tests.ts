import type { TSESTree } from "@typescript-eslint/utils";
import { isEquality, type Node } from "./nodes.js";
import type { Source } from "./source.js";

/** `typeof value === "object"`, or the same with another name or operator. */
export interface TypeofTest {
  readonly node: TSESTree.BinaryExpression;
  readonly value: Node;
}

export function findTypeofTests(source: Source, typeName: string): TypeofTest[] {
  return source.all("UnaryExpression").flatMap(({ operator, argument: value, parent: node }) => {
    const isTest =
      operator === "typeof" &&
      isEquality(node) &&
      [node.left, node.right].some((it) => it.type === "Literal" && it.value === typeName);
    return isTest ? [{ node, value }] : [];
  });
}
