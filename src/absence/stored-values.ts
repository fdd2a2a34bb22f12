import { type LintedFile, statesAt } from "../file.js";
import { NULLISH, type States, within } from "../states/states.js";
import type { EmptyTest } from "./emptiness.js";
import { type Node, unwrap } from "../syntax/nodes.js";
import { constantBehind } from "../syntax/references.js";

/** The states of a value that a test would take for empty. A type parameter can be any of them. */
export function takenForEmpty(file: LintedFile, value: Node, { empty }: EmptyTest): States {
  const states = statesAt(file, value);
  return within(states.has("generic") ? NULLISH : states, empty);
}

/** Whether getting a value takes work, so that getting it again is a cost or a side effect. */
export function isComputed(file: LintedFile, value: Node): boolean {
  const { source } = file;
  const node = constantBehind(source, unwrap(value))?.init ?? value;
  return (["AwaitExpression", "CallExpression", "NewExpression"] as const).some(
    (type) => source.within(type, node.range, 1).length > 0,
  );
}
