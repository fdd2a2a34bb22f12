import { getEmptyPath, isLooseComparison } from "../src/analysis/absence/emptiness.js";
import {
  accumulates,
  findMissTests,
  followsKeyTest,
  guardsUse,
  isDotted,
  isKeyOfLoop,
  type Lookup,
  type MissTest,
  type Store,
} from "../src/analysis/absence/lookups.js";
import {
  formatQuestion,
  type Retest,
  retest,
  retestForUndefined,
} from "../src/analysis/absence/repairs.js";
import { getStatesTakenForEmpty, isComputed } from "../src/analysis/absence/stored-values.js";
import { getElementStates } from "../src/analysis/core/escapes.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { getRereadCost } from "../src/analysis/core/spell-out.js";
import { access, atom, call, unary } from "../src/fixes/code.js";
import { brief, type Finding } from "../src/fixes/findings.js";
import {
  getObjects,
  isNullable,
  listStates,
  sortStates,
  type States,
} from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { isSpeltAlike } from "../src/syntax/references.js";
import type { Source } from "../src/syntax/source.js";
import { findTypeofTests } from "../src/syntax/typeof-tests.js";
import { contains, type Node, isNullishLiteral, unwrap } from "../src/syntax/nodes.js";
import { findConstant } from "../src/syntax/references.js";

const MAPS = ["Map", "ReadonlyMap", "WeakMap"];

function isTable({ types }: LintedFile, { kind, table, node }: Lookup): boolean {
  const objects = getObjects(types.typeOf(table));
  if (kind === "index") {
    const isIndexed = objects.length > 0 && objects.every((it) => types.indexedType(it));
    return isIndexed && node.type === "MemberExpression" && types.storageOf(node) === "index";
  }
  return (
    objects.length > 0 &&
    objects.every((object) =>
      types
        .namesOf(object)
        .some(
          ({ name, files }) =>
            MAPS.includes(name) && files.some((it) => /\blib\.[\w.]+\.d\.ts$/.test(it)),
        ),
    )
  );
}

/** `if (!counts[key]) counts[key] = 0` does no harm when it runs again. */
function isHarmlessDefault(
  { source }: LintedFile,
  { test }: MissTest,
  { node, value }: Store,
): boolean {
  if (value.type !== "Literal" && !isNullishLiteral(value)) return false;
  const bare = (text: string): string => text.replace(/[\s{}();]/g, "");
  const path = getEmptyPath(test).map((range) => source.text.slice(...range));
  return test.form === "fallback" || bare(path.join("")) === bare(source.textOf(node));
}

const NEVER_ZERO = /\b(?:now|request(?:AnimationFrame|IdleCallback)|set(?:Interval|Timeout))\(/;

function isComputedNumber(file: LintedFile, value: Node): boolean {
  if (!getStatesAt(file, value).has("number") || !isComputed(file, value)) return false;
  return !NEVER_ZERO.test(file.source.textOf(findConstant(file.source, value)?.init ?? value));
}

/** The values that can be stored and that the test takes for a miss. */
function findMistakenStates(file: LintedFile, site: MissTest): States {
  const { lookup, test, stores } = site;
  const stored = stores
    .filter((store) => !isHarmlessDefault(file, site, store))
    .flatMap(({ value }) => {
      const canBeZero = test.empty.has("0") && isComputedNumber(file, value);
      return [...getStatesTakenForEmpty(file, value, test), ...(canBeZero ? ["0"] : [])];
    });
  // A `null` in a list is a hole to skip, not an entry to find.
  const storesNull =
    isLooseComparison(test) &&
    getStatesAt(file, lookup.node).has("null") &&
    !getElementStates(file, lookup.table) &&
    !followsKeyTest(file.source, lookup) &&
    !guardsUse(file.source, site);
  return sortStates([...stored, ...(storesNull ? ["null"] : [])]);
}

function retestByKey(
  file: LintedFile,
  { lookup, test }: MissTest,
  mayAssert: boolean,
): Retest | undefined {
  const { rewriter, source, types } = file;
  const { kind, table, key, node } = lookup;
  const isReread = unwrap(test.value) !== node || test.form === "fallback";
  if (isReread && [table, key].some((it) => getRereadCost(file, it) === "effects"))
    return undefined;
  const fillsVariable = test.node.type === "AssignmentExpression" && test.value !== node;
  if (fillsVariable || isNullable(getStatesAt(file, table))) return undefined;
  const name = isDotted(node) ? rewriter.string(source.textOf(key)) : rewriter.copy(key);
  const [object] = getObjects(types.globalType("Object") ?? { members: [], refined: false });
  const hasHasOwn =
    object && types.propertyType(object, "hasOwn") && source.isGlobal("Object", node);
  if (kind === "index" && hasHasOwn !== true) return undefined;
  const has =
    kind === "map"
      ? call(access(rewriter.copy(table), "has"), name)
      : call(access(atom("Object"), "hasOwn"), rewriter.copy(table), name);
  return {
    ask: (isEmpty) => (isEmpty ? unary("!", has) : has),
    empty: new Set(),
    mayAssert,
    effect: "asks for the key, whatever is stored under it",
  };
}

/** `x !== null && typeof x === "object"` asks what a value is, and not whether its key is there. */
function asksForObject(source: Source, { node, value }: MissTest["test"]): boolean {
  let whole: Node = node;
  while (whole.parent?.type === "LogicalExpression") whole = whole.parent;
  return findTypeofTests(source, "object").some(
    (it) => contains(whole.range, it.node.range) && isSpeltAlike(source, it.value, value),
  );
}

function judge(file: LintedFile, site: MissTest): Finding<"ambiguous"> | undefined {
  const { lookup, test } = site;
  const mistaken = findMistakenStates(file, site);
  if (mistaken.size === 0 || isKeyOfLoop(file.source, lookup) || !isTable(file, lookup))
    return undefined;
  if (getStatesAt(file, lookup.node).has("opaque") || asksForObject(file.source, test))
    return undefined;
  const isOr = test.form === "fallback" && mistaken.size === 1 && mistaken.has("false");
  if (isOr && (accumulates(file.source, site) || !isComputed(file, test.fallback)))
    return undefined;
  const storesUndefined = site.stores.some(({ value }) =>
    ["undefined", "generic"].some((state) => getStatesAt(file, value).has(state)),
  );
  const isReadOnce = test.form !== "fallback" || getRereadCost(file, test.value) !== "effects";
  const byValue = retestForUndefined(file, test, `a stored ${listStates(mistaken, "or")} is a hit`);
  const isByValue = !storesUndefined && isReadOnce;
  const repairs = [isByValue ? byValue : undefined, retestByKey(file, site, !isByValue)].filter(
    (it) => it !== undefined,
  );
  const fallback = lookup.kind === "map" ? "has(key)" : "key in table";
  return {
    node: test.form === "fallback" ? test.value : test.node,
    messageId: "ambiguous",
    data: {
      expression: brief(file.source.textOf(lookup.table)),
      states: listStates(mistaken, "or"),
      code: repairs[0] ? brief(formatQuestion(test, repairs[0])) : fallback,
    },
    suggestions: repairs.map((repair) => retest(file, test, repair)),
  };
}

export default createRule({
  name: "no-ambiguous-lookup",
  meta: {
    type: "problem",
    recommended: "error",
    description: "Disallow a miss test that also matches a stored value",
    messages: {
      ambiguous:
        "`{{expression}}` can store {{states}}, which this test takes for a missing key. " +
        "Test `{{code}}` instead.",
    },
  },
  asks: (source) =>
    findMissTests(source).flatMap(({ lookup, stores }) => [
      lookup.node,
      ...stores.map(({ value }) => value),
    ]),
  findings: (file) => findMissTests(file.source).flatMap((site) => judge(file, site) ?? []),
});
