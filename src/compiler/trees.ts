import type { Range } from "../syntax/nodes.js";
import { addTo, memoize } from "../util/memo.js";
import { findPartitionPoint } from "../util/sorted.js";
import type { CompilerNode, CompilerSourceFile, Enums } from "./compiler.js";

// Questions about a compiler's syntax tree that need no checker.

export function isFunction({ kind }: CompilerNode, { SyntaxKind }: Enums): boolean {
  return (
    kind === SyntaxKind.ArrowFunction ||
    kind === SyntaxKind.FunctionExpression ||
    kind === SyntaxKind.FunctionDeclaration ||
    kind === SyntaxKind.MethodDeclaration ||
    kind === SyntaxKind.GetAccessor ||
    kind === SyntaxKind.SetAccessor ||
    kind === SyntaxKind.Constructor
  );
}

export function isAccess({ kind }: CompilerNode, { SyntaxKind }: Enums): boolean {
  return (
    kind === SyntaxKind.PropertyAccessExpression || kind === SyntaxKind.ElementAccessExpression
  );
}

/** It has the value of the expression in it. */
function isWrapper({ kind }: CompilerNode, { SyntaxKind }: Enums): boolean {
  return (
    kind === SyntaxKind.ParenthesizedExpression ||
    kind === SyntaxKind.NonNullExpression ||
    kind === SyntaxKind.SatisfiesExpression ||
    kind === SyntaxKind.AsExpression ||
    kind === SyntaxKind.TypeAssertionExpression
  );
}

export function skipWrappers(node: CompilerNode, enums: Enums): CompilerNode {
  return node.expression && isWrapper(node, enums) ? skipWrappers(node.expression, enums) : node;
}

export function climbWrappers(node: CompilerNode, enums: Enums): CompilerNode {
  return node.parent && isWrapper(node.parent, enums) ? climbWrappers(node.parent, enums) : node;
}

export function getFile(node: CompilerNode): CompilerSourceFile {
  let root = node;
  while (root.parent) root = root.parent;
  return root as CompilerSourceFile;
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** Where a node's own text begins, after the comments before it. */
export function getStart(node: CompilerNode): number {
  TRIVIA.lastIndex = node.pos;
  return node.pos + (TRIVIA.exec(getFile(node).text)?.[0].length ?? 0);
}

/** The function or file that a node stands in. */
export function getContainer(node: CompilerNode, enums: Enums): CompilerNode {
  let container = node.parent ?? node;
  while (container.parent && !isFunction(container, enums)) container = container.parent;
  return container;
}

/** Types from JSDoc are children too, though they stand elsewhere in the text. */
const getChildren = memoize((parent: CompilerNode): CompilerNode[] => {
  const children: CompilerNode[] = [];
  parent.forEachChild((child) => {
    if (child.pos >= (children.at(-1)?.end ?? parent.pos) && child.end <= parent.end)
      children.push(child);
  });
  return children;
});

export function findInnermost(root: CompilerNode, [start, end]: Range): CompilerNode | undefined {
  for (let node = root; ;) {
    const children = getChildren(node);
    const child = children[findPartitionPoint(children, (it) => it.end < end)];
    if (!child || child.pos > start) return node === root ? undefined : node;
    node = child;
  }
}

export function findAncestor(
  node: CompilerNode,
  matches: (ancestor: CompilerNode) => boolean,
): CompilerNode | undefined {
  let ancestor = node.parent;
  while (ancestor && !matches(ancestor)) ancestor = ancestor.parent;
  return ancestor;
}

/** The `a` of `a.b()`. */
export function getReceiver(call: CompilerNode, enums: Enums): CompilerNode | undefined {
  const callee = call.expression && skipWrappers(call.expression, enums);
  return callee && isAccess(callee, enums) ? callee.expression : undefined;
}

export function encloses(outer: CompilerNode, inner: CompilerNode): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** The name that an access reads or a member declares, where it is written out. */
export function getKey(node: CompilerNode, { SyntaxKind }: Enums): string | undefined {
  const key = node.argumentExpression ?? node.propertyName ?? node.name;
  const literals: number[] = [SyntaxKind.StringLiteral, SyntaxKind.NumericLiteral];
  if (node.argumentExpression) return literals.includes(key?.kind ?? 0) ? key?.text : undefined;
  return key?.kind === SyntaxKind.ComputedPropertyName ? undefined : key?.text;
}

/** The last name in `a`, `a.b` or `a["b"]`. */
export function getLastName(outer: CompilerNode | undefined, enums: Enums): string | undefined {
  const node = outer && skipWrappers(outer, enums);
  if (node?.kind === enums.SyntaxKind.Identifier) return node.text;
  return node && isAccess(node, enums) ? getKey(node, enums) : undefined;
}

/** Walks with a stack of its own, since a tree can be thousands of levels deep. */
export function walk(root: CompilerNode, enter: (node: CompilerNode) => boolean): void {
  const pending = [root];
  const push = (child: CompilerNode): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (enter(node)) node.forEachChild(push);
  }
}

/** What a function returns or yields. */
export const getResults = memoize((fn: CompilerNode, enums: Enums): CompilerNode[] => {
  const { SyntaxKind } = enums;
  if (!fn.body) return [];
  if (fn.body.kind !== SyntaxKind.Block) return [fn.body];
  const values: CompilerNode[] = [];
  walk(fn.body, (node) => {
    const gives =
      node.kind === SyntaxKind.ReturnStatement || node.kind === SyntaxKind.YieldExpression;
    if (gives && node.expression) values.push(node.expression);
    return !isFunction(node, enums);
  });
  return values.sort((a, b) => a.pos - b.pos);
});

/** The keys of the switches with no `default` in a function's last statement. */
export const findLastSwitchKeys = memoize((fn: CompilerNode, enums: Enums): CompilerNode[] => {
  const { SyntaxKind } = enums;
  const last = [...(fn.body?.statements ?? [])].findLast((it) => !isFunction(it, enums));
  const keys = new Set<CompilerNode | undefined>();
  if (last) {
    // A switch is met before its clauses.
    walk(last, (node) => {
      if (node.kind === SyntaxKind.SwitchStatement) keys.add(node.expression);
      if (node.kind === SyntaxKind.DefaultClause) keys.delete(node.parent?.parent?.expression);
      return !isFunction(node, enums);
    });
  }
  return [...keys].filter((it) => it !== undefined);
});

/** What `findMentionsIn` finds a node under. */
function getMention(node: CompilerNode, enums: Enums): string | undefined {
  const { SyntaxKind } = enums;
  const { kind, parent } = node;
  switch (kind) {
    case SyntaxKind.Identifier: {
      const isUse = parent?.name !== node || parent.kind === SyntaxKind.ShorthandPropertyAssignment;
      return isUse && parent?.propertyName !== node ? (node.text ?? "") : undefined;
    }
    case SyntaxKind.ThisKeyword:
      return "this";
    case SyntaxKind.JsxAttribute:
    case SyntaxKind.PropertyAssignment:
    case SyntaxKind.ShorthandPropertyAssignment:
      return `${getKey(node, enums) ?? ""}:`;
    case SyntaxKind.BindingElement:
      return `{${getKey(node, enums) ?? ""}}`;
    default:
      return isAccess(node, enums) ? `.${getKey(node, enums) ?? ""}` : undefined;
  }
}

const indexMentions = memoize((file: CompilerNode, enums: Enums) => {
  const mentions = new Map<string, CompilerNode[]>();
  walk(file, (node) => {
    const name = getMention(node, enums);
    if (name !== undefined) addTo(mentions, name, node);
    return true;
  });
  for (const nodes of mentions.values()) nodes.sort((a, b) => a.pos - b.pos);
  return mentions;
});

/**
 * The uses of a `name`, the accesses of a `.name`, the properties `name:` of object literals and JSX or the
 * `{name}` of patterns, within a node and in text order. Going by name takes in some that mean another thing.
 */
export function findMentionsIn(
  scope: CompilerNode,
  name: string,
  enums: Enums,
): readonly CompilerNode[] {
  const all = indexMentions(getFile(scope), enums).get(name) ?? [];
  return scope.parent ? all.filter((it) => encloses(scope, it)) : all;
}

export function isAssignment(
  { kind, operatorToken }: CompilerNode,
  { SyntaxKind }: Enums,
): boolean {
  const operators: number[] = [
    SyntaxKind.EqualsToken,
    SyntaxKind.QuestionQuestionEqualsToken,
    SyntaxKind.BarBarEqualsToken,
    SyntaxKind.AmpersandAmpersandEqualsToken,
  ];
  return kind === SyntaxKind.BinaryExpression && operators.includes(operatorToken?.kind ?? 0);
}

/** `a ?? b` or `a || b`, or the same as an assignment. */
export function isFallback({ operatorToken }: CompilerNode, { SyntaxKind }: Enums): boolean {
  const operators: number[] = [
    SyntaxKind.QuestionQuestionToken,
    SyntaxKind.QuestionQuestionEqualsToken,
    SyntaxKind.BarBarToken,
    SyntaxKind.BarBarEqualsToken,
  ];
  return operators.includes(operatorToken?.kind ?? 0);
}

export interface Write {
  readonly value: CompilerNode;
  /** A pattern or loop gives the target only some part of the value. */
  readonly isPart: boolean;
}

/** The assignment, pattern or loop that writes to a reference. */
export function findWriteTo(reference: CompilerNode, enums: Enums): Write | undefined {
  const { SyntaxKind } = enums;
  const patterns: number[] = [
    SyntaxKind.ArrayLiteralExpression,
    SyntaxKind.ObjectLiteralExpression,
    SyntaxKind.PropertyAssignment,
    SyntaxKind.ShorthandPropertyAssignment,
    SyntaxKind.SpreadAssignment,
    SyntaxKind.SpreadElement,
  ];
  const whole = climbWrappers(reference, enums);
  let target = whole;
  while (target.parent && patterns.includes(target.parent.kind)) target = target.parent;
  const { parent } = target;
  if (parent?.right && parent.left === target && isAssignment(parent, enums)) {
    // In `[x = 1] = list`, this is only the default.
    const isDefault = patterns.includes(parent.parent?.kind ?? 0);
    const outer = isDefault ? findWriteTo(parent, enums) : undefined;
    return outer ?? { value: parent.right, isPart: target !== whole };
  }
  const isLooped = parent?.kind === SyntaxKind.ForOfStatement && parent.initializer === target;
  return isLooped && parent.expression ? { value: parent.expression, isPart: true } : undefined;
}
