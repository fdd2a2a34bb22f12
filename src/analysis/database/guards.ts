import { resolveValue } from "../../libraries/queries.js";
import { getGuardedRange } from "../../syntax/branches.js";
import {
  closest,
  contains,
  getEnclosingFunction,
  isFunction,
  type Node,
  type Range,
  unwrap,
} from "../../syntax/nodes.js";
import { findMentions } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";

const MOST_MENTIONS = 200;

/** In `session?.user?.id`, a test of `session.user` settles the whole. */
function findLastOptionalOwner(node: Node): Node | undefined {
  const inner = unwrap(node);
  if (inner.type !== "MemberExpression") return undefined;
  return inner.optional ? inner.object : findLastOptionalOwner(inner.object);
}

/** The code that depends on a test in which a value is mentioned, whichever way it goes. */
function listDependentRanges(node: Node): Range[] {
  const { parent } = node;
  if (!parent || isFunction(parent)) return [];
  // As in `query.$if(id !== null, (it) => …)`.
  const callback = parent.type === "CallExpression" ? parent.arguments[1] : undefined;
  return [
    ...[true, false].map((outcome) => getGuardedRange(node, outcome)),
    isFunction(callback) ? callback.range : undefined,
    ...(parent.type.endsWith("Expression") ? listDependentRanges(parent) : []),
  ].filter((it) => it !== undefined);
}

/**
 * Whether the code has tested a value on the way to a place, though its type there does not show it.
 * TypeScript drops a narrowing in a callback, and makes none from `if (!id && !slug) throw`.
 */
export function isTestedBefore(source: Source, value: Node, place: Node): boolean {
  const start = (
    closest(place, (it) => isFunction(it) && !getEnclosingFunction(it)) ?? source.code.ast
  ).range[0];
  return [value, findLastOptionalOwner(resolveValue(source, value))]
    .flatMap((it) => (it && findMentions(source, it, [start, place.range[1]], MOST_MENTIONS)) ?? [])
    .filter((it) => it.parent?.type !== "MemberExpression")
    .some((mention) => listDependentRanges(mention).some((range) => contains(range, place.range)));
}
