import { atom, binary, compare } from "../../fixes/code.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { describeEffect, holdsFor } from "../../model/comparisons.js";
import { getLiteralState, isEquality, needsType, type Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass } from "../../util/memo.js";
import { keepsNarrowing } from "../core/assignability.js";
import { getStatesAt, type LintedFile } from "../core/file.js";

/** `x === true`, `x ?? false` or `{ x = true }`: a read that spells out what absence means. */
export interface ExplicitRead {
  readonly read: Node;
  readonly whole: Node;
  readonly literal: Node;
}

function isBooleanLiteral(node: Node): boolean {
  return node.type === "Literal" && typeof node.value === "boolean";
}

export const findExplicitReads = memoizeInPass((source: Source): ExplicitRead[] =>
  [
    ...source
      .all("BinaryExpression")
      .filter(isEquality)
      .flatMap((whole) => [
        { read: whole.left, whole, literal: whole.right },
        { read: whole.right, whole, literal: whole.left },
      ]),
    ...[...source.all("LogicalExpression"), ...source.all("AssignmentExpression")]
      .filter(({ operator }) => operator.startsWith("??"))
      .map((whole) => {
        const { left, right } = whole;
        return {
          read: left.type === "LogicalExpression" ? left.right : left,
          whole,
          literal: right,
        };
      }),
    ...source
      .all("AssignmentPattern")
      .filter(({ parent }) => parent.type === "Property")
      .map((whole) => ({ read: whole.parent, whole, literal: whole.right })),
  ].filter(
    ({ read, literal }) =>
      isBooleanLiteral(literal) && (read.type === "Property" || needsType(read)),
  ),
);

/** The same read, with absence taken the other way. `fits` is false where that would not compile. */
export function reverseRead(
  file: LintedFile,
  { read, whole, literal }: ExplicitRead,
): { repair: Rewrite; fits: boolean } {
  const { rewriter } = file;
  const old = getLiteralState(literal) ?? "";
  const other = old === "true" ? "false" : "true";
  if (!isEquality(whole)) {
    const operator = "operator" in whole ? whole.operator : "=";
    const code = binary(rewriter.copy("left" in whole ? whole.left : read), operator, atom(other));
    const effect = `an absent value counts as \`${other}\``;
    return { repair: rewrite(code, effect, { range: literal.range, text: other }), fits: true };
  }
  const equal = whole.operator.startsWith("=");
  const states = getStatesAt(file, read);
  const meant = { states: new Set([other]), equal: !equal };
  const code = compare(rewriter.copy(read), atom(other), !equal);
  const [before, after] = [
    holdsFor({ states: new Set([old]), equal }, states),
    holdsFor(meant, states),
  ];
  return {
    repair: rewrite(code, describeEffect(meant, states), rewriter.replace(whole, code)),
    fits: keepsNarrowing(file, { test: whole, operand: read, before, after, mayWidenResult: true }),
  };
}
