import type { Compiler, CompilerNode, Enums } from "../../compiler/compiler.js";
import { getKindsAt } from "../../compiler/describe.js";
import { getText } from "../../compiler/text.js";
import {
  climbWrappers,
  encloses,
  findMentionsIn,
  getContainer,
  getKey,
  isAccess,
  isFunction,
  skipWrappers,
  walk,
} from "../../compiler/trees.js";
import { getReadingOfUse, isNegation, isRealTest } from "../../compiler/uses.js";
import type { Reading } from "../../model/facts.js";

/** The code whose course a test decides: its statement or expression, and all after an early exit. */
function getDecidedRange(read: CompilerNode, enums: Enums): { pos: number; end: number } {
  const { SyntaxKind } = enums;
  let node = climbWrappers(read, enums);
  while (node.parent && (node.parent.left || isNegation(node.parent, enums))) {
    node = climbWrappers(node.parent, enums);
  }
  const { parent = node } = node;
  if (parent.condition === node) return parent;
  if (parent.kind !== SyntaxKind.IfStatement) return node;
  const exits: number[] = [
    SyntaxKind.BreakStatement,
    SyntaxKind.ContinueStatement,
    SyntaxKind.ReturnStatement,
    SyntaxKind.ThrowStatement,
  ];
  let end = parent.end;
  walk(parent, (it) => {
    if (exits.includes(it.kind)) end = getContainer(parent, enums).end;
    return !isFunction(it, enums);
  });
  return { pos: parent.pos, end };
}

const MOST_LOOKED_AT = 20;

/** The later uses of the same reference that a test has a say over. */
function findUsesDecidedBy(read: CompilerNode, enums: Enums): CompilerNode[] {
  const node = skipWrappers(read, enums);
  const name = isAccess(node, enums) ? `.${getKey(node, enums) ?? ""}` : node.text;
  if (name === undefined) return [];
  const { end } = getDecidedRange(node, enums);
  const spelling = (it: CompilerNode): string => getText(it).replace(/[\s?!]/g, "");
  return findMentionsIn(getContainer(node, enums), name, enums)
    .filter((it) => it.pos >= node.end && it.end <= end && !encloses(node, it))
    .slice(0, MOST_LOOKED_AT)
    .filter((it) => spelling(it) === spelling(node));
}

function canBeAbsent(kinds: readonly string[]): boolean {
  return kinds.includes("null") || kinds.includes("undefined");
}

function canLackOwner(compiler: Compiler, read: CompilerNode): boolean {
  const { enums } = compiler;
  const { expression, flags, parent } = skipWrappers(read, enums);
  const isTest = parent?.operatorToken?.kind === enums.SyntaxKind.BarBarToken;
  return (
    !isTest &&
    expression !== undefined &&
    (flags & enums.NodeFlags.OptionalChain) !== 0 &&
    canBeAbsent(getKindsAt(compiler, expression))
  );
}

/** How a read treats the absent state. A test whose branches go on to split its pair keeps it apart. */
export function getReading(compiler: Compiler, read: CompilerNode): Reading | undefined {
  const { enums } = compiler;
  const reading = getReadingOfUse(read, enums, (it) => isRealTest(compiler, it));
  if (reading === undefined || reading === "apart") return reading;
  if (read.kind === enums.SyntaxKind.BindingElement) return reading;
  // In `backup?.enabled ?? true`, the default may be for a backup that does not exist.
  if (getReadingOfUse(read, enums, () => false) === reading && canLackOwner(compiler, read))
    return "apart";
  const [merged, other] =
    reading === "off" ? (["false", "true"] as const) : (["true", "false"] as const);
  const own = getKindsAt(compiler, read);
  if (!canBeAbsent(own) || !own.includes(merged)) return "apart";
  const isSplitLater = findUsesDecidedBy(read, enums).some((use) => {
    if ((getReadingOfUse(use, enums) ?? reading) === reading) return false;
    const kinds = getKindsAt(compiler, use);
    return canBeAbsent(kinds) && kinds.includes(merged) && !kinds.includes(other);
  });
  return isSplitLater ? "apart" : reading;
}
