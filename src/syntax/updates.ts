import { memoize } from "../memo.js";
import { type EmptyTest, emptyTestsOf, isNullishPair, presentPath } from "./empty-tests.js";
import {
  enclosingFunction,
  finalName,
  isEquality,
  keyName,
  type Node,
  withWrappers,
} from "./nodes.js";
import { isSameReference, mentionsOf } from "./references.js";
import type { Source } from "./source.js";

/** A value that goes to a place of its own name, unless it is `null` or `undefined`. */
export interface Update {
  readonly test: EmptyTest;
  /** The expression that stands in the place. */
  readonly written: Node;
  /** What the place gets otherwise, where that is written out. */
  readonly kept: Node | undefined;
}

const MOST_MENTIONS = 100;

/** The name of the property or variable that a value is copied to. */
export function destinationName(value: Node): string | undefined {
  const { parent } = value;
  if (parent?.type === "Property" && parent.value === value)
    return keyName(parent.key, parent.computed);
  if (parent?.type === "VariableDeclarator") return finalName(parent.id);
  const isAssigned = parent?.type === "AssignmentExpression" && parent.right === value;
  return isAssigned ? finalName(parent.left) : undefined;
}

/** `#due`, `_due` and `due` are one name. */
function isNamesake(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && a.replace(/^[#_]/, "") === b?.replace(/^[#_]/, "");
}

function updateBy(source: Source, test: EmptyTest): Update | undefined {
  const name = finalName(test.value);
  const either = (whole: Node, kept: Node): Update | undefined => {
    const written = withWrappers(whole);
    const isUpdate =
      isNamesake(name, finalName(kept)) && isNamesake(name, destinationName(written));
    return isUpdate ? { test, written, kept } : undefined;
  };
  if (test.form === "fallback") {
    return test.node.type === "LogicalExpression" ? either(test.node, test.node.right) : undefined;
  }
  const { parent } = test.node;
  if (parent?.type === "ConditionalExpression" && parent.test === test.node) {
    const { consequent, alternate } = parent;
    const [taken, kept] = test.whenEmpty ? [alternate, consequent] : [consequent, alternate];
    if (isSameReference(taken, test.value)) return either(parent, kept);
  }
  const written = presentPath(test)
    .flatMap((range) => mentionsOf(source, test.value, range, MOST_MENTIONS) ?? [])
    .map(withWrappers)
    .find(
      (it) => it.parent?.type !== "VariableDeclarator" && isNamesake(name, destinationName(it)),
    );
  return written && { test, written, kept: undefined };
}

/** Whether the same function also tests the value for `null` alone. */
export function handlesNullApart(source: Source, { test }: Update): boolean {
  const range = (enclosingFunction(test.node) ?? source.code.ast).range;
  const reads = mentionsOf(source, test.value, range, MOST_MENTIONS) ?? [];
  return emptyTestsOf(source, reads).some(({ empty }) => empty.size === 1);
}

export const nullishUpdates = memoize((source: Source): Update[] => {
  const values = [
    ...source.all("LogicalExpression").flatMap((it) => (it.operator === "??" ? [it.left] : [])),
    ...source.all("BinaryExpression").flatMap((it) => (isEquality(it) ? [it.left, it.right] : [])),
  ].filter((value) => finalName(value) !== undefined);
  return emptyTestsOf(source, values)
    .filter(isNullishPair)
    .flatMap((test) => updateBy(source, test) ?? []);
});
