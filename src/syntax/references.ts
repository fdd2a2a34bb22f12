import type { TSESTree } from "@typescript-eslint/utils";
import { memoizeInPass, groupBy } from "../util/memo.js";
import { contains, getKeyName, type Node, type Range, unwrap } from "./nodes.js";
import type { Source } from "./source.js";

/** `a.b`, `a?.b` and `a["b"]` share a key. Anything that calls or computes has none. */
export const getReferenceKey = memoizeInPass((outer: Node): string | undefined => {
  const node = unwrap(outer);
  if (node.type === "Identifier" || node.type === "JSXIdentifier") return node.name;
  if (node.type === "ThisExpression") return "this";
  if (node.type === "Super") return "super";
  if (node.type === "MetaProperty") return `${node.meta.name}.${node.property.name}`;
  if (node.type === "JSXMemberExpression") {
    return `${getReferenceKey(node.object) ?? ""}.${node.property.name}`;
  }
  if (node.type !== "MemberExpression") return undefined;
  const object = getReferenceKey(node.object);
  const name = getKeyName(node.property, node.computed);
  const index = name === undefined ? getReferenceKey(node.property) : undefined;
  if (object === undefined || (name ?? index) === undefined) return undefined;
  return name === undefined ? `${object}[${index ?? ""}]` : `${object}.${name}`;
});

export function isSameReference(a: Node, b: Node): boolean {
  const key = getReferenceKey(a);
  return key !== undefined && key === getReferenceKey(b);
}

/** The same reference, or failing that the same text. */
export function isSpeltAlike(source: Source, a: Node, b: Node): boolean {
  const spelling = (node: Node): string => getReferenceKey(node) ?? source.textOf(node);
  return spelling(a) === spelling(b);
}

/** `a.b` and `a` for `a.b.c`, and for `a.b.c()`. */
export function getPrefixes(outer: Node): Node[] {
  const node = unwrap(outer);
  if (node.type === "CallExpression") return getPrefixes(node.callee);
  return node.type === "MemberExpression" ? [node.object, ...getPrefixes(node.object)] : [];
}

export function getRoot(node: Node): Node {
  return unwrap(getPrefixes(node).at(-1) ?? node);
}

/** Whether an identifier reads or writes a variable, as opposed to naming a property. */
function isVariableUse(node: TSESTree.Identifier): boolean {
  const { parent } = node;
  if (parent.type === "MemberExpression") return parent.computed || parent.object === node;
  if (parent.type === "Property") return parent.computed || parent.value === node;
  return !("key" in parent && parent.key === node);
}

/** The first name of each JSX tag that is a value: `Icon` in `<Icon />`, `props` in `<props.Icon />`. */
const indexTagRoots = memoizeInPass((source: Source) => {
  const roots = source.all("JSXOpeningElement").flatMap(({ name }) => {
    let root = name;
    while (root.type === "JSXMemberExpression") root = root.object;
    const isValue = root.type === "JSXIdentifier" && (root !== name || !/^[a-z]/.test(root.name));
    return isValue ? [root] : [];
  });
  return groupBy(roots, (it) => getReferenceKey(it));
});

/** The uses of a reference within a range, JSX tags last, or nothing if its root has more than `limit`. */
export function findMentions(
  source: Source,
  reference: Node,
  range: Range,
  limit = Infinity,
): Node[] | undefined {
  const key = getReferenceKey(reference);
  const root = getRoot(reference);
  if (key === undefined) return [];
  const roots: Node[] =
    root.type === "Identifier"
      ? source.named(root.name, range, limit)
      : source.within(root.type, range, limit);
  const tags = indexTagRoots(source).get(getReferenceKey(root)) ?? [];
  roots.push(...tags.filter((it) => contains(range, it.range)));
  if (roots.length >= limit) return undefined;
  return roots.flatMap((start) => {
    if (start.type === "Identifier" && !isVariableUse(start)) return [];
    for (let node: Node | undefined = start; node; node = node.parent) {
      const found = getReferenceKey(node);
      if (found === key) return [node];
      if (found === undefined || !key.startsWith(found)) break;
    }
    return [];
  });
}

export function isMentionedIn(source: Source, reference: Node, { range }: Node): boolean {
  return (findMentions(source, reference, range)?.length ?? 0) > 0;
}

export function isWritten(node: Node): boolean {
  const { parent } = node;
  switch (parent?.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return parent.left === node;
    case "ArrayPattern":
    case "RestElement":
    case "UpdateExpression":
      return true;
    case "Property":
      return parent.value === node && parent.parent.type === "ObjectPattern";
    case "UnaryExpression":
      return parent.operator === "delete";
    default:
      return parent !== undefined && unwrap(parent) !== parent && isWritten(parent);
  }
}

const indexDeclarators = memoizeInPass((source: Source) =>
  groupBy(source.all("VariableDeclarator"), ({ id }) => getKeyName(id, false)),
);

/** The declarators that a name could refer to. It spares a look at scopes where none would matter. */
export function getNamesakes(source: Source, node: Node): readonly TSESTree.VariableDeclarator[] {
  return node.type === "Identifier" ? (indexDeclarators(source).get(node.name) ?? []) : [];
}

/** The `const` declarator that gives a name its value whole. */
export function findConstant(source: Source, node: Node): TSESTree.VariableDeclarator | undefined {
  if (node.type !== "Identifier" || getNamesakes(source, node).length === 0) return undefined;
  const declarator = source.variable(node.name, node)?.defs[0]?.node;
  return declarator?.type === "VariableDeclarator" &&
    declarator.id.type === "Identifier" &&
    declarator.parent.kind === "const"
    ? declarator
    : undefined;
}
