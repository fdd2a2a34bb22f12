import { type Bug, bugAt, swallowedFalse } from "../src/conditions/intent.js";
import { testedResult } from "../src/conditions/named-predicates.js";
import { explicitTest, isAssignedByTest } from "../src/conditions/rewrite.js";
import { safeFix } from "../src/conditions/safe-fix.js";
import { describeEvidence, evidenceAgainst, readAsOn } from "../src/flags/defaults.js";
import { confirmTest, type Test } from "../src/flow/escapes.js";
import { mayBeNarrowedTarget } from "../src/flow/narrowing.js";
import { adviceFor, readOnce, spellOut } from "../src/flow/spell-out.js";
import { createRule } from "../src/plugin/create-rule.js";
import { type LintedFile, statesAt } from "../src/file.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { type Comparison, effectOf, is, isNot, negate } from "../src/states/comparisons.js";
import {
  type BooleanKind,
  booleanKind,
  extraStates,
  FALSY,
  isNullable,
  listStates,
  NULLISH,
  type States,
  within,
  wordOf,
} from "../src/states/states.js";
import { isNamed, type Node } from "../src/syntax/nodes.js";
import {
  coercionOf,
  type NamedPredicate,
  namedPredicates,
  testCandidates,
} from "../src/syntax/truthiness.js";

const messages = {
  merged: "This test of `{{expression}}` treats {{states}} alike. Write `{{code}}`.",
  presence:
    "This takes `false` in `{{expression}}` for absent, so it is never passed on. Write `{{code}}`.",
  gap: "This overwrites `false` in `{{expression}}` as if it were absent. Write `{{code}}`.",
  swallowed: "This is `true` even when `{{expression}}` is `false`. Write `{{code}}`.",
  overridden: "`false` in `{{expression}}` loses to this fallback. Write `{{code}}`.",
  storedAsAbsent: "This stores `false` in `{{expression}}` as absent. Write `{{code}}`.",
  storedAsFalse:
    "This stores `null` in `{{expression}}` as `false`, where `null` fits. Write `{{code}}`.",
  absentIsOn:
    "This reads an absent `{{expression}}` as off, but it {{evidence}}. Write `{{code}}`.",
  truthy: "`{{expression}}` can be {{states}}, which this test takes for `true`. Write `{{code}}`.",
};

type Check = "declared" | "bugs" | "all";
type Kind = Exclude<BooleanKind, "plain"> | "falseText";
type Found = Finding<keyof typeof messages>;

function kindOf({ settings }: LintedFile, states: States): Kind | undefined {
  if (states.has('"false"')) {
    // Among many words, such as the keywords of a language, "false" is only a name.
    const words = [...states].filter((state) => wordOf(state) !== undefined && state !== '"true"');
    const isPresenceTested = isNullable(states) && !states.has("false") && words.length > 3;
    return isPresenceTested ? undefined : "falseText";
  }
  const kind = booleanKind(states, settings.markers);
  return kind === "plain" ? undefined : kind;
}

function isBug(kind: Kind): boolean {
  return kind === "marked" || kind === "falseText";
}

function isChecked(kind: Kind, check: Check, isLeaked: () => boolean): boolean {
  if (isBug(kind) || check === "all") return true;
  return check === "declared" && kind === "tristate" && !isLeaked();
}

/** What the author may have meant by a test, likeliest first. */
function readingsOf(kind: Kind, states: States, negated: boolean): [Comparison, ...Comparison[]] {
  if (kind === "falseText") {
    const yes = within(states, new Set(["true", '"true"']));
    const no = isNot(...within(states, new Set([...FALSY, '"false"'])));
    if (yes.size === 0) return [negate(no, negated)];
    const others = yes.size + no.states.size < states.size ? [negate(no, negated)] : [];
    return [negate(is(...yes), negated), ...others];
  }
  if (!negated) return [is("true"), isNot("false")];
  const third = kind === "marked" ? [] : [...within(states, NULLISH)];
  return [isNot("true"), is("false"), ...third.map((state) => is(state))];
}

function describe(kind: Kind, states: States, node: Node, expression: string, code: string): Found {
  const takenForTrue = kind === "marked" ? extraStates(states) : new Set(['"false"']);
  const merged = isBug(kind) ? listStates(takenForTrue, "or") : listStates(within(states, FALSY));
  return {
    node,
    messageId: isBug(kind) ? "truthy" : "merged",
    data: { expression: brief(expression), states: merged, code },
  };
}

function reportBug({ source }: LintedFile, { operand }: Test, bug: Bug): Found {
  const data = { expression: brief(source.textOf(operand)), code: bug.advice };
  return { node: bug.node, messageId: bug.kind, data, suggestions: bug.repairs };
}

function judgeDefault(file: LintedFile, operand: Node): Found | undefined {
  const states = statesAt(file, operand);
  if (!booleanKind(states, file.settings.markers)) return undefined;
  const test = { operand, ...coercionOf(file.source, operand) };
  const bug = swallowedFalse(file, test);
  const canBeAbsent = bug && (isNullable(states) || file.types.originOf(operand).hiddenUndefined);
  return canBeAbsent === true ? reportBug(file, test, bug) : undefined;
}

function judgeTest(file: LintedFile, test: Test, kind: Kind, check: Check): Found | undefined {
  const { operand, negated } = test;
  const states = statesAt(file, operand);
  const expression = file.source.textOf(operand);
  if (!isChecked(kind, check, () => file.types.hasLeakedNull(operand))) return undefined;
  if (isAssignedByTest(test) && mayBeNarrowedTarget(file, operand)) return undefined;

  const bug = isBug(kind) ? undefined : bugAt(file, test);
  if (bug) return reportBug(file, test, bug);
  const evidence = isBug(kind) ? undefined : evidenceAgainst(file, operand);
  if (evidence) {
    const { advice: code, repairs } = readAsOn(file, test);
    const data = {
      expression: brief(expression),
      evidence: describeEvidence(file, evidence),
      code,
    };
    return { node: operand, messageId: "absentIsOn", data, suggestions: repairs };
  }

  const readings = readingsOf(kind, states, negated);
  const offered = isAssignedByTest(test) ? readings.slice(0, 1) : readings;
  const [first, ...others] = offered.map((reading) => explicitTest(file, test, reading));
  const fix = isBug(kind) ? undefined : safeFix(file, test, first);
  const code = (fix ?? first)?.code ?? brief(adviceFor(file, operand, readings[0]));
  const suggestions = fix ? others : [first, ...others];
  return { ...describe(kind, states, operand, expression, code), fix, suggestions };
}

function judgePredicate(file: LintedFile, site: NamedPredicate, check: Check): Found | undefined {
  const result = testedResult(file, site);
  const kind = result && kindOf(file, result.states);
  if (!kind || !isChecked(kind, check, result.isLeaked)) return undefined;
  const { callback } = site;
  const { states, value, wrap } = result;
  const readings = readingsOf(kind, states, false);
  const suggestions = readings.map((reading) => {
    const readsOnce = reading.states.size === 1 || isNamed(callback, "Boolean");
    const code = readsOnce ? wrap?.(spellOut(file, value, reading, callback)) : undefined;
    return code && rewrite(code, effectOf(reading, states), file.rewriter.replace(callback, code));
  });
  const code = suggestions[0]?.code ?? brief(readOnce(file, value, readings[0], callback));
  const subject = isNamed(callback, "Boolean")
    ? `${file.source.textOf(site.method.receiver)}[i]`
    : value.text;
  return { ...describe(kind, states, callback, subject, code), suggestions };
}

export default createRule({
  name: "no-truthiness",
  meta: {
    type: "problem",
    description: "Disallow truthiness tests that merge the states of a tri-state",
    messages,
    checks: ["declared", "bugs", "all"],
  },
  asks: (source) => [
    ...testCandidates(source).map(({ operand }) => operand),
    ...namedPredicates(source).map(({ method }) => method.receiver),
  ],
  *findings(file, check) {
    for (const candidate of testCandidates(file.source)) {
      const swallowed =
        candidate.kind === "syntax" ? judgeDefault(file, candidate.operand) : undefined;
      if (swallowed) yield swallowed;
      const kind = swallowed ? undefined : kindOf(file, statesAt(file, candidate.operand));
      if (!kind || (kind === "optional" && check !== "all")) continue;
      const test = confirmTest(file, candidate);
      const finding = test && judgeTest(file, test, kind, check);
      if (finding) yield finding;
    }
    for (const site of namedPredicates(file.source)) {
      const finding = judgePredicate(file, site, check);
      if (finding) yield finding;
    }
  },
});
