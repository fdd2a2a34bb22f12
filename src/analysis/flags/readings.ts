import type { Compiler, CompilerNode, Enums } from "../../compiler/compiler.js";
import { factsAt } from "../../compiler/describe.js";
import { textOf } from "../../compiler/text.js";
import {
  containerOf,
  encloses,
  isAccess,
  isFunction,
  keyOf,
  mentionsIn,
  unwrapped,
  walk,
  wrapped,
} from "../../compiler/trees.js";
import { isNegation, isRealTest, readingOfUse } from "../../compiler/uses.js";
import type { Reading } from "../../model/facts.js";

/** The code whose course a test decides: its statement or expression, and all after an early exit. */
function decidedBy(read: CompilerNode, enums: Enums): { pos: number; end: number } {
  const { SyntaxKind } = enums;
  let node = wrapped(read, enums);
  while (node.parent && (node.parent.left || isNegation(node.parent, enums))) {
    node = wrapped(node.parent, enums);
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
    if (exits.includes(it.kind)) end = containerOf(parent, enums).end;
    return !isFunction(it, enums);
  });
  return { pos: parent.pos, end };
}

const MOST_LOOKED_AT = 20;

/** The later uses of the same reference that a test has a say over. */
function usesDecidedBy(read: CompilerNode, enums: Enums): CompilerNode[] {
  const node = unwrapped(read, enums);
  const name = isAccess(node, enums) ? `.${keyOf(node, enums) ?? ""}` : node.text;
  if (name === undefined) return [];
  const { end } = decidedBy(node, enums);
  const spelling = (it: CompilerNode): string => textOf(it).replace(/[\s?!]/g, "");
  return mentionsIn(containerOf(node, enums), name, enums)
    .filter((it) => it.pos >= node.end && it.end <= end && !encloses(node, it))
    .slice(0, MOST_LOOKED_AT)
    .filter((it) => spelling(it) === spelling(node));
}

function kindsAt(compiler: Compiler, node: CompilerNode): string[] {
  return factsAt(compiler, node).members.map(({ kind }) => kind);
}

function canBeAbsent(kinds: readonly string[]): boolean {
  return kinds.includes("null") || kinds.includes("undefined");
}

/** How a read treats the absent state. A test whose branches go on to split its pair keeps it apart. */
export function readingOf(compiler: Compiler, read: CompilerNode): Reading | undefined {
  const { enums } = compiler;
  const reading = readingOfUse(read, enums, (it) => isRealTest(compiler, it));
  if (reading === undefined || reading === "apart") return reading;
  if (read.kind === enums.SyntaxKind.BindingElement) return reading;
  const [merged, other] = reading === "off" ? ["false", "true"] : ["true", "false"];
  const own = kindsAt(compiler, read);
  if (!canBeAbsent(own) || !own.includes(merged)) return "apart";
  const isSplitLater = usesDecidedBy(read, enums).some((use) => {
    if ((readingOfUse(use, enums) ?? reading) === reading) return false;
    const kinds = kindsAt(compiler, use);
    return canBeAbsent(kinds) && kinds.includes(merged) && !kinds.includes(other);
  });
  return isSplitLater ? "apart" : reading;
}
