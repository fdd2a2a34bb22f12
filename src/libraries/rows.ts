// What a library's calls mean, as data. The analysis reads these rows, and names no library.

/**
 * A value that passes through a call. A place is a start and then keys, joined by dots.
 *
 * It starts at `result`, `callee`, `receiver`, an argument such as `0`, or a callback's parameter such as `0(1)`.
 * Of the keys, `()` calls, `[]` is any element, and `$` is whichever property is asked for.
 */
export interface Flow {
  readonly names: readonly string[];
  readonly gives: string;
  /** The first row counts whose first place exists in the types of the call. */
  readonly from: readonly string[];
  /** `state`: that is only its first value. `context`: the elements that provide it give it another. */
  readonly kind?: "state" | "context";
  /** The functions that set state. Without any, it is assigned to. */
  readonly setters?: readonly string[];
  /** What a setter is called with is the new value, a part of it, or a message to a reducer. */
  readonly setterTakes?: "value" | "part" | "message";
}

/** A function among a call's options, which some methods of its result call with their own arguments. */
export interface Relay {
  readonly names: readonly string[];
  readonly option: string;
  readonly to: readonly string[];
}

/** A call whose callback runs on mount. */
export interface Effect {
  readonly names: readonly string[];
  /** When it runs again: on each change of what it reads, of what an argument lists, or never. */
  readonly repeats: "always" | "never" | { readonly listedIn: number };
  /** What it sets shows only in the next render. */
  readonly isAfterRender?: true;
  /** Text that the call must have for it to run on mount. */
  readonly needs?: RegExp;
}

/** A hook whose `data` is `undefined` at first. */
export interface Request {
  /** What the other properties of the result are before the first answer. */
  readonly atFirst: Readonly<Record<string, boolean | string | null | undefined>>;
  /** Flags that hold until the answer has come, best first. Some hold for good while the query is off. */
  readonly waits: readonly { name: string; isStuckWhenOff?: true; needs?: string }[];
  /** The options that switch it off, and text that does. */
  readonly switches?: { readonly options: readonly string[]; readonly text: RegExp };
  /** The options with which it has data from the start. */
  readonly firstData: readonly string[];
  /** The places in the first argument that name the query. */
  readonly keyAt: readonly (readonly string[])[];
  /** The calls that load a query ahead, and text that hands over the data of several. */
  readonly prefetches: { readonly names: readonly string[]; readonly text?: RegExp };
}

/** Where a framework shows one component in another, with no tag that names it. */
export interface Nesting {
  /** The names that stand for what is inside a layout. */
  readonly outlets?: readonly string[];
  /** The same in a template, as text that shows its outlet under a condition. */
  readonly templateGate?: RegExp;
  /** The pages that it finds by their path, and the files in the folders above that go around them. */
  readonly pages?: readonly { readonly path: RegExp; readonly layouts: readonly string[] }[];
}

/** A place that keeps text under a key. */
export interface TextStore {
  /** Stores of one kind share their keys. */
  readonly kind: string;
  /** The name of the object, or of its type. */
  readonly names: readonly string[];
  /** The method that reads a key. Without one, a key is a property. */
  readonly read?: string;
  readonly writes?: readonly string[];
  /** The keys that count by being there, whatever else is compared with them. */
  readonly onlyPresent?: readonly string[];
  /** The decorator of a parameter that is given it, or one key of it. */
  readonly decorator?: string;
  /** The functions that take a key and its first value, and store that as JSON. */
  readonly wrappers?: RegExp;
}

/** A property, method or function that gives the body of a request. */
export interface Body {
  readonly names: readonly string[];
  /** The names of the request's type. Without any, it is a function. */
  readonly owners?: readonly string[];
  readonly decorator?: string;
}
