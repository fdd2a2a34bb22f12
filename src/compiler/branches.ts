import type { CompilerNode, Enums } from "./compiler.js";
import { isFunction } from "./trees.js";

export type Guard = readonly [test: CompilerNode, outcome: boolean];

/** Whether control never runs off the end of a statement. */
function alwaysLeaves(statement: CompilerNode | undefined, enums: Enums): boolean {
  const { SyntaxKind } = enums;
  switch (statement?.kind) {
    case SyntaxKind.BreakStatement:
    case SyntaxKind.ContinueStatement:
    case SyntaxKind.ReturnStatement:
    case SyntaxKind.ThrowStatement:
      return true;
    case SyntaxKind.Block:
      return alwaysLeaves([...(statement.statements ?? [])].at(-1), enums);
    case SyntaxKind.IfStatement:
      return [statement.thenStatement, statement.elseStatement].every((it) =>
        alwaysLeaves(it, enums),
      );
    default:
      return false;
  }
}

/** Whether `a && b` holds its right side to `true`, or `a || b` to `false`. Nothing for another node. */
export function getLogicalOutcome(
  { operatorToken }: CompilerNode,
  { SyntaxKind }: Enums,
): boolean | undefined {
  if (operatorToken?.kind === SyntaxKind.AmpersandAmpersandToken) return true;
  return operatorToken?.kind === SyntaxKind.BarBarToken ? false : undefined;
}

function listOwnGuards(node: CompilerNode, parent: CompilerNode, enums: Enums): Guard[] {
  const test = parent.thenStatement ? parent.expression : parent.whenTrue && parent.condition;
  if (test)
    return test === node ? [] : [[test, node === (parent.thenStatement ?? parent.whenTrue)]];
  const outcome = parent.right === node ? getLogicalOutcome(parent, enums) : undefined;
  if (parent.left && outcome !== undefined) return [[parent.left, outcome]];
  const guards: Guard[] = [];
  for (const earlier of [...(parent.statements ?? [])].filter(({ end }) => end <= node.pos)) {
    let branch: CompilerNode | undefined = earlier;
    for (
      ;
      branch?.expression && alwaysLeaves(branch.thenStatement, enums);
      branch = branch.elseStatement
    )
      guards.push([branch.expression, false]);
  }
  return guards;
}

/** Each test that a node depends on within its function, with the outcome that leads there. */
export function listGuards(node: CompilerNode, enums: Enums): Guard[] {
  const { parent } = node;
  if (!parent || isFunction(parent, enums)) return [];
  return [...listOwnGuards(node, parent, enums), ...listGuards(parent, enums)];
}
