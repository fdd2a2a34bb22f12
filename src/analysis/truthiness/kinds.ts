import { type Comparison, is, isNot, negate } from "../../model/comparisons.js";
import {
  type BooleanKind,
  classifyBoolean,
  FALSY,
  getWord,
  isNullable,
  NULLISH,
  type States,
  within,
} from "../../model/states.js";
import type { LintedFile } from "../core/file.js";

/** The kinds of value whose truthiness says less than they do. */
export type Kind = Exclude<BooleanKind, "plain"> | "falseText";

export function getKind({ settings }: LintedFile, states: States): Kind | undefined {
  if (states.has('"false"')) {
    // Among many words, such as the keywords of a language, "false" is only a name.
    const words = [...states].filter((state) => getWord(state) !== undefined && state !== '"true"');
    const isPresenceTested = isNullable(states) && !states.has("false") && words.length > 3;
    const spellsNoBoolean = !states.has("true") && !states.has('"true"') && words.length > 2;
    return isPresenceTested || spellsNoBoolean ? undefined : "falseText";
  }
  const kind = classifyBoolean(states, settings.markers);
  return kind === "plain" ? undefined : kind;
}

/** A marker and "false" are truthy, so a test takes them for `true`. */
export function hasTruthyTrap(kind: Kind): boolean {
  return kind === "marked" || kind === "falseText";
}

export const CHECKS = ["declared", "bugs", "all"] as const;
export type Check = (typeof CHECKS)[number];

/** The rules that say more about a test than that it merges states. */
export const SPECIFIC_RULES = [
  "no-ambiguous-lookup",
  "no-merged-nullish",
  "no-premature-decision",
  "no-wrong-nullish",
  "prefer-sentinel",
];

export function isChecked(kind: Kind, check: Check, isLeaked: () => boolean): boolean {
  if (hasTruthyTrap(kind) || check === "all") return true;
  return check === "declared" && kind === "tristate" && !isLeaked();
}

/** What the author may have meant by a test, likeliest first. */
export function getReadings(
  kind: Kind,
  states: States,
  negated: boolean,
): [Comparison, ...Comparison[]] {
  if (kind === "falseText") {
    const yes = within(states, new Set(["true", '"true"']));
    const no = isNot(...within(states, new Set([...FALSY, '"false"'])));
    if (yes.size === 0) return [negate(no, negated)];
    const others = yes.size + no.states.size < states.size ? [negate(no, negated)] : [];
    return [negate(is(...yes), negated), ...others];
  }
  if (!negated) return [is("true"), isNot("false")];
  return [
    isNot("true"),
    is("false"),
    ...(kind === "marked" ? [] : [is(...within(states, NULLISH))]),
  ];
}
