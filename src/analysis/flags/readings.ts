import type { Compiler, CompilerNode, Enums } from "../../compiler/compiler.js";
import { factsAt } from "../../compiler/describe.js";
import type { Reading } from "../../model/facts.js";
import {
  containerOf,
  encloses,
  isAccess,
  isFunction,
  keyOf,
  lastNameOf,
  mentionsIn,
  unwrapped,
  walk,
  wrapped,
} from "../../compiler/trees.js";
import { textOf } from "./declarations.js";

const PREDICATE_METHODS = /^(?:every|filter|find(?:Last)?(?:Index)?|some)$/;

/** `"on"` and `"off"` for `true` and `false`, and `"apart"` for `null` and `undefined`. */
function literalReading(outer: CompilerNode | undefined, enums: Enums): Reading | undefined {
  const { SyntaxKind } = enums;
  const node = outer && unwrapped(outer, enums);
  if (node?.kind === SyntaxKind.TrueKeyword) return "on";
  if (node?.kind === SyntaxKind.FalseKeyword) return "off";
  const isUndefined = node?.kind === SyntaxKind.Identifier && node.text === "undefined";
  const isNullish =
    node?.kind === SyntaxKind.NullKeyword || node?.kind === SyntaxKind.VoidExpression;
  return isUndefined || isNullish ? "apart" : undefined;
}

function isLogical({ operatorToken }: CompilerNode, { SyntaxKind }: Enums): boolean {
  const kind = operatorToken?.kind;
  return kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken;
}

function isNegation({ kind, operator }: CompilerNode, { SyntaxKind }: Enums): boolean {
  return kind === SyntaxKind.PrefixUnaryExpression && operator === SyntaxKind.ExclamationToken;
}

function isTested(read: CompilerNode, enums: Enums): boolean {
  const { SyntaxKind } = enums;
  const node = wrapped(read, enums);
  const { parent } = node;
  if (!parent) return false;
  if (isLogical(parent, enums)) return parent.left === node || isTested(parent, enums);
  switch (parent.kind) {
    case SyntaxKind.DoStatement:
    case SyntaxKind.IfStatement:
    case SyntaxKind.WhileStatement:
      return true;
    case SyntaxKind.CallExpression:
      return parent.expression?.text === "Boolean";
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.ReturnStatement: {
      const call = containerOf(node, enums).parent;
      return PREDICATE_METHODS.test((call?.arguments && lastNameOf(call.expression, enums)) ?? "");
    }
    default:
      return parent.condition === node || isNegation(parent, enums);
  }
}

/** What one use, taken alone, does with an absent value. Nothing if it only hands the value on. */
export function readingOfUse(read: CompilerNode, enums: Enums): Reading | undefined {
  const { SyntaxKind } = enums;
  if (read.kind === SyntaxKind.BindingElement) return literalReading(read.initializer, enums);
  const node = wrapped(read, enums);
  const { parent } = node;
  if (parent?.kind === SyntaxKind.TypeOfExpression || parent?.kind === SyntaxKind.SwitchStatement) {
    return "apart";
  }
  const isLeft = parent?.left === node;
  const other = literalReading(isLeft ? parent.right : parent?.left, enums);
  switch (parent?.operatorToken?.kind) {
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
      if (isLeft) return other ?? "apart";
      // In `own ?? inherited ?? true`, the last word is on the middle one too.
      return readingOfUse(parent, enums);
    case SyntaxKind.EqualsEqualsEqualsToken:
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken:
    case SyntaxKind.ExclamationEqualsToken:
      return other && ({ on: "off", off: "on", apart: "apart" }[other] as Reading);
    case SyntaxKind.BarBarEqualsToken:
    case SyntaxKind.BarBarToken:
      if (isLeft) return other === "on" ? "on" : "off";
      break;
    case SyntaxKind.AmpersandAmpersandEqualsToken:
      return isLeft ? "off" : undefined;
  }
  return isTested(node, enums) ? "off" : undefined;
}

/** The code whose course a test decides: its statement or expression, and all after an early exit. */
function decidedBy(read: CompilerNode, enums: Enums): { pos: number; end: number } {
  const { SyntaxKind } = enums;
  let node = wrapped(read, enums);
  while (node.parent && (node.parent.left || isNegation(node.parent, enums))) {
    node = wrapped(node.parent, enums);
  }
  const { parent = node } = node;
  if (parent.condition === node) return parent;
  if (parent.kind !== SyntaxKind.IfStatement) return node;
  const exits: number[] = [
    SyntaxKind.BreakStatement,
    SyntaxKind.ContinueStatement,
    SyntaxKind.ReturnStatement,
    SyntaxKind.ThrowStatement,
  ];
  let end = parent.end;
  walk(parent, (it) => {
    if (exits.includes(it.kind)) end = containerOf(parent, enums).end;
    return !isFunction(it, enums);
  });
  return { pos: parent.pos, end };
}

const MOST_LOOKED_AT = 20;

/** The later uses of the same reference that a test has a say over. */
function usesDecidedBy(read: CompilerNode, enums: Enums): CompilerNode[] {
  const node = unwrapped(read, enums);
  const name = isAccess(node, enums) ? `.${keyOf(node, enums) ?? ""}` : node.text;
  if (name === undefined) return [];
  const { end } = decidedBy(node, enums);
  const spelling = (it: CompilerNode): string => textOf(it).replace(/[\s?!]/g, "");
  return mentionsIn(containerOf(node, enums), name, enums)
    .filter((it) => it.pos >= node.end && it.end <= end && !encloses(node, it))
    .slice(0, MOST_LOOKED_AT)
    .filter((it) => spelling(it) === spelling(node));
}

function kindsAt(compiler: Compiler, node: CompilerNode): string[] {
  return factsAt(compiler, node).members.map(({ kind }) => kind);
}

function canBeAbsent(kinds: readonly string[]): boolean {
  return kinds.includes("null") || kinds.includes("undefined");
}

/** How a read treats the absent state. A test whose branches go on to split its pair keeps it apart. */
export function readingOf(compiler: Compiler, read: CompilerNode): Reading | undefined {
  const { enums } = compiler;
  const reading = readingOfUse(read, enums);
  if (reading === undefined || reading === "apart") return reading;
  if (read.kind === enums.SyntaxKind.BindingElement) return reading;
  const [merged, other] = reading === "off" ? ["false", "true"] : ["true", "false"];
  const own = kindsAt(compiler, read);
  if (!canBeAbsent(own) || !own.includes(merged)) return "apart";
  const isSplitLater = usesDecidedBy(read, enums).some((use) => {
    if ((readingOfUse(use, enums) ?? reading) === reading) return false;
    const kinds = kindsAt(compiler, use);
    return canBeAbsent(kinds) && kinds.includes(merged) && !kinds.includes(other);
  });
  return isSplitLater ? "apart" : reading;
}
