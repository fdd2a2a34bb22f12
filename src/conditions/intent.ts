import { type LintedFile, statesAt } from "../file.js";
import type { Code } from "../fixes/code.js";
import { brief, type Rewrite, rewrite } from "../fixes/findings.js";
import type { Test } from "../flow/escapes.js";
import { adviceFor, undefinedAsNull } from "../flow/spell-out.js";
import { toleratesStates } from "../flow/tolerance.js";
import { type Comparison, is, isNot, negate } from "../states/comparisons.js";
import { NULLISH, statesOf, within } from "../states/states.js";
import { destinationName, finalName, isNamesake, type Node } from "../syntax/nodes.js";
import { isSameReference } from "../syntax/references.js";
import {
  type Fallback,
  fallbackOf,
  isAlwaysTrue,
  isInherited,
  isNamedDefault,
  isUsedAsValue,
  keepingFalse,
  storesAsAbsent,
  takesFalse,
} from "./fallbacks.js";
import { fillsGap, guardedReads, isCopiedUnderOwnName, isPassedOn } from "./presence.js";
import { explicitTest } from "./rewrite.js";

/** Code which shows that its author meant something else than it does. A safe fix would hide that. */
export interface Bug {
  readonly kind:
    "swallowed" | "overridden" | "storedAsAbsent" | "storedAsFalse" | "presence" | "gap";
  readonly node: Node;
  /** What to write instead, even where the repair would not compile without more changes. */
  readonly advice: string;
  readonly repairs: readonly (Rewrite | undefined)[];
  /** It is a bug even on an optional flag, whose absence nearly always means off. */
  readonly isEvident: boolean;
}

function fallbackBug(
  file: LintedFile,
  test: Test,
  fallback: Fallback,
  kind: Bug["kind"],
  isEvident: boolean,
): Bug {
  const repair = keepingFalse(file, test, fallback);
  const repairs = takesFalse(file, test, fallback) ? [repair] : [];
  return { kind, node: fallback.whole, advice: repair.code, repairs, isEvident };
}

/** `x || true`, which is a bug whatever the type of `x`. */
export function swallowedFalse(file: LintedFile, test: Test): Bug | undefined {
  const fallback = fallbackOf(test);
  return fallback && isAlwaysTrue(file, test, fallback)
    ? fallbackBug(file, test, fallback, "swallowed", true)
    : undefined;
}

function lostFalse(file: LintedFile, test: Test): Bug | undefined {
  const fallback = fallbackOf(test);
  if (!fallback) return undefined;
  if (isInherited(file, test, fallback)) {
    return fallbackBug(file, test, fallback, "overridden", isUsedAsValue(file, fallback));
  }
  if (isNamedDefault(file, fallback)) return fallbackBug(file, test, fallback, "overridden", false);
  if (storesAsAbsent(file, fallback)) {
    return fallbackBug(file, test, fallback, "storedAsAbsent", false);
  }
  const { parent } = fallback.whole;
  const isWrittenBack =
    parent?.type === "AssignmentExpression" && isSameReference(parent.left, test.operand);
  const isFill = isWrittenBack || fallback.whole.type === "AssignmentExpression";
  return isFill && statesAt(file, fallback.value).has("true")
    ? fallbackBug(file, test, fallback, "gap", false)
    : undefined;
}

/** `optIn: !!raw.optIn`, into an `optIn` that takes `null`. */
function lostNull(file: LintedFile, { operand, outer, negated }: Test): Bug | undefined {
  const states = statesAt(file, operand);
  const isCopy =
    outer !== operand && !negated && isNamesake(finalName(operand), destinationName(outer));
  const expected = isCopy && states.has("null") ? file.types.expectedTypeOf(outer) : undefined;
  if (!expected || !statesOf(expected).has("null")) return undefined;
  const value = file.rewriter.copy(operand);
  const code: Code =
    states.has("undefined") && !statesOf(expected).has("undefined")
      ? undefinedAsNull(value)
      : value;
  const repair = rewrite(code, "keeps `null`", file.rewriter.replace(outer, code));
  const repairs = toleratesStates(file, outer, new Set(["null"])) ? [repair] : [];
  return { kind: "storedAsFalse", node: operand, advice: repair.code, repairs, isEvident: false };
}

/** Another question in place of a test, and then the one that it asks today. */
export function retested(
  file: LintedFile,
  test: Test,
  meant: Comparison,
): Pick<Bug, "advice" | "repairs"> {
  const repair = explicitTest(file, test, negate(meant, test.negated), true);
  return {
    advice: repair?.code ?? brief(adviceFor(file, test.operand, negate(meant, test.negated))),
    repairs: [repair, explicitTest(file, test, negate(is("true"), test.negated))],
  };
}

export function isGiven(file: LintedFile, { operand }: Test): Comparison {
  return isNot(...within(statesAt(file, operand), NULLISH));
}

function askedForPresence(file: LintedFile, test: Test): Bug | undefined {
  const reads = guardedReads(file, test);
  const isEvident = reads.some((it) => isCopiedUnderOwnName(test, it));
  const isGap = fillsGap(file, test);
  if (!isEvident && !isGap && !reads.some((it) => isPassedOn(file, it))) return undefined;
  const kind = isGap ? "gap" : "presence";
  return { kind, node: test.operand, ...retested(file, test, isGiven(file, test)), isEvident };
}

/** The bug that the code around a test of a nullable or optional boolean shows. */
export function bugAt(file: LintedFile, test: Test): Bug | undefined {
  return lostFalse(file, test) ?? lostNull(file, test) ?? askedForPresence(file, test);
}
