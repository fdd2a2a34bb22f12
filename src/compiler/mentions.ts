import { isInPackage } from "../projects/paths.js";
import { cached, memoize } from "../util/memo.js";
import type { Compiler, CompilerNode, CompilerSourceFile } from "./compiler.js";
import { findInnermost } from "./trees.js";

// Finds places across a project by their text, so that only the trees that matter are fetched.

/** A name that stands in more files than this is not looked up. */
export const MOST_FILES = 80;

export const listOwnFiles = memoize((compiler: Compiler): string[] =>
  compiler
    .fileNames()
    .filter((it) => !isInPackage(it))
    .sort(),
);

const getMatches = memoize<Compiler, [], Map<string, string[]>>(() => new Map());

export function findFilesWith(compiler: Compiler, pattern: RegExp): readonly string[] {
  return cached(getMatches(compiler), String(pattern), () =>
    listOwnFiles(compiler).filter((it) => compiler.indexFile(it).text.search(pattern) >= 0),
  );
}

/** Some text as a whole word, and what must stand right before and after it. */
export function buildWordPattern(word: string, before = "", after = ""): RegExp {
  const escaped = word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  const behind = before === "" ? "" : `(?<=${before}${escaped})`;
  return new RegExp(String.raw`${escaped}(?<![\w$]${escaped})${behind}(?![\w$])(?=${after})`, "g");
}

/** The names and strings in which a global pattern matches. Comments have none. */
export function findMatchesIn(file: CompilerSourceFile, pattern: RegExp): CompilerNode[] {
  return [...file.text.matchAll(pattern)].flatMap(({ 0: found, index }) => {
    const node = findInnermost(file, [index, index + found.length]);
    return node?.text?.includes(found) === true ? [node] : [];
  });
}

export function findMatches(
  compiler: Compiler,
  pattern: RegExp,
  files = findFilesWith(compiler, pattern),
): CompilerNode[] {
  return files
    .flatMap((it) => compiler.sourceFile(it) ?? [])
    .flatMap((it) => findMatchesIn(it, pattern));
}
