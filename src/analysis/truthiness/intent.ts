import { goesIntoUpdate } from "../absence/update-calls.js";
import { type LintedFile, statesAt } from "../core/file.js";
import type { Code } from "../../fixes/code.js";
import { brief, type Rewrite, rewrite } from "../../fixes/findings.js";
import type { Test } from "../core/escapes.js";
import { adviceFor, undefinedAsNull } from "../core/spell-out.js";
import { toleratesAll, toleratesStates } from "../core/assignability.js";
import { type Comparison, is, isNot, negate } from "../../model/comparisons.js";
import { isNullable, NULLISH, statesOf, within } from "../../model/states.js";
import { destinationName, finalName, isNamesake, type Node, unwrap } from "../../syntax/nodes.js";
import { isSameReference } from "../../syntax/references.js";
import { isOneRequirement } from "../../syntax/truthiness.js";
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
import {
  fillsGap,
  guardedReads,
  guardsOnlyItsCopy,
  isCopiedUnderOwnName,
  isPassedOn,
} from "./presence.js";
import { explicitTest } from "./rewrite.js";

/** Code which shows that its author meant something else than it does. A safe fix would hide that. */
export interface Bug {
  readonly kind:
    "swallowed" | "overridden" | "storedAsAbsent" | "storedAsFalse" | "presence" | "gap";
  readonly node: Node;
  /** What to write instead, even where the repair would not compile without more changes. */
  readonly advice: string;
  readonly repairs: readonly (Rewrite | undefined)[];
}

function fallbackBug(file: LintedFile, test: Test, fallback: Fallback, kind: Bug["kind"]): Bug {
  const repair = keepingFalse(file, test, fallback);
  const repairs = takesFalse(file, test, fallback) ? [repair] : [];
  return { kind, node: fallback.whole, advice: repair.code, repairs };
}

/** `x || true`, which is a bug whatever the type of `x`. */
export function swallowedFalse(file: LintedFile, test: Test): Bug | undefined {
  const fallback = fallbackOf(test);
  return fallback && isAlwaysTrue(file, test, fallback)
    ? fallbackBug(file, test, fallback, "swallowed")
    : undefined;
}

function lostFalse(file: LintedFile, test: Test): Bug | undefined {
  const fallback = fallbackOf(test);
  if (!fallback) return undefined;
  if (isInherited(file, test, fallback)) {
    return fallbackBug(file, test, fallback, "overridden");
  }
  if (isNamedDefault(file, fallback)) return fallbackBug(file, test, fallback, "overridden");
  if (storesAsAbsent(file, fallback)) {
    const bug = fallbackBug(file, test, fallback, "storedAsAbsent");
    if (!goesIntoUpdate(fallback.whole)) return bug;
    // In an update, `?? null` would turn "leave it" into "clear it".
    const value = file.rewriter.copy(test.operand);
    const repair = rewrite(
      value,
      "passes each state on",
      file.rewriter.replace(fallback.whole, value),
    );
    const fits = toleratesAll(file, fallback.whole, statesAt(file, test.operand));
    return fits ? { ...bug, advice: repair.code, repairs: [repair] } : bug;
  }
  const { parent } = fallback.whole;
  const isWrittenBack =
    parent?.type === "AssignmentExpression" && isSameReference(parent.left, test.operand);
  const isFill = isWrittenBack || fallback.whole.type === "AssignmentExpression";
  return isFill && statesAt(file, fallback.value).has("true")
    ? fallbackBug(file, test, fallback, "gap")
    : undefined;
}

export function isCopiedAsBoolean(file: LintedFile, { operand, outer, negated }: Test): boolean {
  const isCopy =
    outer !== operand && !negated && isNamesake(finalName(operand), destinationName(outer));
  // `x = Boolean(x)` is there to get rid of the `null`.
  const isInPlace =
    outer.parent?.type === "AssignmentExpression" && isSameReference(outer.parent.left, operand);
  return isCopy && !isInPlace && statesAt(file, operand).has("null");
}

/** `optIn: !!raw.optIn`, into an `optIn` that takes `null`. */
function lostNull(file: LintedFile, test: Test): Bug | undefined {
  const { operand, outer } = test;
  const states = statesAt(file, operand);
  const expected = isCopiedAsBoolean(file, test) ? file.types.expectedTypeOf(outer) : undefined;
  if (!expected || !statesOf(expected).has("null")) return undefined;
  const value = file.rewriter.copy(operand);
  const code: Code =
    states.has("undefined") && !statesOf(expected).has("undefined")
      ? undefinedAsNull(value)
      : value;
  const repair = rewrite(code, "keeps `null`", file.rewriter.replace(outer, code));
  const repairs = toleratesStates(file, outer, new Set(["null"])) ? [repair] : [];
  return { kind: "storedAsFalse", node: operand, advice: repair.code, repairs };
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

function isGiven(file: LintedFile, { operand }: Test): Comparison {
  return isNot(...within(statesAt(file, operand), NULLISH));
}

function askedForPresence(file: LintedFile, test: Test, kind: "presence" | "gap"): Bug {
  return { kind, node: test.operand, ...retested(file, test, isGiven(file, test)) };
}

/** The two forms that are bugs even on an optional flag, whose absence nearly always means off. */
function evidentBugAt(file: LintedFile, test: Test): Bug | undefined {
  const fallback = fallbackOf(test);
  if (fallback && isInherited(file, test, fallback) && isUsedAsValue(file, fallback)) {
    return fallbackBug(file, test, fallback, "overridden");
  }
  return guardsOnlyItsCopy(file, test) ? askedForPresence(file, test, "presence") : undefined;
}

/** The bug that the code around a test of a nullable or optional boolean shows. */
export function bugAt(file: LintedFile, test: Test, onlyEvident: boolean): Bug | undefined {
  const bug = evidentBugAt(file, test);
  // In `owner?.flag`, only the owner may be absent.
  if (onlyEvident)
    return bug && isNullable(statesOf(file.types.declaredTypeOf(unwrap(test.operand))))
      ? bug
      : undefined;
  const lost = bug ?? lostFalse(file, test) ?? lostNull(file, test);
  if (lost) return lost;
  if (fillsGap(file, test)) return askedForPresence(file, test, "gap");
  const isPresenceTest = guardedReads(file, test).some(
    (it) => isCopiedUnderOwnName(test, it) || isPassedOn(file, it),
  );
  return isPresenceTest ? askedForPresence(file, test, "presence") : undefined;
}

const RENDERED = ["ReactElement", "ReactPortal", "VNode"];

/** A value that can be `false`, 0 or "" as data. React's nodes can too, but mean nothing by `false`. */
export function isJsonLike({ types }: LintedFile, node: Node): boolean {
  const type = types.typeOf(node);
  const states = statesOf(type);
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
    finalName(parent.callee) ?? "",
  );
  const result = parent.parent.type === "AwaitExpression" ? parent.parent : parent;
  return !isSerializer && result.parent.type !== "ExpressionStatement";
}

/** `sent ? JSON.stringify(sent) : null` drops `false`, 0 and "". */
export function droppedJson(file: LintedFile, test: Test, onlyEvident: boolean): Bug | undefined {
  const isWhole = (read: Node): boolean =>
    read.parent?.type !== "MemberExpression" &&
    !(onlyEvident && isConverted(read)) &&
    ["true", "string", "number"].every((state) => statesAt(file, read).has(state)) &&
    isPassedOn(file, read);
  if (onlyEvident && isOneRequirement(test.operand)) return undefined;
  if (!guardedReads(file, test).some(isWhole)) return undefined;
  const { advice, repairs } = retested(file, test, isGiven(file, test));
  return { kind: "presence", node: test.operand, advice, repairs: repairs.slice(0, 1) };
}
