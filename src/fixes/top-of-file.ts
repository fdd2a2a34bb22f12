import type { TSESTree } from "@typescript-eslint/utils";
import { isNamed, type Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import { type Edit, insertAt } from "./rewriter.js";
import { getStyle, quote } from "./style.js";

const LICENCE =
  /^!|^[\s*]*(?:copyright\b|©|\(c\)|licensed\b|MIT licen|SPDX-)|@(?:copyright|license)\b/im;

const PRAGMA =
  /^\/\s*<|@(?:file|flow|jsx|module|packageDocumentation|ts-(?:no)?check|\w+-environment)|^\s*eslint(?:-disable)?\s/;

// It applies to the next line of code, past any blank lines.
const SUPPRESSION = /@ts-(?:expect-error|ignore)/;

export function isPreamble(statement: Node): boolean {
  return (
    statement.type === "ImportDeclaration" ||
    statement.type === "TSImportEqualsDeclaration" ||
    (statement.type === "ExpressionStatement" && typeof statement.directive === "string")
  );
}

/** Where a statement begins, counting the comments that belong to it and not to the file. */
export function findStartWithComments(source: Source, statement: Node): number {
  const { text } = source.code;
  // The decorators of an exported class stand outside its statement.
  const { declaration } = statement as { declaration?: { decorators?: Node[] } | null };
  const [decorator] = declaration?.decorators ?? [];
  const first = decorator && decorator.range[0] < statement.range[0] ? decorator : statement;
  let start = first.range[0];
  const comments = source.code.getCommentsBefore(first);
  for (const { range, value } of comments.toReversed()) {
    const isApart = /\n\s*\n/.test(text.slice(range[1], start));
    const isDocumentation = start === first.range[0] && /^\*[^]*@type\b/.test(value);
    const isHeader = text.startsWith("#!", range[0]) || LICENCE.test(value) || PRAGMA.test(value);
    if (!isDocumentation && (isApart || isHeader)) break;
    start = range[0];
  }
  return Math.min(start, comments.find(({ value }) => SUPPRESSION.test(value))?.range[0] ?? start);
}

/** Adds a statement below the shebang, the header comments, the directives and the imports. */
export function addAtTop(source: Source, statement: string, isImport: boolean): Edit {
  const { lineEnd, semicolon } = getStyle(source);
  const { body } = source.code.ast;
  const index = body.findIndex((it) => !isPreamble(it));
  const [last, next = source.code.ast] = [body[index - 1], body[index]];
  const end = /^[([`+\-/<]/.test(source.textOf(next)) ? ";" : semicolon;
  if (!last)
    return insertAt(findStartWithComments(source, next), statement + end + lineEnd + lineEnd);
  // In a file without semicolons, one at the start of a line belongs to the code after it.
  const token =
    source.code.getLastToken(last, (it) => it.value !== ";" || !startsLine(source, it)) ?? last;
  const trailing = source.code
    .getCommentsAfter(token)
    .findLast(
      ({ loc, value }) => loc.start.line === token.loc.end.line && !SUPPRESSION.test(value),
    );
  const gap = isImport && last.type === "ImportDeclaration" ? lineEnd : lineEnd + lineEnd;
  const sharesLine = next.loc.start.line === token.loc.end.line;
  const ending = token.range[1] < last.range[1] ? "" : end;
  return insertAt((trailing ?? token).range[1], gap + statement + (sharesLine ? ";" : ending));
}

function startsLine({ code }: Source, token: TSESTree.Token): boolean {
  return code.getTokenBefore(token)?.loc.end.line !== token.loc.start.line;
}

/** Whether a name means the same top-level binding at all of these nodes, and is set before them. */
export function isUsable(
  source: Source,
  binding: TSESTree.Identifier,
  places: readonly Node[],
): boolean {
  return places.every(
    (place) =>
      source.variable(binding.name, place)?.defs[0]?.name === binding &&
      (binding.parent.type === "ImportSpecifier" || binding.range[0] < place.range[0]),
  );
}

/** A name for new code to use, and the edits that bring it into the file if it is not there yet. */
export interface Binding {
  readonly name: string;
  readonly edits: readonly Edit[];
}

export function importName(
  source: Source,
  wanted: { readonly name: string; readonly from: string },
  places: readonly Node[],
): Binding {
  const specifiers = source
    .all("ImportDeclaration")
    .filter((it) => it.source.value === wanted.from && it.importKind !== "type")
    .flatMap((it) => it.specifiers.filter((specifier) => specifier.type === "ImportSpecifier"));
  const present = specifiers.find(
    ({ imported, local, importKind }) =>
      isNamed(imported, wanted.name) && importKind !== "type" && isUsable(source, local, places),
  );
  if (present) return { name: present.local.name, edits: [] };
  const name = source.freshName(wanted.name);
  const clause = name === wanted.name ? name : `${wanted.name} as ${name}`;
  const last = specifiers.at(-1);
  const statement = `import { ${clause} } from ${quote(source, wanted.from)}`;
  return {
    name,
    edits: [last ? insertAt(last.range[1], `, ${clause}`) : addAtTop(source, statement, true)],
  };
}
