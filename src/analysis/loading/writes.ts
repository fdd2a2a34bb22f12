import { getObjects, getStates, type States } from "../../model/states.js";
import { listGuards } from "../../syntax/branches.js";
import {
  asMethodCall,
  closest,
  contains,
  getEnclosingFunction,
  getFinalName,
  isFunction,
  type Node,
} from "../../syntax/nodes.js";
import { getNamesakes } from "../../syntax/references.js";
import { getStatesAt, type LintedFile } from "../core/file.js";

// When, whether and with what a piece of state is set.

/** Whether code runs only after an `await`, or in a callback of some call other than an effect. */
export function runsLater(file: LintedFile, node: Node): boolean {
  const fn = getEnclosingFunction(node);
  const before = [fn?.range[0] ?? 0, node.range[1]] as const;
  if (file.source.within("AwaitExpression", before).some((it) => getEnclosingFunction(it) === fn))
    return true;
  const taker =
    fn?.parent.type === "CallExpression" && fn.parent.callee !== fn ? fn.parent : undefined;
  return (
    taker !== undefined &&
    !/^(?:use|watch|on(?:Before)?Mount|computed)|^(?:forEach|map)$/.test(
      getFinalName(taker.callee) ?? "",
    )
  );
}

/** The value that a use of a setter stores, or the promise that feeds it. Nothing where that cannot be seen. */
export function getStoredStates(file: LintedFile, use: Node): States | undefined {
  const { parent } = use;
  if (parent?.type === "AssignmentExpression") return getStatesAt(file, parent.right);
  if (parent?.type !== "CallExpression") return undefined;
  const [value] = parent.arguments;
  if (parent.callee === use)
    return value && !isFunction(value) ? getStatesAt(file, value) : undefined;
  const method = asMethodCall(parent);
  const [promise] = method?.name === "then" ? getObjects(file.types.typeOf(method.receiver)) : [];
  const [answer] = promise ? file.types.typeArgumentsOf(promise) : [];
  return answer && getStates(answer);
}

/** The tests that a write depends on, through callbacks. A `let` that cancels a request is no answer. */
function listConditions(
  file: LintedFile,
  node: Node | undefined,
  home: Node | undefined,
): [Node, boolean][] {
  if (!node || node === home) return [];
  const isCancelFlag = (test: Node): boolean =>
    getNamesakes(file.source, test.type === "UnaryExpression" ? test.argument : test).some(
      ({ init }) => init?.type === "Literal",
    );
  const fn = getEnclosingFunction(node);
  // The component's own early returns have no say in this.
  const own = fn === home ? [] : listGuards(node).filter(([test]) => !isCancelFlag(test));
  return [...own, ...listConditions(file, fn, home)];
}

/** Whether some outcome leaves the first value in place, which is then the answer "no". */
export function mayStayUnset(
  file: LintedFile,
  writes: readonly Node[],
  home: Node | undefined,
): boolean {
  const conditions = writes.map((it) => listConditions(file, it, home));
  const isMatched = ([test, outcome]: [Node, boolean]): boolean =>
    conditions.flat().some((other) => other[0] === test && other[1] !== outcome);
  const isCaughtInVain = (write: Node): boolean => {
    const { handler } = closest(write, (it) => it.type === "TryStatement") ?? {};
    return handler ? !writes.some((it) => contains(handler.range, it.range)) : false;
  };
  return writes.every(
    (it, index) => isCaughtInVain(it) || conditions[index]?.every(isMatched) === false,
  );
}
