import { arrow, atom, call, type Code } from "../../fixes/code.js";
import { getObjects, getStates, type States } from "../../model/states.js";
import { asMethodCall, isNamed, type Node } from "../../syntax/nodes.js";
import { findConstant, getReferenceKey } from "../../syntax/references.js";
import { type NamedPredicate, NARROWING_METHODS } from "../../syntax/truthiness.js";
import { getElementStates } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";

export interface TestedResult {
  readonly states: States;
  readonly isLeaked: () => boolean;
  /** The tested value, inside the callback that `wrap` writes around a condition on it. */
  readonly value: () => Code;
  readonly wrap: ((condition: Code) => Code) | undefined;
}

/** As in `[user && user.isAdmin, isOwner]`, or a `map` to such a value. */
function hasOnlyLeakedNulls(file: LintedFile, list: Node): boolean {
  const array = findConstant(file.source, list);
  const node = array?.init && !array.id.typeAnnotation ? array.init : list;
  if (node.type === "ArrayExpression") {
    return node.elements.every(
      (it) => !it || (it.type !== "SpreadElement" && !hasDeclaredNull(file, it)),
    );
  }
  const method = asMethodCall(node);
  const [mapper] = method?.name === "map" ? method.call.arguments : [];
  return mapper !== undefined && file.types.returnsLeakedNull(mapper);
}

function hasDeclaredNull(file: LintedFile, node: Node): boolean {
  return getStatesAt(file, node).has("null") && !file.types.hasLeakedNull(node);
}

/** What `filter(Boolean)` or `some(isDone)` tests. */
export function getTestedResult(
  file: LintedFile,
  { callback, method }: NamedPredicate,
): TestedResult | undefined {
  const { source, types, rewriter } = file;
  const elements = getElementStates(file, method.receiver);
  if (!elements) return undefined;

  if (isNamed(callback, "Boolean")) {
    if (!source.isGlobal("Boolean", callback)) return undefined;
    // Unannotated, the callback would be a type predicate. Only some typings make `Boolean` one.
    const result = getElementStates(file, method.call);
    const narrows = !source.isTypeScript || (result !== undefined && result.size < elements.size);
    return {
      states: elements,
      isLeaked: () => hasOnlyLeakedNulls(file, method.receiver),
      value: () => atom("value"),
      wrap: (condition) =>
        arrow(
          "value",
          condition,
          narrows || !NARROWING_METHODS.includes(method.name) ? "" : ": boolean",
        ),
    };
  }

  const [callable, other] = getObjects(types.typeOf(callback));
  const signature = callable && !other ? types.signatureOf(callable) : undefined;
  if (!signature) return undefined;
  const names = ["item", "index", "all"]
    .slice(0, signature.parameterCount)
    .map((name) => (source.named(name, callback.range).length > 0 ? `${name}2` : name));
  // Inside a new callback, the name loses its narrowing.
  const canWrap =
    getReferenceKey(callback) !== undefined &&
    types.declaredTypeOf(callback) === types.typeOf(callback) &&
    method.call.arguments.length === 1;
  return {
    states: getStates(signature.returns),
    isLeaked: () => types.returnsLeakedNull(callback),
    value: () => call(rewriter.copy(callback), ...names.map(atom)),
    wrap: canWrap ? (condition) => arrow(names.join(", "), condition) : undefined,
  };
}
