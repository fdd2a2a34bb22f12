import { findCallsTo } from "../../syntax/calls.js";
import {
  asMethodCall,
  closest,
  getEnclosingFunction,
  getFinalName,
  isFunction,
  type Node,
  type Range,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import {
  findMentions,
  isMentionedIn,
  isSameReference,
  isSpeltAlike,
  isWritten,
} from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass } from "../../util/memo.js";
import {
  type EmptyTest,
  findEmptyTests,
  getEmptyPath,
  isLooseComparison,
  isOnPath,
} from "./emptiness.js";

/** `table.get(key)`, `table[key]` or `table.key`. Types decide whether `table` is one. */
export interface Lookup {
  readonly node: Node;
  readonly kind: "map" | "index";
  readonly table: Node;
  readonly key: Node;
}

export interface Store {
  readonly node: Node;
  readonly value: Node;
}

export interface MissTest {
  readonly lookup: Lookup;
  readonly test: EmptyTest;
  /** What a miss leads to being stored under the same key. */
  readonly stores: readonly Store[];
}

// A looked-up value is tested soon, and a miss is soon filled.
const MOST_NEARBY = 100;

export function isDotted(node: Node): boolean {
  return node.type === "MemberExpression" && !node.computed;
}

function asLookup(node: Node): Lookup | undefined {
  if (node.type === "MemberExpression") {
    return { node, kind: "index", table: node.object, key: node.property };
  }
  const method = asMethodCall(node);
  const [key, extra] = method?.name === "get" ? method.call.arguments : [];
  return method && key && !extra ? { node, kind: "map", table: method.receiver, key } : undefined;
}

/** A key that comes from going through the table is never missing. */
export function isKeyOfLoop(source: Source, { node, table, key }: Lookup): boolean {
  const lists = (keys: Node, binding: Node | undefined): boolean =>
    binding !== undefined &&
    isMentionedIn(source, key, binding) &&
    isMentionedIn(source, table, keys);
  const loop = closest(node, (it) => {
    if (it.type === "ForInStatement" || it.type === "ForOfStatement")
      return lists(it.right, it.left);
    const method = it.parent && asMethodCall(it.parent);
    return isFunction(it) && method !== undefined && lists(method.receiver, it.params[0]);
  });
  return loop !== undefined;
}

/** After `has` or `in`, a test of the value is about the value. */
export function followsKeyTest(source: Source, { node, table }: Lookup): boolean {
  const before = [getEnclosingFunction(node)?.range[0] ?? 0, node.range[0]] as const;
  return (findMentions(source, table, before, MOST_NEARBY) ?? []).some(({ parent }) => {
    if (parent?.type === "BinaryExpression") return parent.operator === "in";
    const name = parent && getFinalName(parent.type === "CallExpression" ? parent.callee : parent);
    return ["has", "hasOwn", "hasOwnProperty"].includes(name ?? "");
  });
}

/** The other reads of what was looked up, from the test to the end of its function. */
function findLaterUses(source: Source, { lookup, test }: MissTest): Node[] {
  const range = [test.node.range[1], source.rangeAround(test.node)[1]] as const;
  const value = unwrap(test.value);
  if (value !== lookup.node) return findMentions(source, value, range, MOST_NEARBY) ?? [];
  return source
    .within(value.type, range, MOST_NEARBY)
    .filter((it) => isSpeltAlike(source, it, value));
}

/** `row[key] == null ? "-" : format(row[key])` guards a use, which a `null` would break. */
export function guardsUse(source: Source, site: MissTest): boolean {
  const onMiss = getEmptyPath(site.test);
  return (
    site.stores.length === 0 &&
    findLaterUses(source, site).some((it) => !isOnPath(onMiss, it) && !isWritten(it))
  );
}

/** `seen[key] ||= hit` gathers answers. A cache would hand its value on. */
export function accumulates(source: Source, site: MissTest): boolean {
  const { test } = site;
  if (test.form !== "fallback" || !test.empty.has("false")) return false;
  const { parent } = test.node;
  const isOwnStatement =
    (parent.type === "CallExpression" ? parent.parent : parent).type === "ExpressionStatement";
  return isOwnStatement && findLaterUses(source, site).length === 0;
}

/** The reads of a local variable while it still holds what was looked up. */
function getReadsOfHolder(source: Source, value: Node): Node[] {
  const { parent } = value;
  let holder: Node | undefined;
  if (parent?.type === "VariableDeclarator") holder = parent.id;
  if (
    parent?.type === "AssignmentExpression" &&
    parent.operator === "=" &&
    parent.right === value
  ) {
    holder = parent.left;
  }
  if (!parent || holder?.type !== "Identifier") return [];
  const block = parent.parent?.parent;
  const end = block?.range[1] ?? value.range[1];
  const reads = findMentions(source, holder, [value.range[1], end], MOST_NEARBY) ?? [];
  const firstWrite = reads.findIndex(isWritten);
  return firstWrite < 0 ? reads : reads.slice(0, firstWrite + 1);
}

function findStoresIn(source: Source, lookup: Lookup, range: Range): Store[] {
  const isSameKey = (key: Node): boolean => isSpeltAlike(source, key, lookup.key);
  return (findMentions(source, lookup.table, range, MOST_NEARBY) ?? []).flatMap(
    (table): Store[] => {
      const member = withWrappers(table).parent;
      const node = member?.parent;
      if (member?.type !== "MemberExpression" || !node) return [];
      if (lookup.kind === "index") {
        const isStore = node.type === "AssignmentExpression" && node.left === member;
        return isStore && isSameKey(member.property) ? [{ node, value: node.right }] : [];
      }
      const [key, value] =
        node.type === "CallExpression" && getFinalName(member) === "set" ? node.arguments : [];
      return key && value && isSameKey(key) ? [{ node, value }] : [];
    },
  );
}

/** `const hit = table.get(key) ?? find(); table.set(key, hit)` stores after its miss path. */
function getStoresOfFallback(source: Source, lookup: Lookup, test: EmptyTest): Store[] {
  if (test.form !== "fallback") return [];
  const { node } = test;
  const { parent } = node;
  const holder = parent.type === "VariableDeclarator" ? parent.id : test.value;
  const start =
    parent.type === "CallExpression" || parent.type === "AssignmentExpression" ? parent : node;
  const range = [start.range[0], (getEnclosingFunction(node) ?? parent).range[1]] as const;
  return findStoresIn(source, lookup, range)
    .filter(
      ({ value }) =>
        value === node || (holder.type === "Identifier" && isSameReference(value, holder)),
    )
    .filter((store) => !isOnPath(getEmptyPath(test), store.node))
    .map((store) => ({ node: store.node, value: test.fallback }));
}

function pairWithStores(source: Source, lookup: Lookup, tests: readonly EmptyTest[]): MissTest[] {
  // `a.b` is nearly always a plain property, so only its loose test is worth a question.
  return tests.flatMap((test) => {
    const stores = isDotted(lookup.node)
      ? []
      : [
          ...getEmptyPath(test).flatMap((range) => findStoresIn(source, lookup, range)),
          ...getStoresOfFallback(source, lookup, test),
        ];
    return isLooseComparison(test) || stores.length > 0 ? [{ lookup, test, stores }] : [];
  });
}

/** Spares the many member accesses that stand where no test or variable takes them. */
function mayBeTested(value: Node, node: Node): boolean {
  const { parent } = value;
  if (isDotted(node)) {
    return (
      parent?.type === "BinaryExpression" ||
      (parent?.type === "LogicalExpression" && parent.operator === "??")
    );
  }
  return parent?.type !== "MemberExpression" && parent?.type !== "CallExpression";
}

/** The tests of a look-up that are loose, or that lead to a store. */
export const findMissTests = memoizeInPass((source: Source): MissTest[] => {
  const lookups = new Map<Node, Lookup>();
  for (const node of [...findCallsTo(source, "get"), ...source.all("MemberExpression")]) {
    const value = node.parent.type === "ChainExpression" ? node.parent : node;
    const lookup = mayBeTested(value, node) ? asLookup(node) : undefined;
    if (lookup) lookups.set(value, lookup);
  }
  const direct = new Map(findEmptyTests(source, [...lookups.keys()]).map((it) => [it.value, it]));
  return [...lookups].flatMap(([value, lookup]) => {
    const test = direct.get(value);
    const tests = test ? [test] : findEmptyTests(source, getReadsOfHolder(source, value));
    return pairWithStores(source, lookup, tests);
  });
});
