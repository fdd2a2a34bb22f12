import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { insertAt } from "../../fixes/rewriter.js";
import { insertStatementBefore } from "../../fixes/statements.js";
import type { Binding } from "../../fixes/top-of-file.js";
import type { EarlyClaim, Wait } from "../../model/facts.js";
import {
  closest,
  getEnclosingFunction,
  getFinalName,
  getKeyName,
  isFunction,
  type Node,
} from "../../syntax/nodes.js";
import { getRoot, isSameReference } from "../../syntax/references.js";
import type { LintedFile } from "../core/file.js";
import { compareWith } from "../core/spell-out.js";

/** Code that holds while the answer is out, and the edits that it needs. */
function buildCondition(
  file: LintedFile,
  wait: Wait,
  first: string,
  at: Node,
): Binding | undefined {
  const { source, rewriter } = file;
  if (wait.kind === "value") {
    const read = source.at(wait.range);
    return (
      read && { name: compareWith(file, rewriter.copy(read), first, true, read).text, edits: [] }
    );
  }
  const suffix = wait.isCell ? ".value" : "";
  if (wait.kind === "property") {
    const owner = source.at(wait.range);
    return owner?.type === "Identifier"
      ? { name: `${owner.name}.${wait.name}${suffix}`, edits: [] }
      : undefined;
  }
  const [entry] = source.within("Property", wait.range, 1);
  const entries = entry?.parent.type === "ObjectPattern" ? entry.parent.properties : [];
  const own = entries.find(
    (it) => it.type === "Property" && getKeyName(it.key, false) === wait.name,
  )?.value;
  if (own) return own.type === "Identifier" ? { name: own.name + suffix, edits: [] } : undefined;
  // To name it there would take it out of the rest.
  if (!entry || entries.some(({ type }) => type === "RestElement")) return undefined;
  const name = source.variable(wait.name, at) ? source.freshName(wait.name) : wait.name;
  const added = name === wait.name ? name : `${wait.name}: ${name}`;
  return { name: name + suffix, edits: [insertAt(entry.range[1], `, ${added}`)] };
}

/** The test that an `else if` chain begins with. */
function findFirstTest(node: Node): Node {
  let branch = closest(node, (it) => it.type.endsWith("Statement"));
  while (branch?.parent?.type === "IfStatement") branch = branch.parent;
  return branch?.type === "IfStatement" ? branch.test : node;
}

/** An early return, where the code runs again with the answer and no hook is passed over. */
export function buildWait(
  file: LintedFile,
  test: Node,
  { wait, first, effect }: EarlyClaim,
): Rewrite | undefined {
  const { source } = file;
  const condition = wait && buildCondition(file, wait, first, test);
  const fn = getEnclosingFunction(test);
  if (!wait || !condition || !isFunction(fn)) return undefined;
  const list = effect?.list && source.at(effect.list);
  const listed =
    list?.type === "ArrayExpression" ? list.elements.filter((it) => it !== null) : list && [list];
  const read = source.at(wait.range) ?? test;
  const isWatched =
    listed?.some((it) => [test, read].some((own) => isSameReference(getRoot(it), getRoot(own)))) ??
    true;
  const callsHook = source
    .within("CallExpression", [test.range[0], fn.range[1]])
    .some(({ callee }) => /^use[A-Z]/.test(getFinalName(callee) ?? ""));
  const isComponent = !fn.returnType && source.within("JSXElement", fn.range, 1).length > 0;
  // A flag can change while the value stays as it is, so the effect must come to watch it too.
  const isListed =
    wait.kind === "value" || listed?.some((it) => source.textOf(it) === condition.name);
  const last = isListed === false ? listed?.at(-1) : undefined;
  // A watcher's list comes first, and gives the callback its parameters. It cannot be added to.
  const isWatcher = list !== undefined && list.range[0] < fn.range[0];
  if (effect ? (isWatcher ? last : !isWatched) : !isComponent || callsHook) return undefined;
  const statement = `if (${condition.name}) return${effect ? "" : " null"}`;
  const edits = insertStatementBefore(source, findFirstTest(test), statement);
  const watched = last ? [insertAt(last.range[1], `, ${condition.name}`)] : [];
  return (
    edits && rewrite(statement, "waits for the answer", ...condition.edits, ...edits, ...watched)
  );
}
