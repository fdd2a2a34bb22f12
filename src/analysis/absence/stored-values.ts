import { NULLISH, type States, within } from "../../model/states.js";
import { getEnclosingFunction, isNullishLiteral, type Node, unwrap } from "../../syntax/nodes.js";
import { findConstant, findMentions, isWritten } from "../../syntax/references.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import type { EmptyTest } from "./emptiness.js";

/** The states of a value that a test would take for empty. A type parameter can be any of them. */
export function getStatesTakenForEmpty(
  file: LintedFile,
  value: Node,
  { empty }: EmptyTest,
): States {
  const states = getStatesAt(file, value);
  return within(states.has("generic") ? NULLISH : states, empty);
}

/** What a local was last given before a use of it; any other value as it is. */
export function findValueBehind({ source }: LintedFile, value: Node): Node {
  const name = unwrap(value);
  const scope = name.type === "Identifier" ? getEnclosingFunction(name) : undefined;
  const writes =
    scope && findMentions(source, name, [scope.range[0], name.range[0]])?.filter(isWritten);
  const last = writes?.at(-1)?.parent;
  return (
    (last?.type === "AssignmentExpression" ? last.right : findConstant(source, name)?.init) ?? value
  );
}

/** Whether getting a value takes work, so that getting it again is a cost or a side effect. */
export function isComputed(file: LintedFile, value: Node): boolean {
  const { range } = findValueBehind(file, value);
  return (["AwaitExpression", "CallExpression", "NewExpression"] as const).some(
    (type) => file.source.within(type, range, 1).length > 0,
  );
}

/** The values that an expression chooses among, without a `null` or `undefined` that is written out. */
export function getUnspeltValues(outer: Node): Node[] {
  const node = unwrap(outer);
  if (node.type === "ConditionalExpression")
    return [node.consequent, node.alternate].flatMap(getUnspeltValues);
  return isNullishLiteral(node) ? [] : [outer];
}
