import type { Reading } from "../model/facts.js";
import { getObjects } from "../model/states.js";
import { isLibFile } from "../projects/source-files.js";
import { mayAssert, PREDICATE_METHODS } from "../syntax/truthiness.js";
import { type Compiler, type CompilerNode, type Enums, hasModifier } from "./compiler.js";
import { getFactsAt } from "./describe.js";
import { isDirectiveValue } from "./generated-code.js";
import { getObjectTypes } from "./objects.js";
import { getReferents } from "./symbols.js";
import { getText } from "./text.js";
import { climbWrappers, getContainer, getFile, getLastName, skipWrappers } from "./trees.js";

/** `"on"` and `"off"` for `true` and `false`, and `"apart"` for `null` and `undefined`. */
function getLiteralReading(outer: CompilerNode | undefined, enums: Enums): Reading | undefined {
  const { SyntaxKind } = enums;
  const node = outer && skipWrappers(outer, enums);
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

export function isNegation({ kind, operator }: CompilerNode, { SyntaxKind }: Enums): boolean {
  return kind === SyntaxKind.PrefixUnaryExpression && operator === SyntaxKind.ExclamationToken;
}

/** A test of truthiness. As with `TestCandidate`, all kinds but the first need the checker to confirm. */
export type TestingUse =
  | { readonly kind: "syntax" }
  | { readonly kind: "conversion" | "predicate"; readonly call: CompilerNode }
  | { readonly kind: "assertion"; readonly call: CompilerNode; readonly index: number };

const BY_SYNTAX: TestingUse = { kind: "syntax" };

function findTestInCall(
  call: CompilerNode,
  argument: CompilerNode,
  enums: Enums,
): TestingUse | undefined {
  const { expression: callee, parent } = call;
  const index = [...(call.arguments ?? [])].indexOf(argument);
  if (!callee || index < 0) return undefined;
  if (callee.text === "Boolean" && call.arguments?.length === 1)
    return { kind: "conversion", call };
  const isStatement = parent?.kind === enums.SyntaxKind.ExpressionStatement;
  const isHinted = isStatement && mayAssert(getText(callee), getFile(call));
  return isHinted ? { kind: "assertion", call, index } : undefined;
}

function findTestOfResult(fn: CompilerNode, enums: Enums): TestingUse | undefined {
  const callback = climbWrappers(fn, enums);
  const call = callback.parent;
  const isPredicate =
    call?.arguments?.[0] === callback &&
    call.expression?.expression !== undefined &&
    PREDICATE_METHODS.includes(getLastName(call.expression, enums) ?? "");
  const isDeferred =
    fn.asteriskToken !== undefined || hasModifier(fn, enums.SyntaxKind.AsyncKeyword);
  return isPredicate && !isDeferred ? { kind: "predicate", call } : undefined;
}

/** The twin of `findTestCandidates` for the compiler's tree. One table of cases tests both. */
function findTestingUse(read: CompilerNode, enums: Enums): TestingUse | undefined {
  const { SyntaxKind } = enums;
  const node = climbWrappers(read, enums);
  const { parent } = node;
  if (!parent) return undefined;
  if (isLogical(parent, enums))
    return parent.left === node ? BY_SYNTAX : findTestingUse(parent, enums);
  switch (parent.kind) {
    case SyntaxKind.DoStatement:
    case SyntaxKind.IfStatement:
    case SyntaxKind.WhileStatement:
      return BY_SYNTAX;
    case SyntaxKind.CallExpression:
      return findTestInCall(parent, node, enums);
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.ReturnStatement:
      return findTestOfResult(getContainer(node, enums), enums);
    default: {
      const isTest = parent.condition === node || isNegation(parent, enums);
      return isTest || isDirectiveValue(node, "show") ? BY_SYNTAX : undefined;
    }
  }
}

/** The index of the argument that an `asserts x` function tests. */
export function findAssertedIndex(
  { checker, enums }: Compiler,
  call: CompilerNode,
): number | undefined {
  const signature = checker.getResolvedSignature(call);
  const predicate = signature && checker.getTypePredicateOfSignature(signature);
  const assertsTruth =
    predicate?.kind === enums.TypePredicateKind.AssertsIdentifier && !predicate.type;
  return assertsTruth ? predicate.parameterIndex : undefined;
}

export function isRealTest(compiler: Compiler, use: TestingUse): boolean {
  if (use.kind === "syntax") return true;
  if (use.kind === "assertion") return findAssertedIndex(compiler, use.call) === use.index;
  const { expression: callee = use.call } = use.call;
  if (use.kind === "conversion")
    return getReferents(compiler, callee).some((it) => it && compiler.filesOf(it).some(isLibFile));
  const lists = getObjects(getFactsAt(compiler, callee.expression ?? callee));
  return lists.length > 0 && lists.every((it) => getObjectTypes(compiler).elementType(it));
}

/** Without a checker: most calls that could be assertions are none. */
function isLikelyTest({ kind }: TestingUse): boolean {
  return kind !== "assertion";
}

/** What one use, taken alone, does with an absent value. Nothing if it only hands the value on. */
export function getReadingOfUse(
  read: CompilerNode,
  enums: Enums,
  isTest = isLikelyTest,
): Reading | undefined {
  const { SyntaxKind } = enums;
  if (read.kind === SyntaxKind.BindingElement) return getLiteralReading(read.initializer, enums);
  const node = climbWrappers(read, enums);
  const { parent } = node;
  if (parent?.kind === SyntaxKind.TypeOfExpression || parent?.kind === SyntaxKind.SwitchStatement) {
    return "apart";
  }
  const isLeft = parent?.left === node;
  const other = getLiteralReading(isLeft ? parent.right : parent?.left, enums);
  switch (parent?.operatorToken?.kind) {
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
      if (isLeft) return other ?? "apart";
      // In `own ?? inherited ?? true`, the last word is on the middle one too.
      return getReadingOfUse(parent, enums, isTest);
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
  const test = findTestingUse(node, enums);
  return test && isTest(test) ? "off" : undefined;
}
