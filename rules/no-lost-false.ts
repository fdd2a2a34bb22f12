import { CHECKS, SPECIFIC_RULES } from "../src/analysis/truthiness/kinds.js";
import {
  findAlwaysTrue,
  findBug,
  findWiderBug,
  LOST_FALSE,
  reportBug,
} from "../src/analysis/truthiness/lost-false.js";
import { keepFirstAtEachNode } from "../src/fixes/findings.js";
import { createRule } from "../src/plugin/create-rule.js";
import { findTestCandidates } from "../src/syntax/truthiness.js";

export default createRule({
  name: "no-lost-false",
  meta: {
    type: "problem",
    recommended: "error",
    description: "Disallow losing a `false` to a fallback or a test for presence",
    messages: {
      ...LOST_FALSE,
      unreachable:
        "This also takes an absent `{{expression}}`, so the code for that never runs. Write `{{code}}`.",
    },
    checks: CHECKS,
    yieldsTo: SPECIFIC_RULES,
  },
  asks: (source) => findTestCandidates(source).map(({ operand }) => operand),
  findings: (file, check) =>
    keepFirstAtEachNode([
      ...findTestCandidates(file.source).flatMap((candidate) => {
        const bug = findBug(file, candidate, check) ?? findWiderBug(file, candidate);
        if (!bug || bug.kind === "storedAsFalse") return [];
        return reportBug(file, candidate.operand, { ...bug, kind: bug.kind });
      }),
      ...file.source.all("LogicalExpression").flatMap((it) => findAlwaysTrue(file, it) ?? []),
    ]),
});
