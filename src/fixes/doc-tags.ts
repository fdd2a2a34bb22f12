import type { Edit } from "./rewriter.js";

/** Comments that speak of the line below them, and so must stay next to it. */
const DIRECTIVES =
  /(?:(?:\/\/|\/\*)[ \t]*(?:(?:es|ox)lint-disable-next-line|@ts-(?:expect-error|ignore)|\w+-ignore)\b.*\r?\n[ \t]*)*$/;
const LAST_DOC_COMMENT = /\/\*\*((?:(?!\*\/)[^])*?)(\s*)\*\/\s*$/;

/** Adds a tag to the doc comment of what begins at `start`. The space and comments before that begin at `from`. */
export function addDocTag(text: string, from: number, start: number, tag: string): Edit {
  const at = from + text.slice(from, start).search(DIRECTIVES);
  const doc = LAST_DOC_COMMENT.exec(text.slice(from, at));
  // A doc comment that ends the line before may speak of what stands there.
  const begin = doc ? from + doc.index : at;
  const getIndent = (index: number): string | undefined =>
    /^[ \t]*$/.exec(text.slice(text.slice(0, index).lastIndexOf("\n") + 1, index))?.[0];
  const indent = getIndent(begin);
  const lineEnd = /\r?\n/.exec(text.slice(from))?.[0] ?? (text.includes("\r\n") ? "\r\n" : "\n");
  if (!doc || (indent === undefined && getIndent(at) !== undefined)) {
    const own = getIndent(at);
    return { range: [at, at], text: `/** ${tag} */${own === undefined ? " " : lineEnd + own}` };
  }
  const [, body = "", gap = ""] = doc;
  const range = [begin, begin + `/**${body}${gap}*/`.length] as const;
  if (indent === undefined) return { range, text: `/**${body} ${tag} */` };
  const next = `${lineEnd}${indent} *`;
  const kept = body === "" || body.includes("\n") ? body : `${next} ${body.trim()}`;
  return { range, text: `/**${kept}${next} ${tag}${next}/` };
}
