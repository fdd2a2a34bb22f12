import { getExtraStates, isNullable, isSubset } from "../../model/states.js";
import {
  getFinalName,
  getKeyName,
  isEquality,
  isFunction,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { isWritten } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { falsyValueEscapes, type Test, truthyValueEscapes } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { findGuardedReads } from "./presence.js";

// Tests of a value with a truthy third state, or with "false" as a string, that are right as they are.

const HANDLES_CHANGE = /^(?:on|handle)\w*(?:Changed?|Toggle)\w*$|^onUpdate/;
const PARTLY_CHECKED = new Set(['"indeterminate"', '"mixed"']);

/** Whether a function is given as a change handler: in place, through a hook, or by its name. */
function isChangeHandler(source: Source, fn: Node, depth = 0): boolean {
  const { parent } = fn;
  const name =
    "id" in fn && fn.id ? fn.id : parent?.type === "VariableDeclarator" ? parent.id : undefined;
  if (name?.type === "Identifier" && depth < 2) {
    const uses = source.named(name.name).filter((it) => it !== name);
    return (
      HANDLES_CHANGE.test(name.name) || uses.some((it) => isChangeHandler(source, it, depth + 1))
    );
  }
  switch (parent?.type) {
    case "JSXExpressionContainer":
      return (
        parent.parent.type === "JSXAttribute" &&
        HANDLES_CHANGE.test(source.textOf(parent.parent.name))
      );
    case "MethodDefinition":
    case "Property":
    case "PropertyDefinition":
      return HANDLES_CHANGE.test(getKeyName(parent.key, parent.computed) ?? "");
    case "CallExpression":
      return (
        getFinalName(parent.callee) === "useCallback" && isChangeHandler(source, parent, depth)
      );
    case "ConditionalExpression":
      return isChangeHandler(source, parent, depth);
    default:
      return false;
  }
}

/** A click never leaves a checkbox half ticked, though the handler's type has that state. */
export function isClickedState(file: LintedFile, { operand }: Test): boolean {
  const { source } = file;
  const name = unwrap(operand);
  if (
    name.type !== "Identifier" ||
    !isSubset(getExtraStates(getStatesAt(file, operand)), PARTLY_CHECKED)
  )
    return false;
  const variable = source.variable(name.name, name);
  const definition = variable?.defs[0];
  return (
    definition?.type === "Parameter" &&
    isFunction(definition.node) &&
    variable?.references.some((it) => isWritten(it.identifier) && it.init !== true) === false &&
    isChangeHandler(source, definition.node)
  );
}

/** In `value || undefined`, whatever is truthy comes out as it went in. */
export function isOnlyPassedThrough(file: LintedFile, { operand, outer }: Test): boolean {
  return (
    outer === operand &&
    operand.parent?.type === "LogicalExpression" &&
    truthyValueEscapes(operand, file)
  );
}

/** The branch goes on to compare the value, or after a test for presence, to parse or forward it. */
export function isExaminedNext(file: LintedFile, test: Test): boolean {
  const isPresenceTest =
    isNullable(getStatesAt(file, test.operand)) && getStatesAt(file, test.operand).has('"false"');
  return findGuardedReads(file, test).some((read) => {
    const { parent } = read;
    if (parent && (isEquality(parent) || parent.type === "SwitchStatement")) return true;
    return isPresenceTest && (truthyValueEscapes(read, file) || falsyValueEscapes(read, file));
  });
}

/** `if (!shown) set("shown", "true")` fills a gap, which the type of a form's value often hides. */
export function isFilledNext({ source }: LintedFile, { outer, negated }: Test): boolean {
  const { parent } = outer;
  return (
    negated &&
    parent?.type === "IfStatement" &&
    !parent.alternate &&
    source
      .within("Literal", parent.consequent.range)
      .some((it) => /^["'](?:true|false)["']$/.test(it.raw) && it.parent.type !== "ReturnStatement")
  );
}
