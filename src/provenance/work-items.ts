import type { CompilerNode } from "../compiler/compiler.js";

/** It can be `undefined`, whatever its type says. */
export const ABSENT = 1;
/** It can visibly be of another type. */
export const MISTYPED = 2;
/** It comes from `any` or a cast. */
export const CAST = ABSENT | MISTYPED;
/** It comes through something that the search does not know. */
export const UNKNOWN = 4;
/** It passes a place that code nearby can fill by ways that the search does not follow. */
export const OPEN = 8;
/** It can be `null`, whatever its type says. */
export const NULL = 16;
/** It can be another of the values that it is declared with, which narrowing has taken from its type. */
export const STALE = 32;
/** The search stopped at a limit. That counts wherever it happens. */
export const CUT = 64;
/** No taint: the value may begin here. */
export const SOURCE = 128;
/** What visibly breaks the word of a declaration. */
export const BREACH = CAST | NULL | STALE;
export const EVERY_TAINT = BREACH | UNKNOWN | OPEN;

/** Which part of a value is asked about: `[]` is the value, and `["on"]` its property `on`. */
export type Path = readonly string[];

/** The result of calling it. */
export const RESULT = "()";
/** Any one of its elements or properties. */
export const SOME_KEY = "[]";
/** All that it holds or gives, at any depth. It ends a path. */
export const CONTENTS = "*";

const LONGEST_PATH = 7;

export function extendPath(key: string, rest: Path): Path {
  const path = [key, ...rest];
  return path.length > LONGEST_PATH ? [...path.slice(0, LONGEST_PATH - 1), CONTENTS] : path;
}

/** What a path asks of the part under a key; nothing if it goes another way. */
export function getPathsBelow([first, ...rest]: Path, key: string | undefined): Path[] {
  if (first === CONTENTS) return [[], [CONTENTS]];
  const isAnyKey = key === undefined || first === SOME_KEY;
  const matches = first === key || (isAnyKey && first !== RESULT && key !== RESULT);
  return first !== undefined && matches ? [rest] : [];
}

/**
 * What is asked of a node: an expression's `value`, all that a `declaration` holds, what `callers` give to a parameter,
 * or what `writes` set a variable or state to. Proof also asks what `stores` put into it, and what `feeds` a setter.
 */
export type Role = "value" | "declaration" | "callers" | "writes" | "stores" | "feeds";

/** Somewhere else that a value can come from. */
export interface WorkItem {
  readonly role: Role;
  readonly node: CompilerNode;
  readonly path: Path;
  /** The taints that still count if they are found there. */
  readonly counts: number;
  /** The code says so. Any other step is a precaution, which may withhold a fix but never makes a claim. */
  readonly isExact?: true;
  /** The call that the step goes into, for its result, or out of, for an argument. */
  readonly enters?: CompilerNode;
  readonly leaves?: CompilerNode;
}

/** A taint, or a place to look further. With none at all, a value is proved. */
export type Step = number | WorkItem;

export function follow(role: Role, node: CompilerNode | undefined, path: Path): Step[] {
  return node ? [{ role, node, path, counts: EVERY_TAINT }] : [UNKNOWN];
}

export function followValue(node: CompilerNode | undefined, ...paths: Path[]): Step[] {
  return paths.flatMap((path) => follow("value", node, path));
}

/** A value that goes into something from which any part of it may come out. */
export function followAnyPart(node: CompilerNode | undefined): Step[] {
  return followValue(node, [], [CONTENTS]);
}

export function withFields(steps: readonly Step[], fields: Partial<WorkItem>): Step[] {
  return steps.map((it) => (typeof it === "number" ? it : { ...it, ...fields }));
}

export function keepTaints(taints: number, steps: readonly Step[]): Step[] {
  return steps.map((it) =>
    typeof it === "number" ? it & (taints | CUT | SOURCE) : { ...it, counts: it.counts & taints },
  );
}

/** `undefined` matters for the value that is asked about, and not for those on the way to it. */
export function taintIfWhole(path: Path): Step[] {
  return path.length === 0 ? [ABSENT] : [];
}

export function assumePresent(path: Path, steps: Step[]): Step[] {
  return path.length === 0 ? keepTaints(EVERY_TAINT & ~(ABSENT | NULL), steps) : steps;
}
