import type { TSESTree } from "@typescript-eslint/utils";
import { getReachedRanges } from "../../syntax/branches.js";
import {
  closest,
  getEnclosingFunction,
  getFinalName,
  isEquality,
  isFunction,
  type Node,
  withWrappers,
} from "../../syntax/nodes.js";
import { findMentions } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { findEmptyTests } from "./emptiness.js";

/** `typeof value === "object"`, which holds for `null` too. */
export interface ObjectTest {
  readonly node: TSESTree.BinaryExpression;
  readonly value: Node;
}

export function findObjectTests(source: Source): ObjectTest[] {
  return source.all("UnaryExpression").flatMap(({ operator, argument: value, parent: node }) => {
    const isTest =
      operator === "typeof" &&
      isEquality(node) &&
      [node.left, node.right].some((it) => it.type === "Literal" && it.value === "object");
    return isTest ? [{ node, value }] : [];
  });
}

/** Whether the branch of such a test casts away a `null` that has got in, and does not then allow for it. */
export function castsNullAway(file: LintedFile, { node, value }: ObjectTest): boolean {
  const { source } = file;
  const reads = getReachedRanges(node, node.operator.startsWith("=")).flatMap(
    (it) => findMentions(source, value, it) ?? [],
  );
  const cast = reads.find(
    (it) =>
      /^TS(?:As|NonNull)Expression$|^TSTypeAssertion$/.test(it.parent?.type ?? "") &&
      getStatesAt(file, it).has("null"),
  );
  if (!cast) return false;
  const whole = withWrappers(cast);
  const { parent } = whole;
  const states = getStatesAt(file, whole);
  if (
    states.has("null") ||
    (parent?.type === "MemberExpression" && parent.optional) ||
    parent?.type === "SpreadElement" ||
    (parent?.type === "CallExpression" &&
      /^(?:String|stringify)$/.test(getFinalName(parent.callee) ?? ""))
  )
    return false;
  // TypeScript drops a narrowing in a callback, and makes none of `unknown` by some tests.
  const scope = (
    closest(node, (it) => isFunction(it) && !getEnclosingFunction(it)) ?? source.topOf(node)
  ).range;
  const others =
    findMentions(source, parent?.type === "VariableDeclarator" ? parent.id : value, scope) ?? [];
  const isTested = findEmptyTests(source, [
    ...others.map(withWrappers),
    ...(findMentions(source, value, scope) ?? []),
  ]).some(({ empty }) => empty.has("null"));
  return (
    !isTested && !others.some((it) => it.parent?.type === "MemberExpression" && it.parent.optional)
  );
}
