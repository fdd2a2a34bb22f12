import type { LintedFile } from "../src/analysis/core/file.js";
import { findQueries, listTests } from "../src/analysis/database/queries.js";
import {
  buildGuard,
  findLosses,
  isKeyColumn,
  type Loss,
  mayMatchNull,
} from "../src/analysis/database/vanishing.js";
import { brief, type Finding, keepFirstAtEachNode } from "../src/fixes/findings.js";
import type { Purpose, Query } from "../src/libraries/queries.js";
import { createRule } from "../src/plugin/create-rule.js";
import { relativePath } from "../src/projects/paths.js";
import { isTestFile } from "../src/projects/source-files.js";

const messages = {
  key: "When `{{expression}}` is `undefined`, the condition on `{{column}}` is dropped, and this {{outcome}}.",
  filter: "When {{cause}}, nothing is left of this filter, and this {{outcome}}.",
};

type Found = Finding<keyof typeof messages>;

const OUTCOMES: Record<Purpose, Record<Loss["kind"], string>> = {
  write: { key: "can change other rows", filter: "changes every row" },
  one: { key: "can find another row", filter: "finds any row" },
  list: { key: "takes in other rows", filter: "takes in every row" },
};

/** A query by a unique column throws when it has none left. */
function throwsOn({ filter, uniqueColumns, refusesEmpty }: Query, { gaps, kind }: Loss): boolean {
  if (refusesEmpty === true) return kind === "filter";
  const kept = listTests(filter).filter(({ test }) => !gaps.some((it) => it === test));
  return (
    uniqueColumns !== undefined &&
    !kept.some(
      ({ test, within }) =>
        !within.includes("optional") && (!test.column || uniqueColumns.includes(test.column.name)),
    )
  );
}

function judge(file: LintedFile, query: Query, loss: Loss): Found {
  const [gap, other] = loss.gaps;
  const test = gap.kind === "test" ? gap : undefined;
  const part = test?.isMissing === true && test.column ? `.${test.column.name}` : "";
  const expression = brief(file.source.textOf(test?.value ?? gap.node) + part);
  const guard = buildGuard(file, loss, query);
  const mayMeanNull =
    guard &&
    !other &&
    mayMatchNull(query, test?.column) &&
    test?.column?.isNullable === true &&
    isKeyColumn(test.column);
  const byNull = mayMeanNull === true ? test.repairs?.matchNull?.() : undefined;
  return {
    node: test?.value ?? gap.node,
    messageId: loss.kind,
    data: {
      expression,
      column: test?.column?.name ?? "",
      cause:
        test && !other ? `\`${expression}\` is \`undefined\`` : "each condition is `undefined`",
      outcome: throwsOn(query, loss)
        ? "throws for want of a key"
        : OUTCOMES[query.purpose][loss.kind],
    },
    suggestions: [guard, byNull && { ...byNull, effect: "finds the rows where it is NULL" }],
  };
}

export default createRule({
  name: "no-vanishing-filter",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow a database filter that loses a condition to `undefined`",
    messages,
    checks: ["source", "all"],
  },
  findings(file, check) {
    // A test makes its own rows, and a missing one fails it.
    if (check !== "all" && isTestFile(relativePath(file.cwd, file.source.fileName))) return [];
    const judgeQuery = (query: Query): Found[] =>
      findLosses(file, query).map((loss) => judge(file, query, loss));
    return keepFirstAtEachNode(findQueries(file).flatMap(judgeQuery));
  },
});
