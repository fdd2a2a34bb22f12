import { LIBRARIES } from "../libraries/index.js";
import { isInPackage, withSlashes } from "../projects/paths.js";
import { addTo, memoize } from "../util/memo.js";
import { BOX_TAG, type Compiler, type FileIndex } from "./compiler.js";
import { documentsDefault, hasSchemaDefault, PHRASE_WORDS } from "./default-phrases.js";
import { declaresGlobals } from "./globals.js";

// A search of the text names the few flags for which trees and types are worth a look.

const NAME = /[\p{ID_Start}$_#][\p{ID_Continue}$]*/gu;
const DECLARED_NAME = /([\p{ID_Start}$_#][\p{ID_Continue}$]*)["']?\s*[?!]?\s*[:=;,()]/gu;
const HINT = new RegExp(`@nullAs|${PHRASE_WORDS}`, "gi");

const IN_CODE = /(?:\?\?=?|[^=!<>]=)\s*true\b|!==?\s*false\b|\bfalse\s*!=/g;
const SIGNS = LIBRARIES.flatMap(({ tables }) => tables?.sign ?? []);
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*(?:\/\*.*?\*\/\s*)?["'`]([^"'`\n]+)["'`]/g;
// To read a use in a generated file of this size, its whole tree would have to be fetched.
const LONGEST_READER = 2 ** 20;
const HALF_PHRASE = 100;
const NEARBY = 400;
const LONGEST_COMMENT = 4000;

/** The names declared next to a comment, a decorator or a link in a schema's chain. */
function findNamesAround(text: string, index: number, isPackage: boolean): string[] {
  const close = text.slice(index, index + LONGEST_COMMENT).indexOf("*/");
  const parts = [text.slice(index + close + 1, index + close + (isPackage ? 80 : NEARBY))];
  if (!isPackage) parts.push(text.slice(Math.max(0, index - NEARBY), index + NEARBY));
  return parts.flatMap((part) => [...part.matchAll(DECLARED_NAME)].map(([, name = ""]) => name));
}

export function indexText(text: string, file: string): FileIndex {
  const isPackage = isDependency(file);
  const declared = [...text.matchAll(HINT)].flatMap(({ 0: hint, index }) => {
    const phrase = text.slice(Math.max(0, index - HALF_PHRASE), index + HALF_PHRASE);
    const isStated =
      hint === "@nullAs" || documentsDefault(phrase, true) || hasSchemaDefault(phrase);
    return isStated ? findNamesAround(text, index, isPackage) : [];
  });
  const uses = [
    ...(isPackage || text.length > LONGEST_READER ? [] : text.matchAll(IN_CODE)),
  ].flatMap(({ 0: found, index }) => {
    if (found.startsWith("false"))
      return { names: text.slice(index, index + 80).match(NAME) ?? [], isWrite: false };
    // Far enough back to pass a type or a new name, as in `{ shown: isShown = true }`.
    const names = text.slice(Math.max(0, index - 80), index + 1).match(NAME) ?? [];
    const isOperator = /^(?:\?\?|!)/.test(found);
    const isWrite =
      !isOperator && /\.[\w$#]+\s*$/.test(text.slice(Math.max(0, index - 80), index + 1));
    return { names: names.slice(isOperator ? -1 : -4), isWrite };
  });
  return {
    text: isPackage ? "" : text,
    hasBoxTag: text.includes(`@${BOX_TAG}`),
    signs: isPackage ? [] : SIGNS.filter((sign) => sign.test(text)),
    declaresGlobals: !isPackage && declaresGlobals(text, file) !== "no",
    specifiers: isPackage
      ? []
      : Array.from(text.matchAll(SPECIFIER), ([, specifier = ""]) => specifier),
    hasNullAsTag: text.includes("@nullAs"),
    declared: new Set(declared),
    read: new Set(uses.flatMap(({ names }) => names)),
    defaulted: new Set(uses.flatMap(({ names, isWrite }) => (isWrite ? [] : names))),
  };
}

export interface TextIndex {
  /** The files that have each sign. */
  readonly signs: ReadonlyMap<RegExp, readonly string[]>;
  readonly hasBoxTag: boolean;
  /** The names that may have a default, by a comment, a schema or a read. */
  readonly hinted: ReadonlySet<string>;
  /** Those of them that stand in a file with a `@nullAs`. */
  readonly tagged: ReadonlySet<string>;
  /** The files that may read a name as on by default. */
  readonly readers: ReadonlyMap<string, readonly string[]>;
}

export const getTextIndex = memoize((compiler: Compiler): TextIndex => {
  const [hinted, readers] = [new Set<string>(), new Map<string, string[]>()];
  const tagged = new Set<string>();
  const signs = new Map<RegExp, string[]>();
  let hasBoxTag = false;
  for (const file of compiler.fileNames().toSorted()) {
    const index = compiler.indexFile(file);
    hasBoxTag ||= index.hasBoxTag;
    for (const name of [...index.declared, ...index.defaulted]) hinted.add(name);
    if (index.hasNullAsTag) for (const name of index.declared) tagged.add(name);
    for (const sign of index.signs) addTo(signs, sign, file);
    for (const name of index.read) addTo(readers, name, file);
  }
  return { signs, hasBoxTag, hinted, tagged, readers };
});

/** What a generator writes into a hidden folder of `node_modules` belongs to the project. */
function isDependency(file: string): boolean {
  return isInPackage(file) && !/node_modules\/\.(?!.*node_modules)/.test(withSlashes(file));
}
