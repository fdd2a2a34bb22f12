import type { EarlyClaim } from "../../model/facts.js";
import { listGuards } from "../../syntax/branches.js";
import {
  closest,
  contains,
  getFinalName,
  isFunction,
  type Node,
  type NodeOf,
} from "../../syntax/nodes.js";
import { getReferenceKey } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass } from "../../util/memo.js";
import type { LintedFile } from "../core/file.js";

const SIGNS_OUT = /^(?:sign|log)_?out$/i;
const SHOWS_NOT_FOUND = /NotFound|404/;
// What a call or a tag may be named, before its declaration is looked up. A hook's result can have any name.
const MAY_NAVIGATE = /nav|redirect|notFound|^(?:push|replace|assign|go)/i;

/** Something that cannot be taken back once the answer has come. */
interface Action {
  readonly node: Node;
  /** The end of a sentence that begins "this". */
  readonly effect: string;
  /** What must be a library's, if the name alone does not tell. */
  readonly subject?: Node;
  /** The test that picks where it goes. */
  readonly choice?: Node | undefined;
}

function findChoice(node: Node): Node | undefined {
  const attributes = node.type === "JSXElement" ? node.openingElement.attributes : [];
  const to = attributes.find((it) => it.type === "JSXAttribute" && it.name.name === "to");
  const given =
    to?.type === "JSXAttribute" && to.value?.type === "JSXExpressionContainer"
      ? to.value.expression
      : undefined;
  const place =
    node.type === "CallExpression"
      ? node.arguments[0]
      : node.type === "AssignmentExpression"
        ? node.right
        : given;
  return place?.type === "ConditionalExpression" ? place.test : undefined;
}

function isGiven404({ openingElement }: NodeOf<"JSXElement">): boolean {
  return openingElement.attributes.some(
    (it) =>
      it.type === "JSXAttribute" &&
      it.value?.type === "JSXExpressionContainer" &&
      it.value.expression.type === "Literal" &&
      it.value.expression.value === 404,
  );
}

function describeByName(node: Node, subject: Node, name = ""): Action[] {
  if (node.type === "CallExpression" && SIGNS_OUT.test(name))
    return [{ node, effect: "signs out" }];
  if (node.type === "JSXElement" && (SHOWS_NOT_FOUND.test(name) || isGiven404(node)))
    return [{ node, effect: 'shows "not found"' }];
  if (!MAY_NAVIGATE.test(name) && node.type !== "AssignmentExpression") return [];
  const effect = name === "notFound" ? 'shows "not found"' : "navigates";
  return [{ node, subject, effect, choice: findChoice(node) }];
}

/** By syntax alone. */
function findPossibleActions(source: Source): Action[] {
  const isLocation = (target: Node): boolean =>
    /(?:^|\.)location(?:\.href)?$/.test(getReferenceKey(target) ?? "");
  return [
    ...source
      .all("CallExpression")
      .flatMap((it) => describeByName(it, it.callee, getFinalName(it.callee))),
    ...source
      .all("JSXElement")
      .flatMap((it) =>
        describeByName(it, it.openingElement.name, getReferenceKey(it.openingElement.name)),
      ),
    ...source
      .all("AssignmentExpression")
      .flatMap((it) => (isLocation(it.left) ? describeByName(it, it.left) : [])),
  ];
}

/** An element that is kept for later, or that stands in one which is told to wait, may not be shown yet. */
function mayBeHeldBack({ source }: LintedFile, node: Node): boolean {
  if (closest(node, (it) => it.type === "SwitchStatement")) return true;
  if (node.type !== "JSXElement") return false;
  const holder = closest(
    node,
    (it) =>
      it.type.endsWith("Statement") ||
      isFunction(it) ||
      /^(?:VariableDeclarator|Property)$/.test(it.type) ||
      // A route shows its `element` at once.
      (it.type === "JSXAttribute" && source.textOf(it.name) !== "element"),
  );
  const waits = (it: Node): boolean =>
    it.type === "JSXElement" && /load|pending|skeleton/i.test(source.textOf(it.openingElement));
  return (
    (holder?.type !== "ReturnStatement" && !isFunction(holder)) ||
    closest(node, waits) !== undefined
  );
}

/** A test of state that is not known yet, and what it leads to. */
export interface Decision {
  readonly test: Node;
  readonly effect: string;
  readonly claim: EarlyClaim | undefined;
}

const listActions = memoizeInPass((file: LintedFile): Action[] =>
  findPossibleActions(file.source).filter(
    ({ node, choice, subject }) =>
      (choice !== undefined || listGuards(node).length > 0) &&
      (!subject || file.types.navigates(subject)),
  ),
);

export const findDecisions = memoizeInPass((file: LintedFile): Decision[] =>
  listActions(file).flatMap(({ node, choice, effect }) => {
    const decision = file.types.decisionAt(node, choice);
    const test = decision && file.source.at(decision.range);
    return test
      ? [{ test, effect, claim: mayBeHeldBack(file, node) ? undefined : decision.claim }]
      : [];
  }),
);

/** An explicit form of such a test would make an early decision look meant. */
export function decidesEarly(file: LintedFile, operand: Node): boolean {
  return findDecisions(file).some(({ test }) => contains(operand.range, test.range));
}
