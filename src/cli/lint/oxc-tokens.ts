import type { TSESTree } from "@typescript-eslint/utils";
import type { NodeIndex } from "../../syntax/node-index.js";
import type { Range } from "../../syntax/nodes.js";

/** The nodes that are one token, whatever they hold. Only a parser can tell where they start. */
const UNBROKEN = ["Literal", "TemplateElement", "JSXText", "JSXIdentifier"];

const WORD = String.raw`#?(?:[\p{ID_Continue}$\u200c\u200d]|\\u(?:\{\w+\})?)+`;
const OPERATOR = String.raw`\.\.\.|\?\.|=>|\+\+|--|[=!]==|(?:\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^<>=!])=?`;
const TOKEN = new RegExp(String.raw`${WORD}|${OPERATOR}|\S`, "gu");

/** The ranges of a text's tokens, which oxc does not give. */
export function findTokens(
  text: string,
  index: NodeIndex,
  comments: readonly TSESTree.Comment[],
): Range[] {
  const unbroken = UNBROKEN.flatMap((type) => index.get(type) ?? []);
  const ends = new Map([...unbroken, ...comments].map(({ range }) => range));
  const commentStarts = new Set(comments.map(({ range }) => range[0]));
  // No token runs over the edge of a node, which parts the `>>` of `A<B<C>>`.
  const isEdge = new Uint8Array(text.length + 1).fill(1, -1);
  for (const nodes of [...index.values(), comments])
    for (const { range } of nodes) isEdge[range[0]] = isEdge[range[1]] = 1;

  const tokens: Range[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    const known = ends.get(start);
    end = known ?? isEdge.indexOf(1, start + 1);
    if (known === undefined) {
      for (const { 0: found, index: offset } of text.slice(start, end).matchAll(TOKEN))
        tokens.push([start + offset, start + offset + found.length]);
    } else if (!commentStarts.has(start)) tokens.push([start, end]);
  }
  return tokens;
}
