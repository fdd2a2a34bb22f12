import type { LintedFile } from "../src/analysis/core/file.js";
import { getPlace } from "../src/analysis/flags/defaults.js";
import { type Decision, findDecisions } from "../src/analysis/loading/actions.js";
import { buildWait } from "../src/analysis/loading/waits.js";
import { brief, type Finding, keepFirstAtEachNode } from "../src/fixes/findings.js";
import { createRule } from "../src/plugin/create-rule.js";

const messages = {
  premature:
    "`{{expression}}` is not known yet on the first render (see {{place}}), so this {{effect}} too early. Wait for it.",
  needsState:
    'This {{effect}} before `{{expression}}` is known (see {{place}}). `{{first}}` is an answer too, so "not known yet" needs a third state.',
};

type Found = Finding<keyof typeof messages>;

function judge(file: LintedFile, { test, effect, claim }: Decision): Found[] {
  if (!claim) return [];
  const { expression, first, start, canWait } = claim;
  return [
    {
      node: test,
      messageId: canWait ? "premature" : "needsState",
      data: { expression: brief(expression), effect, first, place: getPlace(file, start) },
      suggestions: [buildWait(file, test, claim)],
    },
  ];
}

export default createRule({
  name: "no-premature-decision",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow redirecting or signing out on state that is not known yet",
    messages,
  },
  findings: (file) => keepFirstAtEachNode(findDecisions(file).flatMap((it) => judge(file, it))),
});
