import { type LintedFile, statesAt } from "../core/file.js";
import { memoizeInPass } from "../../util/memo.js";
import { NULLISH, type States, statesOf, union, within } from "../../model/states.js";
import {
  closest,
  isEquality,
  needsType,
  type Node,
  type Range,
  siblingsOf,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import { isSpeltAlike, mentionsOf, prefixesOf, referenceKey } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { type EmptyCondition, emptyTestsOf } from "./emptiness.js";

/** The nullish values that a node's type, its declaration or the code behind it shows. */
export function visibleNullish(file: LintedFile, node: Node): States {
  const { hiddenUndefined, unchecked } = file.types.originOf(node);
  // A call can write `null` back without undoing the narrowing.
  const declared = statesOf(file.types.declaredTypeOf(node));
  const hidden = [
    hiddenUndefined ? "undefined" : "",
    unchecked || declared.has("null") ? "null" : "",
  ];
  return within(NULLISH, union(statesAt(file, node), hidden));
}

/** The strict comparisons with `null` alone or `undefined` alone. */
export const strictNullTests = memoizeInPass((source: Source): EmptyCondition[] => {
  const values = source
    .all("BinaryExpression")
    .filter(isEquality)
    .flatMap(({ left, right }) => [left, right])
    .map((side) =>
      side.type === "UnaryExpression" && side.operator === "typeof" ? side.argument : side,
    )
    .filter(needsType);
  return emptyTestsOf(source, values).filter(
    (test): test is EmptyCondition => test.form === "comparison" && test.empty.size === 1,
  );
});

/** A statement's own expression, and for an `if`, the tests of those that come right before and after. */
function conditionsAround(test: Node): Range[] {
  const statement = closest(test, ({ type }) =>
    /(?:Statement|Declaration|FunctionExpression|Property|JSXExpressionContainer)$/.test(type),
  );
  if (statement?.type !== "IfStatement") return [(statement ?? test).range];
  const siblings = siblingsOf(statement) ?? [];
  const index = siblings.indexOf(statement);
  return [
    siblings[index - 1],
    statement.parent,
    statement,
    statement.alternate,
    siblings[index + 1],
  ].flatMap((it) => (it?.type === "IfStatement" ? [it.test.range] : []));
}

/** Whether the condition around a test also deals with a state, in the same value or in an owner. */
export function isAlsoTestedFor(
  { source }: LintedFile,
  test: EmptyCondition,
  state: string,
): boolean {
  const { value, node } = test;
  const owners = value.type === "ChainExpression" ? prefixesOf(value) : [];
  const usesOf = (reference: Node, range: Range): Node[] =>
    referenceKey(reference) === undefined
      ? source
          .within(unwrap(reference).type, range)
          .filter((it) => isSpeltAlike(source, it, unwrap(reference)))
      : (mentionsOf(source, reference, range) ?? []);
  return conditionsAround(node).some((range) =>
    [value, ...owners].some((reference) =>
      emptyTestsOf(source, usesOf(reference, range).map(withWrappers)).some(
        (other) => other.node !== node && (reference !== value || other.empty.has(state)),
      ),
    ),
  );
}
