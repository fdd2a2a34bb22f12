import { memoize } from "../util/memo.js";
import type { Member, ObjectMember, TypeFacts } from "./facts.js";

/**
 * One value, or one class of values, that an expression can have. A test is a set of them.
 * Strings and numbers are spelt as JSON, and a `unique symbol` is `@` and its name.
 */
export type State = string;
export type States = ReadonlySet<State>;

export const NULLISH: States = new Set(["null", "undefined"]);
export const FALSY: States = new Set(["false", "null", "undefined", '""', "0"]);
export const OPTIONAL_BOOLEAN: States = new Set(["true", "false", "undefined"]);
const LEADING = ["true", "false", "null", "undefined"];

export function getState(member: Member): State {
  if (member.kind === "sentinel") return `@${member.name}`;
  if (!("value" in member) || member.value === undefined) return member.kind;
  return member.kind === "string" ? JSON.stringify(member.value) : member.value;
}

/** The two compilers order a union differently, and messages must not. */
export function sortStates(states: Iterable<State>): States {
  const rank = (state: State): number => (LEADING.indexOf(state) + 1 || LEADING.length + 1) - 1;
  return new Set([...states].sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1)));
}

export const getStates = memoize((type: TypeFacts): States =>
  sortStates(type.members.map(getState)),
);

export function union(a: Iterable<State>, b: Iterable<State>): States {
  return sortStates(new Set([...a, ...b]));
}

export function within(states: States, allowed: States): States {
  return new Set([...states].filter((state) => allowed.has(state)));
}

export function without(states: States, removed: Iterable<State>): States {
  const rest = new Set(states);
  for (const state of removed) rest.delete(state);
  return rest;
}

export function isSubset(states: States, of: States): boolean {
  return [...states].every((state) => of.has(state));
}

export function isNullable(states: States): boolean {
  return states.has("null") || states.has("undefined");
}

/** The text of a string state. */
export function getWord(state: State): string | undefined {
  return state.startsWith('"') ? (JSON.parse(state) as string) : undefined;
}

export function isSentinel(state: State): boolean {
  return state.startsWith("@");
}

/** The third states of a type that has `true` and `false`: all but those and the nullish ones. */
export function getExtraStates(states: States): States {
  return without(states, LEADING);
}

function isMarker(state: State, markers: readonly string[]): boolean {
  const word = getWord(state);
  return word === undefined ? isSentinel(state) : markers.includes(word);
}

export type BooleanKind = "plain" | "optional" | "tristate" | "marked";

/** Which kind of boolean a type is, if it is one. */
export function classifyBoolean(
  states: States,
  markers: readonly string[],
): BooleanKind | undefined {
  if (!states.has("true") || !states.has("false")) return undefined;
  if (states.size === 2) return "plain";
  const extra = [...getExtraStates(states)];
  if (extra.length > 0) {
    return extra.every((state) => isMarker(state, markers)) ? "marked" : undefined;
  }
  if (states.has("null")) return "tristate";
  return "optional";
}

/** The object types of a value that is an object whenever it is present; otherwise none. */
export function getObjects({ members }: TypeFacts): ObjectMember[] {
  const present = members.filter(({ kind }) => !NULLISH.has(kind));
  return present.every((member) => member.kind === "object") ? present : [];
}

/** States as prose: "`false`, `null` and `undefined`". */
export function listStates(states: States, conjunction = "and"): string {
  const names = [...states].map((state) => `\`${isSentinel(state) ? state.slice(1) : state}\``);
  const last = names.pop() ?? "nothing";
  return names.length > 0 ? `${names.join(", ")} ${conjunction} ${last}` : last;
}
