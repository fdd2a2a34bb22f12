import { relativePath } from "../../projects/paths.js";
import { isTestFile } from "../../projects/source-files.js";
import { contains, getEnclosingFunction, getFinalName, type Node } from "../../syntax/nodes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { findEmptyTests } from "./emptiness.js";

/** The name under which a function can be called. */
function getCalledName(node: Node): string | undefined {
  const fn = getEnclosingFunction(node);
  const id = fn?.id ?? (fn?.parent.type === "VariableDeclarator" ? fn.parent.id : undefined);
  return id && getFinalName(id);
}

/** Why a name can be `undefined` though its type does not say so: an optional parameter, or a bare `let`. */
export function findUnsetCause(file: LintedFile, value: Node): string | undefined {
  const { source } = file;
  const states = getStatesAt(file, value);
  if (value.type !== "Identifier" || states.has("undefined")) return undefined;
  const variable = source.variable(value.name, value);
  const [definition] = variable?.defs ?? [];
  if (!variable || definition?.name.type !== "Identifier") return undefined;
  const others = variable.references.filter(({ identifier }) => identifier !== value);
  const writes = others.filter((it) => it.isWrite()).map(({ identifier }): Node => identifier);
  if (definition.type === "Parameter") {
    const reads = others.map(({ identifier }): Node => identifier);
    const isExamined =
      findEmptyTests(source, reads).some(({ empty }) => empty.has("undefined")) ||
      reads.some(({ parent }) => /^typeof|instanceof/.test(source.textOf(parent ?? value)));
    const isUnset = definition.name.optional && states.has("opaque") && writes.length === 0;
    return isUnset && !isExamined ? "is optional" : undefined;
  }
  if (definition.type !== "Variable" || !states.has("null")) return undefined;
  const { init, definite, parent } = definition.node;
  const isOwn = !parent.declare && !/^(?:Export|For)/.test(parent.parent.type);
  const [home, closure] = [getEnclosingFunction(parent), getEnclosingFunction(value)];
  const isEarlier = (it: Node): boolean =>
    getEnclosingFunction(it) === home ||
    (getEnclosingFunction(it) === closure && it.range[0] < value.range[0]);
  // It is assigned on the way, or by a function that is called on the way, or around the closure.
  const isAssignedFirst = writes.some(
    (it) =>
      isEarlier(it) ||
      source.named(getCalledName(it) ?? "").some((name) => {
        const { parent: call } = name;
        return call.type === "CallExpression" && call.callee === name && isEarlier(name);
      }) ||
      (getEnclosingFunction(it) !== closure &&
        contains(getEnclosingFunction(it)?.range ?? it.range, value.range)),
  );
  const isInTest = isTestFile(relativePath(file.cwd, source.fileName));
  return !init && !definite && isOwn && closure !== home && !isAssignedFirst && !isInTest
    ? "has no value at first"
    : undefined;
}
