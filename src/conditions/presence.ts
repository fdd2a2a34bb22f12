import { type LintedFile, statesAt } from "../file.js";
import { statesOf } from "../states/states.js";
import { guardedBy } from "../syntax/branches.js";
import { finalName, type Node, withWrappers } from "../syntax/nodes.js";
import { mentionsOf } from "../syntax/references.js";
import { destinationName } from "../absence/updates.js";
import type { Test } from "../flow/escapes.js";

// A presence test guards a few lines. A longer branch is about the flag being on.
const MOST_MENTIONS = 50;

function isPassedOn({ types }: LintedFile, value: Node): boolean {
  const { parent } = value;
  if (parent?.type === "TemplateLiteral" || parent?.type === "MemberExpression") return true;
  const isArgument = parent?.type === "CallExpression" && parent.callee !== value;
  const isCopied = parent?.type !== "VariableDeclarator" && destinationName(value) !== undefined;
  const expected = types.expectedTypeOf(value);
  const takesFalse =
    !expected || ["false", "opaque"].some((state) => statesOf(expected).has(state));
  return (isArgument || isCopied) && takesFalse;
}

/**
 * `if (f.x) query.x = f.x` copies a value that can only be `true` there, so its author meant to
 * ask whether it was given. Of a declared tri-state, only a copy under its own name shows that.
 */
export function isPresenceTest(file: LintedFile, { operand, outer, negated }: Test): boolean {
  const branch = guardedBy(outer, !negated);
  const mentions = branch && mentionsOf(file.source, operand, branch, MOST_MENTIONS);
  const isTristate = statesAt(file, operand).has("null");
  return (mentions ?? []).map(withWrappers).some((value) => {
    const name = destinationName(value);
    const isNamesake = name !== undefined && name === finalName(operand);
    if (isNamesake && value.parent?.type !== "VariableDeclarator") return true;
    return !isTristate && isPassedOn(file, value);
  });
}
