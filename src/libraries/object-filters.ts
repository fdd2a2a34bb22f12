import type { TSESTree } from "@typescript-eslint/utils";
import type { Code } from "../fixes/code.js";
import type { Edit } from "../fixes/rewriter.js";
import type { ObjectMember, TypeFacts } from "../model/facts.js";
import { getFinalName, getKeyName, type Node, unwrap, withWrappers } from "../syntax/nodes.js";
import { findMentions, isWritten } from "../syntax/references.js";
import type { Source } from "../syntax/source.js";
import type { TypedFile } from "./library.js";
import {
  type Condition,
  createRepair,
  createUnknown,
  readOptional,
  type Repair,
  resolveValue,
} from "./queries.js";

// Prisma and TypeORM both write a filter as an object with a property for each column.

export type Entry = Extract<TSESTree.ObjectLiteralElement, { type: "Property" }>;

export function getEntryName({ key, computed }: TSESTree.Property): string {
  return getKeyName(key, computed) ?? "";
}

export function findEntry(object: Node, name: string): Entry | undefined {
  const properties = object.type === "ObjectExpression" ? object.properties : [];
  return properties.findLast(
    (it): it is Entry => it.type === "Property" && getEntryName(it) === name,
  );
}

/** The object types in a union, with each list taken for its elements. */
export function listObjects({ types }: TypedFile, type: TypeFacts | undefined): ObjectMember[] {
  return (type?.members ?? []).flatMap((member) => {
    if (member.kind !== "object") return [];
    return types.elementType(member)?.members.filter((it) => it.kind === "object") ?? member;
  });
}

/** The type of a property, in the first of some object types that has it. */
export function findPropertyType(
  file: TypedFile,
  type: TypeFacts | undefined,
  name: string,
): TypeFacts | undefined {
  for (const object of listObjects(file, type)) {
    const found = file.types.propertyType(object, name);
    // The other half of an either-or has the property too, as `undefined`.
    if (found?.members.some(({ kind }) => kind !== "undefined") === true) return found;
  }
  return undefined;
}

/** The properties that are assigned to a constant after it is made. */
function findAssignedNames(source: Source, object: Node): (string | undefined)[] {
  const declarator = withWrappers(object).parent;
  if (declarator?.type !== "VariableDeclarator") return [];
  const rest = [declarator.range[1], declarator.parent.parent.range[1]] as const;
  return (findMentions(source, declarator.id, rest) ?? []).flatMap(({ parent }) => {
    if (parent?.type === "CallExpression" && getFinalName(parent.callee) === "assign")
      return [undefined];
    return parent?.type === "MemberExpression" && isWritten(parent) ? [getFinalName(parent)] : [];
  });
}

/** Reads each property of a filter, through spreads, constants and `a ? { b } : {}`. */
export function readEntries(
  file: TypedFile,
  outer: Node,
  readEntry: (entry: Entry) => Condition,
): Condition {
  const { source } = file;
  return readOptional(source, outer, (given) => {
    const object = resolveValue(source, given);
    if (object.type !== "ObjectExpression") return createUnknown(given);
    const assigned = findAssignedNames(source, object);
    const parts = object.properties.map((it) => {
      if (it.type === "SpreadElement") return readEntries(file, it.argument, readEntry);
      return it.computed || assigned.includes(getEntryName(it)) ? createUnknown(it) : readEntry(it);
    });
    return { kind: "all", parts: assigned.length > 0 ? [...parts, createUnknown(object)] : parts };
  });
}

/** The elements of a list, or any other value alone. */
export function listBranches(source: Source, outer: Node): Node[] {
  const node = resolveValue(source, outer);
  if (node.type !== "ArrayExpression") return [outer];
  // A constant's list may be added to.
  return [...node.elements.filter((it) => it !== null), ...(node === unwrap(outer) ? [] : [outer])];
}

/** A property's value, written out even where the property is a shorthand. */
export function replaceValue(
  { rewriter }: TypedFile,
  value: Node,
  code: Code,
  ...edits: Edit[]
): Repair {
  return createRepair(code, ...edits, rewriter.replace(value, code));
}
