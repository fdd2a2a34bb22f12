import type { Compiler, CompilerNode, Enums } from "../../compiler/compiler.js";
import { findRows } from "../../compiler/libraries.js";
import { getText } from "../../compiler/text.js";
import {
  climbWrappers,
  findAncestor,
  getContainer,
  getFile,
  isFunction,
  walk,
} from "../../compiler/trees.js";
import { LIBRARIES } from "../../libraries/index.js";
import type { Effect } from "../../libraries/rows.js";

// Where and when code runs in a component's life.

export const NESTINGS = LIBRARIES.flatMap(({ nesting }) => nesting ?? []);
/** The names that stand for what is inside a layout. */
export const OUTLET = new RegExp(
  String.raw`\b(?:${NESTINGS.flatMap(({ outlets = [] }) => outlets).join("|")})\b`,
  "g",
);

/** The name of a function, or of what holds it through any wrappers. */
function getFunctionName(fn: CompilerNode, enums: Enums): string | undefined {
  let holder: CompilerNode | undefined = fn;
  while (holder && !holder.name) {
    const { parent }: CompilerNode = climbWrappers(holder, enums);
    holder = parent && (parent.arguments ?? parent.initializer) ? parent : undefined;
  }
  return holder?.name?.text;
}

export function isHook(fn: CompilerNode, enums: Enums): boolean {
  return /^use[A-Z]/.test(getFunctionName(fn, enums) ?? "");
}

/** A component, a hook or a `setup`, whose code runs as it renders. */
export function isRendered(fn: CompilerNode, enums: Enums): boolean {
  if (!fn.parent) return getFile(fn).spanMap !== undefined;
  // A component's script may be wrapped in generated functions.
  if (getFile(fn).spanMap && /^(?:\$\$render|__VLS_\w+)$/.test(getFunctionName(fn, enums) ?? ""))
    return true;
  const isTop = !getContainer(fn, enums).parent;
  const name = getFunctionName(fn, enums) ?? (isTop && isDefaultExport(fn, enums) ? "Default" : "");
  return /^(?:[A-Z]|use[A-Z]|setup$)/.test(name);
}

function isDefaultExport(fn: CompilerNode, { SyntaxKind }: Enums): boolean {
  const { parent } = fn;
  return fn.kind === SyntaxKind.FunctionDeclaration || parent?.kind === SyntaxKind.ExportAssignment;
}

/** The effect whose callback a function is, if that runs on mount. */
export function findEffect(
  compiler: Compiler,
  fn: CompilerNode,
): { call: CompilerNode; row: Effect } | undefined {
  const argument = climbWrappers(fn, compiler.enums);
  const call = argument.parent;
  if (!call?.arguments || call.expression === argument) return undefined;
  const row = findRows(compiler, call.expression, ({ effects }) => effects).find(
    ({ needs }) => needs?.test(getText(call)) ?? true,
  );
  return row && { call, row };
}

/** Whether a function has met an `await` by some position. */
export function awaitsBefore(fn: CompilerNode, position: number, enums: Enums): boolean {
  let isFound = false;
  walk(fn, (node) => {
    isFound ||= node.kind === enums.SyntaxKind.AwaitExpression && node.end <= position;
    return !isFound && node.pos < position && (node === fn || !isFunction(node, enums));
  });
  return isFound;
}

/** Where code runs as its component mounts. */
export interface Mount {
  readonly home: CompilerNode;
  /** Without one, it runs in render. */
  readonly effect?: ReturnType<typeof findEffect>;
}

/** Nothing for code in a handler or any other callback, or after an `await`. */
export function findMount(compiler: Compiler, node: CompilerNode): Mount | undefined {
  const { enums } = compiler;
  const fn = getContainer(node, enums);
  if (awaitsBefore(fn, node.pos, enums)) return undefined;
  const effect = findEffect(compiler, fn);
  if (effect) return { home: getContainer(effect.call, enums), effect };
  return isRendered(fn, enums) ? { home: fn } : undefined;
}

/** The route that an element or a component is given to, as its `element` or `component`. */
export function findRouteOf(node: CompilerNode, enums: Enums): CompilerNode | undefined {
  const entry = findAncestor(
    node,
    (it) => isFunction(it, enums) || it.parent?.properties !== undefined,
  );
  return /^(?:element|[cC]omponent)$/.test(entry?.name?.text ?? "") ? entry?.parent : undefined;
}
