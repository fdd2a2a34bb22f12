import { findMissedAbsences, type MissedAbsence } from "../src/analysis/absence/cast-props.js";
import { type EmptyCondition, getEmptyPath } from "../src/analysis/absence/emptiness.js";
import {
  findStrictNullTests,
  getVisibleNullish,
  isAlsoTestedFor,
} from "../src/analysis/absence/nullish.js";
import { castsNullAway } from "../src/analysis/absence/object-tests.js";
import { findUnsetCause } from "../src/analysis/absence/unset-values.js";
import { keepsNarrowing } from "../src/analysis/core/assignability.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { narrowsLaterCode } from "../src/analysis/core/narrowing.js";
import { buildAdvice, buildCondition } from "../src/analysis/core/spell-out.js";
import { atom, binary, compare } from "../src/fixes/code.js";
import { brief, type Finding, type Rewrite, rewrite } from "../src/fixes/findings.js";
import { describeEffect, holdsFor } from "../src/model/comparisons.js";
import { getStates, NULLISH, type States, union, without } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { unwrap } from "../src/syntax/nodes.js";
import { getPrefixes, getRoot } from "../src/syntax/references.js";
import type { Source } from "../src/syntax/source.js";
import { findTypeofTests, type TypeofTest } from "../src/syntax/typeof-tests.js";

const messages = {
  wrong:
    "`{{expression}}` can be `{{real}}` but never `{{tested}}`, so this is always {{outcome}}. Write `{{code}}`.",
  object:
    '`typeof null` is `"object"` too, and the branch casts that `null` away. Write `{{code}}`.',
  unset:
    "`{{expression}}` {{cause}}, and this test for `null` lets its `undefined` through. Write `{{code}}`.",
  cast: "Vue makes an absent `{{name}}` `false`, so this {{outcome}}. Give the prop `{{code}}`.",
  chain:
    "`?.` gives `undefined` where the owner is absent, and this lets that through. Write `{{code}}`.",
};

type Found = Finding<keyof typeof messages>;

function buildTestFor(file: LintedFile, test: EmptyCondition, states: States): Rewrite | undefined {
  const { node, value, whenEmpty: equal } = test;
  const own = getStatesAt(file, value);
  const comparison = { states, equal };
  const [before, after] = [test.empty, states].map((it) =>
    holdsFor({ states: it, equal }, own),
  ) as [States, States];
  const condition = buildCondition(file, node, value, comparison);
  if (
    !condition ||
    !keepsNarrowing(file, { test: node, operand: value, before, after, mayWidenResult: true })
  ) {
    return undefined;
  }
  const effect = describeEffect(comparison, union(own, states)) + condition.caveat;
  return rewrite(condition.code, effect, file.rewriter.replace(node, condition.code));
}

/** `a?.b !== null`, where the author counted on `b`'s `null` and not on the chain's `undefined`. */
function isChainedPastNull(file: LintedFile, { value, empty }: EmptyCondition): boolean {
  if (value.type !== "ChainExpression" || !empty.has("null")) return false;
  const declared = getStates(file.types.declaredTypeOf(unwrap(value)));
  return declared.has("null") && !declared.has("undefined");
}

/** `if (row?.deletedAt === null) use(row)` asks for both at once. */
function provesOwner(file: LintedFile, { node, value, whenEmpty }: EmptyCondition): boolean {
  const isOneOfSeveral =
    node.parent?.type === "CallExpression" ||
    (node.parent?.type === "LogicalExpression" && node.parent.operator === "&&");
  return (
    (whenEmpty && isOneOfSeveral) ||
    getPrefixes(value).some((owner) => narrowsLaterCode(file, node, owner))
  );
}

/** A check that throws, or that its author has marked as needless, guards against untyped callers. */
function isAssertion(source: Source, test: EmptyCondition): boolean {
  const { node, value } = test;
  if (
    /no-unnecessary-condition.*\n.*$/.test(
      source.text.slice(Math.max(0, node.range[0] - 400), node.range[0]),
    )
  )
    return true;
  const isParameter =
    source.variable(getRoot(value).type === "Identifier" ? source.textOf(getRoot(value)) : "", node)
      ?.defs[0]?.type === "Parameter";
  const isOneOfSeveral = node.parent?.type === "LogicalExpression";
  return (
    isParameter &&
    isOneOfSeveral &&
    getEmptyPath(test).some((range) => source.within("ThrowStatement", range, 1).length > 0)
  );
}

/** The type may be what is wrong, so the repair keeps the state that the test catches today. */
function report(
  file: LintedFile,
  test: EmptyCondition,
  messageId: Found["messageId"],
  data: Record<string, string>,
): Found {
  const { node, value, whenEmpty: equal } = test;
  const repair = buildTestFor(file, test, NULLISH);
  const code = repair?.code ?? brief(buildAdvice(file, value, { states: NULLISH, equal }));
  const expression = brief(file.source.textOf(value));
  return { node, messageId, data: { ...data, expression, code }, suggestions: [repair] };
}

function judge(file: LintedFile, test: EmptyCondition): Found | undefined {
  const { value, empty, whenEmpty: equal } = test;
  const states = getStatesAt(file, value);
  const [tested, real] = empty.has("null") ? ["null", "undefined"] : ["undefined", "null"];
  const cause = empty.has("null") ? findUnsetCause(file, value) : undefined;
  if (cause !== undefined)
    return isAlsoTestedFor(file, test, real) ? undefined : report(file, test, "unset", { cause });
  if (!states.has(real) || states.has("generic") || without(states, NULLISH).size === 0)
    return undefined;
  const isChain = states.has(tested) && isChainedPastNull(file, test);
  if ((states.has(tested) && !isChain) || isAlsoTestedFor(file, test, real)) return undefined;
  if (
    isChain
      ? provesOwner(file, test)
      : isAssertion(file.source, test) || getVisibleNullish(file, value).has(tested)
  )
    return undefined;
  return report(file, test, isChain ? "chain" : "wrong", { real, tested, outcome: String(!equal) });
}

function judgeObjectTest(file: LintedFile, test: TypeofTest): Found | undefined {
  if (!castsNullAway(file, test)) return undefined;
  const { rewriter } = file;
  const { node, value } = test;
  const isEqual = node.operator.startsWith("=");
  const code = binary(
    rewriter.copy(node),
    isEqual ? "&&" : "||",
    compare(rewriter.copy(value), atom("null"), !isEqual),
  );
  const repair = rewrite(code, "`null` takes the other branch", rewriter.replace(node, code));
  return { node, messageId: "object", data: { code: repair.code }, suggestions: [repair] };
}

function reportMissedAbsence({ node, name, isFallback, advice, repair }: MissedAbsence): Found {
  const outcome = isFallback ? "fallback is no default" : "test never sees it absent";
  return {
    node,
    messageId: "cast",
    data: { name, outcome, code: advice },
    suggestions: [repair],
  };
}

export default createRule({
  name: "no-wrong-nullish",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow testing for `null` where a value has only `undefined`, and the reverse",
    messages,
    yieldsTo: ["no-premature-decision"],
  },
  asks: (source) => findStrictNullTests(source).map(({ value }) => value),
  findings: (file) => [
    ...findStrictNullTests(file.source).flatMap((test) => judge(file, test) ?? []),
    ...findTypeofTests(file.source, "object").flatMap((test) => judgeObjectTest(file, test) ?? []),
    ...findMissedAbsences(file).map(reportMissedAbsence),
  ],
});
