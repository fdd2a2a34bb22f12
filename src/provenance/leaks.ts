import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { getKindsOfType } from "../compiler/describe.js";
import { getLastName, isFunction, walk } from "../compiler/trees.js";
import { unwrapPromise } from "./any.js";
import { explore } from "./origins.js";
import { type Path, RESULT, type WorkItem } from "./work-items.js";

const BOOLEAN_KINDS = ["true", "false", "null", "undefined"];

/** A promise stands for what it holds. */
function getSettledKinds(compiler: Compiler, node: CompilerNode): string[] {
  return getKindsOfType(
    compiler,
    unwrapPromise(compiler, compiler.checker.getTypeAtLocation(node)),
  );
}

function isBoolean(compiler: Compiler, node: CompilerNode): boolean {
  return getSettledKinds(compiler, node).every((kind) => BOOLEAN_KINDS.includes(kind));
}

/** Whether a written type has a `boolean | null` in it. */
function declaresNull(compiler: Compiler, type: CompilerNode | undefined): boolean {
  const { SyntaxKind } = compiler.enums;
  const candidates: number[] = [
    SyntaxKind.UnionType,
    SyntaxKind.TypeReference,
    SyntaxKind.IndexedAccessType,
  ];
  let isFound = false;
  if (type) {
    walk(type, (node) => {
      isFound ||=
        candidates.includes(node.kind) &&
        getSettledKinds(compiler, node).includes("null") &&
        isBoolean(compiler, node);
      return !isFound && node.kind !== SyntaxKind.TypeLiteral;
    });
  }
  return isFound;
}

function meansNull(compiler: Compiler, { role, node, path }: WorkItem): boolean {
  const { enums } = compiler;
  if (node.kind === enums.SyntaxKind.NullKeyword) return path.length === 0;
  const isWanted = path.length === 0 || (isFunction(node, enums) && path.length === 1);
  if (!node.type && role === "declaration" && path.length === 0 && compiler.isAnnotated(node))
    return true;
  return [...(isWanted ? [node.type] : []), ...(node.typeArguments ?? [])].some((it) =>
    declaresNull(compiler, it),
  );
}

/** What `then` gives comes from its callbacks alone, and what they get from the promise before. */
function followPromise(compiler: Compiler, { role, node }: WorkItem): boolean | undefined {
  const isThen = (call: CompilerNode | undefined): call is CompilerNode =>
    call?.arguments !== undefined && getLastName(call.expression, compiler.enums) === "then";
  if (role === "value" && isThen(node))
    return [...(node.arguments ?? [])].some((it) => returnsLeakedNull(compiler, it));
  const call =
    role === "declaration" && !node.type && node.parent?.parameters?.[0] === node
      ? node.parent.parent
      : undefined;
  const promise = isThen(call) ? call.expression?.expression : undefined;
  return promise && hasLeakedNull(compiler, promise);
}

/** Whether a value, or the part of it at a path, has `null` only because `guard && test` let it through. */
function isLeakedAt(compiler: Compiler, start: CompilerNode, startPath: Path): boolean {
  const { SyntaxKind } = compiler.enums;
  const found = { leaked: false, meant: false };
  const isComplete = explore(compiler, start, startPath, (item) => {
    const { role, node, path } = item;
    if (found.meant) return false;
    if (role === "value" && path.length === 0) {
      if (!getSettledKinds(compiler, node).includes("null")) return false;
      const isGuard =
        node.parent?.left === node &&
        node.parent.operatorToken?.kind === SyntaxKind.AmpersandAmpersandToken;
      if (!isBoolean(compiler, node)) {
        found.leaked ||= isGuard;
        return false;
      }
    }
    const isLeaked = path.length === 0 ? followPromise(compiler, item) : undefined;
    if (isLeaked !== undefined) {
      found[isLeaked ? "leaked" : "meant"] = true;
      return false;
    }
    found.meant = meansNull(compiler, item);
    return true;
  });
  return found.leaked && !found.meant && isComplete;
}

export function hasLeakedNull(compiler: Compiler, node: CompilerNode): boolean {
  return isLeakedAt(compiler, node, []);
}

export function returnsLeakedNull(compiler: Compiler, callable: CompilerNode): boolean {
  return isLeakedAt(compiler, callable, [RESULT]);
}
