import {
  closest,
  type FunctionNode,
  getEnclosingFunction,
  getLiteralState,
  isEquality,
  isFunction,
  type Node,
  type Range,
  unwrap,
} from "../../syntax/nodes.js";
import {
  findMentions,
  getPrefixes,
  getReferenceKey,
  getRoot,
  isWritten,
} from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { getTemplateBranches } from "../../syntax/templates.js";
import { getReturningFunction, isCondition } from "../../syntax/truthiness.js";
import { memoizeInPass } from "../../util/memo.js";
import type { LintedFile } from "./file.js";

/** The whole condition that a test is a part of, as far as TypeScript sees through it. */
const getWholeCondition = memoizeInPass((node: Node): Node => {
  const { parent } = node;
  const isTransparent =
    parent?.type === "LogicalExpression" ||
    parent?.type === "TSNonNullExpression" ||
    parent?.type === "TSSatisfiesExpression" ||
    (parent?.type === "UnaryExpression" && parent.operator === "!") ||
    (parent?.type === "SequenceExpression" && parent.expressions.at(-1) === node) ||
    (parent?.type === "AssignmentExpression" && parent.operator !== "+=") ||
    (parent !== undefined &&
      isEquality(parent) &&
      [parent.left, parent.right].some(getLiteralState));
  return parent && isTransparent ? getWholeCondition(parent) : node;
});

/** Whether a test narrows by its value, as in a constant or a `case`, and not by the flow of control. */
export function narrowsByValue(test: Node): boolean {
  return ["VariableDeclarator", "SwitchCase"].includes(getWholeCondition(test).parent?.type ?? "");
}

/** Whether a test stands where TypeScript sees through one comparison, but not through `&&` or `||`. */
export function narrowsIndirectly({ parent }: Node): boolean {
  if (parent?.type === "UnaryExpression") return narrowsIndirectly(parent);
  return /^(?:Binary|Sequence|TSNonNull|TSSatisfies)Expression$/.test(parent?.type ?? "");
}

function hasWrite(source: Source, range: Range): boolean {
  return source.within("AssignmentExpression", range, 1).length > 0;
}

/** The function that one flow of narrowing runs through. It enters those that are called on the spot. */
export function getFlowScope(node: Node): FunctionNode | undefined {
  const fn = getEnclosingFunction(node);
  const isCalledHere = fn?.parent.type === "CallExpression" && fn.parent.callee === fn;
  return isCalledHere ? getFlowScope(fn) : fn;
}

/** Where the flow around a node ends: with its function, or else its program or template. */
export function getFlowEnd(source: Source, node: Node): number {
  return (getFlowScope(node) ?? source.topOf(node)).range[1];
}

/** Whether a constant holds the test, and so carries its narrowing into any function, above or below. */
export function isAliased(test: Node): boolean {
  return getWholeCondition(test).parent?.type === "VariableDeclarator";
}

/** The text in which a test can have narrowed a type. */
export function getReach(source: Source, test: Node): Range {
  const whole = getWholeCondition(test);
  const { parent } = whole;
  const scopeEnd = getFlowEnd(source, test);
  // After `x == null && (x = 1)`, the two outcomes meet again as something narrower.
  const around = parent?.type === "ConditionalExpression" ? parent : whole;
  if (hasWrite(source, [test.range[1], around.range[1]])) return [test.range[1], scopeEnd];
  if (parent?.type === "ConditionalExpression" && parent.test === whole) {
    return [test.range[1], parent.range[1]];
  }
  const outlivesExpression =
    isCondition(whole) ||
    whole.type === "AssignmentExpression" ||
    parent?.type === "SwitchCase" ||
    parent?.type === "VariableDeclarator" ||
    (parent?.type === "CallExpression" &&
      ["ExpressionStatement", "SequenceExpression"].includes(parent.parent.type));
  return [test.range[1], outlivesExpression ? scopeEnd : whole.range[1]];
}

export const getOutermostLoop: (node: Node) => Node | undefined = memoizeInPass(
  (node: Node): Node | undefined => {
    const { parent } = node;
    if (!parent || (isFunction(parent) && getFlowScope(node) === parent)) return undefined;
    return (
      getOutermostLoop(parent) ?? (/^(?:DoWhile|For|While)/.test(parent.type) ? parent : undefined)
    );
  },
);

const MOST_ALIAS_USES = 50;
const EXITS = ["BreakStatement", "ContinueStatement", "ReturnStatement", "ThrowStatement"] as const;

/** Whether a statement has a loop that may never end, or a call that can end the flow. */
function mayHalt({ source, types }: LintedFile, range: Range): boolean {
  const calls = source
    .within("CallExpression", range)
    .filter(
      ({ parent, callee }) =>
        parent.type === "ExpressionStatement" && getReferenceKey(callee) !== undefined,
    );
  types.prefetch(calls);
  return (
    source.within("WhileStatement", range, 1).length > 0 ||
    source.within("ForStatement", range).some(({ test }) => !test) ||
    calls.some(
      (it) => types.typeOf(it).members.length === 0 || types.assertedIndex(it) !== undefined,
    )
  );
}

/** Where the two outcomes of a test have surely met again; never, if one can leave or write. */
export function findRejoin(file: LintedFile, test: Node, reference: Node): number {
  const { source } = file;
  const { parent } = getWholeCondition(test);
  const range =
    parent?.type === "IfStatement" ? parent.range : parent && getTemplateBranches(parent);
  if (!range) return getReach(source, test)[1];
  const canLeave = EXITS.some((type) => source.within(type, range, 1).length > 0);
  const isRetyped = [reference, ...getPrefixes(reference)].some((it) =>
    (findMentions(source, it, range) ?? []).some(isWritten),
  );
  return canLeave || isRetyped || mayHalt(file, range) ? Infinity : range[1];
}

/** The function that could infer a type predicate from this test, even by way of a constant. */
export function findInferringFunction(source: Source, test: Node): FunctionNode | undefined {
  const whole = getWholeCondition(test);
  const { parent } = whole;
  if (
    parent?.type === "VariableDeclarator" &&
    parent.id.type === "Identifier" &&
    !parent.id.typeAnnotation
  ) {
    const rest = [parent.range[1], getEnclosingFunction(test)?.range[1] ?? 0] as const;
    return (findMentions(source, parent.id, rest, MOST_ALIAS_USES) ?? [])
      .map((use) => findInferringFunction(source, use))
      .find((fn) => fn !== undefined);
  }
  const fn = getReturningFunction(whole);
  return !fn || fn.returnType || fn.async || fn.generator ? undefined : fn;
}

/** `run` in `run?.().on`: a chain narrows what it calls, as it does an owner. */
function getCalleesOfChain(outer: Node): Node[] {
  const node = unwrap(outer);
  if (node.type === "MemberExpression") return getCalleesOfChain(node.object);
  if (node.type !== "CallExpression") return [];
  return [...(node.optional ? [node.callee] : []), ...getCalleesOfChain(node.callee)];
}

function findReferencesIn(outer: Node): Node[] {
  const node = unwrap(outer);
  switch (node.type) {
    case "AssignmentExpression":
    case "BinaryExpression":
    case "LogicalExpression":
      return [node.left, node.right].flatMap(findReferencesIn);
    case "SequenceExpression":
      return node.expressions.slice(-1).flatMap(findReferencesIn);
    case "UnaryExpression":
      return findReferencesIn(node.argument);
    default: {
      const guarded = node.type === "CallExpression" ? node.arguments : [];
      const root = getRoot(node);
      const named = [outer, ...getPrefixes(node), ...getCalleesOfChain(node), ...guarded].filter(
        (it) => getReferenceKey(it) !== undefined,
      );
      return root === node || getReferenceKey(root) !== undefined
        ? named
        : [...named, ...findReferencesIn(root)];
    }
  }
}

// As far as TypeScript follows one constant to another.
const DEEPEST_ALIAS = 5;

/** A constant narrows what it was computed from, and the names destructured or passed with it. */
function findReferencesBehind(source: Source, name: Node, depth = 0): Node[] {
  const binding =
    name.type === "Identifier" ? source.variable(name.name, name)?.defs[0] : undefined;
  if (!binding) return [];
  const { node, name: id } = binding;
  const init = node.type === "VariableDeclarator" && !node.id.typeAnnotation ? node.init : null;
  const pattern = id.parent.type === "Property" ? id.parent.parent : id.parent;
  const isPattern = pattern.type === "ObjectPattern" || pattern.type === "ArrayPattern";
  const siblings = isPattern ? source.within("Identifier", pattern.range) : [];
  // Parameters that take their types from a union of tuples narrow one another.
  const fellows =
    isFunction(pattern) && id.type === "Identifier" && !id.typeAnnotation
      ? pattern.params.filter((it) => it.type === "Identifier")
      : [];
  const isConstant = closest(id, (it) => it.type === "VariableDeclaration")?.kind === "const";
  const sources = init && isConstant && depth < DEEPEST_ALIAS ? findReferencesIn(init) : [];
  // It sees through a constant that is a condition, and not through one that is an owner.
  const further = sources
    .filter(
      (it) =>
        !isPattern &&
        it.parent?.type !== "MemberExpression" &&
        it.parent?.type !== "CallExpression",
    )
    .flatMap((it) => findReferencesBehind(source, unwrap(it), depth + 1));
  return [...sources, ...further, ...siblings, ...fellows];
}

/** The references that a test of this operand can narrow, each at its first use. */
export function findNarrowedBy(source: Source, operand: Node): Node[] {
  const first = new Map<string | undefined, Node>();
  for (const node of [
    ...findReferencesIn(operand),
    ...findReferencesBehind(source, unwrap(operand)),
  ]) {
    if (!first.has(getReferenceKey(node))) first.set(getReferenceKey(node), node);
  }
  return [...first.values()];
}
