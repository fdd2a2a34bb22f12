import type { Node, Range } from "../syntax/nodes.js";

/** A piece of an expression that knows when it needs parentheses. */
export interface Code {
  readonly text: string;
  readonly precedence: number;
  /** The parts of the file that it copies, comments and all. */
  readonly copied: readonly Range[];
  /** The same code in the parentheses that the file already has around it. */
  readonly grouped?: Code;
}

const LEVELS = [
  [","],
  ["="],
  ["?:"],
  // Higher to the parser. A type runs on into what follows it, and Prettier groups an `await`.
  ["as", "await"],
  ["??"],
  ["||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!=", "===", "!=="],
  ["<", "<=", ">", ">=", "in", "instanceof"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
  ["unary"],
  ["primary"],
];

export function getLevel(operator: string): number {
  return LEVELS.findIndex((operators) => operators.includes(operator));
}

export function getPrecedence(node: Node): number {
  switch (node.type) {
    case "SequenceExpression":
      return getLevel(",");
    case "ArrowFunctionExpression":
    case "AssignmentExpression":
    case "YieldExpression":
      return getLevel("=");
    case "ConditionalExpression":
      return getLevel("?:");
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return getLevel("as");
    case "BinaryExpression":
    case "LogicalExpression":
      return getLevel(node.operator);
    case "AwaitExpression":
      return getLevel("await");
    case "TSTypeAssertion":
    case "UnaryExpression":
    case "UpdateExpression":
      return getLevel("unary");
    case "NewExpression":
      return getLevel(node.callee.range[1] === node.range[1] ? "unary" : "primary");
    default:
      return getLevel("primary");
  }
}

/** Whether code of some precedence can stand beside an operator as it is. */
export function fitsBeside(precedence: number, operator: string, side: "left" | "right"): boolean {
  const own = getLevel(operator);
  if (operator === "??") return precedence === own || precedence > getLevel("&&");
  if (operator === "||" && precedence === getLevel("&&")) return false;
  if (operator === "**" && side === "left") return precedence === getLevel("primary");
  // `a === true === b` is valid, and unreadable.
  if (own === getLevel("===")) return precedence > own;
  const regroups = side === "left" || operator === "&&" || operator === "||";
  return regroups ? precedence >= own : precedence > own;
}

/** Prettier groups a `??` in a branch of `? :`. */
export function fitsAsBranch(precedence: number): boolean {
  return precedence >= getLevel("?:") && precedence !== getLevel("??");
}

/** A name, a literal or any other code that never needs parentheses. */
export function atom(text: string): Code {
  return { text, precedence: getLevel("primary"), copied: [] };
}

/** Joins text and code into code with the precedence of an operator. */
export function compose(operator: string, ...parts: (Code | string)[]): Code {
  return {
    text: parts.map((part) => (typeof part === "string" ? part : part.text)).join(""),
    precedence: getLevel(operator),
    copied: parts.flatMap((part) => (typeof part === "string" ? [] : part.copied)),
  };
}

function groupUnless(fits: boolean, code: Code): Code {
  return fits ? code : (code.grouped ?? compose("primary", "(", code, ")"));
}

function atLeast(operator: string, code: Code): Code {
  return groupUnless(code.precedence >= getLevel(operator), code);
}

export function binary(left: Code, operator: string, right: Code): Code {
  return compose(
    operator,
    groupUnless(fitsBeside(left.precedence, operator, "left"), left),
    ` ${operator} `,
    groupUnless(fitsBeside(right.precedence, operator, "right"), right),
  );
}

export function compare(left: Code, right: Code, equal: boolean): Code {
  return binary(left, equal ? "===" : "!==", right);
}

export function unary(operator: "!" | "typeof " | "void ", operand: Code): Code {
  return compose("unary", operator, atLeast("unary", operand));
}

export function assign(target: Code, value: Code, operator = "="): Code {
  return compose("=", target, ` ${operator} `, atLeast("=", value));
}

export function conditional(test: Code, whenTrue: Code, whenFalse: Code): Code {
  const [yes, no] = [whenTrue, whenFalse].map((it) =>
    groupUnless(fitsAsBranch(it.precedence), it),
  ) as [Code, Code];
  return compose("?:", atLeast("||", test), " ? ", yes, " : ", no);
}

/** `object.value`, `object.read()`, or `object()` for the name `()`. */
export function access(object: Code, name: string, optional = false): Code {
  const dot = name === "()" ? "" : ".";
  return compose("primary", atLeast("primary", object), optional ? "?." : dot, name);
}

export function call(callee: Code, ...args: Code[]): Code {
  const list = args.flatMap((arg, index) => [index > 0 ? ", " : "", atLeast("=", arg)]);
  return compose("primary", atLeast("primary", callee), "(", ...list, ")");
}

export function arrow(parameters: string, body: Code, returnType = ""): Code {
  return compose("=", `(${parameters})${returnType} => `, atLeast("=", body));
}
