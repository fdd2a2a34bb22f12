import { basename, parse } from "node:path";
import type { Compiler, CompilerNode, Enums } from "../../compiler/compiler.js";
import { getFactsAt } from "../../compiler/describe.js";
import { buildWordPattern, findFilesWith, listOwnFiles } from "../../compiler/mentions.js";
import { getObjectTypes } from "../../compiler/objects.js";
import { getPosition, getText } from "../../compiler/text.js";
import {
  climbWrappers,
  findAncestor,
  findMentionsIn,
  getFile,
  getKey,
  getStart,
  getLastName,
  isAccess,
  isAssignment,
  isFunction,
} from "../../compiler/trees.js";
import { LIBRARIES } from "../../libraries/index.js";
import type { Position } from "../../model/facts.js";
import { getObjects } from "../../model/states.js";
import { isOpenParameter, listWay, type Place, sourcesOf } from "../../provenance/search.js";
import type { Path } from "../../provenance/work-items.js";
import { memoize } from "../../util/memo.js";

// A part of a request's body can be missing whatever its type says, until something has looked at it.

const BODIES = LIBRARIES.flatMap((it) => it.bodies ?? []);
const CHECKS = /assert|check|ensure|invariant|pars(?!eInt)|requir|sanit|schema|valid|verif/i;
// Middleware that checks who is asking says nothing about the body.
const VALIDATES = String.raw`(?:valid(?!\w*(?:auth|token|session|key))|schema|celebrate|(?<![@\w])(?:body|check)\()`;
const READS_BODY = /req\w*\.(?:body|json\()|readBody|@Body|\(\{ ?body\b|\bbody\b.*\} = req/i;
const MOST_CALLERS = 3;

/** `@Body("id") id`, or a part of `@Body() all`. A class is what a pipe validates. */
function isGivenBody({ checker, enums }: Compiler, parameter: CompilerNode, path: Path): boolean {
  const [, name, key] = /^@(\w+)\((["']\w+["'])?\)/.exec(getText(parameter)) ?? [];
  if (name === undefined || !BODIES.some(({ decorator }) => decorator === name)) return false;
  const flags = checker.getTypeAtLocation(parameter).getSymbol()?.flags ?? 0;
  return key !== undefined || (path.length > 0 && !(flags & enums.SymbolFlags.Class));
}

function isBody(compiler: Compiler, { role, node, path }: Place): boolean {
  const { enums } = compiler;
  if (role === "callers") return isGivenBody(compiler, node, path);
  const [text] = node.arguments && getText(node).startsWith("JSON.parse(") ? node.arguments : [];
  const read = text ?? (node.arguments ? node.expression : node);
  // In `({ body }) => …`, the pattern has the request's type.
  const isTaken = node.kind === enums.SyntaxKind.BindingElement;
  const name = isTaken ? getKey(node, enums) : role === "value" && getLastName(read, enums);
  const owner = isTaken ? node.parent : read?.expression;
  return BODIES.some(({ names, owners }) => {
    if (path.length === 0 || !names.some((it) => it === name)) return false;
    if (!owners) return node.arguments !== undefined;
    return (owner ? getObjects(getFactsAt(compiler, owner)) : [])
      .flatMap((it) => getObjectTypes(compiler).namesOf(it))
      .some((it) => owners.includes(it.name));
  });
}

/** Any use but a copy may be a check. So is a call that is given the whole body. */
function isExamined({ enums }: Compiler, mention: CompilerNode, isWhole: boolean): boolean {
  const use = climbWrappers(mention, enums);
  const { parent = use } = use;
  const call = findAncestor(use, (it) => it.arguments !== undefined || isFunction(it, enums));
  const callee = call?.arguments && call.expression ? getText(call.expression) : "";
  if (CHECKS.test(callee) || LIBRARIES.some((it) => it.needsValues?.test(callee) === true))
    return true;
  if (parent.arguments) return isWhole && !/log|console|stringify/i.test(callee);
  if (isAccess(parent, enums)) return !isWhole || parent.argumentExpression !== undefined;
  const isOperand = parent.left !== undefined && !isAssignment(parent, enums);
  const isTested = [parent.operand, parent.condition, parent.thenStatement].some((it) => it);
  const isListed = parent.kind === enums.SyntaxKind.ArrayLiteralExpression;
  return (
    !isWhole &&
    (isOperand || isTested || isListed || parent.kind === enums.SyntaxKind.TypeOfExpression)
  );
}

function findHandler(node: CompilerNode, enums: Enums): CompilerNode {
  let handler = node;
  for (let it = node.parent; it; it = it.parent) if (isFunction(it, enums)) handler = it;
  return handler;
}

/** A validator stands before the handler, in its decorators or its first lines, or before its name in a route. */
function hasValidator(compiler: Compiler, body: CompilerNode): boolean {
  const handler = findHandler(body, compiler.enums);
  const { text } = getFile(body);
  const route = handler.parent?.arguments ? handler.parent : handler;
  const head = text
    .slice(getStart(route), handler.body?.pos ?? handler.pos)
    .replace(/(["'`]).*?\1/g, "");
  const name = (handler.name ?? route.parent?.name)?.text;
  const inRoute =
    name === undefined
      ? undefined
      : buildWordPattern(name, String.raw`${VALIDATES}[^;]{0,200}[,.(]\s*`, String.raw`\s*[,)]`);
  return (
    new RegExp(VALIDATES, "i").test(head) ||
    text.slice(handler.pos, handler.end).includes("validationResult(") ||
    (inRoute !== undefined && findFilesWith(compiler, new RegExp(inRoute.source, "i")).length > 0)
  );
}

function isCheckedAt(
  compiler: Compiler,
  { role, node, path }: Place,
  way: readonly Place[],
): boolean {
  const { enums } = compiler;
  // A default or a fallback fills it in.
  const hasDefault = node.initializer && node.kind !== enums.SyntaxKind.VariableDeclaration;
  if (role !== "value") return path.length === 0 && hasDefault === true;
  if (node.left) return path.length === 0;
  const scope = findHandler(node, enums);
  // A check counts up to where the value leaves this function.
  const last = way.find((it) => findAncestor(it.node, (own) => own === scope))?.node ?? node;
  const find = (name: string | undefined): CompilerNode[] =>
    (name === undefined ? [] : [name, `.${name}`])
      .flatMap((it) => findMentionsIn(scope, it, enums))
      .filter((it) => it.end <= last.pos && !way.some((own) => own.node === it));
  return (
    find(getLastName(node, enums)).some((it) => isExamined(compiler, it, path.length > 0)) ||
    find(path.at(-1)).some((it) => isExamined(compiler, it, false))
  );
}

/** What is called in the files that read a body, and in those that they import. */
const listWordsNearBodies = memoize((compiler: Compiler): Set<string> => {
  const readers = findFilesWith(compiler, READS_BODY);
  const specifiers = readers.flatMap((it) => compiler.indexFile(it).specifiers);
  const imported = new Set(specifiers.map((it) => basename(it).replace(/\.[cm]?[jt]sx?$/, "")));
  const near = listOwnFiles(compiler).filter((it) => imported.has(parse(it).name));
  return new Set(
    [...readers, ...near].flatMap(
      (it) => compiler.indexFile(it).text.match(/[\w$]+(?=[(<])/g) ?? [],
    ),
  );
});

/** It spares most functions the search for their callers. */
function mayBeGivenBody(compiler: Compiler, fn: CompilerNode | undefined): boolean {
  const name = (fn?.name ?? fn?.parent?.name)?.text;
  return name === undefined || listWordsNearBodies(compiler).has(name);
}

/** The request's body that a value comes from, with nothing on the way that tests or parses it. */
export function findUncheckedBody(compiler: Compiler, node: CompilerNode): Position | undefined {
  const isTooFar = (place: Place): boolean =>
    isOpenParameter(compiler, place) &&
    (!mayBeGivenBody(compiler, place.node.parent) ||
      listWay(place).filter(({ role }) => role === "callers").length > MOST_CALLERS);
  const body = sourcesOf(compiler, { node }, (it) => isBody(compiler, it) || isTooFar(it))
    .sources.filter((it) => isBody(compiler, it) && !hasValidator(compiler, it.node))
    .find((source) => !listWay(source).some((it, _, way) => isCheckedAt(compiler, it, way)));
  return body && getPosition(body.node);
}
