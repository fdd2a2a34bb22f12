import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getFactsAt } from "../../compiler/describe.js";
import { getObjectTypes } from "../../compiler/objects.js";
import { getPosition, getText } from "../../compiler/text.js";
import {
  climbWrappers,
  findAncestor,
  findMentionsIn,
  getKey,
  getLastName,
  isAccess,
  isAssignment,
  isFunction,
} from "../../compiler/trees.js";
import { LIBRARIES } from "../../libraries/index.js";
import type { Position } from "../../model/facts.js";
import { getObjects } from "../../model/states.js";
import { isOpenParameter, listWay, type Place, sourcesOf } from "../../provenance/search.js";

// A part of a request's body can be missing whatever its type says, until something has looked at it.

const BODIES = LIBRARIES.flatMap((it) => it.bodies ?? []);
const CHECKS = /assert|check|ensure|invariant|pars(?!eInt)|requir|sanit|schema|valid|verif/i;
const MOST_CALLERS = 3;

function isBody(compiler: Compiler, { role, node, path }: Place): boolean {
  const { enums } = compiler;
  const read = node.arguments ? node.expression : node;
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
  if (CHECKS.test(callee)) return true;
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

function isCheckedAt(
  compiler: Compiler,
  { role, node, path }: Place,
  way: readonly Place[],
): boolean {
  const { enums } = compiler;
  // A default or a fallback fills it in.
  const hasDefault = node.initializer && node.kind !== enums.SyntaxKind.VariableDeclaration;
  if (role !== "value") return path.length === 0 && hasDefault === true;
  if (node.left) return true;
  let scope = node;
  for (let it = node.parent; it; it = it.parent) if (isFunction(it, enums)) scope = it;
  // A check counts up to where the value leaves this function.
  const last = way.find((it) => findAncestor(it.node, (own) => own === scope))?.node ?? node;
  const find = (name: string | undefined): CompilerNode[] =>
    (name === undefined ? [] : [name, `.${name}`])
      .flatMap((it) => findMentionsIn(scope, it, enums))
      .filter((it) => it.end <= last.pos && !way.some((own) => own.node === it));
  // Middleware stands beside a handler, and a wrapper around it.
  const route = findAncestor(node, (it) => it.arguments?.some((own) => own === scope) ?? false);
  const around = route ? getText(route).slice(0, scope.pos - scope.end - 1) : "";
  return (
    CHECKS.test(around.replace(/(["'`]).*?\1/g, "")) ||
    find(getLastName(node, enums)).some((it) => isExamined(compiler, it, path.length > 0)) ||
    find(path.at(-1)).some((it) => isExamined(compiler, it, false))
  );
}

/** The request's body that a value comes from, with nothing on the way that tests or parses it. */
export function findUncheckedBody(compiler: Compiler, node: CompilerNode): Position | undefined {
  const isTooFar = (place: Place): boolean =>
    isOpenParameter(compiler, place) &&
    listWay(place).filter(({ role }) => role === "callers").length > MOST_CALLERS;
  const body = sourcesOf(compiler, { node }, (it) => isBody(compiler, it) || isTooFar(it))
    .sources.filter((it) => isBody(compiler, it))
    .find((source) => !listWay(source).some((it, _, way) => isCheckedAt(compiler, it, way)));
  return body && getPosition(body.node);
}
