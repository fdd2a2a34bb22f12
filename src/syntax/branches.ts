import { memoizeInPass } from "../util/memo.js";
import { getSiblings, isFunction, type Node, type Range } from "./nodes.js";

/** Whether control never runs off the end of a statement. */
function alwaysLeaves(statement: Node | null | undefined): boolean {
  switch (statement?.type) {
    case "BreakStatement":
    case "ContinueStatement":
    case "ReturnStatement":
    case "ThrowStatement":
      return true;
    case "BlockStatement":
      return alwaysLeaves(statement.body.at(-1));
    case "IfStatement":
      return alwaysLeaves(statement.consequent) && alwaysLeaves(statement.alternate);
    default:
      return false;
  }
}

function getBranch(test: Node, outcome: boolean): Range | undefined {
  const { parent } = test;
  if (parent?.type === "UnaryExpression" && parent.operator === "!") {
    return getGuardedRange(parent, !outcome);
  }
  if (parent?.type === "LogicalExpression" && parent.operator !== "??") {
    // The outcome must let the rest of the condition run, for what that guards to depend on it.
    if (outcome !== (parent.operator === "&&")) return undefined;
    const further = getGuardedRange(parent, outcome);
    return further ?? (parent.left === test ? parent.right.range : undefined);
  }
  if (parent?.type !== "IfStatement" && parent?.type !== "ConditionalExpression") return undefined;
  if (parent.test !== test) return undefined;
  const { consequent, alternate } = parent;
  const [taken, other] = outcome ? [consequent, alternate] : [alternate, consequent];
  const last =
    alwaysLeaves(other) && !alwaysLeaves(taken) ? getSiblings(parent)?.at(-1) : undefined;
  if (!last) return taken?.range;
  return [taken ? taken.range[0] : parent.range[1], last.range[1]];
}

const whenTrue = memoizeInPass((test: Node) => getBranch(test, true));
const whenFalse = memoizeInPass((test: Node) => getBranch(test, false));

/** The code that runs only when a test has this outcome, early returns included. */
export function getGuardedRange(test: Node, outcome: boolean): Range | undefined {
  return outcome ? whenTrue(test) : whenFalse(test);
}

/** The code that a test's outcome leads to, even if other conditions can lead there too. */
export function getReachedRanges(test: Node, outcome: boolean): Range[] {
  const ranges: Range[] = [];
  let [node, value] = [test, outcome];
  for (let { parent } = node; parent; node = parent, parent = parent.parent) {
    if (parent.type === "UnaryExpression" && parent.operator === "!") value = !value;
    else if (parent.type !== "LogicalExpression" || parent.operator === "??") break;
    else if (parent.left === node && value === (parent.operator === "&&")) {
      ranges.push(parent.right.range);
    }
  }
  const branch = getGuardedRange(node, value);
  return branch ? [...ranges, branch] : ranges;
}

/** Each test that a node depends on within its function, with the outcome that leads there. */
export function listGuards(node: Node): [test: Node, outcome: boolean][] {
  const { parent } = node;
  if (!parent || isFunction(parent)) return [];
  const guards: [Node, boolean][] = [];
  if (
    (parent.type === "IfStatement" || parent.type === "ConditionalExpression") &&
    parent.test !== node
  ) {
    guards.push([parent.test, parent.consequent === node]);
  } else if (
    parent.type === "LogicalExpression" &&
    parent.right === node &&
    parent.operator !== "??"
  ) {
    guards.push([parent.left, parent.operator === "&&"]);
  }
  for (const earlier of (getSiblings(node) ?? []).filter((it) => it.range[1] <= node.range[0])) {
    for (
      let branch: Node | null = earlier;
      branch?.type === "IfStatement" && alwaysLeaves(branch.consequent);
      branch = branch.alternate
    ) {
      guards.push([branch.test, false]);
    }
  }
  return [...guards, ...listGuards(parent)];
}
