import type { LintedFile } from "../src/analysis/core/file.js";
import { findQueries, listTests } from "../src/analysis/database/queries.js";
import {
  buildGuard,
  findBody,
  findLosses,
  isKeyColumn,
  type Loss,
  mayMatchNull,
  throwsOn,
} from "../src/analysis/database/vanishing.js";
import { getPlace } from "../src/analysis/flags/defaults.js";
import { brief, type Finding, keepFirstAtEachNode } from "../src/fixes/findings.js";
import type { Purpose, Query } from "../src/libraries/queries.js";
import { NULLISH } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { relativePath } from "../src/projects/paths.js";
import { isTestFile } from "../src/projects/source-files.js";

const messages = {
  key: "When `{{expression}}` is `undefined`, the condition on `{{column}}` is dropped, and this {{outcome}}.{{note}}",
  unset:
    "When `{{expression}}` is `undefined`, this matches every document that has no `{{column}}`.{{note}}",
  filter: "When {{cause}}, nothing is left of this filter, and this {{outcome}}.{{note}}",
};

type Found = Finding<keyof typeof messages>;

const OUTCOMES: Record<Purpose, Record<"key" | "filter", string>> = {
  write: { key: "can change other rows", filter: "changes every row" },
  one: { key: "can find another row", filter: "finds any row" },
  list: { key: "takes in other rows", filter: "takes in every row" },
};

function judge(file: LintedFile, query: Query, loss: Loss): Found {
  const [gap, other] = loss.gaps;
  const test = gap.kind === "test" ? gap : undefined;
  const part = test?.isMissing === true && test.column ? `.${test.column.name}` : "";
  const expression = brief(file.source.textOf(test?.value ?? gap.node) + part);
  const body = loss.gaps.map((it) => findBody(file, it)).find((it) => it !== undefined);
  // A body can have `null` for it, and a document can lack a field by `null` too.
  const states = body || loss.kind === "unset" ? NULLISH : undefined;
  // The other choices of an `$or` must still be tried.
  const isChoice = listTests(query.filter).some(
    (it) => it.test === gap && it.within.includes("any"),
  );
  const guard =
    isChoice && loss.kind === "unset" ? undefined : buildGuard(file, loss, query, states);
  const mayMeanNull =
    guard &&
    !other &&
    !body &&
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
        ? "fails for want of a key"
        : OUTCOMES[query.purpose][loss.kind === "filter" ? "filter" : "key"],
      note: body ? ` It comes unchecked from the request at ${getPlace(file, body)}.` : "",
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
