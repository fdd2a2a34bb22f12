import type { Compiler } from "../../compiler/compiler.js";
import type { Project } from "../../compiler/engine.js";
import type { Spellings } from "./sources.js";

/** A text, and a project that holds it. */
export interface Subject {
  /** Its first use may wait for the file's tree from the compiler. */
  readonly project: Project;
  /** That project's, as far as can be told without the tree. */
  readonly compiler: Compiler;
  readonly file: string;
  readonly spellings: Spellings;
  readonly text: string;
  /** As it is on disk, where it has not been fixed. */
  readonly source?: { readonly text: string };
}

// The checker is asked about a group of files at once. With more text, their trees would outlive
// V8's quick collections, and be copied twice.
const MOST_FILES = 24;

const ENOUGH_TEXT = 12_000;

export function* splitIntoGroups<Each extends { readonly text: string }>(
  all: Iterable<Each>,
): Iterable<Each[]> {
  let group: Each[] = [];
  let length = 0;
  for (const it of all) {
    length += it.text.length;
    if (group.push(it) < MOST_FILES && length < ENOUGH_TEXT) continue;
    yield group;
    [group, length] = [[], 0];
  }
  if (group.length > 0) yield group;
}
