import type { TSESTree } from "@typescript-eslint/utils";
import { findCallsTo } from "../../syntax/calls.js";
import {
  asMethodCall,
  getLiteralState,
  isEquality,
  isNamed,
  type MethodCall,
  needsType,
  type Node,
} from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass } from "../../util/memo.js";

/** A place that compares by identity. `subject` is an operand whose type can rule it out. */
export type IdentitySite =
  | {
      readonly kind: "pair";
      readonly node: Node;
      readonly subject: Node;
      readonly other: Node;
      readonly equal: boolean;
    }
  | { readonly kind: "switch"; readonly node: TSESTree.SwitchStatement; readonly subject: Node }
  | { readonly kind: "search"; readonly method: MethodCall; readonly subject: Node };

const SEARCHES = ["includes", "indexOf", "lastIndexOf"];

function createPairSite(node: Node, left: Node, right: Node, equal: boolean): IdentitySite[] {
  const [subject, other] = needsType(left) ? [left, right] : [right, left];
  const isComparable = needsType(other) || getLiteralState(other) !== undefined;
  return needsType(subject) && isComparable ? [{ kind: "pair", node, subject, other, equal }] : [];
}

function getSitesInCall(call: TSESTree.CallExpression): IdentitySite[] {
  const method = asMethodCall(call);
  const [first, second] = call.arguments;
  if (!method || !first) return [];
  if (method.name === "is" && isNamed(method.receiver, "Object") && second) {
    return createPairSite(call, first, second, true);
  }
  const isSearch = SEARCHES.includes(method.name);
  return isSearch && needsType(first) ? [{ kind: "search", method, subject: first }] : [];
}

export const findIdentitySites = memoizeInPass((source: Source): IdentitySite[] => [
  ...source
    .all("BinaryExpression")
    .filter(isEquality)
    .flatMap((node) => createPairSite(node, node.left, node.right, node.operator.startsWith("="))),
  ...findCallsTo(source, "is", ...SEARCHES).flatMap(getSitesInCall),
  ...source
    .all("SwitchStatement")
    .filter((node) => needsType(node.discriminant))
    .filter((node) => node.cases.some(({ test }) => test && needsType(test)))
    .map((node) => ({ kind: "switch", node, subject: node.discriminant }) as const),
]);
