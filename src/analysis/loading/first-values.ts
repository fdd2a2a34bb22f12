import type { TSESTree } from "@typescript-eslint/utils";
import { insertAt } from "../../fixes/rewriter.js";
import type { Binding } from "../../fixes/top-of-file.js";
import { isLibraryFile, type Library, listNamesIn } from "../../libraries/library.js";
import { getObjects, getStates } from "../../model/states.js";
import {
  getEnclosingFunction,
  getFinalName,
  getKeyName,
  getLiteralState,
  isFunction,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { findMentions, getRoot, isSameReference, isWritten } from "../../syntax/references.js";
import { type LintedFile, listLibraries } from "../core/file.js";
import { compareWith } from "../core/spell-out.js";
import { findMount } from "./actions.js";
import { getStoredStates, mayStayUnset, runsLater } from "./writes.js";

/** State that starts as "not known yet", or a flag that is known to start as some value. */
export interface FirstValue {
  readonly value: unknown;
  /** The answer that comes later, if this is such state. */
  readonly answer?: Answer;
}

interface Answer {
  /** No later value can equal the first, so a test for it is a wait. */
  readonly isDistinct: () => boolean;
  /** Code that holds while the answer is out, and the edits that it needs. */
  readonly buildWait: () => Binding | undefined;
}

function findLibrary(
  file: LintedFile,
  callee: Node,
  getNames: (library: Library) => readonly string[] | undefined,
): Library | undefined {
  return listLibraries(file).find((it) => {
    const names = getNames(it);
    return (
      names !== undefined && listNamesIn(file, callee, it).some((name) => names.includes(name))
    );
  });
}

/** What `watch(source, (value) => …)` hands to its callback: a ref, or the result of a getter. */
function findWatched({ source }: LintedFile, read: Node): Node | undefined {
  const [binding] =
    read.type === "Identifier" ? (source.variable(read.name, read)?.defs ?? []) : [];
  const fn = binding?.node;
  const call = isFunction(fn) && fn.params[0] === binding?.name ? fn.parent : undefined;
  const [watched] =
    call?.type === "CallExpression" && getFinalName(call.callee) === "watch" ? call.arguments : [];
  return isFunction(watched) ? watched.body : watched;
}

function readState(
  file: LintedFile,
  read: Node,
  held: Node,
  declarator: TSESTree.VariableDeclarator,
  call: TSESTree.CallExpression,
): FirstValue | undefined {
  const { source } = file;
  const [initial] = call.arguments.map(unwrap);
  const state = initial ? getLiteralState(initial) : "undefined";
  const literal = initial?.type === "Literal" ? initial : undefined;
  const form =
    state === undefined && !literal
      ? undefined
      : findLibrary(file, call.callee, (it) => it.state?.names)?.state?.form;
  const { id } = declarator;
  const [name, setter] = id.type === "ArrayPattern" ? id.elements : [];
  const cell = held.type === "MemberExpression" ? held.object : held === read ? undefined : held;
  const isRead =
    form === "pair" ? name && isSameReference(name, held) : cell && isSameReference(id, cell);
  if (form === undefined || isRead !== true) return undefined;
  const value = literal?.value;
  const home = getEnclosingFunction(declarator);
  const scope = [declarator.range[1], declarator.parent.parent.range[1]] as const;
  const mentions = findMentions(source, setter ?? id, scope) ?? [];
  const writes =
    form === "pair"
      ? mentions.filter((it) => it.parent?.type !== "ArrayExpression")
      : mentions.flatMap(({ parent }) => (parent && isWritten(parent) ? [parent] : []));
  const isAnswered = (it: Node): boolean =>
    getEnclosingFunction(it) === home && it.range[1] <= read.range[0];
  if (form === "cell" && writes.some(isAnswered)) return undefined;
  // What an effect sets shows only in the next render.
  const isLate = (use: Node): boolean =>
    (use.parent?.type === "CallExpression" && use.parent.callee !== use) ||
    runsLater(file, use.parent ?? use) ||
    (form === "pair" && findMount(file, use)?.effect !== undefined);
  if (state === undefined || value === true || !writes.some(isLate)) return { value };
  const isDistinct = (): boolean =>
    !mayStayUnset(file, writes.filter(isLate), home) &&
    writes
      .map((it) => getStoredStates(file, it))
      .every((it) => it !== undefined && !it.has(state) && !it.has("opaque"));
  const buildWait = (): Binding => ({
    name: compareWith(file, file.rewriter.copy(read), state, true, read).text,
    edits: [],
  });
  return { value, answer: { isDistinct, buildWait } };
}

/** A property of a request's result, read as `query.data` or destructured. */
function readResult(
  file: LintedFile,
  read: Node,
  { id }: TSESTree.VariableDeclarator,
  call: Node,
): FirstValue | undefined {
  const { source, types } = file;
  const isCell = getFinalName(read) === "value" && read.type === "MemberExpression";
  const inner = isCell ? read.object : read;
  const entry =
    id.type === "ObjectPattern"
      ? id.properties.find((it) => it.type === "Property" && isSameReference(it.value, inner))
      : undefined;
  const key =
    entry?.type === "Property"
      ? getKeyName(entry.key, false)
      : inner.type === "MemberExpression" && isSameReference(id, inner.object)
        ? getFinalName(inner)
        : undefined;
  const [result] = key === undefined ? [] : getObjects(types.typeOf(call));
  const home = result && types.propertiesOf(result).find(({ name }) => name === "data")?.file;
  const request = listLibraries(file).find(
    (it) => home !== undefined && isLibraryFile(home, it),
  )?.request;
  if (!request || !result || key === undefined || request.givesData.test(source.textOf(call)))
    return undefined;
  if (key !== "data")
    return Object.hasOwn(request.atFirst, key) ? { value: request.atFirst[key] } : undefined;
  // With initial data or suspense, it is never `undefined`.
  if (
    !getStates(types.declaredTypeOf(read)).has("undefined") ||
    types.propertyType(result, "mutateAsync")
  )
    return undefined;
  const buildWait = (): Binding | undefined => {
    const flag = request
      .getWaitFlags(source.textOf(call))
      .find((it) => types.propertyType(result, it));
    const suffix = isCell ? ".value" : "";
    if (flag === undefined) return undefined;
    if (!entry || id.type !== "ObjectPattern")
      return { name: `${source.textOf(id)}.${flag}${suffix}`, edits: [] };
    const own = id.properties.find(
      (it) => it.type === "Property" && getKeyName(it.key, false) === flag,
    );
    if (own?.type === "Property") return { name: source.textOf(own.value) + suffix, edits: [] };
    const name = source.variable(flag, read) ? source.freshName(flag) : flag;
    return {
      name: name + suffix,
      edits: [insertAt(entry.range[1], name === flag ? `, ${flag}` : `, ${flag}: ${name}`)],
    };
  };
  return { value: undefined, answer: { isDistinct: () => true, buildWait } };
}

/** What a read gives on the first render, if a library's state or request shows that. */
export function findFirstValue(file: LintedFile, read: Node): FirstValue | undefined {
  const held = findWatched(file, read) ?? read;
  const root = getRoot(held);
  const declarator =
    root.type === "Identifier" ? file.source.variable(root.name, root)?.defs[0]?.node : undefined;
  const call =
    declarator?.type === "VariableDeclarator" && declarator.init
      ? unwrap(declarator.init)
      : undefined;
  if (declarator?.type !== "VariableDeclarator" || call?.type !== "CallExpression")
    return undefined;
  return readState(file, read, held, declarator, call) ?? readResult(file, read, declarator, call);
}
