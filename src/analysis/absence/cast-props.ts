import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { isSubset, OPTIONAL_BOOLEAN } from "../../model/states.js";
import { getLiteralState, isEquality, type Node } from "../../syntax/nodes.js";
import { isSameReference } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { findTypeofTests } from "../../syntax/typeof-tests.js";
import { findCastProp, getStatesAt, type LintedFile, mayHaveCastProps } from "../core/file.js";
import { type EmptyCondition, findEmptyTests } from "./emptiness.js";

/** Code that waits for a prop to be `undefined`. */
interface Expectation {
  readonly node: Node;
  readonly value: Node;
  /** What it takes an absent prop for, where that is written beside it. */
  readonly fallback?: Node | undefined;
}

export interface MissedAbsence {
  readonly node: Node;
  readonly name: string;
  readonly isFallback: boolean;
  readonly advice: string;
  readonly repair: Rewrite | undefined;
}

/** `x !== undefined && x` and `x === undefined ? false : x` want the `false` that they get. */
function readsAbsentAsFalse({ node, value, whenEmpty }: EmptyCondition): boolean {
  const { parent } = node;
  if (parent?.type === "ConditionalExpression" && parent.test === node) {
    const { consequent, alternate } = parent;
    const [absent, present] = whenEmpty ? [consequent, alternate] : [alternate, consequent];
    return getLiteralState(absent) === "false" && isSameReference(present, value);
  }
  if (parent?.type !== "LogicalExpression" || parent.operator !== (whenEmpty ? "||" : "&&"))
    return false;
  const other = parent.left === node ? parent.right : parent.left;
  const isNegated =
    other.type === "UnaryExpression" ||
    (isEquality(other) && getLiteralState(other.right) === "false");
  const read =
    other.type === "UnaryExpression" ? other.argument : isEquality(other) ? other.left : other;
  return isSameReference(read, value) && isNegated === whenEmpty;
}

function findExpectations(source: Source): Expectation[] {
  const compared = source
    .all("BinaryExpression")
    .filter(isEquality)
    .flatMap(({ left, right }) => [left, right])
    .map((side) => (side.type === "UnaryExpression" ? side.argument : side));
  const tests = findEmptyTests(source, compared).filter(
    (it) =>
      it.form === "comparison" &&
      it.empty.has("undefined") &&
      !it.empty.has("false") &&
      !readsAbsentAsFalse(it),
  );
  const fallbacks = [
    ...source.all("LogicalExpression"),
    ...source.all("AssignmentExpression"),
  ].filter(
    ({ operator, right }) =>
      operator.startsWith("??") || (operator === "||" && getLiteralState(right) === "true"),
  );
  return [
    ...tests.map(({ node, value }) => ({ node, value })),
    ...[...fallbacks, ...source.all("AssignmentPattern")]
      .filter(({ right }) => getLiteralState(right) !== "false")
      .map((node) => ({ node, value: node.left, fallback: node.right })),
  ];
}

/** Whether a prop is handed to something that would not take `undefined`. */
function needsBoolean(file: LintedFile, name: string): boolean {
  return file.source.named(name).some((it) => {
    const read = it.parent.type === "MemberExpression" ? it.parent : it;
    const isHandedOn = !/^(?:Logical|Binary)Expression$|Pattern$/.test(read.parent.type);
    const expected =
      isHandedOn && findCastProp(file, read) ? file.types.expectedTypeOf(read) : undefined;
    return (
      expected?.members.every(({ kind }) => !["undefined", "opaque", "generic"].includes(kind)) ??
      false
    );
  });
}

/** The tests and fallbacks that an absent prop never reaches, since it has become `false`. */
export function findMissedAbsences(file: LintedFile): MissedAbsence[] {
  if (!mayHaveCastProps(file.source)) return [];
  const { rewriter } = file;
  // `typeof x === "boolean"` asks whether it was passed, as a test for `undefined` does.
  const booleanTests = findTypeofTests(file.source, "boolean").filter(({ value }) =>
    isSubset(getStatesAt(file, value), OPTIONAL_BOOLEAN),
  );
  const expectations: Expectation[] = [...findExpectations(file.source), ...booleanTests];
  return expectations.flatMap(({ node, value, fallback }) => {
    const prop = findCastProp(file, value);
    if (!prop) return [];
    const isOn = fallback !== undefined && getLiteralState(fallback) === "true";
    const shortened =
      isOn && node.type === "LogicalExpression"
        ? [rewriter.replace(node, rewriter.copy(value))]
        : [];
    const code = isOn ? "true" : "undefined";
    const edits = isOn || !needsBoolean(file, prop.name) ? prop.addDefault(code) : undefined;
    const advice = `default: ${code}`;
    const effect = `an absent \`${prop.name}\` ${isOn ? "is on" : "stays apart from `false`"}`;
    const repair = edits && rewrite(advice, effect, ...edits, ...shortened);
    return { node, name: prop.name, isFallback: fallback !== undefined, advice, repair };
  });
}
