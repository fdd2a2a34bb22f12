import type { TSESTree } from "@typescript-eslint/utils";
import {
  closest,
  contains,
  getEnclosingFunction,
  getFinalName,
  getKeyName,
  getLiteralState,
  isFunction,
  isNullishLiteral,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { findMentions } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass, groupBy } from "../../util/memo.js";
import { type EmptyTest, findEmptyTests, getEmptyPath, isOnPath } from "../absence/emptiness.js";
import { MOST_MENTIONS } from "../core/later-reads.js";

export type SlotDeclaration = TSESTree.AssignmentPattern | Field | TSESTree.VariableDeclarator;

type Field = TSESTree.PropertyDefinition | TSESTree.TSParameterProperty;

/** A variable, private field or parameter that starts out empty. */
export interface Slot {
  readonly declaration: SlotDeclaration;
  readonly name: Node;
  readonly initializer: Node | undefined;
  readonly mentions: readonly Node[];
  /** `mentions` holds every use that it has. */
  readonly isContained: boolean;
}

function isPrivate({ key, accessibility, computed }: TSESTree.PropertyDefinition): boolean {
  return !computed && (key.type === "PrivateIdentifier" || accessibility === "private");
}

function startsEmpty(initializer: Node | null): boolean {
  return !initializer || isNullishLiteral(unwrap(initializer));
}

function getInitializer(field: Field): Node | null {
  if (field.type === "PropertyDefinition") return field.value;
  return field.parameter.type === "AssignmentPattern" ? field.parameter.right : null;
}

function getHome(declaration: SlotDeclaration): Node | undefined {
  const isInConstructor = declaration.type === "TSParameterProperty";
  return getEnclosingFunction(isInConstructor ? declaration.parent : declaration);
}

/** The variables and private fields that could be slots. */
export const findEmptyDeclarations = memoizeInPass((source: Source) => [
  ...source
    .all("VariableDeclarator")
    .filter(
      ({ id, init, parent }) =>
        id.type === "Identifier" && startsEmpty(init) && parent.kind !== "const",
    )
    .filter(({ parent }) => !parent.declare && !parent.parent.type.startsWith("For")),
  ...source.all("PropertyDefinition").filter((it) => isPrivate(it) && startsEmpty(it.value)),
  ...source
    .all("TSParameterProperty")
    .filter((it) => it.accessibility === "private" && startsEmpty(getInitializer(it))),
]);

export function getName(declaration: SlotDeclaration): Node {
  if (declaration.type === "PropertyDefinition") return declaration.key;
  if (declaration.type === "TSParameterProperty") {
    const { parameter } = declaration;
    return parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  }
  return declaration.type === "VariableDeclarator" ? declaration.id : declaration.left;
}

const indexEmptyDeclarations = memoizeInPass((source: Source) =>
  groupBy(findEmptyDeclarations(source), (it) => getKeyName(getName(it), false)),
);

/** A write that a test of the same place leads to when it finds it empty. */
export interface Fill {
  readonly write: TSESTree.AssignmentExpression;
  readonly test: EmptyTest;
}

export const findLazyFills = memoizeInPass((source: Source): Fill[] => {
  return source.all("AssignmentExpression").flatMap((write) => {
    const namesakes = indexEmptyDeclarations(source).get(getFinalName(write.left));
    const fn = namesakes && getEnclosingFunction(write);
    if (!fn || !["=", "??=", "||="].includes(write.operator)) return [];
    // A function's own variable is no slot, and telling so by name spares a look at scopes.
    const isOutside = (home: Node | undefined): boolean =>
      !home || (home !== fn && contains(home.range, fn.range));
    if (!namesakes.some((it) => isOutside(getHome(it)))) return [];
    const before = [fn.range[0], write.range[1]] as const;
    const reads = findMentions(source, write.left, before, MOST_MENTIONS) ?? [];
    // `const known = slot; if (known) return known` tests the slot all the same.
    const copies = reads.flatMap(({ parent }) =>
      parent?.type === "VariableDeclarator"
        ? (findMentions(source, parent.id, before, MOST_MENTIONS) ?? [])
        : [],
    );
    return findEmptyTests(source, [...reads, ...copies])
      .filter((test) => isOnPath(getEmptyPath(test), write))
      .map((test) => ({ write, test }));
  });
});

function createVariableSlot(source: Source, declaration: SlotDeclaration, name: Node): Slot {
  const variable = source.variable(getFinalName(name) ?? "", name);
  const mentions = (variable?.references ?? [])
    .map(({ identifier }): Node => identifier)
    .filter((it) => it.range[0] !== name.range[0])
    .sort((a, b) => a.range[0] - b.range[0]);
  const initializer = declaration.type === "AssignmentPattern" ? declaration.right : undefined;
  const isExported =
    declaration.type === "VariableDeclarator" &&
    declaration.parent.parent.type === "ExportNamedDeclaration";
  return {
    declaration,
    name,
    initializer:
      declaration.type === "VariableDeclarator" ? (declaration.init ?? undefined) : initializer,
    mentions,
    isContained:
      variable?.defs.length === 1 &&
      !isExported &&
      mentions.every(
        ({ parent }) => !/^(?:Export|TSTypeQuery|TSQualified)/.test(parent?.type ?? ""),
      ),
  };
}

/** The member of a class that gives `this` its meaning at a node. */
function getMemberOfThis(node: Node): Node | undefined {
  const owner = closest(
    node,
    (it) =>
      (isFunction(it) && it.type !== "ArrowFunctionExpression") ||
      it.type === "PropertyDefinition" ||
      it.type === "StaticBlock",
  );
  const member = owner?.parent.type === "MethodDefinition" ? owner.parent : owner;
  return member?.parent.type === "ClassBody" ? member : undefined;
}

/** The class whose instance or constructor `this` is at a node. */
export function getClassOfThis(node: Node): Node | undefined {
  return getMemberOfThis(node)?.parent;
}

function isStatic(member: Node | undefined): boolean {
  return (
    member !== undefined && ("static" in member ? member.static : member.type === "StaticBlock")
  );
}

const indexAccesses = memoizeInPass((source: Source) =>
  groupBy(source.all("MemberExpression"), getFinalName),
);

function createFieldSlot(source: Source, field: Field, body: TSESTree.ClassBody): Slot {
  const name = getKeyName(getName(field), false);
  const uses = indexAccesses(source).get(name) ?? [];
  const isOwn = ({ object }: TSESTree.MemberExpression): boolean =>
    object.type === "ThisExpression"
      ? getClassOfThis(object) === body && isStatic(getMemberOfThis(object)) === isStatic(field)
      : field.static && object.type === "Identifier" && object.name === body.parent.id?.name;
  const isForeign = (use: TSESTree.MemberExpression): boolean =>
    !isOwn(use) && (use.computed || closest(use, (it) => it === body) !== undefined);
  const isDestructured = source
    .within("Property", body.range)
    .some((it) => it.parent.type === "ObjectPattern" && getKeyName(it.key, it.computed) === name);
  const isQueried = source
    .all("TSQualifiedName")
    .some(({ right }) => getKeyName(right, false) === name);
  return {
    declaration: field,
    name: getName(field),
    initializer: getInitializer(field) ?? undefined,
    mentions: uses.filter(isOwn),
    // Callers of the constructor write a parameter property.
    isContained:
      field.type === "PropertyDefinition" &&
      !uses.some(isForeign) &&
      !isDestructured &&
      !isQueried &&
      field.decorators.length === 0,
  };
}

function findClassAround(node: Node): TSESTree.ClassBody | undefined {
  return closest(node, (it) => it.type === "ClassBody");
}

export const getSlot = memoizeInPass((declaration: SlotDeclaration, source: Source): Slot => {
  const isField =
    declaration.type === "PropertyDefinition" || declaration.type === "TSParameterProperty";
  const body = findClassAround(declaration);
  return isField && body
    ? createFieldSlot(source, declaration, body)
    : createVariableSlot(source, declaration, getName(declaration));
});

/** Whether a slot keeps its value from one call of the code at a node to the next. */
export function outlivesCall({ declaration, mentions }: Slot, node: Node): boolean {
  const [fn, home] = [getEnclosingFunction(node), getHome(declaration)];
  if (!fn || fn === home) return false;
  if (fn.parent.type === "MethodDefinition") return fn.parent.kind !== "constructor";
  // `list.forEach((it) => (found ??= test(it))); return found` is a search within one call.
  const isReadAfter = mentions.some(
    (it) => it.range[0] > fn.range[1] && getEnclosingFunction(it) === home,
  );
  return !(fn.parent.type === "CallExpression" && isReadAfter);
}

/** The slot that a reference reads or writes, if it is one. */
export function getSlotAt(source: Source, reference: Node): Slot | undefined {
  const name = getFinalName(reference);
  const variable =
    reference.type === "Identifier" ? source.variable(reference.name, reference) : undefined;
  const isMeant = (it: SlotDeclaration): boolean =>
    it.type === "VariableDeclarator"
      ? it === variable?.defs[0]?.node
      : findClassAround(it) === findClassAround(reference) && !variable;
  const known = indexEmptyDeclarations(source).get(name)?.find(isMeant);
  const slot = known && getSlot(known, source);
  return slot?.mentions.includes(reference) === true ? slot : undefined;
}

export const findNullDefaults = memoizeInPass((source: Source) =>
  source
    .all("AssignmentPattern")
    .filter(
      (it) =>
        it.left.type === "Identifier" &&
        getLiteralState(it.right) === "null" &&
        (getEnclosingFunction(it)?.params ?? []).some(({ range }) => contains(range, it.range)),
    ),
);

/** The state that a slot is in before anything is stored. */
export function getInitialState(
  { initializer, declaration }: Slot,
  declared: ReadonlySet<string>,
): string {
  if (initializer) return getLiteralState(unwrap(initializer)) ?? "null";
  // With no `undefined` in its type, a field is emptied by its constructor.
  return declaration.type !== "VariableDeclarator" && !declared.has("undefined")
    ? "null"
    : "undefined";
}
