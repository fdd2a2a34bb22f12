import { rereadCost } from "../src/analysis/core/spell-out.js";
import { isComputed, takenForEmpty } from "../src/analysis/absence/stored-values.js";
import {
  onlyUndefined,
  questionText,
  type Retest,
  retest,
} from "../src/analysis/absence/repairs.js";
import { elementStates } from "../src/analysis/core/escapes.js";
import { createRule } from "../src/plugin/create-rule.js";
import { type LintedFile, statesAt } from "../src/analysis/core/file.js";
import { access, atom, call, unary } from "../src/fixes/code.js";
import { brief, type Finding } from "../src/fixes/findings.js";
import { isNullable, listStates, objectsOf, sorted, type States } from "../src/model/states.js";
import { emptyPath, isLooseComparison } from "../src/analysis/absence/emptiness.js";
import {
  accumulates,
  followsKeyTest,
  guardsUse,
  isDotted,
  isKeyOfLoop,
  type Lookup,
  type MissTest,
  missTests,
  type Store,
} from "../src/analysis/absence/lookups.js";
import { isNullishLiteral, type Node, unwrap } from "../src/syntax/nodes.js";
import { constantBehind } from "../src/syntax/references.js";

const MAPS = ["Map", "ReadonlyMap", "WeakMap"];

function isTable({ types }: LintedFile, { kind, table, node }: Lookup): boolean {
  const objects = objectsOf(types.typeOf(table));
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
  const path = emptyPath(test).map((range) => source.text.slice(...range));
  return test.form === "fallback" || bare(path.join("")) === bare(source.textOf(node));
}

const NEVER_ZERO = /\b(?:now|request(?:AnimationFrame|IdleCallback)|set(?:Interval|Timeout))\(/;

function isComputedNumber(file: LintedFile, value: Node): boolean {
  if (!statesAt(file, value).has("number") || !isComputed(file, value)) return false;
  return !NEVER_ZERO.test(file.source.textOf(constantBehind(file.source, value)?.init ?? value));
}

/** The values that can be stored and that the test takes for a miss. */
function mistakenStates(file: LintedFile, site: MissTest): States {
  const { lookup, test, stores } = site;
  const stored = stores
    .filter((store) => !isHarmlessDefault(file, site, store))
    .flatMap(({ value }) => {
      const canBeZero = test.empty.has("0") && isComputedNumber(file, value);
      return [...takenForEmpty(file, value, test), ...(canBeZero ? ["0"] : [])];
    });
  // A `null` in a list is a hole to skip, not an entry to find.
  const storesNull =
    isLooseComparison(test) &&
    statesAt(file, lookup.node).has("null") &&
    !elementStates(file, lookup.table) &&
    !followsKeyTest(file.source, lookup) &&
    !guardsUse(file.source, site);
  return sorted([...stored, ...(storesNull ? ["null"] : [])]);
}

function byKey(
  file: LintedFile,
  { lookup, test }: MissTest,
  mayAssert: boolean,
): Retest | undefined {
  const { rewriter, source, types } = file;
  const { kind, table, key, node } = lookup;
  const isReread = unwrap(test.value) !== node || test.form === "fallback";
  if (isReread && [table, key].some((it) => rereadCost(file, it) === "effects")) return undefined;
  const fillsVariable = test.node.type === "AssignmentExpression" && test.value !== node;
  if (fillsVariable || isNullable(statesAt(file, table))) return undefined;
  const name = isDotted(node) ? rewriter.string(source.textOf(key)) : rewriter.copy(key);
  const [object] = objectsOf(types.globalType("Object") ?? { members: [], refined: false });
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

function judge(file: LintedFile, site: MissTest): Finding<"ambiguous"> | undefined {
  const { lookup, test } = site;
  const mistaken = mistakenStates(file, site);
  if (mistaken.size === 0 || isKeyOfLoop(file.source, lookup) || !isTable(file, lookup))
    return undefined;
  if (statesAt(file, lookup.node).has("opaque")) return undefined;
  const isOr = test.form === "fallback" && mistaken.size === 1 && mistaken.has("false");
  if (isOr && (accumulates(file.source, site) || !isComputed(file, test.fallback)))
    return undefined;
  const storesUndefined = site.stores.some(({ value }) =>
    ["undefined", "generic"].some((state) => statesAt(file, value).has(state)),
  );
  const isReadOnce = test.form !== "fallback" || rereadCost(file, test.value) !== "effects";
  const byValue = onlyUndefined(file, test, `a stored ${listStates(mistaken, "or")} is a hit`);
  const isByValue = !storesUndefined && isReadOnce;
  const repairs = [isByValue ? byValue : undefined, byKey(file, site, !isByValue)].filter(
    (it) => it !== undefined,
  );
  const fallback = lookup.kind === "map" ? "has(key)" : "key in table";
  return {
    node: test.form === "fallback" ? test.value : test.node,
    messageId: "ambiguous",
    data: {
      expression: brief(file.source.textOf(lookup.table)),
      states: listStates(mistaken, "or"),
      code: repairs[0] ? brief(questionText(test, repairs[0])) : fallback,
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
    missTests(source).flatMap(({ lookup, stores }) => [
      lookup.node,
      ...stores.map(({ value }) => value),
    ]),
  findings: (file) => missTests(file.source).flatMap((site) => judge(file, site) ?? []),
});
