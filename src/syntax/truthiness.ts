import type { TSESTree } from "@typescript-eslint/utils";
import { memoizeInPass, memoize } from "../util/memo.js";
import { findCallsTo } from "./calls.js";
import {
  asMethodCall,
  type FunctionNode,
  getEnclosingFunction,
  getOperands,
  getSoleArgument,
  isFunction,
  type MethodCall,
  needsType,
  type Node,
  type NodeOf,
} from "./nodes.js";
import { getPrefixes, getReferenceKey, isSameReference } from "./references.js";
import type { Source } from "./source.js";
import { getTemplateTest, TEMPLATE_TEST_HOLDERS } from "./templates.js";

/** A value that may be tested for truthiness. The last three kinds need types or scopes to confirm. */
export type TestCandidate =
  | { readonly kind: "syntax"; readonly operand: Node }
  | { readonly kind: "conversion"; readonly operand: Node; readonly call: Node }
  | { readonly kind: "predicate"; readonly operand: Node; readonly method: MethodCall }
  | {
      readonly kind: "assertion";
      readonly operand: Node;
      readonly call: TSESTree.CallExpression;
      readonly index: number;
    };

export const PREDICATE_METHODS = [
  "every",
  "filter",
  "find",
  "findIndex",
  "findLast",
  "findLastIndex",
  "some",
];

/** The methods whose result type follows a type predicate. */
export const NARROWING_METHODS = ["every", "filter", "find", "findLast"];

/** The right of `&&` and `||` is tested with the whole. Their left is a test in any case. */
function getLastLeaf(test: Node): Node {
  let leaf = test;
  while (leaf.type === "LogicalExpression" && leaf.operator !== "??") leaf = leaf.right;
  return leaf;
}

/** Whether a value is one of several things that a condition requires, its own owners aside. */
export function isOneRequirement(value: Node): boolean {
  const others: Node[] = [];
  let node = value;
  for (let { parent } = node; parent; { parent } = node) {
    if (parent.type === "LogicalExpression" && parent.operator !== "??") {
      others.push(
        ...getOperands(parent.left === node ? parent.right : parent.left, parent.operator),
      );
    } else if (parent.type !== "UnaryExpression") break;
    node = parent;
  }
  const isOwner = (other: Node): boolean =>
    getPrefixes(value).some((owner) =>
      isSameReference(owner, other.type === "UnaryExpression" ? other.argument : other),
    );
  const { parent } = node;
  return parent !== undefined && "test" in parent && parent.test === node && !others.every(isOwner);
}

export function getReturns(source: Source, fn: FunctionNode): NodeOf<"ReturnStatement">[] {
  return source
    .within("ReturnStatement", fn.body.range)
    .filter((it) => getEnclosingFunction(it) === fn);
}

function getReturnedValues(source: Source, fn: FunctionNode): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return getReturns(source, fn).flatMap((it) => it.argument ?? []);
}

/** The function whose result a node is. */
export function getReturningFunction(node: Node): FunctionNode | undefined {
  const { parent } = node;
  if (parent?.type === "ReturnStatement") return getEnclosingFunction(parent);
  return isFunction(parent) && parent.body === node ? parent : undefined;
}

/** The call that takes this callback as its predicate, going by the method's name. */
export function getPredicateCall(callback: Node): MethodCall | undefined {
  const method = callback.parent && asMethodCall(callback.parent);
  const isPredicate =
    method?.call.arguments[0] === callback && PREDICATE_METHODS.includes(method.name);
  const isDeferred = isFunction(callback) && (callback.async || callback.generator);
  return isPredicate && !isDeferred ? method : undefined;
}

/** Whether syntax alone makes this node a whole test. */
export function isCondition(node: Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (parent.type === "UnaryExpression") return parent.operator === "!";
  if (TEMPLATE_TEST_HOLDERS.includes(parent.type)) return getTemplateTest(parent) === node;
  return parent.type !== "SwitchCase" && "test" in parent && parent.test === node;
}

function findSyntacticTests(source: Source): (Node | null | undefined)[] {
  const branches = [
    "IfStatement",
    "ConditionalExpression",
    "WhileStatement",
    "DoWhileStatement",
    "ForStatement",
  ] as const;
  return [
    ...branches.flatMap((type) => source.all(type).map(({ test }) => test)),
    ...TEMPLATE_TEST_HOLDERS.flatMap((type) => source.ofParser(type)).map(getTemplateTest),
    ...source.all("UnaryExpression").map((it) => (it.operator === "!" ? it.argument : null)),
    ...source.all("LogicalExpression").map((it) => (it.operator === "??" ? null : it.left)),
    ...source
      .all("AssignmentExpression")
      .map((it) => (it.operator === "&&=" || it.operator === "||=" ? it.left : null)),
  ];
}

const ASSERTING_NAME = /assert|check|ensure|expect|invariant|must|require|truthy|verify|\bok\b/i;
const declaresAssertion = memoize(({ text }: { readonly text: string }) =>
  text.includes("asserts "),
);

/**
 * TypeScript honours `asserts` only in a statement that calls a dotted name. Typing the arguments
 * of every such method call would double the questions, so a method needs a hint.
 */
export function mayAssert(callee: string, file: { readonly text: string }): boolean {
  return !callee.includes(".") || ASSERTING_NAME.test(callee) || declaresAssertion(file);
}

function getCandidatesInCall(source: Source, call: TSESTree.CallExpression): TestCandidate[] {
  const [first] = call.arguments;
  if (!first) return [];
  if (getSoleArgument(call, "Boolean"))
    return [{ kind: "conversion", operand: getLastLeaf(first), call }];
  const method = getPredicateCall(first);
  if (method) {
    const results = isFunction(first) ? getReturnedValues(source, first) : [];
    return results.map((result) => ({ kind: "predicate", operand: getLastLeaf(result), method }));
  }
  const callee =
    call.parent.type === "ExpressionStatement" ? getReferenceKey(call.callee) : undefined;
  if (callee === undefined || !mayAssert(callee, source)) return [];
  return call.arguments
    .map((it, index) => ({ kind: "assertion", operand: getLastLeaf(it), call, index }) as const)
    .filter(({ operand }) => operand.type !== "NewExpression" && operand.type !== "ThisExpression");
}

function findTestingCalls(source: Source): TSESTree.CallExpression[] {
  const named = new Set(findCallsTo(source, "Boolean", ...PREDICATE_METHODS));
  return source
    .all("CallExpression")
    .filter((it) => it.parent.type === "ExpressionStatement" || named.has(it));
}

export const findTestCandidates = memoizeInPass((source: Source): TestCandidate[] =>
  [
    ...findSyntacticTests(source).flatMap((test): TestCandidate[] =>
      test ? [{ kind: "syntax", operand: getLastLeaf(test) }] : [],
    ),
    ...findTestingCalls(source).flatMap((call) => getCandidatesInCall(source, call)),
  ].filter(({ operand }) => needsType(operand)),
);

export interface NamedPredicate {
  readonly callback: Node;
  readonly method: MethodCall;
}

/** Predicates that are passed by name: `filter(Boolean)`, `some(isDone)`. */
export const findNamedPredicates = memoizeInPass((source: Source): NamedPredicate[] =>
  findCallsTo(source, ...PREDICATE_METHODS).flatMap(({ arguments: [callback] }) => {
    const method = callback && needsType(callback) ? getPredicateCall(callback) : undefined;
    return callback && method ? [{ callback, method }] : [];
  }),
);

/** An operand together with the `!` and `Boolean()` that stand directly around it. */
export interface Coercion {
  readonly outer: Node;
  readonly negated: boolean;
  /** `Boolean()` is among them, which narrows nothing. */
  readonly converted: boolean;
}

export function isConversion(source: Source, call: Node | undefined, argument: Node): boolean {
  return getSoleArgument(call, "Boolean") === argument && source.isGlobal("Boolean", argument);
}

export function getCoercion(source: Source, operand: Node): Coercion {
  let [outer, negated, converted] = [operand, false, false];
  for (let { parent } = outer; parent; outer = parent, parent = parent.parent) {
    if (parent.type === "UnaryExpression" && parent.operator === "!") negated = !negated;
    else if (isConversion(source, parent, outer)) converted = true;
    else break;
  }
  return { outer, negated, converted };
}
