import { assign, binary, type Code, compose, conditional } from "../../fixes/code.js";
import { type Edit, Rewriter } from "../../fixes/rewriter.js";
import { getNewLineAt, getStyle } from "../../fixes/style.js";
import { getSiblings, type Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import type { EmptyCondition, EmptyFallback, EmptyTest } from "./emptiness.js";

/** A question as code: "is it empty?" for `true`, and "is it there?" for `false`. */
export type Question = (isEmpty: boolean) => Code;

export function replaceCondition(source: Source, test: EmptyCondition, code: Code): Edit {
  const rewriter = new Rewriter(source);
  const operator = test.whenEmpty ? "||" : "&&";
  const whole = test.preceding ? binary(rewriter.copy(test.preceding), operator, code) : code;
  return rewriter.replace(test.node, whole);
}

/** `x ??= y` as an `if`, where a statement can stand. */
function fillAsStatement(source: Source, node: Node, fill: Code, target: Code): Edit[] | undefined {
  const statement = node.parent;
  if (!statement || !getSiblings(statement)) return undefined;
  const rewriter = new Rewriter(source);
  const { semicolon } = getStyle(source);
  if (statement.type === "ExpressionStatement") {
    return [rewriter.overwriteStatement(statement, fill)];
  }
  if (statement.type !== "ReturnStatement") return undefined;
  const start = statement.range[0];
  const lineBreak = getNewLineAt(source, start);
  const startsLine = source.text.slice(0, start).endsWith(lineBreak);
  const gap = startsLine ? semicolon + lineBreak : "; ";
  return [rewriter.overwriteStatement(statement, compose("=", fill, gap, "return ", target))];
}

function replaceFallback(
  source: Source,
  test: EmptyFallback,
  ask: Question,
  suffix: string,
): Edit[] {
  const rewriter = new Rewriter(source);
  const { node } = test;
  const value = rewriter.copy(test.value);
  if (node.type === "LogicalExpression") {
    return [
      rewriter.replace(
        node,
        conditional(ask(false), compose("primary", value, suffix), rewriter.copy(test.fallback)),
      ),
    ];
  }
  const write = assign(value, rewriter.copy(test.fallback));
  return (
    fillAsStatement(source, node, compose("=", "if (", ask(true), ") ", write), value) ?? [
      rewriter.replace(node, conditional(ask(false), value, write)),
    ]
  );
}

/** Makes a test ask another question. In `x ?? y`, the read of `x` that remains gets `suffix`. */
export function replaceEmptyTest(
  source: Source,
  test: EmptyTest,
  ask: Question,
  suffix = "",
): Edit[] {
  return test.form === "fallback"
    ? replaceFallback(source, test, ask, suffix)
    : [replaceCondition(source, test, ask(test.whenEmpty))];
}
