import type { LintedFile } from "../src/analysis/core/file.js";
import {
  type Action,
  findMount,
  findPossibleActions,
  isAction,
  type Mount,
} from "../src/analysis/loading/actions.js";
import { type EarlyRead, judgeTest, requireAll } from "../src/analysis/loading/first-render.js";
import {
  brief,
  type Finding,
  keepFirstAtEachNode,
  type Rewrite,
  rewrite,
} from "../src/fixes/findings.js";
import { insertAt } from "../src/fixes/rewriter.js";
import { insertStatementBefore } from "../src/fixes/statements.js";
import { createRule } from "../src/plugin/create-rule.js";
import { listGuards } from "../src/syntax/branches.js";
import {
  closest,
  getEnclosingFunction,
  getFinalName,
  isFunction,
  type Node,
} from "../src/syntax/nodes.js";
import { getRoot, isSameReference } from "../src/syntax/references.js";

const messages = {
  premature:
    "`{{expression}}` is not known yet on the first render, so this {{effect}} before the answer has come. Wait for it.",
  needsState:
    'This {{effect}} before `{{expression}}` is known. `{{first}}` is an answer too, so "not known yet" needs a third state.',
};

type Found = Finding<keyof typeof messages>;

/** An element that is kept for later, or that stands in one which is told to wait, may not be shown yet. */
function mayBeHeldBack({ source }: LintedFile, node: Node): boolean {
  if (closest(node, (it) => it.type === "SwitchStatement")) return true;
  if (node.type !== "JSXElement") return false;
  const holder = closest(
    node,
    (it) =>
      it.type.endsWith("Statement") ||
      isFunction(it) ||
      /^(?:VariableDeclarator|Property)$/.test(it.type) ||
      // A route shows its `element` at once.
      (it.type === "JSXAttribute" && source.textOf(it.name) !== "element"),
  );
  const waits = (it: Node): boolean =>
    it.type === "JSXElement" && /load|pending|skeleton/i.test(source.textOf(it.openingElement));
  return (
    (holder?.type !== "ReturnStatement" && !isFunction(holder)) ||
    closest(node, waits) !== undefined
  );
}

/** The test that an `else if` chain begins with. */
function findFirstTest(node: Node): Node {
  let branch = closest(node, (it) => it.type.endsWith("Statement"));
  while (branch?.parent?.type === "IfStatement") branch = branch.parent;
  return branch?.type === "IfStatement" ? branch.test : node;
}

/** An early return, where the code runs again with the answer and no hook is passed over. */
function buildWait(
  file: LintedFile,
  { node, read, first }: EarlyRead,
  { home, effect }: Mount,
): Rewrite | undefined {
  const { source } = file;
  const wait = first.answer?.buildWait();
  const [, dependencies] = effect?.call.arguments ?? [];
  const listed =
    dependencies?.type === "ArrayExpression"
      ? dependencies.elements.filter((it) => it !== null)
      : undefined;
  const isWatched =
    listed?.some((it) => [node, read].some((own) => isSameReference(getRoot(it), getRoot(own)))) ??
    true;
  const callsHook = source
    .within("CallExpression", [node.range[0], home?.range[1] ?? 0])
    .some(({ callee }) => /^use[A-Z]/.test(getFinalName(callee) ?? ""));
  const isComponent =
    isFunction(home) && !home.returnType && source.within("JSXElement", home.range, 1).length > 0;
  if (!wait || !(effect ? effect.repeats && isWatched : isComponent && !callsHook))
    return undefined;
  const statement = `if (${wait.name}) return${effect ? "" : " null"}`;
  const edits = insertStatementBefore(source, findFirstTest(node), statement);
  const last = wait.name.includes(" ") ? undefined : listed?.at(-1);
  const watched =
    last && listed?.some((it) => source.textOf(it) === wait.name) === false
      ? [insertAt(last.range[1], `, ${wait.name}`)]
      : [];
  return edits && rewrite(statement, "waits for the answer", ...wait.edits, ...edits, ...watched);
}

function judge(file: LintedFile, action: Action): Found | undefined {
  const guards = listGuards(action.node);
  const { choice } = action;
  if ((guards.length === 0 && !choice) || mayBeHeldBack(file, action.node)) return undefined;
  const chosen =
    choice && [true, false].map((it) => judgeTest(file, choice, it)).find((it) => it.isPossible);
  const { isPossible, cause } = requireAll([
    ...guards.map(([test, outcome]) => judgeTest(file, test, outcome)),
    ...(chosen ? [chosen] : []),
  ]);
  const mount =
    isPossible && cause && isAction(file, action) ? findMount(file, action.node) : undefined;
  // State from outside the component may have its answer by the time that it mounts.
  const root = cause && getRoot(cause.read);
  const declaration = root && file.source.variable(file.source.textOf(root), root)?.defs[0]?.node;
  if (!cause || !mount || !declaration || getEnclosingFunction(declaration) !== mount.home)
    return undefined;
  const isDistinct = cause.first.answer?.isDistinct() ?? false;
  return {
    node: cause.node,
    messageId: isDistinct ? "premature" : "needsState",
    data: {
      expression: brief(file.source.textOf(cause.read)),
      effect: action.effect,
      first: String(cause.first.value),
    },
    suggestions: isDistinct ? [buildWait(file, cause, mount)] : [],
  };
}

/** Spares the many files that have no such state. */
const MAKES_STATE = /\b(?:useState|(?:shallowR|r)ef)\s*[<(]|\bdata\b/;

export default createRule({
  name: "no-premature-decision",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow redirecting or signing out on state that is not known yet",
    messages,
  },
  findings: (file) =>
    MAKES_STATE.test(file.source.text)
      ? keepFirstAtEachNode(findPossibleActions(file.source).flatMap((it) => judge(file, it) ?? []))
      : [],
});
