import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { findFlows, findRows } from "../compiler/libraries.js";
import { findDeclarations, getOwnFunction } from "../compiler/symbols.js";
import { getKey } from "../compiler/trees.js";

// How a function goes on inside something else: a list, a table, a wrapper, a tag or a context.

/** The value comes back out as what `holder` has under `key`, or with no key as `holder` itself. */
export interface Detour {
  readonly holder: CompilerNode;
  readonly key?: string;
  /** Its reads by name are found by their symbol, which leaves those like `table[key]`. */
  readonly isOnlyComputed?: true;
  /** `holder` is a context, and its consumers have the value. */
  readonly isContext?: true;
}

function isCallable({ checker, enums }: Compiler, node: CompilerNode): boolean {
  return (
    checker.getSignaturesOfType(checker.getTypeAtLocation(node), enums.SignatureKind.Call).length >
    0
  );
}

/** `entry` is a property, a method or an attribute that has the value. */
export function findDetoursOfEntry(compiler: Compiler, entry: CompilerNode): Detour[] {
  const { enums } = compiler;
  const { parent: object } = entry;
  const key = getKey(entry, enums);
  if (!object?.properties || key === undefined) return [];
  const { tagName } = object.parent ?? {};
  if (tagName) {
    const contexts =
      key === "value" ? findDeclarations(compiler, tagName.expression ?? tagName) : [];
    return contexts
      .filter(
        ({ initializer: it }) =>
          it?.arguments && findFlows(compiler, it).some(({ kind }) => kind === "context"),
      )
      .map((holder) => ({ holder, isContext: true }));
  }
  const call = object.parent?.arguments ? object.parent : undefined;
  const relays = findRows(compiler, call?.expression, ({ relays: rows }) => rows).filter(
    ({ option }) => option === key,
  );
  return call && relays.length > 0
    ? relays.flatMap(({ to }) => to.map((it) => ({ holder: call, key: it })))
    : [{ holder: object, key, isOnlyComputed: true }];
}

/** `end` is an expression in which the value would otherwise end. */
export function findDetours(compiler: Compiler, end: CompilerNode): Detour[] {
  const { SyntaxKind } = compiler.enums;
  const { parent = end } = end;
  if (parent.kind === SyntaxKind.ArrayLiteralExpression)
    return [{ holder: parent, key: String(parent.elements?.indexOf(end)) }];
  if (parent.openingElement) {
    const [props] = getOwnFunction(compiler, parent.openingElement)?.parameters ?? [];
    return props ? [{ holder: props, key: "children" }] : [];
  }
  if (parent.parent?.properties) return findDetoursOfEntry(compiler, parent);
  if (parent.properties) return findDetoursOfEntry(compiler, end);
  // `debounce(fn)` and `cache(fn)` are called as the function is.
  const isWrapped =
    parent.arguments?.[0] === end &&
    isCallable(compiler, end) &&
    isCallable(compiler, parent) &&
    findFlows(compiler, parent).length === 0;
  return isWrapped ? [{ holder: parent }] : [];
}
