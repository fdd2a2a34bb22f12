import type { TSESTree } from "@typescript-eslint/utils";
import type { Code } from "../fixes/code.js";
import type { Edit } from "../fixes/rewriter.js";
import type { ObjectMember, TypeFacts } from "../model/facts.js";
import { getObjects } from "../model/states.js";
import { getFinalName, getKeyName, type Node, unwrap, withWrappers } from "../syntax/nodes.js";
import { findMentions, isWritten } from "../syntax/references.js";
import type { Source } from "../syntax/source.js";
import type { TypedFile } from "./library.js";
import {
  type ColumnTest,
  type Condition,
  createRepair,
  createUnknown,
  readOptional,
  readReturned,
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

/** An object whose properties are all optional. The library's own filter type is one too, and shows nothing. */
function canBeEmpty({ types }: TypedFile, node: Node): boolean {
  const [object, other] = getObjects(types.typeOf(node));
  if (!object || other || types.namesOf(object).some(({ name }) => name.includes("Where")))
    return false;
  const properties = types.propertiesOf(object);
  return (
    properties.length > 0 &&
    properties.every(({ name, isOptional }) => isOptional && name !== "AND")
  );
}

function mayGiveKey(file: TypedFile, outer: Node, key: string): boolean {
  const node = resolveValue(file.source, outer);
  if (node.type !== "ObjectExpression")
    return findPropertyType(file, file.types.typeOf(outer), key) !== undefined;
  return (
    findAssignedNames(file.source, node).some((it) => (it ?? key) === key) ||
    node.properties.some((it) =>
      it.type === "Property"
        ? it.computed || getEntryName(it) === key
        : mayGiveKey(file, it.argument, key),
    )
  );
}

/** Whether a new property beside this one could overwrite another, or be overwritten. */
export function isKeyTaken(file: TypedFile, entry: Entry, key: string): boolean {
  let [whole, node]: [Node, Node] = [entry.parent, entry.parent];
  while (
    node.parent &&
    /^(?:Conditional|Logical|Spread|TS(?:As|Satisfies))/.test(node.parent.type)
  ) {
    node = node.parent;
    if (node.type === "SpreadElement") whole = node = node.parent;
  }
  const name = node.parent?.type === "VariableDeclarator" ? node.parent.id : undefined;
  const isSpreadLater =
    name &&
    findMentions(file.source, name, [name.range[1], Infinity])?.some(
      ({ parent }) => parent?.type === "SpreadElement",
    );
  return getEntryName(entry) !== key && (isSpreadLater === true || mayGiveKey(file, whole, key));
}

/** Reads each property of a filter, through spreads, constants and `a ? { b } : {}`. */
export function readEntries(
  file: TypedFile,
  outer: Node,
  readEntry: (entry: Entry) => Condition,
  readName: (name: string) => Partial<ColumnTest> | undefined = () => undefined,
): Condition {
  const { source } = file;
  return readOptional(source, outer, (given) => {
    const object = resolveValue(source, given);
    if (object.type !== "ObjectExpression") {
      const returned = readReturned(file.types, object, readName);
      if (returned) return returned;
      const unknown = createUnknown(given);
      return canBeEmpty(file, given)
        ? { kind: "optional", node: given, parts: [unknown] }
        : unknown;
    }
    const assigned = findAssignedNames(source, object);
    const parts = object.properties.map((it) => {
      if (it.type === "SpreadElement") return readEntries(file, it.argument, readEntry, readName);
      return it.computed || assigned.includes(getEntryName(it)) ? createUnknown(it) : readEntry(it);
    });
    return { kind: "all", parts: assigned.length > 0 ? [...parts, createUnknown(object)] : parts };
  });
}

/** A property that compares its column with its value. */
export function readPlainEntry(
  { source }: TypedFile,
  entry: Entry,
  readName: (name: string) => Partial<ColumnTest> | undefined,
): Condition {
  return readOptional(source, entry.value, (value) => ({
    ...createUnknown(entry),
    value,
    ...readName(getEntryName(entry)),
  }));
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
