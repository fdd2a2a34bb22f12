import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { getKindsAt } from "../compiler/describe.js";
import { findDeclarations, getReferents } from "../compiler/symbols.js";
import {
  getContainer,
  getLastName,
  isAccess,
  isFunction,
  skipWrappers,
  walk,
} from "../compiler/trees.js";
import { explore } from "./origins.js";
import { isOpenParameter, type Place, sourcesOf } from "./search.js";

/** Whether a value of the type `Boolean` is visibly given primitives, and never an object. */
export function holdsPrimitive(compiler: Compiler, start: CompilerNode): boolean {
  const found = { primitive: false, object: false };
  explore(compiler, start, [], ({ role, node, path }) => {
    if (role !== "value" || path.length > 0) return true;
    const kinds = getKindsAt(compiler, node);
    found.object ||= node.kind === compiler.enums.SyntaxKind.NewExpression;
    if (kinds.includes("object")) return true;
    found.primitive ||= kinds.includes("true") || kinds.includes("false");
    return false;
  });
  return found.primitive && !found.object;
}

const HOST_LIBRARY = /lib\.(?:dom|webworker)\.d\.ts$/;
const NAMES_HOST_STATE = /storage|cookie|^document$|^getItem|^querySelector|^current$/i;
// These are the host's, and give the same answer each time.
const IS_STEADY =
  /^(?:atob|btoa|console|crypto|fetch|structuredClone|Text(?:De|En)coder|URL\w*|json|text)$/;
const DEEPEST_CALL = 2;

function isHostsName(compiler: Compiler, node: CompilerNode): boolean {
  const { enums } = compiler;
  const name = getLastName(node, enums);
  if (name === undefined || IS_STEADY.test(name) || node.parent?.name === node) return false;
  if (NAMES_HOST_STATE.test(name)) return true;
  if (!isAccess(node, enums) || IS_STEADY.test(getLastName(node.expression, enums) ?? ""))
    return false;
  return getReferents(compiler, node).some(
    (it) => it && compiler.filesOf(it).some((file) => HOST_LIBRARY.test(file)),
  );
}

/** Whether an expression reads the DOM or a storage, itself or in what it is computed from. */
export function readsHostState(compiler: Compiler, value: CompilerNode, depth = 0): boolean {
  const { enums } = compiler;
  const isEnd = (place: Place): boolean =>
    isOpenParameter(compiler, place) || (place.role === "value" && isAccess(place.node, enums));
  const leadsThere = (node: CompilerNode): boolean =>
    depth < DEEPEST_CALL &&
    sourcesOf(compiler, { node }, isEnd).sources.some(
      (it) =>
        it.role === "value" &&
        it.node !== node &&
        // A value at the top of a file was read once, and for good.
        getContainer(it.node, enums).parent !== undefined &&
        readsHostState(compiler, it.node, depth + 1),
    );
  let isFound = false;
  walk(value, (node) => {
    const isFollowed =
      node.arguments ?? (node.kind === enums.SyntaxKind.Identifier && node.parent?.name !== node);
    isFound ||= isHostsName(compiler, node) || (isFollowed !== false && leadsThere(node));
    return !isFound && !isFunction(node, enums);
  });
  return isFound;
}

export function isModuleLiteral(compiler: Compiler, name: CompilerNode): boolean {
  const { enums } = compiler;
  const isLiteral = (outer: CompilerNode | undefined): boolean => {
    const node = outer && skipWrappers(outer, enums);
    if (node?.arguments)
      return getLastName(node.expression, enums) === "freeze" && isLiteral(node.arguments[0]);
    return node?.properties !== undefined || node?.kind === enums.SyntaxKind.TrueKeyword;
  };
  return findDeclarations(compiler, name).some(
    (it) =>
      ((it.parent?.flags ?? 0) & enums.NodeFlags.Const) !== 0 &&
      !getContainer(it, enums).parent &&
      isLiteral(it.initializer),
  );
}
