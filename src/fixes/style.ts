import type { Source } from "../syntax/source.js";
import { memoizeInPass } from "../util/memo.js";

/** How a file is written, for new code to follow. */
export interface Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly lineEnd: string;
  readonly indent: string;
}

function mostly(votes: readonly boolean[]): boolean {
  return votes.filter((vote) => vote).length * 2 > votes.length;
}

export const getStyle = memoizeInPass((source: Source): Style => {
  const { text } = source.code;
  const strings = source
    .all("Literal")
    .filter(({ value, parent }) => typeof value === "string" && parent.type !== "JSXAttribute");
  const statements = [
    ...source.all("ExpressionStatement"),
    ...source.all("ImportDeclaration"),
    ...source.all("ReturnStatement"),
    ...source.all("VariableDeclaration").filter(({ parent }) => !parent.type.startsWith("For")),
  ];
  return {
    quote: mostly(strings.map(({ raw }) => raw.startsWith("'"))) ? "'" : '"',
    semicolon: mostly(statements.map(({ range }) => text[range[1] - 1] !== ";")) ? "" : ";",
    lineEnd: /\r?\n/.exec(text)?.[0] ?? "\n",
    indent: /^(?:\t| {2,})(?=[^\s*])/m.exec(text)?.[0] ?? "  ",
  };
});

export function quote(source: Source, text: string): string {
  const json = JSON.stringify(text);
  if (getStyle(source).quote === '"') return json;
  return `'${json.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** A line end and the indentation of the line that a position is on. */
export function getNewLineAt(source: Source, position: number): string {
  const { text } = source.code;
  const line = text.slice(text.lastIndexOf("\n", position) + 1, position);
  return getStyle(source).lineEnd + (/^[ \t]*/.exec(line)?.[0] ?? "");
}
