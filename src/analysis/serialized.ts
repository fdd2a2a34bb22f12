import type { ObjectMember, TypeFacts, Types } from "../engines/facts.js";
import type { LintedFile } from "../file.js";
import { memoize } from "../memo.js";
import { needsType, type Node } from "../syntax/nodes.js";
import { constantBehind } from "../syntax/references.js";

// Deeper than this, a type is a graph of the whole program more often than a message.
const DEEPEST = 3;

/** The values that are written out inside array and object literals. */
export function leavesOf(node: Node | null): Node[] {
  switch (node?.type) {
    case "ArrayExpression":
      return node.elements.flatMap(leavesOf);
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

const contentsOf = memoize((object: ObjectMember, types: Types): TypeFacts[] => {
  const element = types.indexedType(object);
  if (element) return [element];
  const isForeign = types
    .namesOf(object)
    .every(
      ({ name, files }) =>
        !name.startsWith("__") && files.every((it) => it.includes("/node_modules/")),
    );
  const properties = isForeign ? [] : types.propertiesOf(object);
  if (properties.some(({ name }) => name === "toJSON")) return [];
  const names = properties
    .filter((it) => !it.isSymbolKeyed && !it.isMethod && it.isPublic)
    .map(({ name }) => name);
  return types.propertyTypes(object, names).flatMap((it) => (it && isData(types, it) ? [it] : []));
});

function sentinelIn(types: Types, type: TypeFacts): string | undefined {
  let level = new Set([type]);
  for (let depth = 0; depth <= DEEPEST; depth++) {
    const members = [...level].flatMap((it) => it.members);
    const names = members.flatMap((it) => (it.kind === "sentinel" ? [it.name] : []));
    if (names.length > 0 || depth === DEEPEST) return names.sort()[0];
    level = new Set(members.flatMap((it) => (it.kind === "object" ? contentsOf(it, types) : [])));
  }
  return undefined;
}

export interface CarriedSentinel {
  readonly node: Node;
  readonly name: string;
}

/** The first sentinel that a value can hold, in itself or in its data. */
export function carriedSentinel(file: LintedFile, value: Node): CarriedSentinel | undefined {
  const { source, types } = file;
  for (const node of leavesOf(value)) {
    const type = types.typeOf(node);
    let name = sentinelIn(types, type);
    // A literal's type widens a sentinel to `symbol`, so look at what went into it.
    const constant = type.members[0]?.kind === "object" ? constantBehind(source, node) : undefined;
    if (constant?.init && !constant.id.typeAnnotation && !needsType(constant.init)) {
      name ??= leavesOf(constant.init)
        .map((leaf) => sentinelIn(types, types.typeOf(leaf)))
        .find((it) => it !== undefined);
    }
    if (name !== undefined) return { node, name };
  }
  return undefined;
}
