import type { TSESTree } from "@typescript-eslint/utils";
import { FALSY, NULLISH, type States } from "../../model/states.js";
import { getReachedRanges } from "../../syntax/branches.js";
import {
  contains,
  getLiteralState,
  isEquality,
  type Node,
  type Range,
} from "../../syntax/nodes.js";
import { isSameReference, isSpeltAlike } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { isCondition } from "../../syntax/truthiness.js";

interface Tested {
  readonly value: Node;
  /** The states that it takes for "nothing there". */
  readonly empty: States;
}

/** A question whose answer is `whenEmpty` for an empty value. */
export interface EmptyCondition extends Tested {
  readonly form: "comparison" | "truthiness";
  readonly node: Node;
  readonly whenEmpty: boolean;
  /** In `a && x !== null && x !== undefined`, `node` is the whole and this is `a`. */
  readonly preceding?: Node;
  /** The second read, in a spelled-out pair. */
  readonly twin?: Node;
}

/** `x ?? y` and `x || y`; or, as an assignment, `x ??= y` and `x = x ?? y`. */
export interface EmptyFallback extends Tested {
  readonly form: "fallback";
  readonly node: TSESTree.AssignmentExpression | TSESTree.LogicalExpression;
  readonly fallback: Node;
}

/** A test for emptiness, in any spelling that people or this plugin's fixes write. */
export type EmptyTest = EmptyCondition | EmptyFallback;

function asComparison(value: Node): EmptyCondition | undefined {
  const { parent } = value;
  const isTypeof = parent?.type === "UnaryExpression" && parent.operator === "typeof";
  const isDefaulted =
    parent?.type === "LogicalExpression" &&
    parent.operator === "??" &&
    parent.left === value &&
    getLiteralState(parent.right) === "null";
  const side = isTypeof || isDefaulted ? parent : value;
  const node = side.parent;
  if (!node || !isEquality(node)) return undefined;
  const other = node.left === side ? node.right : node.left;
  const typeName =
    other.type === "Literal" && other.value === "undefined" ? "undefined" : undefined;
  const state = isTypeof ? typeName : getLiteralState(other);
  const equal = node.operator.startsWith("=");
  const found = { form: "comparison", value, node } as const;
  if (state === "true" && side === value) return { ...found, empty: FALSY, whenEmpty: !equal };
  if (state === undefined || !NULLISH.has(state)) return undefined;
  const isEither = isDefaulted || (node.operator.length === 2 && !isTypeof);
  return { ...found, empty: isEither ? NULLISH : new Set([state]), whenEmpty: equal };
}

function getComparedValue(node: Node): Node | undefined {
  if (!isEquality(node)) return undefined;
  const side = getLiteralState(node.left) === undefined ? node.left : node.right;
  return side.type === "UnaryExpression" ? side.argument : side;
}

/** Joins a comparison with the next, if together they spell out `== null`. */
function withTwin(source: Source, first: EmptyCondition): EmptyCondition {
  const operator = first.whenEmpty ? "||" : "&&";
  const joins = (node: Node | undefined): node is TSESTree.LogicalExpression =>
    node?.type === "LogicalExpression" && node.operator === operator;
  const inner = first.node.parent;
  if (first.empty.size !== 1 || !joins(inner)) return first;
  const isFirstOperand = inner.left === first.node;
  const node = isFirstOperand ? inner : inner.parent;
  if (!joins(node) || node.right === inner) return first;
  const twin = getComparedValue(node.right);
  const second = twin && asComparison(twin);
  const isOtherHalf =
    second?.whenEmpty === first.whenEmpty &&
    second.empty.size === 1 &&
    [...second.empty].every((state) => !first.empty.has(state)) &&
    isSpeltAlike(source, second.value, first.value);
  if (!isOtherHalf) return first;
  return {
    ...first,
    node,
    twin,
    empty: NULLISH,
    ...(!isFirstOperand && { preceding: inner.left }),
  };
}

function isTested(node: Node): boolean {
  const { parent } = node;
  if (parent?.type !== "LogicalExpression" || parent.operator === "??") return isCondition(node);
  return (parent.operator === "&&" && parent.left === node) || isTested(parent);
}

function asEmptyTest(source: Source, value: Node): EmptyTest | undefined {
  const comparison = asComparison(value);
  if (comparison) return withTwin(source, comparison);
  const { parent } = value;
  if (parent?.type === "UnaryExpression" && parent.operator === "!") {
    return { form: "truthiness", value, node: parent, empty: FALSY, whenEmpty: true };
  }
  if (isTested(value)) {
    return { form: "truthiness", value, node: value, empty: FALSY, whenEmpty: false };
  }
  const hasOperator =
    parent?.type === "LogicalExpression" || parent?.type === "AssignmentExpression";
  if (!hasOperator || parent.left !== value) return undefined;
  const empty = { "??": NULLISH, "||": FALSY }[parent.operator.slice(0, 2)];
  const outer = parent.parent;
  const isWrittenBack =
    outer.type === "AssignmentExpression" &&
    outer.operator === "=" &&
    isSameReference(outer.left, value);
  const node = isWrittenBack ? outer : parent;
  return empty && { form: "fallback", value, node, fallback: parent.right, empty };
}

/** The tests among some reads of one value. A spelled-out pair counts once. */
export function findEmptyTests(source: Source, reads: readonly Node[]): EmptyTest[] {
  const tests = reads.flatMap((read) => asEmptyTest(source, read) ?? []);
  const twins = new Set(tests.map((test) => (test.form === "fallback" ? undefined : test.twin)));
  return tests.filter(({ value }) => !twins.has(value));
}

function getPath(test: EmptyTest, isEmpty: boolean): Range[] {
  if (test.form !== "fallback") return getReachedRanges(test.node, test.whenEmpty === isEmpty);
  const { node } = test;
  return isEmpty ? [node.type === "AssignmentExpression" ? node.range : node.right.range] : [];
}

/** The code that runs when the value is empty. */
export function getEmptyPath(test: EmptyTest): Range[] {
  return getPath(test, true);
}

export function getPresentPath(test: EmptyTest): Range[] {
  return getPath(test, false);
}

export function isOnPath(path: readonly Range[], node: Node): boolean {
  return path.some((range) => contains(range, node.range));
}

/** Whether a hit is taken to mean `true`, so that letting more values be hits would be wrong. */
export function answersTrueOnHit(source: Source, test: EmptyTest): boolean {
  if (test.form === "fallback") return false;
  const { parent } = test.node;
  const isOwnAnswer =
    parent?.type === "LogicalExpression" &&
    parent.operator === "||" &&
    !test.whenEmpty &&
    !isCondition(parent) &&
    parent.parent.type !== "ExpressionStatement";
  const isAnswer = (it: Node): boolean =>
    getLiteralState(it) === "true" &&
    ["ConditionalExpression", "ReturnStatement"].includes(it.parent?.type ?? "");
  return (
    isOwnAnswer ||
    getPresentPath(test).some((range) => source.within("Literal", range).some(isAnswer))
  );
}

/** Every read that some tests are made of. */
export function collectTestedReads(tests: readonly EmptyTest[]): Set<Node> {
  return new Set(
    tests.flatMap((it) => (it.form !== "fallback" && it.twin ? [it.value, it.twin] : [it.value])),
  );
}

/** `== null`, however it is spelt. */
export function isLooseComparison(test: EmptyTest): boolean {
  return test.form === "comparison" && isNullishPair(test);
}

function isNullishPair({ empty }: EmptyTest): boolean {
  return empty === NULLISH;
}
