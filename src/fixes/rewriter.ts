import type { TSESTree } from "@typescript-eslint/utils";
import { contains, type Node, type Range } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import { groupBy } from "../util/memo.js";
import { atom, type Code, getLevel, getPrecedence, unary } from "./code.js";
import { getNewLineAt, quote } from "./style.js";
import {
  findConstructStartingAt,
  fitsInPlaceOf,
  getParentheses,
  joinsNext,
  joinsPrevious,
  tokensMerge,
} from "./surroundings.js";

export interface Edit {
  readonly range: Range;
  readonly text: string;
}

export function insertAt(position: number, text: string): Edit {
  return { range: [position, position], text };
}

const READS_AS_A_STATEMENT = /^(?:\{|(?:async\s+)?function\b|class\b|let\s*\[)/;

/** Turns code into edits that keep the meaning and the comments of all around them. */
export class Rewriter {
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  #slice(range: Range, precedence: number): Code {
    return { text: this.#source.text.slice(...range), precedence, copied: [range] };
  }

  copy(node: Node): Code {
    const pairs = getParentheses(this.#source, node);
    const cast = pairs.findLast(({ isCast }) => isCast);
    if (cast) return this.#slice(cast.range, getLevel("primary"));
    const grouped = pairs[0] && this.#slice(pairs[0].range, getLevel("primary"));
    return { ...this.#slice(node.range, getPrecedence(node)), grouped };
  }

  string(text: string): Code {
    return atom(quote(this.#source, text));
  }

  undefinedAt(node: Node): Code {
    const isShadowed = !this.#source.isGlobal("undefined", node);
    return isShadowed ? unary("void ", atom("0")) : atom("undefined");
  }

  /** The operator of a binary, logical or assignment expression. */
  operatorOf(node: Node & { left: Node }): Range {
    const token = this.#source
      .tokensAround(node)
      .getTokenAfter(node.left, ({ value }) => value !== ")");
    return token?.range ?? node.range;
  }

  /** A node's range, with the parentheses that it needs and that the new code does not. */
  #withNeedlessGroup(node: Node, code: Code): Range {
    const [pair, other] = getParentheses(this.#source, node);
    const isTight =
      pair && !other && pair.range[1] - pair.range[0] === node.range[1] - node.range[0] + 2;
    const isNeedless =
      !fitsInPlaceOf(node, getPrecedence(node)) && fitsInPlaceOf(node, code.precedence);
    return isTight === true && isNeedless ? pair.range : node.range;
  }

  /** Puts code in the place of an expression. */
  replace(node: Node, code: Code): Edit {
    const source = this.#source;
    const own = this.#withNeedlessGroup(node, code);
    const range = code.copied.reduce((it, part) => (contains(part, it) ? part : it), own);
    const isGrouped = getParentheses(source, node).some((pair) => !contains(range, pair.range));
    const construct = isGrouped ? undefined : findConstructStartingAt(node, range[0]);
    let text = this.#withDroppedComments(node, range, code);
    // A line break among the comments would end a `return`, and a line comment would eat what follows.
    const hasNewLineBreak = text !== code.text && text.includes("\n");
    const needsGroup =
      hasNewLineBreak ||
      !fitsInPlaceOf(node, code.precedence) ||
      (construct !== undefined && READS_AS_A_STATEMENT.test(code.text));
    if (needsGroup && !isGrouped) text = `(${text})`;

    const startsStatement = construct?.type === "ExpressionStatement";
    const firstToken = text.replace(/^(?:\/\*[^]*?\*\/\s*)+/, "");
    if (startsStatement && joinsPrevious(source, construct, firstToken)) text = `;${text}`;
    if (joinsNext(source, node, range[1])) text += ";";
    const { parent } = node;
    if (parent?.type === "Property" && parent.shorthand) text = `${source.textOf(node)}: ${text}`;
    return this.#spaced(range, text);
  }

  /** Puts code in the place of a declarator or a type, where precedence plays no part. */
  overwrite(node: Node, code: Code): Edit {
    return this.#spaced(node.range, this.#withDroppedComments(node, node.range, code));
  }

  /** The same for a statement, which keeps its own `;`: that may stand on the next line. */
  overwriteStatement(statement: Node, code: Code): Edit {
    const last = this.#source
      .tokensAround(statement)
      .getLastToken(statement, ({ value }) => value !== ";");
    const range = [statement.range[0], (last ?? statement).range[1]] as const;
    return this.#spaced(range, this.#withDroppedComments(statement, range, code));
  }

  #spaced(range: Range, text: string): Edit {
    const file = this.#source.text;
    const before = tokensMerge(file.charAt(range[0] - 1), text) ? " " : "";
    const after = tokensMerge(text, file.charAt(range[1])) ? " " : "";
    return { range, text: before + text + after };
  }

  #withDroppedComments(node: Node, range: Range, code: Code): string {
    const source = this.#source;
    const around = range === node.range ? node : (node.parent ?? node);
    const dropped = source
      .tokensAround(node)
      .getCommentsInside(around)
      .filter((it) => contains(range, it.range))
      .filter((it) => !code.copied.some((part) => contains(part, it.range)));
    if (dropped.length === 0) return code.text;
    const firstCopied = Math.min(...code.copied.map(([start]) => start));
    const lineBreak = getNewLineAt(source, range[0]);
    const print = ({ type, range: at }: TSESTree.Comment, otherwise: string): string =>
      source.text.slice(...at) + (type === "Line" ? lineBreak : otherwise);
    return [
      ...dropped.filter((it) => it.range[0] < firstCopied).map((it) => print(it, " ")),
      code.text,
      ...dropped.filter((it) => it.range[0] >= firstCopied).map((it) => ` ${print(it, "")}`),
    ].join("");
  }
}

/** ESLint rejects two edits at one place, as two added imports are. */
export function mergeInsertions(edits: readonly Edit[]): Edit[] {
  return [...groupBy(edits, ({ range }) => range[0])].map(([position, alike]) =>
    insertAt(position, [...new Set(alike.map(({ text }) => text))].join("")),
  );
}
