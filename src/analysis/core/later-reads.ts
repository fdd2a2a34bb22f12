import type { Member } from "../../model/facts.js";
import { getState, isSubset, type States } from "../../model/states.js";
import {
  contains,
  getEnclosingFunction,
  getFinalName,
  isFunction,
  type Node,
  type Range,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import { findMentions, getPrefixes, isSameReference, isWritten } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { findAttributeBeforeTest } from "../../syntax/templates.js";
import { memoizeInPass } from "../../util/memo.js";
import type { LintedFile } from "./file.js";
import { getFlowEnd, getOutermostLoop, getReach, isAliased } from "./reach.js";

// Past this many, a reference counts as relied on, which keeps the time per test bounded.
export const MOST_MENTIONS = 200;

/** `x += 1` reads, and `x ??= 1` has the declared type whatever came before. */
function isRead(mention: Node): boolean {
  const { parent } = mention;
  const isCompound =
    parent?.type === "AssignmentExpression" && !/^(?:&&|\|\||\?\?)?=$/.test(parent.operator);
  return isCompound || parent?.type === "UpdateExpression" || !isWritten(mention);
}

/** `const { a } = row` and `typeof row.a` see how `row.a` was narrowed, without naming it. */
function seesProperties(owner: Node): boolean {
  const { parent } = withWrappers(owner);
  if (parent?.type === "SequenceExpression") return true;
  if (parent?.type === "VariableDeclarator") return parent.id.type.endsWith("Pattern");
  if (parent?.type === "AssignmentExpression") return parent.left.type.endsWith("Pattern");
  return parent?.type === "TSQualifiedName";
}

/** Where the code starts that stands above a node and runs after it: a loop's update, a `default`, or an attribute before `v-if`. */
const getStartOfSequel: (node: Node) => number = memoizeInPass((node: Node): number => {
  const { parent } = node;
  if (!parent || isFunction(parent)) return Infinity;
  const sequel =
    parent.type === "ForStatement"
      ? parent.update
      : parent.type === "SwitchStatement"
        ? parent.cases.find(({ test }) => !test)
        : findAttributeBeforeTest(parent);
  const start = sequel && sequel.range[1] <= node.range[0] ? sequel.range[0] : Infinity;
  return Math.min(start, getStartOfSequel(parent));
});

/** In a loop that writes a reference or an owner of it, a test narrows it for the next round too. */
function getReachWithLoops(source: Source, test: Node, reference: Node): Range {
  const [after, end] = getReach(source, test);
  if (end < getFlowEnd(source, test)) return [after, end];
  const loop = getOutermostLoop(test);
  const isRetyped = (it: Node): boolean =>
    loop !== undefined &&
    (findMentions(source, it, loop.range, MOST_MENTIONS)?.some(isWritten) ?? true);
  const isRenewed = loop !== undefined && [reference, ...getPrefixes(reference)].some(isRetyped);
  return [Math.min(after, getStartOfSequel(test), isRenewed ? loop.range[0] : Infinity), end];
}

/** With `const KEY = "a"`, `row[KEY]` and `row.a` are one reference. */
function isOtherSpelling(file: LintedFile, reference: Node, { parent }: Node): boolean {
  const member = unwrap(reference);
  const keysOf = (access: Node): States | undefined => {
    if (access.type !== "MemberExpression") return undefined;
    const name = getFinalName(access);
    if (name !== undefined) return new Set([JSON.stringify(name)]);
    const { members } = file.types.typeOf(access.property);
    return new Set(members.map((it) => ("value" in it ? JSON.stringify(it.value) : it.kind)));
  };
  if (
    !parent ||
    isSameReference(parent, member) ||
    [parent, member].every((it) => getFinalName(it) !== undefined)
  )
    return false;
  const [own, other] = [keysOf(member), keysOf(parent)];
  return own?.size === 1 && other?.size === 1 && isSubset(own, other);
}

/** Whether a reference, or an owner of it, is spelt in another way within a range. */
export function isRespelt(file: LintedFile, reference: Node, range: Range): boolean {
  const chain = [reference, ...getPrefixes(reference)];
  return chain
    .slice(1)
    .some((owner, index) =>
      (findMentions(file.source, owner, range, MOST_MENTIONS) ?? []).some((it) =>
        isOtherSpelling(file, chain[index] ?? reference, it),
      ),
    );
}

/** The reads of a reference that a test can narrow; nothing if they cannot all be seen. */
export function findLaterReads(file: LintedFile, test: Node, reference: Node): Node[] | undefined {
  const { source, types } = file;
  const [start, end] = getReachWithLoops(source, test, reference);
  const home = getEnclosingFunction(test);
  const reach = [isAliased(test) ? Math.min(start, home?.range[0] ?? 0) : start, end] as const;
  const usesOf = (node: Node): Node[] | undefined =>
    findMentions(source, node, reach, MOST_MENTIONS)?.filter(
      (it) => it.range[0] >= start || getEnclosingFunction(it) !== home,
    );
  const [owner] = getPrefixes(reference);
  if ((owner && usesOf(owner)?.some(seesProperties)) === true || isRespelt(file, reference, reach))
    return undefined;
  const reads = usesOf(reference)?.filter((it) => isRead(it) && !contains(test.range, it.range));
  if (reads?.length) types.prefetch([reference, ...reads]);
  return reads;
}

/** The members that a reference has at the test and has lost by a later read. */
export function findLostMembers({ types }: LintedFile, reference: Node, read: Node): Member[] {
  const identity = (member: Member): unknown =>
    member.kind === "object" ? member : getState(member);
  const later = new Set(types.typeOf(read).members.map(identity));
  return types.typeOf(reference).members.filter((member) => !later.has(identity(member)));
}
