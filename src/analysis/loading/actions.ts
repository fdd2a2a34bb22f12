import type { TSESTree } from "@typescript-eslint/utils";
import { listNamesIn } from "../../libraries/library.js";
import { getEnclosingFunction, getFinalName, type Node } from "../../syntax/nodes.js";
import { getReferenceKey } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { type LintedFile, listLibraries } from "../core/file.js";

const SIGNS_OUT = /^(?:sign|log)_?out$/i;
const SHOWS_NOT_FOUND = /NotFound|404/;
// What a call or a tag may be named, before its declaration is looked up. A hook's result can have any name.
const MAY_NAVIGATE = /nav|redirect|notFound|^(?:push|replace|assign|go)/i;

/** Something that cannot be taken back once the answer has come. */
export interface Action {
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

function describeByName(node: Node, subject: Node, name = ""): Action[] {
  if (node.type === "CallExpression" && SIGNS_OUT.test(name))
    return [{ node, effect: "signs out" }];
  if (node.type === "JSXElement" && SHOWS_NOT_FOUND.test(name))
    return [{ node, effect: 'shows "not found"' }];
  if (!MAY_NAVIGATE.test(name) && node.type !== "AssignmentExpression") return [];
  const effect = name === "notFound" ? 'shows "not found"' : "navigates";
  return [{ node, subject, effect, choice: findChoice(node) }];
}

/** By syntax alone. `isAction` confirms one. */
export function findPossibleActions(source: Source): Action[] {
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

export function isAction(file: LintedFile, { subject }: Action): boolean {
  return (
    !subject ||
    listLibraries(file).some(
      (it) =>
        it.navigates &&
        listNamesIn(file, subject, it).some((name) => it.navigates?.includes(name) ?? false),
    )
  );
}

/** Where code runs as its component mounts. */
export interface Mount {
  /** The component, or the program of a `<script setup>`. */
  readonly home: Node | undefined;
  /** The effect that it stands in, and whether that runs again. Without one, it runs in render. */
  readonly effect?: { readonly call: TSESTree.CallExpression; readonly repeats: boolean };
}

/** Nothing for code in a handler or any other callback, or after an `await`. */
export function findMount(file: LintedFile, node: Node): Mount | undefined {
  const fn = getEnclosingFunction(node);
  const call = fn?.parent.type === "CallExpression" ? fn.parent : undefined;
  const isAfterAwait = file.source
    .within("AwaitExpression", [fn?.range[0] ?? 0, node.range[0]])
    .some((it) => getEnclosingFunction(it) === fn && it.range[1] <= node.range[0]);
  if (isAfterAwait) return undefined;
  const effect =
    call &&
    listLibraries(file)
      .flatMap((library) =>
        (library.effects ?? []).filter(
          ({ name }) =>
            name === getFinalName(call.callee) &&
            listNamesIn(file, call.callee, library).length > 0,
        ),
      )
      .find(({ needs }) => needs?.test(file.source.textOf(call)) ?? true);
  return effect
    ? { home: getEnclosingFunction(call), effect: { call, repeats: effect.repeats } }
    : { home: fn };
}
