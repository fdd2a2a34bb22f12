import type { Compiler, CompilerNode, Enums } from "../../compiler/compiler.js";
import { getDescriber, getFactsAt } from "../../compiler/describe.js";
import { getReferents } from "../../compiler/symbols.js";
import { getComments, getPosition } from "../../compiler/text.js";
import {
  findMentionsIn,
  findWriteTo,
  getContainer,
  getFile,
  isAccess,
  skipWrappers,
} from "../../compiler/trees.js";
import { type Flag, NULL_AS_TAG, parseTagValue } from "../../model/facts.js";
import { memoize } from "../../util/memo.js";

function getTag(declaration: CompilerNode, enums: Enums): boolean | undefined {
  return parseTagValue(NULL_AS_TAG.exec(getComments(declaration, enums))?.[1] ?? "");
}

/** A flag, with the declarations that only an engine can look into. */
export interface DeclaredFlag extends Flag {
  readonly declarations: readonly CompilerNode[];
}

/** What a name only stands for: the property that it is destructured from, or a constant's value. */
function getOriginal(declaration: CompilerNode, enums: Enums): CompilerNode | undefined {
  const { SyntaxKind, NodeFlags } = enums;
  const { kind, parent, initializer, name } = declaration;
  if (kind === SyntaxKind.BindingElement && parent?.kind === SyntaxKind.ObjectBindingPattern) {
    const uses = findMentionsIn(getContainer(declaration, enums), name?.text ?? "", enums);
    return uses.some((it) => findWriteTo(it, enums)) ? undefined : declaration;
  }
  const isConstant =
    kind === SyntaxKind.VariableDeclaration && (parent?.flags ?? 0) & NodeFlags.Const;
  const value =
    isConstant && !declaration.type && initializer ? skipWrappers(initializer, enums) : undefined;
  return value && (isAccess(value, enums) || value.kind === SyntaxKind.Identifier)
    ? value
    : undefined;
}

function sortByPosition(a: CompilerNode, b: CompilerNode): number {
  const [first, second] = [getFile(a).fileName, getFile(b).fileName];
  return first === second ? a.pos - b.pos : first < second ? -1 : 1;
}

function findFlag(compiler: Compiler, read: CompilerNode, depth: number): DeclaredFlag | undefined {
  const { checker, enums } = compiler;
  const node = skipWrappers(read, enums);
  const named: number[] = [enums.SyntaxKind.Identifier, enums.SyntaxKind.BindingElement];
  if (!isAccess(node, enums) && !named.includes(node.kind)) return undefined;
  const symbols = getReferents(compiler, node).filter((it) => it !== undefined);
  // The two compilers order a union differently.
  const declarations = [...new Set(symbols.flatMap((it) => compiler.declarationsOf(it)))].sort(
    sortByPosition,
  );
  const [first] = declarations;
  if (!first) return undefined;
  // The `current` of a ref is one declaration for values that have nothing in common.
  const written =
    first.type && first.kind !== enums.SyntaxKind.Parameter
      ? getFactsAt(compiler, first.type)
      : undefined;
  if (written?.members.some(({ kind }) => kind === "generic" || kind === "opaque") === true)
    return undefined;
  const tags = declarations.map((it) => getTag(it, enums));
  const tag = tags.every((it) => it === tags[0]) ? tags[0] : undefined;
  const original = tag === undefined && depth < 8 ? getOriginal(first, enums) : undefined;
  const types = symbols.map((it) => getDescriber(compiler).factsOf(checker.getTypeOfSymbol(it)));
  return (
    (original && findFlag(compiler, original, depth + 1)) ?? {
      name: first.name?.text ?? symbols[0]?.name ?? "",
      position: getPosition(first.name ?? first),
      type: { members: types.flatMap(({ members }) => members), refined: false },
      tag,
      declarations,
    }
  );
}

const getFlagFinder = memoize((compiler: Compiler) =>
  memoize((read: CompilerNode) => findFlag(compiler, read, 0)),
);

/** The declaration that a read belongs to, through `?.`, mapped types, destructuring and constants. */
export function getFlagAt(compiler: Compiler, read: CompilerNode): DeclaredFlag | undefined {
  return getFlagFinder(compiler)(read);
}
