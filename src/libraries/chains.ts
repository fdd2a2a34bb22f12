import type { TSESTree } from "@typescript-eslint/utils";
import type { ObjectMember } from "../model/facts.js";
import { getObjects, getStates } from "../model/states.js";
import {
  getEnclosingFunction,
  getFinalName,
  getSiblings,
  isFunction,
  type Node,
} from "../syntax/nodes.js";
import { groupBy } from "../util/memo.js";
import { isLibraryFile, type Library, type TypedFile } from "./library.js";
import { type Condition, createUnknown, type Query } from "./queries.js";

// Kysely and Supabase both build a query by a chain of calls, each of which adds a condition.

export type Call = TSESTree.CallExpression;

export interface ChainShape {
  readonly library: Library;
  /** The expression whose type is the builder that a call adds to. */
  readonly getBuilder: (call: Call) => Node;
  readonly read: (file: TypedFile, call: Call, builder: ObjectMember) => Condition[];
  /** Text in the query or in its builder's type, by which it writes, or finds one row. */
  readonly writes: RegExp;
  readonly findsOne: RegExp;
}

export function getString(node: Node | undefined): string | undefined {
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

/** The code that builds one query: its statement, or the function that adds to it in several. */
function findWholeQuery(node: Node): Node {
  const { parent } = node;
  if (!parent) return node;
  const isCallback = isFunction(parent) && parent.parent.type === "CallExpression";
  const isListed =
    parent.type === "ArrayExpression" &&
    parent.parent.type === "CallExpression" &&
    !/^(?:and|or)$/.test(getFinalName(parent.parent.callee) ?? "");
  if (isListed || (isFunction(parent) && !isCallback)) return node;
  const isOwnStatement =
    node.type === "ExpressionStatement"
      ? node.expression.type !== "AssignmentExpression"
      : node.type === "ReturnStatement" || getSiblings(node) !== undefined;
  const isInCallback =
    getEnclosingFunction(node)?.parent.type === "CallExpression" && node.type === "ReturnStatement";
  return isOwnStatement && !isInCallback ? node : findWholeQuery(parent);
}

export function readChains(file: TypedFile, calls: readonly Call[], shape: ChainShape): Query[] {
  const { source, types } = file;
  return [...groupBy(calls, findWholeQuery)].flatMap(([call, own]): Query[] => {
    const links = own.flatMap((it) => {
      const [builder] = getObjects(types.typeOf(shape.getBuilder(it)));
      const names = builder ? types.namesOf(builder) : [];
      const isOwn = names.some(({ files }) => files.some((it) => isLibraryFile(it, shape.library)));
      return builder && isOwn ? [{ parts: shape.read(file, it, builder), builder, names }] : [];
    });
    // A builder that is kept under a name shows its kind only in its type.
    const kinds = links.flatMap(({ builder, names }) => [
      ...names.map(({ name }) => name),
      ...types.typeArgumentsOf(builder).flatMap((it) => [...getStates(it)]),
    ]);
    const text = [source.textOf(call), ...kinds].join();
    const purpose = shape.writes.test(text) ? "write" : shape.findsOne.test(text) ? "one" : "list";
    const parts = links.flatMap((it) => it.parts);
    if (parts.length === 0) return [];
    // A builder that is kept in a variable may get more conditions elsewhere.
    const isKept = (it: Node): boolean =>
      it.type === "Identifier" && source.variable(it.name, it)?.defs[0]?.type === "Variable";
    const isOpen =
      own.map(shape.getBuilder).some(isKept) ||
      (call.type === "VariableDeclaration" && !/\bawait\b|\.execute|\.then\(/.test(text));
    const all = isOpen ? [...parts, createUnknown(call)] : parts;
    return [{ call, purpose, filter: { kind: "all", parts: all } }];
  });
}
