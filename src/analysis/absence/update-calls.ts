import type { TSESTree } from "@typescript-eslint/utils";
import {
  asMethodCall,
  getDestinationName,
  getFinalName,
  getKeyName,
  getLiteralState,
  isNamesake,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { getPrefixes, isSameReference } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { getMemoizeInPass } from "../../util/memo.js";

const UPDATES = /^_?(?:update|upsert|patch)/i;
const CREATES = /^_?(?:add|build|clone|copy|create|duplicate|insert|make)(?![a-z])|Creator$/;

/** The call or `new` that a value goes into by way of object literals, and the keys on the way. */
function getTaker(value: Node): { call: Node; keys: string[] } | undefined {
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
  const call = node.parent;
  return call?.type === "CallExpression" || call?.type === "NewExpression"
    ? { call, keys: keys.slice(1) }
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
  if (!taker || taker.keys.some((key) => /^(?:create|where)/.test(key))) return false;
  return getNamesOfCall(taker.call).some((name) => UPDATES.test(name));
}

/** Whether a value goes into something new, which has no earlier value to clear. */
export function isCreatedFrom(value: Node): boolean {
  const taker = getTaker(value);
  if (!taker) return false;
  const names = [...getNamesOfCall(taker.call), ...taker.keys];
  return taker.call.type === "NewExpression" || names.some((name) => CREATES.test(name));
}

/** `k: patch.k ?? null` or `?? undefined`, beside fields of the same source that go through as they are. */
export interface Conversion {
  readonly node: TSESTree.LogicalExpression;
  readonly to: string;
  readonly siblings: readonly Node[];
}

function haveOneSource(source: Source, a: Node, b: Node): boolean {
  const [[ownerOfA], [ownerOfB]] = [getPrefixes(a), getPrefixes(b)];
  if (ownerOfA || ownerOfB) return !!ownerOfA && !!ownerOfB && isSameReference(ownerOfA, ownerOfB);
  const [first, second] = [a, b].map(
    (it) => source.variable(getFinalName(it) ?? "", it)?.defs[0]?.node,
  );
  return first !== undefined && first === second;
}

export const findConversionsInUpdates = getMemoizeInPass((source: Source): Conversion[] =>
  source.all("LogicalExpression").flatMap((node) => {
    const { left, right, operator, parent } = node;
    const to = operator === "??" ? getLiteralState(right) : undefined;
    if ((to !== "null" && to !== "undefined") || parent.type !== "Property") return [];
    if (!isNamesake(getFinalName(left), getDestinationName(node)) || !goesIntoUpdate(node))
      return [];
    const siblings = [...parent.parent.properties].flatMap((it) =>
      it.type === "Property" &&
      it !== parent &&
      getFinalName(it.value) !== undefined &&
      haveOneSource(source, left, it.value)
        ? [it.value]
        : [],
    );
    return siblings.length > 0 ? [{ node, to, siblings }] : [];
  }),
);
