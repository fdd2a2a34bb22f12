import type { Compiler, CompilerNode, CompilerType } from "../compiler/compiler.js";
import { getDescriber, getKindsOfType, getMembers } from "../compiler/describe.js";
import { getReferents } from "../compiler/symbols.js";
import { findMentionsIn, findWriteTo, getContainer, getKey } from "../compiler/trees.js";
import { ABSENT, CAST, CONTENTS, NULL, type Path, RESULT, SOME_KEY, STALE } from "./work-items.js";

// Narrowing outlasts a call or an `await` that writes another of the declared values.

/** `undefined` stands for a property that an owner lacks. */
type Choices = readonly (CompilerType | undefined)[];

function getPresentMembers(compiler: Compiler, types: Choices): CompilerType[] {
  const { TypeFlags } = compiler.enums;
  return types
    .flatMap((it) => (it ? getMembers(compiler, it) : []))
    .filter(({ flags }) => !(flags & (TypeFlags.Null | TypeFlags.Undefined)));
}

function findTypesUnder(compiler: Compiler, owners: Choices, key: string | undefined): Choices {
  const { checker, enums } = compiler;
  return getPresentMembers(compiler, owners).map((member) => {
    const owner = checker.getApparentType(member);
    return (
      (key === undefined ? undefined : compiler.propertyType(owner, key)) ??
      checker.getIndexTypeOfType(owner, enums.IndexKind.Number) ??
      checker.getIndexTypeOfType(owner, enums.IndexKind.String)
    );
  });
}

/** The types that a name, a property, an element or a destructured name has before any narrowing. */
function getDeclaredTypes(compiler: Compiler, read: CompilerNode): CompilerType[] {
  const { checker, enums } = compiler;
  const symbols = getReferents(compiler, read);
  const owner = read.kind === enums.SyntaxKind.BindingElement ? read.parent : read.expression;
  if (!owner || !symbols.includes(undefined))
    return symbols.flatMap((it) => (it ? [checker.getTypeOfSymbol(it)] : []));
  const index = read.argumentExpression && checker.getTypeAtLocation(read.argumentExpression);
  const keys = index
    ? getDescriber(compiler)
        .factsOf(index)
        .members.map((it) => ("value" in it ? it.value : undefined))
    : [getKey(read, enums)];
  return keys
    .flatMap((key) => findTypesUnder(compiler, [checker.getTypeAtLocation(owner)], key))
    .filter((it) => it !== undefined);
}

function mayChange(compiler: Compiler, read: CompilerNode): boolean {
  const { enums } = compiler;
  const [symbol] = read.kind === enums.SyntaxKind.Identifier ? getReferents(compiler, read) : [];
  if (!symbol) return true;
  const here = getContainer(read, enums);
  // A variable from outside is shared with other runs of the same function.
  return compiler.declarationsOf(symbol).some((declaration) => {
    const home = getContainer(declaration, enums);
    return findMentionsIn(home, symbol.name, enums).some(
      (use) => findWriteTo(use, enums) && (home !== here || getContainer(use, enums) !== here),
    );
  });
}

/** `instanceof` and predicates take a member from a type, though values of it can fail them. */
function hasWideMember(compiler: Compiler, declared: readonly CompilerType[]): boolean {
  return declared
    .flatMap((it) => getDescriber(compiler).factsOf(it).members)
    .some((it) => ["object", "string", "number"].includes(it.kind) && !("value" in it));
}

function listKinds(compiler: Compiler, types: Choices): string[] {
  return types.flatMap((type) => (type ? getKindsOfType(compiler, type) : ["undefined"]));
}

const TAINTS: Partial<Record<string, number>> = {
  undefined: ABSENT,
  null: NULL,
  true: 0,
  false: 0,
};

/** What the declared types can have at a path, and the narrowed ones cannot. */
function findLostAt(
  compiler: Compiler,
  declared: Choices,
  narrowed: Choices,
  path: Path,
): number[] {
  const [key, ...rest] = path;
  if (key === undefined) {
    const kept = listKinds(compiler, narrowed);
    return listKinds(compiler, declared).flatMap((kind) =>
      kept.includes(kind) ? [] : (TAINTS[kind] ?? STALE),
    );
  }
  const kept = getPresentMembers(compiler, narrowed);
  const offered = getPresentMembers(compiler, declared);
  const lost = offered.filter((it) => !kept.includes(it));
  if (lost.length === 0) return [];
  // A method's type can be made anew for each read, so only the count shows a narrowing.
  if ([CONTENTS, RESULT, SOME_KEY].includes(key))
    return offered.length > kept.length ? [STALE] : [];
  return findLostAt(
    compiler,
    findTypesUnder(compiler, lost, key),
    findTypesUnder(compiler, kept, key),
    rest,
  );
}

/** The taints of a read, given that it can be any value that it is declared with. */
export function traceStaleNarrowing(compiler: Compiler, read: CompilerNode, path: Path): number[] {
  const { checker, enums } = compiler;
  const declared = getDeclaredTypes(compiler, read);
  const untyped = enums.TypeFlags.Unknown | (path.length === 0 ? enums.TypeFlags.Any : 0);
  if (declared.some(({ flags }) => flags & untyped)) return [CAST];
  const isElement = read.kind === enums.SyntaxKind.BindingElement;
  const narrowed = checker.getTypeAtLocation((isElement ? read.name : undefined) ?? read);
  const taints = findLostAt(compiler, declared, [narrowed], path).filter((it) => it !== 0);
  if (path.length === 0 && taints.includes(STALE) && hasWideMember(compiler, declared))
    return taints;
  return taints.length > 0 && mayChange(compiler, read) ? taints : [];
}
