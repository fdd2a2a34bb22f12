import { getStates, NULLISH, type States, union, within } from "../../model/states.js";
import {
  closest,
  getSiblings,
  isEquality,
  needsType,
  type Node,
  type Range,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import {
  findMentions,
  getPrefixes,
  getReferenceKey,
  isSpeltAlike,
} from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass } from "../../util/memo.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { type EmptyCondition, findEmptyTests } from "./emptiness.js";

/** The nullish values that a node's type, its declaration or the code behind it shows. */
export function getVisibleNullish(file: LintedFile, node: Node): States {
  const { hiddenUndefined, showsNull, unchecked } = file.types.originOf(node);
  // A call can write `null` back without undoing the narrowing.
  const declared = getStates(file.types.declaredTypeOf(node));
  const hidden = [
    hiddenUndefined ? "undefined" : "",
    unchecked || showsNull || declared.has("null") ? "null" : "",
  ];
  return within(NULLISH, union(getStatesAt(file, node), hidden));
}

/** The strict comparisons with `null` alone or `undefined` alone. */
export const findStrictNullTests = memoizeInPass((source: Source): EmptyCondition[] => {
  const values = source
    .all("BinaryExpression")
    .filter(isEquality)
    .flatMap(({ left, right }) => [left, right])
    .map((side) =>
      side.type === "UnaryExpression" && side.operator === "typeof" ? side.argument : side,
    )
    .filter(needsType);
  return findEmptyTests(source, values).filter(
    (test): test is EmptyCondition => test.form === "comparison" && test.empty.size === 1,
  );
});

/** A statement's own expression, and for an `if`, the tests of those that come right before and after. */
function findConditionsAround(test: Node): Range[] {
  const statement = closest(test, ({ type }) =>
    /(?:Statement|Declaration|FunctionExpression|Property|JSXExpressionContainer)$/.test(type),
  );
  if (statement?.type !== "IfStatement") return [(statement ?? test).range];
  const siblings = getSiblings(statement) ?? [];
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
  const owners = value.type === "ChainExpression" ? getPrefixes(value) : [];
  const usesOf = (reference: Node, range: Range): Node[] =>
    getReferenceKey(reference) === undefined
      ? source
          .within(unwrap(reference).type, range)
          .filter((it) => isSpeltAlike(source, it, unwrap(reference)))
      : (findMentions(source, reference, range) ?? []);
  return findConditionsAround(node).some((range) =>
    [value, ...owners].some((reference) =>
      findEmptyTests(source, usesOf(reference, range).map(withWrappers)).some(
        (other) => other.node !== node && (reference !== value || other.empty.has(state)),
      ),
    ),
  );
}
