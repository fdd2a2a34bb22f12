import { getSiblings, type Node, type Range } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import { fitsAsBranch, fitsBeside, getLevel } from "./code.js";

export interface Parentheses {
  readonly range: Range;
  /** It is a JSDoc cast, and the range starts at its comment. */
  readonly isCast: boolean;
}

/** The pairs without the one that belongs to the parent, as in `if (x)` and `f(x)`. */
function dropPairOfParent(node: Node, pairs: Parentheses[]): Parentheses[] {
  const { parent } = node;
  switch (parent?.type) {
    case "CallExpression":
    case "ImportExpression":
    case "NewExpression":
      if ("callee" in parent && parent.callee === node) return pairs;
      return pairs.filter(({ range }) => range[1] < parent.range[1]);
    case "DoWhileStatement":
    case "IfStatement":
    case "SwitchStatement":
    case "WhileStatement":
    case "WithStatement":
      return pairs.slice(0, -1);
    default:
      return pairs;
  }
}

/** The grouping parentheses around a node, innermost first. */
export function getParentheses(source: Source, node: Node): Parentheses[] {
  const code = source.tokensAround(node);
  const pairs: Parentheses[] = [];
  let [open, close] = [code.getTokenBefore(node), code.getTokenAfter(node)];
  while (open?.value === "(" && close?.value === ")") {
    const comment = code.getCommentsBefore(open).at(-1);
    const isCast = comment?.type === "Block" && /^\*[^]*@(?:type|satisfies)\b/.test(comment.value);
    pairs.push({ range: [(isCast ? comment : open).range[0], close.range[1]], isCast });
    [open, close] = [code.getTokenBefore(open), code.getTokenAfter(close)];
  }
  return dropPairOfParent(node, pairs);
}

/** Whether code of some precedence can take a node's place with no parentheses. */
export function fitsInPlaceOf(node: Node, precedence: number): boolean {
  const { parent } = node;
  const needs = (operator: string): boolean => precedence >= getLevel(operator);
  switch (parent?.type) {
    case "BinaryExpression":
    case "LogicalExpression":
      return fitsBeside(precedence, parent.operator, parent.left === node ? "left" : "right");
    case "ConditionalExpression":
      // `a ?? b ? c : d` is valid, and hard to read.
      return parent.test === node ? needs("||") : fitsAsBranch(precedence);
    case "AwaitExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
    case "UnaryExpression":
      return needs("unary");
    case "CallExpression":
    case "NewExpression":
      return needs(parent.callee === node ? "primary" : "=");
    case "MemberExpression":
      return needs(parent.object === node ? "primary" : "=");
    case "ClassDeclaration":
    case "ClassExpression":
    case "Decorator":
    case "TaggedTemplateExpression":
    case "TSInstantiationExpression":
    case "TSNonNullExpression":
      return needs("primary");
    default:
      return needs("=");
  }
}

/** The statement, arrow body or default export that begins where a range does. */
export function findConstructStartingAt(node: Node, start: number): Node | undefined {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.type === "ExpressionStatement") {
      return parent.range[0] >= start ? parent : undefined;
    }
    if (parent.type === "ArrowFunctionExpression" || parent.type === "ExportDefaultDeclaration") {
      return parent;
    }
    if (parent.range[0] < start) break;
  }
  return undefined;
}

const CONTINUES_A_LINE = /^[([`+\-/<*]/;

/** Whether new text at the start of a statement would run on from the line before. */
export function joinsPrevious(source: Source, statement: Node, text: string): boolean {
  if (!CONTINUES_A_LINE.test(text) || !getSiblings(statement)) return false;
  const token = source.tokensAround(statement).getTokenBefore(statement);
  if (!token || [";", "{", ":"].includes(token.value)) return false;
  if (token.value !== "}") return getSiblings(statement)?.[0] !== statement;
  const block = source.code.getNodeByRangeIndex(token.range[0]);
  const owner = block?.type === "BlockStatement" ? block.parent.type : "Expression";
  return owner.endsWith("Expression");
}

/** Whether only the way a node ends keeps the next line from running on from it. */
export function joinsNext(source: Source, node: Node, end: number): boolean {
  if (!/^\s*(?!<\/script)[([`+\-/<*]/.test(source.text.slice(end, end + 200))) return false;
  for (let outer = node.parent; outer && outer.range[1] <= end; outer = outer.parent) {
    if (/(?:Statement|VariableDeclaration|PropertyDefinition)$/.test(outer.type)) {
      return CONTINUES_A_LINE.test(source.tokensAround(outer).getTokenAfter(outer)?.value ?? "");
    }
  }
  return false;
}

export function tokensMerge(before: string, after: string): boolean {
  const pair = (/.$/su.exec(before.slice(-2))?.[0] ?? "") + (/^./su.exec(after)?.[0] ?? "");
  return /^(?:[\p{ID_Continue}$\\]{2}|\+\+|--|\/[/*]|<!)$/u.test(pair);
}
