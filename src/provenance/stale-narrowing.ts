import type { Compiler, CompilerNode, CompilerType } from "../compiler/compiler.js";
import { describerOf, membersOf } from "../compiler/describe.js";
import { containerOf, keyOf, mentionsIn, writeTo } from "../compiler/trees.js";
import { referentsOf } from "../compiler/symbols.js";
import { ABSENT, CAST, CONTENTS, NULL, type Path, RESULT, SOME_KEY, STALE } from "./work-items.js";

// Narrowing outlasts a call or an `await` that writes another of the declared values.

/** `undefined` stands for a property that an owner lacks. */
type Choices = readonly (CompilerType | undefined)[];

function presentMembers(compiler: Compiler, types: Choices): CompilerType[] {
  const { TypeFlags } = compiler.enums;
  return types
    .flatMap((it) => (it ? membersOf(compiler, it) : []))
    .filter(({ flags }) => !(flags & (TypeFlags.Null | TypeFlags.Undefined)));
}

function typesUnder(compiler: Compiler, owners: Choices, key: string | undefined): Choices {
  const { checker, enums } = compiler;
  return presentMembers(compiler, owners).map((member) => {
    const owner = checker.getApparentType(member);
    return (
      (key === undefined ? undefined : compiler.propertyType(owner, key)) ??
      checker.getIndexTypeOfType(owner, enums.IndexKind.Number) ??
      checker.getIndexTypeOfType(owner, enums.IndexKind.String)
    );
  });
}

/** The types that a name, a property, an element or a destructured name has before any narrowing. */
function declaredTypes(compiler: Compiler, read: CompilerNode): CompilerType[] {
  const { checker, enums } = compiler;
  const symbols = referentsOf(compiler, read);
  const owner = read.kind === enums.SyntaxKind.BindingElement ? read.parent : read.expression;
  if (!owner || !symbols.includes(undefined))
    return symbols.flatMap((it) => (it ? [checker.getTypeOfSymbol(it)] : []));
  const index = read.argumentExpression && checker.getTypeAtLocation(read.argumentExpression);
  const keys = index
    ? describerOf(compiler)
        .factsOf(index)
        .members.map((it) => ("value" in it ? it.value : undefined))
    : [keyOf(read, enums)];
  return keys
    .flatMap((key) => typesUnder(compiler, [checker.getTypeAtLocation(owner)], key))
    .filter((it) => it !== undefined);
}

function mayChange(compiler: Compiler, read: CompilerNode): boolean {
  const { enums } = compiler;
  const [symbol] = read.kind === enums.SyntaxKind.Identifier ? referentsOf(compiler, read) : [];
  if (!symbol) return true;
  const here = containerOf(read, enums);
  // A variable from outside is shared with other runs of the same function.
  return compiler.declarationsOf(symbol).some((declaration) => {
    const home = containerOf(declaration, enums);
    return mentionsIn(home, symbol.name, enums).some(
      (use) => writeTo(use, enums) && (home !== here || containerOf(use, enums) !== here),
    );
  });
}

/** `instanceof` and predicates take a member from a type, though values of it can fail them. */
function hasWideMember(compiler: Compiler, declared: readonly CompilerType[]): boolean {
  return declared
    .flatMap((it) => describerOf(compiler).factsOf(it).members)
    .some((it) => ["object", "string", "number"].includes(it.kind) && !("value" in it));
}

function kindsOf(compiler: Compiler, types: Choices): string[] {
  return types.flatMap((type) =>
    type
      ? describerOf(compiler)
          .factsOf(type)
          .members.map(({ kind }) => kind)
      : ["undefined"],
  );
}

const DOUBTS: Partial<Record<string, number>> = {
  undefined: ABSENT,
  null: NULL,
  true: 0,
  false: 0,
};

/** What the declared types can have at a path, and the narrowed ones cannot. */
function lostAt(compiler: Compiler, declared: Choices, narrowed: Choices, path: Path): number[] {
  const [key, ...rest] = path;
  if (key === undefined) {
    const kept = kindsOf(compiler, narrowed);
    return kindsOf(compiler, declared).flatMap((kind) =>
      kept.includes(kind) ? [] : (DOUBTS[kind] ?? STALE),
    );
  }
  const kept = presentMembers(compiler, narrowed);
  const offered = presentMembers(compiler, declared);
  const lost = offered.filter((it) => !kept.includes(it));
  if (lost.length === 0) return [];
  // A method's type can be made anew for each read, so only the count shows a narrowing.
  if ([CONTENTS, RESULT, SOME_KEY].includes(key))
    return offered.length > kept.length ? [STALE] : [];
  return lostAt(compiler, typesUnder(compiler, lost, key), typesUnder(compiler, kept, key), rest);
}

/** The doubts of a read, given that it can be any value that it is declared with. */
export function ofStaleNarrowing(compiler: Compiler, read: CompilerNode, path: Path): number[] {
  const { checker, enums } = compiler;
  const declared = declaredTypes(compiler, read);
  const untyped = enums.TypeFlags.Unknown | (path.length === 0 ? enums.TypeFlags.Any : 0);
  if (declared.some(({ flags }) => flags & untyped)) return [CAST];
  const isElement = read.kind === enums.SyntaxKind.BindingElement;
  const narrowed = checker.getTypeAtLocation((isElement ? read.name : undefined) ?? read);
  const doubts = lostAt(compiler, declared, [narrowed], path).filter((it) => it !== 0);
  if (path.length === 0 && doubts.includes(STALE) && hasWideMember(compiler, declared))
    return doubts;
  return doubts.length > 0 && mayChange(compiler, read) ? doubts : [];
}
