import type { Library } from "./library.js";

export const browser: Library = {
  package: "@types/web",
  copies: /\/lib\.dom\.d\.ts$/,
  navigates: ["assign", "href", "location", "replace"],
};

/** A place that keeps text under a key. */
export interface TextStore {
  /** The name of the object, or of its type. */
  readonly names: readonly string[];
  /** The method that reads a key. Without one, a key is a property. */
  readonly read?: string;
  readonly writes: readonly string[];
}

export const TEXT_STORES: readonly TextStore[] = [
  { names: ["localStorage"], read: "getItem", writes: ["setItem"] },
  { names: ["sessionStorage"], read: "getItem", writes: ["setItem"] },
  { names: ["URLSearchParams", "ReadonlyURLSearchParams"], read: "get", writes: ["set", "append"] },
  { names: ["env", "ProcessEnv"], writes: [] },
];
