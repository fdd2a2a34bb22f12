import { confirmTest, type Test } from "../src/analysis/core/escapes.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { mayBeNarrowedTarget } from "../src/analysis/core/narrowing.js";
import { buildAdvice, readOnce, spellOut } from "../src/analysis/core/spell-out.js";
import {
  describeDeclaration,
  describeDoubt,
  findDefault,
  findStatedDefault,
} from "../src/analysis/flags/defaults.js";
import { decidesEarly } from "../src/analysis/loading/actions.js";
import { isEither } from "../src/analysis/truthiness/fallbacks.js";
import {
  isClickedState,
  isExaminedNext,
  isFilledNext,
  isOnlyPassedThrough,
} from "../src/analysis/truthiness/harmless.js";
import {
  type Bug,
  buildOverride,
  buildRetest,
  findBugAt,
  findDroppedJson,
  findSwallowedFalse,
  isJsonLike,
} from "../src/analysis/truthiness/intent.js";
import {
  getKind,
  getReadings,
  hasTruthyTrap,
  type Kind,
} from "../src/analysis/truthiness/kinds.js";
import { getTestedResult } from "../src/analysis/truthiness/named-predicates.js";
import { buildExplicitTest, isAssignedByTest } from "../src/analysis/truthiness/rewrite.js";
import { buildSafeFix, isProvedBoolean } from "../src/analysis/truthiness/safe-fix.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { describeEffect, isNot } from "../src/model/comparisons.js";
import {
  classifyBoolean,
  FALSY,
  getExtraStates,
  isNullable,
  listStates,
  type States,
  within,
} from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { isNamed, type Node } from "../src/syntax/nodes.js";
import {
  findNamedPredicates,
  findTestCandidates,
  getCoercion,
  type NamedPredicate,
  type TestCandidate,
} from "../src/syntax/truthiness.js";

const messages = {
  merged: "This test of `{{expression}}` treats {{states}} alike. Write `{{code}}`.{{note}}",
  truthy: "`{{expression}}` can be {{states}}, which this test takes for `true`. Write `{{code}}`.",
  presence:
    "This takes `false` in `{{expression}}` for absent, and never passes it on. Write `{{code}}`.{{note}}",
  gap: "This overwrites `false` in `{{expression}}` as if it were absent. Write `{{code}}`.{{note}}",
  swallowed: "This is `true` even when `{{expression}}` is `false`. Write `{{code}}`.{{note}}",
  overridden: "`false` in `{{expression}}` loses to this fallback. Write `{{code}}`.{{note}}",
  storedAsAbsent: "This stores `false` in `{{expression}}` as absent. Write `{{code}}`.{{note}}",
  storedAsFalse:
    "This stores `null` in `{{expression}}` as `false`, where `null` fits. Write `{{code}}`.{{note}}",
  absentIsOn: "This reads an absent `{{expression}}` as off, but it {{reason}}. Write `{{code}}`.",
};

type Check = "declared" | "bugs" | "all";
type Found = Finding<keyof typeof messages>;

function isChecked(kind: Kind, check: Check, isLeaked: () => boolean): boolean {
  if (hasTruthyTrap(kind) || check === "all") return true;
  return check === "declared" && kind === "tristate" && !isLeaked();
}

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

function reportBug(file: LintedFile, { operand }: Test, bug: Bug): Found {
  const expression = brief(file.source.textOf(operand));
  const data = { expression, code: bug.advice, note: describeDeclaration(file, operand) };
  return { node: bug.node, messageId: bug.kind, data, suggestions: bug.repairs };
}

function judgeDefault(file: LintedFile, operand: Node): Found | undefined {
  const states = getStatesAt(file, operand);
  if (!classifyBoolean(states, file.settings.markers)) return undefined;
  const test = { operand, ...getCoercion(file.source, operand) };
  const bug = findSwallowedFalse(file, test);
  const canBeAbsent = bug && (isNullable(states) || file.types.originOf(operand).hiddenUndefined);
  return canBeAbsent === true ? reportBug(file, test, bug) : undefined;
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
  const isOpen = hasTruthyTrap(kind) || isExplained || mayOverride || decidesEarly(file, operand);
  const fix = isOpen ? undefined : buildSafeFix(file, test, first);
  const doubt = isOpen || isProvedBoolean(file, operand) ? "" : describeDoubt(file, operand);
  const override = mayOverride ? buildOverride(file, test) : undefined;
  const data = {
    expression: brief(file.source.textOf(operand)),
    code: (fix ?? first)?.code ?? brief(buildAdvice(file, operand, readings[0])),
    note: doubt + describeDeclaration(file, operand),
  };
  return {
    ...describe(kind, states, operand, data),
    fix,
    suggestions: fix ? others : mayOverride && !first ? [] : [first, override, ...others],
  };
}

function judgeNullable(file: LintedFile, test: Test, kind: Kind, check: Check): Found | undefined {
  const { operand } = test;
  const isWanted = isChecked(kind, check, () => file.types.hasLeakedNull(operand));
  const bug = findBugAt(file, test, !isWanted);
  if ((!isWanted && !bug) || findStatedDefault(file, operand)?.value === false) return undefined;
  if (file.types.readingAt(operand) === "apart" && !isAssignedByTest(test)) return undefined;
  if (bug) return reportBug(file, test, bug);
  const known = findDefault(file, operand);
  if (!known) return askToSpellOut(file, test, kind);
  if (file.findingsOf("no-conflicting-default")) return undefined;
  const { advice: code, repairs } = buildRetest(file, test, isNot("false"));
  const data = { expression: brief(file.source.textOf(operand)), reason: known.reason, code };
  return { node: operand, messageId: "absentIsOn", data, suggestions: repairs };
}

function judgeTest(file: LintedFile, candidate: TestCandidate, check: Check): Found | undefined {
  const { operand } = candidate;
  const kind = getKind(file, getStatesAt(file, operand));
  const test = kind || isJsonLike(file, operand) ? confirmTest(file, candidate) : undefined;
  if (!test || (isAssignedByTest(test) && mayBeNarrowedTarget(file, operand))) return undefined;
  if (!kind) {
    const bug = findDroppedJson(file, test, check !== "all");
    return bug && reportBug(file, test, bug);
  }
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
    checks: ["declared", "bugs", "all"],
    discipline: ["merged"],
    yieldsTo: [
      "no-ambiguous-lookup",
      "no-merged-nullish",
      "no-premature-decision",
      "no-wrong-nullish",
      "prefer-sentinel",
    ],
  },
  asks: (source) => [
    ...findTestCandidates(source).map(({ operand }) => operand),
    ...findNamedPredicates(source).map(({ method }) => method.receiver),
  ],
  findings: (file, check) => [
    ...findTestCandidates(file.source).flatMap((candidate) => {
      const swallowed =
        candidate.kind === "syntax" ? judgeDefault(file, candidate.operand) : undefined;
      return swallowed ?? judgeTest(file, candidate, check) ?? [];
    }),
    ...findNamedPredicates(file.source).flatMap((site) => judgePredicate(file, site, check) ?? []),
  ],
});
