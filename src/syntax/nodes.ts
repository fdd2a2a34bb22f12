import type { TSESTree } from "@typescript-eslint/utils";
import { memoizeInPass } from "../util/memo.js";

export type Node = TSESTree.Node;
export type Range = readonly [start: number, end: number];
/** Spelt as strings, since importing the enum would load all of ESLint into oxlint. */
export type NodeType = `${Node["type"]}`;
export type NodeOf<Type extends NodeType> = Extract<Node, { type: Type }>;
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression;

export function isFunction(node: Node | undefined): node is FunctionNode {
  return (
    node?.type === "ArrowFunctionExpression" ||
    node?.type === "FunctionExpression" ||
    node?.type === "FunctionDeclaration"
  );
}

export function contains(outer: Range, inner: Range): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}

export function closest<Found extends Node>(
  node: Node,
  matches: (ancestor: Node) => ancestor is Found,
): Found | undefined;
export function closest(node: Node, matches: (ancestor: Node) => boolean): Node | undefined;
export function closest(node: Node, matches: (ancestor: Node) => boolean): Node | undefined {
  for (let ancestor = node.parent; ancestor; ancestor = ancestor.parent) {
    if (matches(ancestor)) return ancestor;
  }
  return undefined;
}

export const getEnclosingFunction = memoizeInPass((node: Node): FunctionNode | undefined => {
  const { parent } = node;
  if (!parent) return undefined;
  return isFunction(parent) ? parent : getEnclosingFunction(parent);
});

/** An expression without the wrappers that leave its value alone. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case "ChainExpression":
    case "TSAsExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** The outermost wrapper that still has this node's value. */
export function withWrappers(node: Node): Node {
  const { parent } = node;
  return parent && parent !== unwrap(parent) && unwrap(parent) === unwrap(node)
    ? withWrappers(parent)
    : node;
}

export function isNamed(node: Node | undefined, name: string): node is TSESTree.Identifier {
  return node?.type === "Identifier" && node.name === name;
}

/** The name of a property, where it is written out. A private name keeps its `#`. */
export function getKeyName(key: Node, computed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "Literal") return String(key.value);
  if (key.type === "TemplateLiteral" && key.expressions.length === 0)
    return key.quasis[0]?.value.cooked ?? undefined;
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

/** The last name in `due`, `patch.due` or `patch["due"]`. */
export function getFinalName(node: Node): string | undefined {
  const inner = unwrap(node);
  if (inner.type === "Identifier") return inner.name;
  return inner.type === "MemberExpression" ? getKeyName(inner.property, inner.computed) : undefined;
}

export interface MethodCall {
  readonly call: TSESTree.CallExpression;
  readonly callee: TSESTree.MemberExpression;
  readonly receiver: Node;
  readonly name: string;
}

export function asMethodCall(call: Node): MethodCall | undefined {
  if (call.type !== "CallExpression" || call.callee.type !== "MemberExpression") return undefined;
  const { callee } = call;
  const name = getKeyName(callee.property, callee.computed);
  return name === undefined ? undefined : { call, callee, receiver: callee.object, name };
}

export function isSymbolCall(node: Node | null | undefined): node is TSESTree.CallExpression {
  return node?.type === "CallExpression" && isNamed(node.callee, "Symbol");
}

/** The argument of `name(x)`. */
export function getSoleArgument(call: Node | undefined, name: string): Node | undefined {
  if (call?.type !== "CallExpression" || !isNamed(call.callee, name)) return undefined;
  const [argument, extra] = call.arguments;
  return extra || argument?.type === "SpreadElement" ? undefined : argument;
}

/** `"true"`, `"false"`, `"null"` or `"undefined"`, for the literals that spell them. */
export function getLiteralState(node: Node): string | undefined {
  if (node.type === "Literal") {
    return typeof node.value === "boolean" || node.raw === "null" ? node.raw : undefined;
  }
  const isVoid =
    node.type === "UnaryExpression" && node.operator === "void" && node.argument.type === "Literal";
  return isVoid || isNamed(node, "undefined") ? "undefined" : undefined;
}

export function isNullishLiteral(node: Node): boolean {
  const state = getLiteralState(node);
  return state === "null" || state === "undefined";
}

/** TypeScript judges the left of `??` by its syntax, and rejects `x ?? null ?? false`. */
export function takesDefault(node: Node | undefined): boolean {
  if (!node) return false;
  const inner = unwrap(node);
  switch (inner.type) {
    case "BinaryExpression":
    case "UnaryExpression":
      return false;
    case "AssignmentExpression":
    case "LogicalExpression":
      return /&&|\|\|/.test(inner.operator) || takesDefault(inner.right);
    case "SequenceExpression":
      return takesDefault(inner.expressions.at(-1));
    case "ConditionalExpression":
      return takesDefault(inner.consequent) || takesDefault(inner.alternate);
    default:
      return getLiteralState(inner) === undefined;
  }
}

/** False where syntax alone shows that a value is no tri-state, sentinel or box. */
export function needsType(node: Node): boolean {
  switch (node.type) {
    case "Identifier":
      return node.name !== "undefined";
    case "MemberExpression":
      return !isNamed(node.property, "length") || node.computed;
    case "AssignmentExpression":
    case "AwaitExpression":
    case "CallExpression":
    case "ChainExpression":
    case "ConditionalExpression":
    case "LogicalExpression":
    case "NewExpression":
    case "SequenceExpression":
    case "TaggedTemplateExpression":
    case "ThisExpression":
    case "TSAsExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
    case "YieldExpression":
      return true;
    default:
      return false;
  }
}

export function isEquality(node: Node): node is TSESTree.BinaryExpression {
  return node.type === "BinaryExpression" && /^[=!]==?$/.test(node.operator);
}

/** The operands of `a && b && c`, in order. */
export function getOperands(node: Node, operator: string): Node[] {
  const operands: Node[] = [];
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.type === "LogicalExpression" && next.operator === operator) {
      pending.push(next.right, next.left);
    } else operands.push(next);
  }
  return operands;
}

/** The statements that stand beside this one, if more can be added there. */
export function getSiblings(statement: Node): readonly Node[] | undefined {
  const { parent } = statement;
  if (parent?.type === "SwitchCase") return parent.consequent;
  return parent && "body" in parent && Array.isArray(parent.body) ? parent.body : undefined;
}

/** `#dueAt`, `_dueAt`, `due_at` and `dueAt` are one name. */
export function isNamesake(a: string | undefined, b: string | undefined): boolean {
  const plain = (name: string): string =>
    name.replace(/^[#_]/, "").replace(/_[a-z]/g, (it) => it.slice(1).toUpperCase());
  return a !== undefined && b !== undefined && (a === b || plain(a) === plain(b));
}

/** The name of the property or variable that a value is copied to. */
export function getDestinationName(value: Node): string | undefined {
  const { parent } = value;
  if (parent?.type === "Property" && parent.value === value)
    return getKeyName(parent.key, parent.computed);
  if (parent?.type === "VariableDeclarator") return getFinalName(parent.id);
  const isAssigned = parent?.type === "AssignmentExpression" && parent.right === value;
  return isAssigned ? getFinalName(parent.left) : undefined;
}
