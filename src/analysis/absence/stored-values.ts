import { type LintedFile, statesAt } from "../core/file.js";
import { NULLISH, type States, within } from "../../model/states.js";
import type { EmptyTest } from "./emptiness.js";
import { enclosingFunction, isNullishLiteral, type Node, unwrap } from "../../syntax/nodes.js";
import { constantBehind, isWritten, mentionsOf } from "../../syntax/references.js";

/** The states of a value that a test would take for empty. A type parameter can be any of them. */
export function takenForEmpty(file: LintedFile, value: Node, { empty }: EmptyTest): States {
  const states = statesAt(file, value);
  return within(states.has("generic") ? NULLISH : states, empty);
}

/** What a local was last given before a use of it; any other value as it is. */
export function valueBehind({ source }: LintedFile, value: Node): Node {
  const name = unwrap(value);
  const scope = name.type === "Identifier" ? enclosingFunction(name) : undefined;
  const writes =
    scope && mentionsOf(source, name, [scope.range[0], name.range[0]])?.filter(isWritten);
  const last = writes?.at(-1)?.parent;
  return (
    (last?.type === "AssignmentExpression" ? last.right : constantBehind(source, name)?.init) ??
    value
  );
}

/** Whether getting a value takes work, so that getting it again is a cost or a side effect. */
export function isComputed(file: LintedFile, value: Node): boolean {
  const { range } = valueBehind(file, value);
  return (["AwaitExpression", "CallExpression", "NewExpression"] as const).some(
    (type) => file.source.within(type, range, 1).length > 0,
  );
}

/** The values that an expression chooses among, without a `null` or `undefined` that is written out. */
export function unspeltValues(outer: Node): Node[] {
  const node = unwrap(outer);
  if (node.type === "ConditionalExpression")
    return [node.consequent, node.alternate].flatMap(unspeltValues);
  return isNullishLiteral(node) ? [] : [outer];
}
