import { type Test } from "../src/analysis/core/escapes.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { buildAdvice, readOnce, spellOut } from "../src/analysis/core/spell-out.js";
import { describeDeclaration, describeDoubt, findDefault } from "../src/analysis/flags/defaults.js";
import { offerTag } from "../src/analysis/flags/tags.js";
import { decidesEarly } from "../src/analysis/loading/actions.js";
import { isEither } from "../src/analysis/truthiness/fallbacks.js";
import {
  isClickedState,
  isExaminedNext,
  isFilledNext,
  isOnlyPassedThrough,
} from "../src/analysis/truthiness/harmless.js";
import { buildCopy, buildOverride, buildRetest } from "../src/analysis/truthiness/intent.js";
import {
  type Check,
  CHECKS,
  getKind,
  getReadings,
  hasTruthyTrap,
  isChecked,
  type Kind,
  SPECIFIC_RULES,
} from "../src/analysis/truthiness/kinds.js";
import {
  findBug,
  findOpenTest,
  isSettled,
  LOST_FALSE,
  reportBug,
} from "../src/analysis/truthiness/lost-false.js";
import { getTestedResult } from "../src/analysis/truthiness/named-predicates.js";
import { buildExplicitTest, isAssignedByTest } from "../src/analysis/truthiness/rewrite.js";
import { buildSafeFix, isProvedBoolean } from "../src/analysis/truthiness/safe-fix.js";
import { brief, type Finding, OPEN_NOTE, rewrite } from "../src/fixes/findings.js";
import { describeEffect, isNot } from "../src/model/comparisons.js";
import { FALSY, getExtraStates, listStates, type States, within } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { isNamed, type Node } from "../src/syntax/nodes.js";
import {
  findNamedPredicates,
  findTestCandidates,
  type NamedPredicate,
  type TestCandidate,
} from "../src/syntax/truthiness.js";

const messages = {
  merged: "This test of `{{expression}}` treats {{states}} alike. Write `{{code}}`.{{note}}",
  truthy: "`{{expression}}` can be {{states}}, which this test takes for `true`. Write `{{code}}`.",
  ...LOST_FALSE,
  storedAsFalse:
    "This stores `null` in `{{expression}}` as `false`, where `null` fits. Write `{{code}}`.{{note}}",
  absentIsOn: "This reads an absent `{{expression}}` as off, but it {{reason}}. Write `{{code}}`.",
};

type Found = Finding<keyof typeof messages>;

function describe(
  kind: Kind,
  states: States,
  node: Node,
  data: Record<"expression" | "code" | "note", string>,
): Found {
  if (!hasTruthyTrap(kind)) {
    return {
      node,
      messageId: "merged",
      data: { ...data, states: listStates(within(states, FALSY)) },
    };
  }
  const takenForTrue = kind === "marked" ? getExtraStates(states) : new Set(['"false"']);
  return { node, messageId: "truthy", data: { ...data, states: listStates(takenForTrue, "or") } };
}

/** A report that asks for the test to be spelt out, with the fix that does so where it is safe. */
function askToSpellOut(file: LintedFile, test: Test, kind: Kind): Found {
  const { operand, negated } = test;
  const states = getStatesAt(file, operand);
  const readings = getReadings(kind, states, negated);
  const offered = isAssignedByTest(test) ? readings.slice(0, 1) : readings;
  const [first, ...others] = offered.map((reading) => buildExplicitTest(file, test, reading));
  // In each, the author has a choice to make, which a fix would hide.
  const isExplained = states.has("null") && file.types.flagAt(operand)?.explainsNull === true;
  const mayOverride = isEither(file, test);
  const copy = kind === "tristate" ? buildCopy(file, test) : undefined;
  const isOpen =
    hasTruthyTrap(kind) ||
    isExplained ||
    mayOverride ||
    copy !== undefined ||
    decidesEarly(file, operand);
  const fix = isOpen ? undefined : buildSafeFix(file, test, first);
  const doubt = isOpen || isProvedBoolean(file, operand) ? "" : describeDoubt(file, operand);
  // `fix: "unsafe"` takes the first suggestion, which must be a rewrite of the test.
  const tag = !isOpen && (fix ?? first) ? offerTag(file, operand) : undefined;
  const override = mayOverride ? buildOverride(file, test) : undefined;
  const data = {
    expression: brief(file.source.textOf(operand)),
    code: (fix ?? first)?.code ?? brief(buildAdvice(file, operand, readings[0])),
    note: (isOpen ? OPEN_NOTE : doubt) + describeDeclaration(file, operand),
  };
  return {
    ...describe(kind, states, operand, data),
    fix,
    suggestions: fix
      ? [...others, tag]
      : mayOverride && !first
        ? []
        : [first, override, ...others, copy, tag],
  };
}

function judgeNullable(file: LintedFile, test: Test, kind: Kind, check: Check): Found | undefined {
  const { operand } = test;
  if (!isChecked(kind, check, () => file.types.hasLeakedNull(operand)) || isSettled(file, test))
    return undefined;
  const known = findDefault(file, operand);
  if (!known) return askToSpellOut(file, test, kind);
  if (file.findingsOf("no-conflicting-default")) return undefined;
  const { advice: code, repairs } = buildRetest(file, test, isNot("false"));
  const data = { expression: brief(file.source.textOf(operand)), reason: known.reason, code };
  return { node: operand, messageId: "absentIsOn", data, suggestions: repairs };
}

function judgeTest(file: LintedFile, candidate: TestCandidate, check: Check): Found | undefined {
  const bug = findBug(file, candidate, check);
  if (bug) return reportBug(file, candidate.operand, bug);
  const kind = getKind(file, getStatesAt(file, candidate.operand));
  const test = kind && findOpenTest(file, candidate);
  if (!kind || !test) return undefined;
  if (!hasTruthyTrap(kind)) return judgeNullable(file, test, kind, check);
  const isHarmless =
    isOnlyPassedThrough(file, test) ||
    isExaminedNext(file, test) ||
    isFilledNext(file, test) ||
    isClickedState(file, test);
  return isHarmless ? undefined : askToSpellOut(file, test, kind);
}

function judgePredicate(file: LintedFile, site: NamedPredicate, check: Check): Found | undefined {
  const result = getTestedResult(file, site);
  const kind = result && getKind(file, result.states);
  if (!kind || !isChecked(kind, check, result.isLeaked)) return undefined;
  const { callback } = site;
  const { states, wrap } = result;
  const value = result.value();
  const readings = getReadings(kind, states, false);
  const suggestions = readings.map((reading) => {
    const readsOnce = reading.states.size === 1 || isNamed(callback, "Boolean");
    const code = readsOnce ? wrap?.(spellOut(file, value, reading, callback)) : undefined;
    return (
      code && rewrite(code, describeEffect(reading, states), file.rewriter.replace(callback, code))
    );
  });
  const code = suggestions[0]?.code ?? brief(readOnce(file, value, readings[0], callback));
  const subject = isNamed(callback, "Boolean")
    ? `${file.source.textOf(site.method.receiver)}[i]`
    : value.text;
  return {
    ...describe(kind, states, callback, { expression: brief(subject), code, note: "" }),
    suggestions,
  };
}

export default createRule({
  name: "no-truthiness",
  meta: {
    type: "problem",
    recommended: "error",
    description: "Disallow truthiness tests that merge the states of a tri-state",
    messages,
    checks: CHECKS,
    discipline: ["merged"],
    yieldsTo: [...SPECIFIC_RULES, "no-lost-false"],
  },
  asks: (source) => [
    ...findTestCandidates(source).map(({ operand }) => operand),
    ...findNamedPredicates(source).map(({ method }) => method.receiver),
  ],
  findings: (file, check) => [
    ...findTestCandidates(file.source).flatMap((it) => judgeTest(file, it, check) ?? []),
    ...findNamedPredicates(file.source).flatMap((site) => judgePredicate(file, site, check) ?? []),
  ],
});
