import { atom, binary, compare } from "../../fixes/code.js";
import { type Finding, brief, rewrite } from "../../fixes/findings.js";
import { is, isNot, negate } from "../../model/comparisons.js";
import {
  classifyBoolean,
  FALSY,
  getStates,
  isNullable,
  isSubset,
  NULLISH,
  within,
  without,
} from "../../model/states.js";
import { getGuardedRange, listGuards } from "../../syntax/branches.js";
import {
  getEnclosingFunction,
  getLiteralState,
  getOperands,
  getSoleArgument,
  isEquality,
  takesDefault,
  type Node,
  type Range,
  unwrap,
} from "../../syntax/nodes.js";
import { findMentions, isMentionedIn, isWritten } from "../../syntax/references.js";
import { getCoercion, type TestCandidate } from "../../syntax/truthiness.js";
import { findEmptyTests } from "../absence/emptiness.js";
import { confirmTest, type Test } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { mayBeNarrowedTarget } from "../core/narrowing.js";
import { buildCondition } from "../core/spell-out.js";
import { describeDeclaration, findStatedDefault } from "../flags/defaults.js";
import { getFallback, isPatchedLikeNeighbour } from "./fallbacks.js";
import {
  type Bug,
  buildRetest,
  describeFallbackBug,
  findBugAt,
  findDroppedJson,
  findSwallowedFalse,
  isJsonLike,
} from "./intent.js";
import { type Check, getKind, hasTruthyTrap, isChecked } from "./kinds.js";
import { findGuardedReads, guardsOnlyItsCopy } from "./presence.js";
import { isAssignedByTest } from "./rewrite.js";

// The claims of `no-lost-false`. Where that rule is off, `no-truthiness` makes those of `findBug`.

export const LOST_FALSE = {
  presence:
    "This takes `false` in `{{expression}}` for absent, and never passes it on. Write `{{code}}`.{{note}}",
  gap: "This overwrites `false` in `{{expression}}` as if it were absent. Write `{{code}}`.{{note}}",
  swallowed: "This is `true` even when `{{expression}}` is `false`. Write `{{code}}`.{{note}}",
  overridden: "`false` in `{{expression}}` loses to this fallback. Write `{{code}}`.{{note}}",
  storedAsAbsent: "This stores `false` in `{{expression}}` as absent. Write `{{code}}`.{{note}}",
};

export function reportBug<Kind extends string>(
  file: LintedFile,
  operand: Node,
  { node, kind, advice, repairs }: Bug<Kind>,
): Finding<Kind> {
  const expression = brief(file.source.textOf(operand));
  const data = { expression, code: advice, note: describeDeclaration(file, operand) };
  return { node, messageId: kind, data, suggestions: repairs };
}

/** The test that a candidate is, unless it assigns to something that earlier code may have narrowed. */
export function findOpenTest(file: LintedFile, candidate: TestCandidate): Test | undefined {
  const test = confirmTest(file, candidate);
  return test && isAssignedByTest(test) && mayBeNarrowedTarget(file, test.operand)
    ? undefined
    : test;
}

/** Its author has said or shown what an absent value means. */
export function isSettled(file: LintedFile, test: Test): boolean {
  return (
    findStatedDefault(file, test.operand)?.value === false ||
    (file.types.readingAt(test.operand) === "apart" && !isAssignedByTest(test))
  );
}

/** The bug in a test of a value that can be absent. */
export function findBug(file: LintedFile, candidate: TestCandidate, check: Check): Bug | undefined {
  const { operand } = candidate;
  const states = getStatesAt(file, operand);
  const swallowed =
    candidate.kind === "syntax" &&
    classifyBoolean(states, file.settings.markers) &&
    findSwallowedFalse(file, { operand, ...getCoercion(file.source, operand) });
  if (swallowed && (isNullable(states) || file.types.originOf(operand).hiddenUndefined))
    return swallowed;
  const kind = getKind(file, states);
  const isJudged = kind ? !hasTruthyTrap(kind) : isJsonLike(file, operand);
  const test = isJudged ? findOpenTest(file, candidate) : undefined;
  if (!test) return undefined;
  if (!kind) return findDroppedJson(file, test, check !== "all");
  const isWanted = isChecked(kind, check, () => file.types.hasLeakedNull(operand));
  const bug = findBugAt(file, test, !isWanted);
  return bug && !isSettled(file, test) ? bug : undefined;
}

/** `if (form.keep) plan.keep = form.keep`, where only the target shows that it is a flag. */
function findUntypedCopy(file: LintedFile, test: Test): Bug | undefined {
  const { operand, outer, negated } = test;
  const isFlag = ({ parent }: Node): boolean =>
    parent?.type === "AssignmentExpression" &&
    classifyBoolean(getStates(file.types.declaredTypeOf(unwrap(parent.left))), []) !== undefined;
  if (!findGuardedReads(file, test).some(isFlag) || !guardsOnlyItsCopy(file, test))
    return undefined;
  const code = buildCondition(file, outer, operand, negate(isNot(...NULLISH), negated))?.code;
  const repair = code && rewrite(code, "passes `false` on", file.rewriter.replace(outer, code));
  return repair && { kind: "presence", node: operand, advice: repair.code, repairs: [repair] };
}

/** The nullish states that have code of their own, which `!x` keeps them from. */
function findCutOffStates(file: LintedFile, { operand, outer }: Test): string[] {
  const { source } = file;
  const states = getStatesAt(file, operand);
  const rest = getGuardedRange(outer, false);
  const isCode = (range: Range | undefined): boolean =>
    range !== undefined &&
    range[0] < range[1] &&
    source.within("ThrowStatement", range, 1).length === 0;
  if (!rest || !states.has("false") || !isNullable(states)) return [];
  if (isSubset(states, FALSY)) {
    // `true` has left by an earlier test, so nothing at all comes to the rest.
    const isAsked = listGuards(outer).some(([it]) => isMentionedIn(source, operand, it));
    return isAsked && isCode(rest) ? [...within(states, NULLISH)] : [];
  }
  const reads = findMentions(source, operand, rest, 50) ?? [];
  if (reads.some(isWritten) || !classifyBoolean(states, [])) return [];
  const variable =
    operand.type === "Identifier" ? source.variable(operand.name, operand) : undefined;
  const isFixed = variable?.references.every((it) => !it.isWrite() || it.init === true) ?? false;
  // A call may change anything else, and so may the time until a callback runs.
  const isStill = (read: Node): boolean =>
    getEnclosingFunction(read) === getEnclosingFunction(operand) &&
    (isFixed || source.within("CallExpression", [rest[0], read.range[0]], 1).length === 0);
  return findEmptyTests(source, reads.filter(isStill)).flatMap((it) =>
    it.form !== "fallback" && isCode(getGuardedRange(it.node, it.whenEmpty))
      ? [...within(within(states, NULLISH), it.empty)]
      : [],
  );
}

function findDeadCode(file: LintedFile, test: Test): Bug<"unreachable"> | undefined {
  const cutOff = findCutOffStates(file, test);
  if (cutOff.length === 0) return undefined;
  const caught = without(within(getStatesAt(file, test.operand), FALSY), new Set(cutOff));
  const { advice, repairs } = buildRetest(file, test, negate(is(...caught), true));
  return { kind: "unreachable", node: test.operand, advice, repairs: repairs.slice(0, 1) };
}

/** `x || true`, on any value that can be `false`. */
export function findAlwaysTrue(file: LintedFile, whole: Node): Finding<"swallowed"> | undefined {
  const { rewriter } = file;
  if (whole.type !== "LogicalExpression" || getLiteralState(whole.right) !== "true")
    return undefined;
  const operand = getOperands(whole, "||")
    .slice(0, -1)
    .findLast((it) => ["false", "opaque"].some((state) => getStatesAt(file, it).has(state)));
  const test = operand && { operand, outer: operand, negated: false, converted: false };
  const fallback = test && getFallback(test);
  if (!test || !fallback) return undefined;
  const bug = {
    ...describeFallbackBug(file, test, fallback, "swallowed"),
    kind: "swallowed" as const,
  };
  const converted =
    operand.type === "UnaryExpression" && operand.argument.type === "UnaryExpression"
      ? operand.argument.argument
      : getSoleArgument(operand, "Boolean");
  const text =
    isEquality(operand) &&
    operand.operator.startsWith("=") &&
    /^["']true["']$/.test(file.source.textOf(operand.right))
      ? operand.left
      : undefined;
  if (takesDefault(operand) && !converted) return reportBug(file, operand, bug);
  // A comparison or a conversion is never absent, so the default must go inside it.
  const code = text
    ? compare(rewriter.copy(text), rewriter.string("false"), false)
    : converted && classifyBoolean(getStatesAt(file, converted), [])
      ? binary(rewriter.copy(converted), "??", atom("true"))
      : undefined;
  const repair =
    code && operand === whole.left
      ? rewrite(code, "is on unless it is turned off", rewriter.replace(whole, code))
      : undefined;
  return reportBug(file, operand, {
    ...bug,
    advice: repair?.code ?? brief(rewriter.copy(operand)),
    repairs: [repair],
  });
}

/** The forms that need no absent value, or no type. */
export function findWiderBug(
  file: LintedFile,
  { kind, operand }: TestCandidate,
): Bug<Bug["kind"] | "unreachable"> | undefined {
  const states = getStatesAt(file, operand);
  if (kind !== "syntax" || !(states.has("false") || states.has("opaque"))) return undefined;
  const test = { operand, ...getCoercion(file.source, operand) };
  const fallback = getFallback(test);
  if (fallback && isPatchedLikeNeighbour(file, fallback))
    return describeFallbackBug(file, test, fallback, "overridden");
  if (states.has("opaque")) return findUntypedCopy(file, test);
  return test.negated ? findDeadCode(file, test) : undefined;
}
