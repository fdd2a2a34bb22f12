import { LIBRARIES } from "../../libraries/index.js";
import {
  asMethodCall,
  getDestinationName,
  getFinalName,
  getKeyName,
  getLiteralState,
  getSoleArgument,
  isNamesake,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { findMentions, getPrefixes, isSameReference } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { getCoercion } from "../../syntax/truthiness.js";
import { type LintedFile, listLibraries } from "../core/file.js";

const UPDATES = /^_?(?:update|upsert|patch)/i;
const CREATES = /^_?(?:add|build|clone|copy|create|duplicate|insert|make)(?![a-z])|Creator$/;

/** The call or `new` that a value goes into by way of object literals, and the keys on the way. */
function getTaker(
  value: Node,
  source?: Source,
): { call: Node; argument: Node; keys: string[] } | undefined {
  const keys: string[] = [];
  let node = value;
  while (
    node.parent &&
    /^(?:Array|Conditional|Logical|Object|Property$|Spread|TS(?:As|Satisfies))/.test(
      node.parent.type,
    )
  ) {
    node = node.parent;
    if (node.type === "Property") keys.push(getKeyName(node.key, node.computed) ?? "");
  }
  // `const data = { … }; update({ data })`
  const uses =
    source && node !== value && node.parent?.type === "VariableDeclarator"
      ? findMentions(source, node.parent.id, [node.range[1], node.parent.parent.parent.range[1]])
      : [];
  const later = uses?.map((it) => getTaker(it)).find((it) => it !== undefined);
  if (later) return { ...later, keys: [...keys, ...later.keys] };
  const call = node.parent;
  return call?.type === "CallExpression" || call?.type === "NewExpression"
    ? { call, argument: node, keys }
    : undefined;
}

/** `update(…)`, `db.update(table).set(…)` or `updateRow.mutate(…)`. */
function getNamesOfCall(call: Node): string[] {
  if (call.type !== "CallExpression") return [];
  const method = asMethodCall(call);
  const inner =
    method && /^(?:set|values|mutate\w*)$/.test(method.name) ? unwrap(method.receiver) : undefined;
  return [
    getFinalName(call.callee),
    inner && getFinalName(inner.type === "CallExpression" ? inner.callee : inner),
  ].filter((it) => it !== undefined);
}

/** Whether a value goes into an update, in which `undefined` leaves a field and `null` clears it. */
export function goesIntoUpdate(value: Node): boolean {
  const taker = getTaker(value);
  if (!taker || taker.keys.slice(1).some((key) => /^(?:create|where)/.test(key))) return false;
  return getNamesOfCall(taker.call).some((name) => UPDATES.test(name));
}

/** Whether a value goes into something new, which has no earlier value to clear. */
export function isCreatedFrom(value: Node): boolean {
  const taker = getTaker(value);
  if (!taker) return false;
  const names = [...getNamesOfCall(taker.call), ...taker.keys.slice(1)];
  return taker.call.type === "NewExpression" || names.some((name) => CREATES.test(name));
}

/** Whether a database library writes a value over a stored one. */
export function goesIntoStoredRow(file: LintedFile, value: Node): boolean {
  const { call, argument = value, keys = [] } = getTaker(value, file.source) ?? {};
  return (
    call?.type === "CallExpression" &&
    listLibraries(file).some((it) => it.isUpdate?.(file, call, keys.slice(1), argument) ?? false)
  );
}

/** `k: patch.k ?? null` or the like, beside fields of the same source that go through as they are. */
export interface Conversion {
  readonly node: Node;
  readonly value: Node;
  /** What an absent value becomes. */
  readonly to: string;
  /** So does every other falsy one. */
  readonly takesFalsy: boolean;
  readonly siblings: readonly Node[];
}

function asConversion(source: Source, node: Node): Omit<Conversion, "siblings"> | undefined {
  if (node.type === "LogicalExpression") {
    const isSpeltNull = LIBRARIES.some(
      (it) => it.nulls?.includes(getFinalName(node.right) ?? "") === true,
    );
    const to =
      node.operator === "&&" ? undefined : isSpeltNull ? "null" : getLiteralState(node.right);
    return to === undefined || to === "true"
      ? undefined
      : { node, value: node.left, to, takesFalsy: node.operator === "||" };
  }
  const inner = node.type === "UnaryExpression" ? node.argument : undefined;
  const value =
    inner?.type === "UnaryExpression" ? inner.argument : getSoleArgument(node, "Boolean");
  const coercion = value && getCoercion(source, value);
  return value && coercion?.outer === node && !coercion.negated
    ? { node, value, to: "false", takesFalsy: true }
    : undefined;
}

function haveOneSource(source: Source, a: Node, b: Node): boolean {
  const [[ownerOfA], [ownerOfB]] = [getPrefixes(a), getPrefixes(b)];
  if (ownerOfA || ownerOfB) return !!ownerOfA && !!ownerOfB && isSameReference(ownerOfA, ownerOfB);
  const [first, second] = [a, b].map(
    (it) => source.variable(getFinalName(it) ?? "", it)?.defs[0]?.node,
  );
  return first !== undefined && first === second;
}

export function findConversions(source: Source): Conversion[] {
  return source.all("Property").flatMap((property) => {
    const conversion = asConversion(source, property.value);
    if (
      !conversion ||
      !isNamesake(getFinalName(conversion.value), getDestinationName(conversion.node))
    )
      return [];
    const [owner] = getPrefixes(conversion.value);
    const siblings = [...property.parent.properties].flatMap((it) => {
      const other = it.type === "Property" ? it.value : it.argument;
      const isWholeSource =
        it.type !== "Property" && owner !== undefined && isSameReference(owner, other);
      return isWholeSource ||
        (getFinalName(other) !== undefined && haveOneSource(source, conversion.value, other))
        ? [other]
        : [];
    });
    return siblings.length > 0 ? [{ ...conversion, siblings }] : [];
  });
}
