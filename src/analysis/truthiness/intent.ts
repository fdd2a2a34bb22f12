import type { Code } from "../../fixes/code.js";
import { brief, type Rewrite, rewrite } from "../../fixes/findings.js";
import { type Comparison, is, isNot, negate } from "../../model/comparisons.js";
import { getStates, isNullable, NULLISH, within } from "../../model/states.js";
import {
  getDestinationName,
  getFinalName,
  isNamesake,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { isSameReference } from "../../syntax/references.js";
import { getReturningFunction, isOneRequirement } from "../../syntax/truthiness.js";
import { goesIntoUpdate } from "../absence/update-calls.js";
import { acceptsAll, acceptsStates } from "../core/assignability.js";
import type { Test } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { buildAdvice, undefinedAsNull } from "../core/spell-out.js";
import {
  buildKeepingFalse,
  type Fallback,
  getFallback,
  isAlwaysTrue,
  isInherited,
  isItsDefault,
  isNamedDefault,
  isUsedAsValue,
  storesAsAbsent,
  takesFalse,
} from "./fallbacks.js";
import {
  bailsOut,
  fillsGap,
  findGuardedReads,
  findTrueForCopy,
  guardsOnlyItsCopy,
  isCopiedUnderOwnName,
  isLatch,
  isPassedOn,
  onlyHandsOn,
} from "./presence.js";
import { buildExplicitTest } from "./rewrite.js";

/** Code which shows that its author meant something else than it does. A safe fix would hide that. */
export interface Bug<
  Kind = "swallowed" | "overridden" | "storedAsAbsent" | "storedAsFalse" | "presence" | "gap",
> {
  readonly kind: Kind;
  readonly node: Node;
  /** What to write instead, even where the repair would not compile without more changes. */
  readonly advice: string;
  readonly repairs: readonly (Rewrite | undefined)[];
}

export function describeFallbackBug(
  file: LintedFile,
  test: Test,
  fallback: Fallback,
  kind: Bug["kind"],
): Bug {
  const repair = buildKeepingFalse(file, test, fallback);
  const repairs = takesFalse(file, test, fallback) ? [repair] : [];
  return { kind, node: fallback.whole, advice: repair.code, repairs };
}

/** `a.on || b.on` as `a.on ?? b.on`, for where that is what was meant. */
export function buildOverride(file: LintedFile, test: Test): Rewrite | undefined {
  const fallback = getFallback(test);
  return fallback && describeFallbackBug(file, test, fallback, "overridden").repairs[0];
}

/** `x || true`, which is a bug whatever the type of `x`. */
export function findSwallowedFalse(file: LintedFile, test: Test): Bug | undefined {
  const fallback = getFallback(test);
  const isLatched =
    fallback?.whole.type === "AssignmentExpression" && isLatch(file, test.operand, fallback.value);
  return fallback && !isLatched && isAlwaysTrue(file, test, fallback)
    ? describeFallbackBug(file, test, fallback, "swallowed")
    : undefined;
}

function findLostFalse(file: LintedFile, test: Test): Bug | undefined {
  const fallback = getFallback(test);
  if (!fallback) return undefined;
  if (isInherited(file, test, fallback)) {
    return describeFallbackBug(file, test, fallback, "overridden");
  }
  if (isNamedDefault(file, fallback))
    return describeFallbackBug(file, test, fallback, "overridden");
  if (storesAsAbsent(file, fallback)) {
    const bug = describeFallbackBug(file, test, fallback, "storedAsAbsent");
    if (!goesIntoUpdate(fallback.whole)) return bug;
    // In an update, `?? null` would turn "leave it" into "clear it".
    const value = file.rewriter.copy(test.operand);
    const repair = rewrite(
      value,
      "passes each state on",
      file.rewriter.replace(fallback.whole, value),
    );
    const fits = acceptsAll(file, fallback.whole, getStatesAt(file, test.operand));
    return fits ? { ...bug, advice: repair.code, repairs: [repair] } : bug;
  }
  const { parent } = fallback.whole;
  const isWrittenBack =
    parent?.type === "AssignmentExpression" && isSameReference(parent.left, test.operand);
  const isFill = isWrittenBack || fallback.whole.type === "AssignmentExpression";
  return isFill &&
    !isLatch(file, test.operand, fallback.value) &&
    getStatesAt(file, fallback.value).has("true")
    ? describeFallbackBug(file, test, fallback, "gap")
    : undefined;
}

export function isCopiedAsBoolean(file: LintedFile, { operand, outer, negated }: Test): boolean {
  const isCopy =
    outer !== operand && !negated && isNamesake(getFinalName(operand), getDestinationName(outer));
  // `x = Boolean(x)` is there to get rid of the `null`.
  const isInPlace =
    outer.parent?.type === "AssignmentExpression" && isSameReference(outer.parent.left, operand);
  return isCopy && !isInPlace && getStatesAt(file, operand).has("null");
}

/** `optIn: !!raw.optIn`, into an `optIn` that takes `null`. */
function findLostNull(file: LintedFile, test: Test): Bug | undefined {
  const { operand, outer } = test;
  const states = getStatesAt(file, operand);
  const expected = isCopiedAsBoolean(file, test) ? file.types.expectedTypeOf(outer) : undefined;
  if (!expected || !getStates(expected).has("null")) return undefined;
  const value = file.rewriter.copy(operand);
  const code: Code =
    states.has("undefined") && !getStates(expected).has("undefined")
      ? undefinedAsNull(value)
      : value;
  const repair = rewrite(code, "keeps `null`", file.rewriter.replace(outer, code));
  const repairs = acceptsStates(file, outer, new Set(["null"]), true) ? [repair] : [];
  return { kind: "storedAsFalse", node: operand, advice: repair.code, repairs };
}

/** Another question in place of a test, and then the one that it asks today. */
export function buildRetest(
  file: LintedFile,
  test: Test,
  meant: Comparison,
): Pick<Bug, "advice" | "repairs"> {
  const repair = buildExplicitTest(file, test, negate(meant, test.negated), true);
  return {
    advice: repair?.code ?? brief(buildAdvice(file, test.operand, negate(meant, test.negated))),
    repairs: [repair, buildExplicitTest(file, test, negate(is("true"), test.negated))],
  };
}

function isGiven(file: LintedFile, { operand }: Test): Comparison {
  return isNot(...within(getStatesAt(file, operand), NULLISH));
}

function describePresenceTest(file: LintedFile, test: Test, kind: "presence" | "gap"): Bug {
  return { kind, node: test.operand, ...buildRetest(file, test, isGiven(file, test)) };
}

/** `if (sold) filter.sold = true` as a copy of the value, for where `false` is meant to filter too. */
export function buildCopy(file: LintedFile, test: Test): Rewrite | undefined {
  const literal = findTrueForCopy(file, test);
  const question = literal && buildRetest(file, test, isGiven(file, test)).repairs[0];
  if (!literal || !question) return undefined;
  const copy = file.rewriter.replace(literal, file.rewriter.copy(test.operand));
  return { ...question, effect: "passes `false` on too", edits: [...question.edits, copy] };
}

/** The two forms that are bugs even on an optional flag, whose absence nearly always means off. */
function findEvidentBug(file: LintedFile, test: Test): Bug | undefined {
  const fallback = getFallback(test);
  if (
    fallback &&
    (isInherited(file, test, fallback) || isItsDefault(file, test, fallback)) &&
    isUsedAsValue(file, fallback)
  ) {
    return describeFallbackBug(file, test, fallback, "overridden");
  }
  return guardsOnlyItsCopy(file, test) ? describePresenceTest(file, test, "presence") : undefined;
}

/** The bug that the code around a test of a nullable or optional boolean shows. */
export function findBugAt(file: LintedFile, test: Test, onlyEvident: boolean): Bug | undefined {
  const bug = findEvidentBug(file, test);
  // In `owner?.flag`, only the owner may be absent.
  if (onlyEvident)
    return bug && isNullable(getStates(file.types.declaredTypeOf(unwrap(test.operand))))
      ? bug
      : undefined;
  const lost = bug ?? findLostFalse(file, test) ?? findLostNull(file, test);
  if (lost) return lost;
  if (fillsGap(file, test)) return describePresenceTest(file, test, "gap");
  const isPresenceTest = findGuardedReads(file, test).some(
    (it) => isCopiedUnderOwnName(file.source, test, it) || isPassedOn(file, it),
  );
  return isPresenceTest && onlyHandsOn(file, test)
    ? describePresenceTest(file, test, "presence")
    : undefined;
}

const RENDERED = ["ReactElement", "ReactPortal", "VNode"];

/** A value that can be `false`, 0 or "" as data. React's nodes can too, but mean nothing by `false`. */
export function isJsonLike({ types }: LintedFile, node: Node): boolean {
  const type = types.typeOf(node);
  const states = getStates(type);
  return (
    isNullable(states) &&
    ["true", "false", "string", "number"].every((state) => states.has(state)) &&
    !type.members.some(
      (it) => it.kind === "object" && types.namesOf(it).some(({ name }) => RENDERED.includes(name)),
    )
  );
}

/** A parser or converter that takes JSON expects an object, and the test keeps all else from it. */
function isConverted({ parent }: Node): boolean {
  if (parent?.type !== "CallExpression") return parent?.type === "JSXExpressionContainer";
  const isSerializer = /^(?:String|stringify|structuredClone)$/.test(
    getFinalName(parent.callee) ?? "",
  );
  const result = parent.parent.type === "AwaitExpression" ? parent.parent : parent;
  return !isSerializer && result.parent.type !== "ExpressionStatement";
}

/** `sent ? JSON.stringify(sent) : null` drops `false`, 0 and "". */
export function findDroppedJson(
  file: LintedFile,
  test: Test,
  onlyEvident: boolean,
): Bug | undefined {
  const isWhole = (read: Node): boolean =>
    read.parent?.type !== "MemberExpression" &&
    !(onlyEvident && isConverted(read)) &&
    ["true", "string", "number"].every((state) => getStatesAt(file, read).has(state)) &&
    isPassedOn(file, read);
  // A JSON value that is stored, or looked into, is nearly always an object.
  const isDocument =
    getStatesAt(file, test.operand).has("object") &&
    !getReturningFunction(test.outer.parent ?? test.outer);
  if (onlyEvident && (isDocument || isOneRequirement(test.operand) || bailsOut(file, test)))
    return undefined;
  if (!findGuardedReads(file, test).some(isWhole) || !onlyHandsOn(file, test)) return undefined;
  const { advice, repairs } = buildRetest(file, test, isGiven(file, test));
  return { kind: "presence", node: test.operand, advice, repairs: repairs.slice(0, 1) };
}
