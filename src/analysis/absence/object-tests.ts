import { getReachedRanges } from "../../syntax/branches.js";
import { getFinalName, withWrappers } from "../../syntax/nodes.js";
import { findMentions } from "../../syntax/references.js";
import type { TypeofTest } from "../../syntax/typeof-tests.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { findEmptyTests } from "./emptiness.js";

/** Whether the branch of `typeof value === "object"` casts away a `null` that has got in, and does not then allow for it. */
export function castsNullAway(file: LintedFile, { node, value }: TypeofTest): boolean {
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
  const scope = source.outermostRangeAround(node);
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
