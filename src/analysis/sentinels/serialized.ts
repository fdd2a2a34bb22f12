import type { TSESTree } from "@typescript-eslint/utils";
import type { ObjectMember, TypeFacts, Types } from "../../model/facts.js";
import type { LintedFile } from "../core/file.js";
import { memoize, memoizeInPass } from "../../util/memo.js";
import { isInPackage } from "../../projects/paths.js";
import { statesOf } from "../../model/states.js";
import { keyName, needsType, type Node } from "../../syntax/nodes.js";
import { constantBehind, namesakesOf } from "../../syntax/references.js";

// Deeper than this, a type is a graph of the whole program more often than a message.
const DEEPEST = 3;

/** The values that are written out inside array and object literals. */
export function leavesOf(node: Node | null): Node[] {
  switch (node?.type) {
    case "ArrayExpression":
      return node.elements.flatMap(leavesOf);
    case "ConditionalExpression":
      return [node.consequent, node.alternate].flatMap(leavesOf);
    case "ObjectExpression":
      return node.properties.flatMap((it) => leavesOf(it.type === "Property" ? it.value : it));
    case "SpreadElement":
      return leavesOf(node.argument);
    default:
      return node && needsType(node) ? [node] : [];
  }
}

/** Whether a property's value is data: not a brand, nor a function or a token in its place. */
function isData(types: Types, { members }: TypeFacts): boolean {
  if (!members.some(({ kind }) => kind === "sentinel")) return true;
  return members.length > 1 && !members.some((it) => it.kind === "object" && types.signatureOf(it));
}

const contentsOf = memoize((object: ObjectMember, types: Types): Map<string, TypeFacts> => {
  const element = types.indexedType(object);
  if (element) return new Map([["", element]]);
  const isForeign = types
    .namesOf(object)
    .every(({ name, files }) => !name.startsWith("__") && files.every(isInPackage));
  const properties = isForeign ? [] : types.propertiesOf(object);
  if (properties.some(({ name }) => name === "toJSON")) return new Map();
  const names = properties
    .filter((it) => !it.isSymbolKeyed && !it.isMethod && it.isPublic)
    .map(({ name }) => name);
  return new Map(
    names.flatMap((name) => {
      const type = types.propertyType(object, name);
      return type && isData(types, type) ? [[name, type] as const] : [];
    }),
  );
});

/** In `{ ...row, team: "" }`, the `team` of `row` goes nowhere. */
function overriddenKeys({ parent }: Node): (string | undefined)[] {
  if (parent?.type !== "SpreadElement" || parent.parent.type !== "ObjectExpression") return [];
  return parent.parent.properties.map((it) =>
    it.type === "Property" && it.range[0] > parent.range[0]
      ? keyName(it.key, it.computed)
      : undefined,
  );
}

function sentinelIn(types: Types, node: Node): string | undefined {
  // In `{ team }`, the type is the property's, which has widened a sentinel to `symbol`.
  const isShorthand = node.parent?.type === "Property" && node.parent.shorthand;
  const isWidened = isShorthand && statesOf(types.typeOf(node)).has("symbol");
  let level = new Set([isWidened ? types.declaredTypeOf(node) : types.typeOf(node)]);
  for (let depth = 0; ; depth++) {
    const members = [...level].flatMap((it) => it.members);
    const names = members.flatMap((it) => (it.kind === "sentinel" ? [it.name] : []));
    if (names.length > 0 || depth === DEEPEST) return names.sort()[0];
    const skipped = depth === 0 ? overriddenKeys(node) : [];
    const contents = members.flatMap((it) =>
      it.kind === "object" ? [...contentsOf(it, types)] : [],
    );
    level = new Set(contents.filter(([key]) => !skipped.includes(key)).map(([, type]) => type));
  }
}

export interface CarriedSentinel {
  readonly node: Node;
  readonly name: string;
}

/** A literal's type widens a sentinel to `symbol`, so this looks at what went into it. */
const sentinelInLiteral = memoizeInPass(
  ({ id, init }: TSESTree.VariableDeclarator, types: Types): string | undefined => {
    const leaves = init && !id.typeAnnotation && !needsType(init) ? leavesOf(init) : [];
    types.prefetch(leaves);
    return leaves.map((leaf) => sentinelIn(types, leaf)).find((it) => it !== undefined);
  },
);

// Beyond this many, scopes are the quicker way to the one that is meant.
const MOST_NAMESAKES = 8;

function sentinelBehind({ source, types }: LintedFile, node: Node): string | undefined {
  if (types.typeOf(node).members[0]?.kind !== "object") return undefined;
  const namesakes = namesakesOf(source, node);
  const mayHaveOne =
    namesakes.length > MOST_NAMESAKES ||
    namesakes.some((it) => sentinelInLiteral(it, types) !== undefined);
  const constant = mayHaveOne ? constantBehind(source, node) : undefined;
  return constant && sentinelInLiteral(constant, types);
}

/** The first sentinel that a value can hold, in itself or in its data. */
export function carriedSentinel(file: LintedFile, value: Node): CarriedSentinel | undefined {
  for (const node of leavesOf(value)) {
    const name = sentinelIn(file.types, node) ?? sentinelBehind(file, node);
    if (name !== undefined) return { node, name };
  }
  return undefined;
}
