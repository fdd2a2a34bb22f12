import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { isTestedBefore } from "../src/analysis/database/guards.js";
import { findQueries, listTests, type PlacedTest } from "../src/analysis/database/queries.js";
import { buildGuard, mayMatchNull } from "../src/analysis/database/vanishing.js";
import { getNullAs } from "../src/analysis/flags/null-as.js";
import { atom } from "../src/fixes/code.js";
import { brief, type Finding, keepFirstAtEachNode, type Rewrite } from "../src/fixes/findings.js";
import {
  type ColumnTest,
  type Query,
  type Repair,
  resolveValue,
} from "../src/libraries/queries.js";
import { NULLISH, within as keep } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { getLiteralState } from "../src/syntax/nodes.js";

const messages = {
  negation:
    "In SQL, this also leaves out the rows where `{{column}}` is NULL. Say whether they belong.",
  nullValue:
    "In SQL, nothing equals or differs from NULL, so this matches no row when `{{expression}}` is `null`.",
};

type Check = "booleans" | "all";
type Found = Finding<keyof typeof messages>;

function mayWrite({ purpose, isLoose }: Query): boolean {
  return purpose === "write" || isLoose === true;
}

function label(repair: Repair | undefined, effect: string): Rewrite | undefined {
  return repair && { ...repair, effect };
}

function judgeNullValue(file: LintedFile, query: Query, test: ColumnTest): Found | undefined {
  const { node, column, operator, value, absent, repairs } = test;
  const isNull = value !== undefined && getLiteralState(value) === "null";
  // A column with no NULL in it has no row to find.
  const mayMiss = isNull || operator === "!=" || column?.isNullable === true;
  if (!value || absent !== "sent" || !mayMiss || !getStatesAt(file, value).has("null"))
    return undefined;
  if (isTestedBefore(file, value, node)) return undefined;
  const states = keep(getStatesAt(file, value), NULLISH);
  const guard = isNull
    ? undefined
    : buildGuard(file, { gaps: [{ ...test, value }] }, { call: node }, states);
  // A `null` that is written out can only mean NULL. In a write, any row that it matches is one more than today.
  const mayMatch = isNull
    ? !mayWrite(query)
    : guard && operator === "=" && mayMatchNull(query, column);
  return {
    node: value,
    messageId: "nullValue",
    data: { expression: brief(file.source.textOf(value)) },
    suggestions: [
      guard,
      label(mayMatch === true ? repairs?.matchNull?.() : undefined, "tests for NULL"),
    ],
  };
}

function judgeNegation(
  file: LintedFile,
  query: Query,
  { test, within }: PlacedTest,
  check: Check,
): Found | undefined {
  const { node, column, operator, value, repairs } = test;
  // Whether a related row exists is never unknown, so a `not` around that has no NULL to overlook.
  const isInverted =
    within.slice(within.lastIndexOf("exists") + 1).filter((kind) => kind === "not").length % 2 ===
    1;
  if (
    column?.isNullable !== true ||
    (operator === "!=") === isInverted ||
    (!column.isBoolean && check !== "all")
  )
    return undefined;
  const literal =
    value && column.isBoolean ? getLiteralState(resolveValue(file.source, value)) : undefined;
  const flag = literal === undefined ? undefined : column.findFlag();
  if (flag && String(getNullAs(flag, file.settings, file.cwd)) === literal) return undefined;
  const opposite =
    literal !== undefined && !isInverted
      ? repairs?.equal?.(atom(String(literal === "false")))
      : undefined;
  const leaveOut = label(
    opposite ?? repairs?.joinNull?.(isInverted ? "any" : "all"),
    "leaves the NULL rows out, as today",
  );
  const takeIn = label(repairs?.joinNull?.(isInverted ? "all" : "any"), "takes the NULL rows in");
  return {
    node: test.place ?? node,
    messageId: "negation",
    data: { column: column.name },
    suggestions: leaveOut ? [leaveOut, mayWrite(query) ? undefined : takeIn] : [],
  };
}

function judgeQuery(file: LintedFile, query: Query, check: Check): Found[] {
  const tests = query.isForDocuments === true ? [] : listTests(query.filter);
  const isTestedForNull = ({ column }: ColumnTest): boolean =>
    tests.some(
      ({ test }) =>
        test.operator === "null" &&
        column &&
        test.column?.name === column.name &&
        test.column.table === column.table,
    );
  return tests
    .filter(({ test }) => test.operator.endsWith("=") && !isTestedForNull(test))
    .flatMap(
      (it) => judgeNullValue(file, query, it.test) ?? judgeNegation(file, query, it, check) ?? [],
    );
}

export default createRule({
  name: "no-null-blind-filter",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow a database filter that overlooks SQL's NULL",
    messages,
    checks: ["booleans", "all"],
  },
  findings: (file, check) =>
    keepFirstAtEachNode(findQueries(file).flatMap((query) => judgeQuery(file, query, check))),
});
