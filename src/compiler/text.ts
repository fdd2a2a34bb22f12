import type { Position } from "../model/facts.js";
import { createLocator } from "../util/lines.js";
import { memoize } from "../util/memo.js";
import type { CompilerNode, CompilerSourceFile, Enums } from "./compiler.js";
import { getWrittenRange, getWrittenText } from "./generated-code.js";
import { getFile, getStart } from "./trees.js";

export function getText(node: CompilerNode): string {
  return getFile(node).text.slice(getStart(node), node.end);
}

/** As its author wrote it, which in a template is not as the compiler has it. */
export function getOwnText(node: CompilerNode): string {
  return getWrittenText(getFile(node)).slice(...(getWrittenRange(node) ?? [0, 0]));
}

const getLocator = memoize((file: CompilerSourceFile) => createLocator(getWrittenText(file)));

export function getPosition(node: CompilerNode): Position {
  const file = getFile(node);
  const { line, column } = getLocator(file)(getWrittenRange(node)?.[0] ?? 0);
  return { file: file.fileName, line, column: column + 1 };
}

/** The comments above a declaration, and one that ends its line. */
export function getComments(declaration: CompilerNode, enums: Enums): string {
  const { SyntaxKind } = enums;
  const { text } = getFile(declaration);
  const { kind, name, parent } = declaration;
  if (kind === SyntaxKind.Parameter && parent && name?.text !== undefined) {
    const tags = getComments(parent.name ? parent : (parent.parent ?? parent), enums).split(
      /(?=@param\b)/,
    );
    const own = tags.find(
      (it) => /^@param\s+(?:\{.*?\}\s*)?\[?([^\s=\]]+)/.exec(it)?.[1] === name.text,
    );
    if (own !== undefined) return text.slice(declaration.pos, getStart(declaration)) + own;
  }
  const isVariable = declaration.kind === SyntaxKind.VariableDeclaration;
  return [
    declaration,
    ...(isVariable && declaration.parent?.parent ? [declaration.parent.parent] : []),
  ]
    .map((node) => {
      const above = text.slice(node.pos, getStart(node));
      const beside = /^[,;]?[ \t]*(\/\/.*)/.exec(text.slice(node.end, node.end + 200))?.[1] ?? "";
      // A comment that ends the line before belongs to what stands there.
      return `${node.pos > 0 ? above.replace(/^[ \t]*\/\/.*/, "") : above}\n${beside}`;
    })
    .join("");
}
