import { isSubset, NULLISH } from "../../model/states.js";
import {
  contains,
  getDestinationName,
  getEnclosingFunction,
  getFinalName,
  getLiteralState,
  isEquality,
  isNamesake,
  type Node,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import { findConstant, findMentions, getRoot, isSameReference } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { findTestCandidates } from "../../syntax/truthiness.js";
import { memoizeInPass } from "../../util/memo.js";
import { MOST_MENTIONS } from "../core/later-reads.js";
import { type EmptyTest, findEmptyTests, getEmptyPath, getPresentPath } from "./emptiness.js";
import { goesIntoUpdate, isCreatedFrom } from "./update-calls.js";

/** A value that goes to a place of its own name, unless it is `null` or `undefined`. */
export interface Update {
  readonly test: EmptyTest;
  /** The expression that stands in the place. */
  readonly written: Node;
  /** What the place gets otherwise, where that is written out. */
  readonly kept: Node | undefined;
}

function getReadsOfVariable(source: Source, { parent }: Node): Node[] {
  if (parent?.type !== "VariableDeclarator") return [];
  const rest = [parent.range[1], parent.parent.parent.range[1]] as const;
  return findMentions(source, parent.id, rest, MOST_MENTIONS) ?? [];
}

/** What is spread into the objects around a property, which it then overrides. */
export function findSpreadsAround(value: Node): Node[] {
  const spreads: Node[] = [];
  for (
    let node = value.parent;
    node && /^(?:Conditional|Logical|Object|Property$|Spread)/.test(node.type);
    node = node.parent
  ) {
    if (node.type !== "ObjectExpression") continue;
    const earlier = node.properties.filter((it) => it.range[1] < value.range[0]);
    spreads.push(...earlier.flatMap((it) => (it.type === "SpreadElement" ? [it.argument] : [])));
  }
  return spreads;
}

/** Where the empty case throws or does something of its own, `null` has been thought of. */
function actsOnEmpty(source: Source, test: EmptyTest): boolean {
  const isIdle = /^[\s{};]*(?:(?:return|continue)\b\s*[\w$.]*|undefined|null)?[\s{};]*$/;
  const [branch] = test.form === "fallback" ? [] : getEmptyPath(test).slice(-1);
  const isInCondition =
    branch !== undefined &&
    test.node.parent?.type === "LogicalExpression" &&
    contains(test.node.parent.range, branch);
  return branch !== undefined && !isInCondition && !isIdle.test(source.text.slice(...branch));
}

function goesToVariable({ parent }: Node): boolean {
  const isAssigned = parent?.type === "AssignmentExpression" && parent.left.type === "Identifier";
  return isAssigned || parent?.type === "VariableDeclarator";
}

function findUpdateBy(source: Source, test: EmptyTest): Update | undefined {
  const name = getFinalName(test.value);
  const either = (whole: Node, kept: Node): Update | undefined => {
    const { parent } = whole;
    const endsInNull =
      parent?.type === "LogicalExpression" &&
      parent.operator === "??" &&
      getLiteralState(parent.right) === "null";
    const written = withWrappers(endsInNull ? parent : whole);
    if (!isNamesake(name, getFinalName(kept))) return undefined;
    const isUpdate = [written, ...getReadsOfVariable(source, written)].some((it) =>
      isNamesake(name, getDestinationName(it)),
    );
    return isUpdate ? { test, written, kept } : undefined;
  };
  if (test.form === "fallback") {
    return test.node.type === "LogicalExpression" ? either(test.node, test.fallback) : undefined;
  }
  const { parent } = test.node;
  if (parent?.type === "ConditionalExpression" && parent.test === test.node) {
    const { consequent, alternate } = parent;
    const [taken, kept] = test.whenEmpty ? [alternate, consequent] : [consequent, alternate];
    if (isSameReference(taken, test.value)) return either(parent, kept);
  }
  const written = getPresentPath(test)
    .flatMap((range) => findMentions(source, test.value, range, MOST_MENTIONS) ?? [])
    .map(withWrappers)
    .find((it) => !goesToVariable(it) && isNamesake(name, getDestinationName(it)));
  return written && !actsOnEmpty(source, test) ? { test, written, kept: undefined } : undefined;
}

/** `patch.note = …`, where `patch` takes any key, and its name or its use shows it to be one. */
export function goesIntoLoosePatch(source: Source, { written }: Update): boolean {
  const { parent } = written;
  const owner = parent?.type === "AssignmentExpression" ? getRoot(parent.left) : undefined;
  const { id } = (owner && findConstant(source, owner)) ?? {};
  if (!id || !/:\s*(?:Record<string, *(?:unknown|any)>|any)$/.test(source.textOf(id))) return false;
  const uses = findMentions(source, id, source.rangeAround(id), MOST_MENTIONS) ?? [];
  return /patch|update|change/i.test(getFinalName(id) ?? "") || uses.some(goesIntoUpdate);
}

/** Whether the place is part of something new: a constructor's, a `create`'s, or an object begun here. */
export function hasNewTarget(source: Source, { written }: Update): boolean {
  const fn = getEnclosingFunction(written);
  if (fn?.parent.type === "MethodDefinition" && fn.parent.kind === "constructor") return true;
  if ([written, ...getReadsOfVariable(source, written)].some(isCreatedFrom)) return true;
  const { parent } = written;
  const owner = parent?.type === "AssignmentExpression" ? getRoot(parent.left) : undefined;
  const constant = owner && findConstant(source, owner);
  const start = constant?.init && unwrap(constant.init);
  if (!owner || !fn || !start || getEnclosingFunction(start) !== fn) return false;
  const isFresh =
    start.type === "NewExpression" ||
    (start.type === "ObjectExpression" &&
      start.properties.every(({ type }) => type === "Property"));
  return (
    isFresh && !(findMentions(source, owner, fn.range, MOST_MENTIONS) ?? []).some(goesIntoUpdate)
  );
}

/** Whether the same function also tests the value for `null` alone. */
export function handlesNullApart(source: Source, { test }: Update): boolean {
  const range = source.rangeAround(test.node);
  const reads = findMentions(source, test.value, range, MOST_MENTIONS) ?? [];
  return findEmptyTests(source, reads).some(({ empty }) => empty.size === 1);
}

export const findNullishUpdates = memoizeInPass((source: Source): Update[] => {
  const values = [
    ...source.all("LogicalExpression").flatMap((it) => (it.operator === "??" ? [it.left] : [])),
    ...findTestCandidates(source).flatMap(({ kind, operand }) =>
      kind === "syntax" ? [operand] : [],
    ),
    ...source.all("BinaryExpression").flatMap((it) => (isEquality(it) ? [it.left, it.right] : [])),
    ...source
      .all("UnaryExpression")
      .flatMap((it) => (it.operator === "typeof" ? [it.argument] : [])),
  ].filter((value) => getFinalName(value) !== undefined);
  return findEmptyTests(source, [...new Set(values)])
    .filter(({ empty }) => isSubset(NULLISH, empty))
    .filter(({ form, empty }) => form !== "comparison" || !empty.has("false"))
    .flatMap((test) => findUpdateBy(source, test) ?? []);
});
