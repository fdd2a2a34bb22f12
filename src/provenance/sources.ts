import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { getKindsAt } from "../compiler/describe.js";
import {
  findDeclarations,
  getCalledFunction,
  getInitialValues,
  getReferents,
} from "../compiler/symbols.js";
import {
  getContainer,
  getLastName,
  isAccess,
  isFunction,
  skipWrappers,
  walk,
} from "../compiler/trees.js";
import { getProvenance } from "./origins.js";

/** Whether a value of the type `Boolean` is visibly given primitives, and never an object. */
export function holdsPrimitive(compiler: Compiler, start: CompilerNode): boolean {
  const found = { primitive: false, object: false };
  getProvenance(compiler).explore(start, [], ({ role, node, path }) => {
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

/** Whether an expression reads the DOM or a storage, itself or in what it calls. */
export function readsHostState(compiler: Compiler, value: CompilerNode, depth = 0): boolean {
  const { enums } = compiler;
  const isHosts = (node: CompilerNode): boolean => {
    const name = getLastName(node, enums);
    if (name === undefined || IS_STEADY.test(name) || node.parent?.name === node) return false;
    const symbols = getReferents(compiler, node).filter((it) => it !== undefined);
    if (NAMES_HOST_STATE.test(name)) return true;
    if (isAccess(node, enums)) {
      const isOwnerSteady = IS_STEADY.test(getLastName(node.expression, enums) ?? "");
      return (
        !isOwnerSteady &&
        symbols.some((it) => compiler.filesOf(it).some((file) => HOST_LIBRARY.test(file)))
      );
    }
    // A local that was read from there a line before.
    return symbols
      .flatMap((it) => compiler.declarationsOf(it))
      .some(
        (it) =>
          it.kind === enums.SyntaxKind.VariableDeclaration &&
          it.pos < node.pos &&
          it.parent?.parent?.parent?.parent !== undefined &&
          leadsThere(it),
      );
  };
  const leadsThere = (declaration: CompilerNode | undefined): boolean =>
    declaration !== undefined &&
    depth < DEEPEST_CALL &&
    getInitialValues(declaration, enums).some((it) => readsHostState(compiler, it, depth + 1));
  let isFound = false;
  walk(value, (node) => {
    const isCall = node.kind === enums.SyntaxKind.CallExpression;
    isFound ||= isCall ? leadsThere(getCalledFunction(compiler, node)) : isHosts(node);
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
