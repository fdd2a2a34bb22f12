import type { Compiler, CompilerNode, CompilerSymbol } from "../compiler.js";
import { describerOf, factsAt, OPAQUE } from "../describe.js";
import { containerOf, isAccess, keyOf, mentionsIn, unwrapped, writeTo } from "../trees.js";
import { propertiesNamed, referentsOf } from "./definitions.js";
import { ABSENT, CAST, type Step, UNKNOWN } from "./leads.js";

// Narrowing outlasts a call or an `await` that writes another of the declared values.

/** The doubts of a read, given that it can be any value that a symbol is declared with. */
function doubtsFrom(compiler: Compiler, read: CompilerNode, symbol: CompilerSymbol): number[] {
  const declared = describerOf(compiler).factsOf(compiler.checker.getTypeOfSymbol(symbol));
  if (declared === OPAQUE) return [CAST];
  const kept = [
    "true",
    "false",
    "null",
    ...factsAt(compiler, read).members.map(({ kind }) => kind),
  ];
  return declared.members.flatMap(({ kind }) =>
    kind === "undefined" ? [ABSENT] : kept.includes(kind) ? [] : [UNKNOWN],
  );
}

function mayChange(compiler: Compiler, read: CompilerNode, symbol: CompilerSymbol): boolean {
  const { enums } = compiler;
  if (read.kind !== enums.SyntaxKind.Identifier) return true;
  const here = containerOf(read, enums);
  return compiler
    .declarationsOf(symbol)
    .flatMap((it) => mentionsIn(containerOf(it, enums), symbol.name, enums))
    .some((use) => writeTo(use, enums) && containerOf(use, enums) !== here);
}

export function ofStaleNarrowing(
  compiler: Compiler,
  read: CompilerNode,
  symbol: CompilerSymbol,
): Step[] {
  const doubts = doubtsFrom(compiler, read, symbol);
  return doubts.includes(CAST) || (doubts.length > 0 && mayChange(compiler, read, symbol))
    ? doubts
    : [];
}

/** The same for a property, whose owner may have become another member of its union. */
export function ofStaleOwner(
  compiler: Compiler,
  read: CompilerNode,
  object: CompilerNode | undefined,
): Step[] {
  const { checker, enums } = compiler;
  const key = keyOf(read, enums);
  const owner = object && unwrapped(object, enums);
  const isReference =
    owner && (owner.kind === enums.SyntaxKind.Identifier || isAccess(owner, enums));
  if (key === undefined || !owner || isReference !== true) return [];
  const current = referentsOf(compiler, read);
  return referentsOf(compiler, owner).flatMap((symbol) => {
    const declared = symbol && checker.getTypeOfSymbol(symbol);
    if (!declared || !(declared.flags & enums.TypeFlags.Union)) return [];
    const doubts = propertiesNamed(compiler, declared, key)
      .filter((it) => !current.includes(it))
      .flatMap((it) => (it ? doubtsFrom(compiler, read, it) : [ABSENT]));
    return doubts.length > 0 && mayChange(compiler, owner, symbol) ? doubts : [];
  });
}
