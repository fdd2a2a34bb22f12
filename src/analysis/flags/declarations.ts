import type { Compiler, CompilerNode, Enums } from "../../compiler/compiler.js";
import { describerOf, factsAt } from "../../compiler/describe.js";
import { referentsOf } from "../../compiler/symbols.js";
import { commentsOf, positionOf } from "../../compiler/text.js";
import {
  containerOf,
  fileOf,
  isAccess,
  mentionsIn,
  unwrapped,
  writeTo,
} from "../../compiler/trees.js";
import { type Flag, NULL_AS_TAG, tagValue } from "../../model/facts.js";
import { memoize } from "../../util/memo.js";

function tagOf(declaration: CompilerNode, enums: Enums): boolean | undefined {
  return tagValue(NULL_AS_TAG.exec(commentsOf(declaration, enums))?.[1] ?? "");
}

/** A flag, with the declarations that only an engine can look into. */
export interface DeclaredFlag extends Flag {
  readonly declarations: readonly CompilerNode[];
}

/** What a name only stands for: the property that it is destructured from, or a constant's value. */
function originalOf(declaration: CompilerNode, enums: Enums): CompilerNode | undefined {
  const { SyntaxKind, NodeFlags } = enums;
  const { kind, parent, initializer, name } = declaration;
  if (kind === SyntaxKind.BindingElement && parent?.kind === SyntaxKind.ObjectBindingPattern) {
    const uses = mentionsIn(containerOf(declaration, enums), name?.text ?? "", enums);
    return uses.some((it) => writeTo(it, enums)) ? undefined : declaration;
  }
  const isConstant =
    kind === SyntaxKind.VariableDeclaration && (parent?.flags ?? 0) & NodeFlags.Const;
  const value =
    isConstant && !declaration.type && initializer ? unwrapped(initializer, enums) : undefined;
  return value && (isAccess(value, enums) || value.kind === SyntaxKind.Identifier)
    ? value
    : undefined;
}

function inTextOrder(a: CompilerNode, b: CompilerNode): number {
  const [first, second] = [fileOf(a).fileName, fileOf(b).fileName];
  return first === second ? a.pos - b.pos : first < second ? -1 : 1;
}

function findFlag(compiler: Compiler, read: CompilerNode, depth: number): DeclaredFlag | undefined {
  const { checker, enums } = compiler;
  const node = unwrapped(read, enums);
  const named: number[] = [enums.SyntaxKind.Identifier, enums.SyntaxKind.BindingElement];
  if (!isAccess(node, enums) && !named.includes(node.kind)) return undefined;
  const symbols = referentsOf(compiler, node).filter((it) => it !== undefined);
  // The two compilers order a union differently.
  const declarations = [...new Set(symbols.flatMap((it) => compiler.declarationsOf(it)))].sort(
    inTextOrder,
  );
  const [first] = declarations;
  if (!first) return undefined;
  // The `current` of a ref is one declaration for values that have nothing in common.
  const written =
    first.type && first.kind !== enums.SyntaxKind.Parameter
      ? factsAt(compiler, first.type)
      : undefined;
  if (written?.members.some(({ kind }) => kind === "generic" || kind === "opaque") === true)
    return undefined;
  const tags = declarations.map((it) => tagOf(it, enums));
  const tag = tags.every((it) => it === tags[0]) ? tags[0] : undefined;
  const original = tag === undefined && depth < 8 ? originalOf(first, enums) : undefined;
  const types = symbols.map((it) => describerOf(compiler).factsOf(checker.getTypeOfSymbol(it)));
  return (
    (original && findFlag(compiler, original, depth + 1)) ?? {
      name: first.name?.text ?? symbols[0]?.name ?? "",
      position: positionOf(first.name ?? first),
      type: { members: types.flatMap(({ members }) => members), refined: false },
      tag,
      declarations,
    }
  );
}

const flagsOf = memoize((compiler: Compiler) =>
  memoize((read: CompilerNode) => findFlag(compiler, read, 0)),
);

/** The declaration that a read belongs to, through `?.`, mapped types, destructuring and constants. */
export function flagAt(compiler: Compiler, read: CompilerNode): DeclaredFlag | undefined {
  return flagsOf(compiler)(read);
}
