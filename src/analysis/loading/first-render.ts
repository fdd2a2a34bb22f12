import {
  getLiteralState,
  getSoleArgument,
  isEquality,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { findConstant, getReferenceKey } from "../../syntax/references.js";
import type { LintedFile } from "../core/file.js";
import { findFirstValue, type FirstValue } from "./first-values.js";

// Works out which way a test goes on the first render.

const NAMES_A_WAIT =
  /load|pending|ready|initiali[sz]|fetch|resolved|hydrat|mounted|status|check(?:ed|ing)|settled|busy|success|error|first|\.current\b/i;
/** Whoever has none of these will get no answer either. */
const NAMES_A_CREDENTIAL = /token|cookie|jwt/i;

/** Nothing waits for an error: its first value says that there is none. */
const NAMES_A_FAILURE = /err(?:or)?s?(?:\.value)?$|fail/i;

/** A read of state that is not known yet. `node` stands in the test, and may be a constant that is made from `read`. */
export interface EarlyRead {
  readonly node: Node;
  readonly read: Node;
  readonly first: FirstValue;
}

interface Known {
  readonly value: unknown;
  readonly cause?: EarlyRead | undefined;
}

function evaluate(file: LintedFile, outer: Node, depth = 0): Known | undefined {
  const node = unwrap(outer);
  const of = (part: Node): Known | undefined =>
    depth < 8 ? evaluate(file, part, depth + 1) : undefined;
  if (node.type === "Literal") return { value: node.value };
  if (getLiteralState(node) === "undefined") return { value: undefined };
  const operand =
    node.type === "UnaryExpression" && node.operator === "!"
      ? node.argument
      : getSoleArgument(node, "Boolean");
  if (operand) {
    const known = of(operand);
    return known && { ...known, value: Boolean(known.value) !== (node.type === "UnaryExpression") };
  }
  if (node.type === "LogicalExpression") {
    const left = of(node.left);
    const isDecided = {
      "??": (left?.value ?? undefined) !== undefined,
      "||": Boolean(left?.value),
      "&&": !left?.value,
    }[node.operator];
    const right = left && !isDecided ? of(node.right) : undefined;
    return isDecided ? left : right && { value: right.value, cause: right.cause ?? left?.cause };
  }
  if (isEquality(node)) {
    const [left, right] = [of(node.left), of(node.right)];
    const blur = (it: Known): unknown =>
      node.operator.length === 2 ? (it.value ?? null) : it.value;
    return (
      left &&
      right && {
        value: (blur(left) === blur(right)) === node.operator.startsWith("="),
        cause: left.cause ?? right.cause,
      }
    );
  }
  const first = getReferenceKey(node) === undefined ? undefined : findFirstValue(file, node);
  if (first) {
    const isAwaited = first.answer && !NAMES_A_FAILURE.test(getReferenceKey(node) ?? "");
    return {
      value: first.value,
      cause: isAwaited === true ? { node: outer, read: node, first } : undefined,
    };
  }
  const source =
    node.type === "MemberExpression"
      ? node.object
      : node.type === "CallExpression"
        ? node.callee
        : findConstant(file.source, node)?.init;
  const behind = source ? of(source) : undefined;
  // A chain that starts from nothing gives `undefined`.
  if (!behind || (node.type !== "Identifier" && (behind.value ?? undefined) !== undefined))
    return undefined;
  return {
    value: node.type === "Identifier" ? behind.value : undefined,
    cause: behind.cause && { ...behind.cause, node: outer },
  };
}

/** Whether a test can have an outcome on the first render, and the early read that sends it there. */
export interface Verdict {
  readonly isPossible: boolean;
  readonly cause?: EarlyRead | undefined;
}

export function requireAll(verdicts: readonly Verdict[]): Verdict {
  return {
    isPossible: verdicts.every((it) => it.isPossible),
    cause: verdicts.find((it) => it.cause)?.cause,
  };
}

export function judgeTest(file: LintedFile, test: Node, outcome: boolean): Verdict {
  if (test.type === "UnaryExpression" && test.operator === "!")
    return judgeTest(file, test.argument, !outcome);
  if (test.type === "LogicalExpression" && test.operator !== "??") {
    const parts = [test.left, test.right].map((it) => judgeTest(file, it, outcome));
    if (outcome === (test.operator === "&&")) return requireAll(parts);
    const possible = parts.filter((it) => it.isPossible);
    return { isPossible: possible.length > 0, cause: possible.find((it) => it.cause)?.cause };
  }
  const known = evaluate(file, test);
  if (known) return { isPossible: Boolean(known.value) === outcome, cause: known.cause };
  const constant = findConstant(file.source, test)?.init;
  const isWait = [test, constant].some((it) => it && NAMES_A_WAIT.test(file.source.textOf(it)));
  return { isPossible: !isWait && (outcome || !NAMES_A_CREDENTIAL.test(file.source.textOf(test))) };
}
