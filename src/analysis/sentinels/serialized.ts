import type { TSESTree } from "@typescript-eslint/utils";
import type { ObjectMember, TypeFacts, Types } from "../../model/facts.js";
import { getStates } from "../../model/states.js";
import { isInPackage } from "../../projects/paths.js";
import { getKeyName, needsType, type Node } from "../../syntax/nodes.js";
import { findConstant, getNamesakes } from "../../syntax/references.js";
import { memoizeInPass, memoize } from "../../util/memo.js";
import type { LintedFile } from "../core/file.js";

// Deeper than this, a type is a graph of the whole program more often than a message.
const DEEPEST = 3;

/** The values that are written out inside array and object literals. */
export function getLeaves(node: Node | null): Node[] {
  switch (node?.type) {
    case "ArrayExpression":
      return node.elements.flatMap(getLeaves);
    case "ConditionalExpression":
      return [node.consequent, node.alternate].flatMap(getLeaves);
    case "ObjectExpression":
      return node.properties.flatMap((it) => getLeaves(it.type === "Property" ? it.value : it));
    case "SpreadElement":
      return getLeaves(node.argument);
    default:
      return node && needsType(node) ? [node] : [];
  }
}

/** Whether a property's value is data: not a brand, nor a function or a token in its place. */
function isData(types: Types, { members }: TypeFacts): boolean {
  if (!members.some(({ kind }) => kind === "sentinel")) return true;
  return members.length > 1 && !members.some((it) => it.kind === "object" && types.signatureOf(it));
}

const getContents = memoize((object: ObjectMember, types: Types): Map<string, TypeFacts> => {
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
function findOverriddenKeys({ parent }: Node): (string | undefined)[] {
  if (parent?.type !== "SpreadElement" || parent.parent.type !== "ObjectExpression") return [];
  return parent.parent.properties.map((it) =>
    it.type === "Property" && it.range[0] > parent.range[0]
      ? getKeyName(it.key, it.computed)
      : undefined,
  );
}

function findSentinelIn(types: Types, node: Node): string | undefined {
  // In `{ team }`, the type is the property's, which has widened a sentinel to `symbol`.
  const isShorthand = node.parent?.type === "Property" && node.parent.shorthand;
  const isWidened = isShorthand && getStates(types.typeOf(node)).has("symbol");
  let level = new Set([isWidened ? types.declaredTypeOf(node) : types.typeOf(node)]);
  for (let depth = 0; ; depth++) {
    const members = [...level].flatMap((it) => it.members);
    const names = members.flatMap((it) => (it.kind === "sentinel" ? [it.name] : []));
    if (names.length > 0 || depth === DEEPEST) return names.sort()[0];
    const skipped = depth === 0 ? findOverriddenKeys(node) : [];
    const contents = members.flatMap((it) =>
      it.kind === "object" ? [...getContents(it, types)] : [],
    );
    level = new Set(contents.filter(([key]) => !skipped.includes(key)).map(([, type]) => type));
  }
}

export interface CarriedSentinel {
  readonly node: Node;
  readonly name: string;
}

/** A literal's type widens a sentinel to `symbol`, so this looks at what went into it. */
const getSentinelInLiteral = memoizeInPass(
  ({ id, init }: TSESTree.VariableDeclarator, types: Types): string | undefined => {
    const leaves = init && !id.typeAnnotation && !needsType(init) ? getLeaves(init) : [];
    types.prefetch(leaves);
    return leaves.map((leaf) => findSentinelIn(types, leaf)).find((it) => it !== undefined);
  },
);

// Beyond this many, scopes are the quicker way to the one that is meant.
const MOST_NAMESAKES = 8;

function findSentinelBehind({ source, types }: LintedFile, node: Node): string | undefined {
  if (types.typeOf(node).members[0]?.kind !== "object") return undefined;
  const namesakes = getNamesakes(source, node);
  const mayHaveOne =
    namesakes.length > MOST_NAMESAKES ||
    namesakes.some((it) => getSentinelInLiteral(it, types) !== undefined);
  const constant = mayHaveOne ? findConstant(source, node) : undefined;
  return constant && getSentinelInLiteral(constant, types);
}

/** The first sentinel that a value can hold, in itself or in its data. */
export function findCarriedSentinel(file: LintedFile, value: Node): CarriedSentinel | undefined {
  for (const node of getLeaves(value)) {
    const name = findSentinelIn(file.types, node) ?? findSentinelBehind(file, node);
    if (name !== undefined) return { node, name };
  }
  return undefined;
}
