import type {
  Compiler,
  CompilerNode,
  CompilerSymbol,
  CompilerType,
  Enums,
} from "../../compiler/compiler.js";
import { getDescriber, getFactsAt, getKindsAt, getKindsOfType } from "../../compiler/describe.js";
import { findProperties, getDeclarations, getReferents } from "../../compiler/symbols.js";
import { getComments, getPosition, getText } from "../../compiler/text.js";
import {
  findMentionsIn,
  findWriteTo,
  getContainer,
  getFile,
  isAccess,
  skipWrappers,
} from "../../compiler/trees.js";
import { type Field, type Flag, NULL_AS_TAG, parseTagValue } from "../../model/facts.js";
import { findFillers } from "../../provenance/fills.js";
import { memoize } from "../../util/memo.js";
import { findColumnsBehind, isColumn } from "./tables.js";

function getTag(declaration: CompilerNode, enums: Enums): boolean | undefined {
  return parseTagValue(NULL_AS_TAG.exec(getComments(declaration, enums))?.[1] ?? "");
}

/** A JSDoc type, or code that was commented out, says nothing of what `null` means. */
function explainsNull(declaration: CompilerNode, enums: Enums): boolean {
  const prose = getComments(declaration, enums).replace(
    /@(?:type|param|prop\w*)\s*\{.*?\}|\|\s*null\b|\bnull\s*\||\S+-null\S*/g,
    "",
  );
  return /\bnull\b/i.test(prose);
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

/** `{ on: table.on }` in a query, or `{ on: row.on }` in what is sent on: the value of the property. */
function getCopied(
  { kind, name, initializer }: CompilerNode,
  enums: Enums,
): CompilerNode | undefined {
  if (kind === enums.SyntaxKind.ShorthandPropertyAssignment) return name;
  return kind === enums.SyntaxKind.PropertyAssignment ? initializer : undefined;
}

/** The properties of a row often have no declaration. */
function findDeclarationsOfRow(
  compiler: Compiler,
  read: CompilerNode,
  symbols: readonly CompilerSymbol[],
): CompilerNode[] {
  const { checker, enums } = compiler;
  const own = [...new Set(getDeclarations(compiler, symbols))];
  const canBeNull = (it: CompilerSymbol): boolean =>
    getKindsOfType(compiler, checker.getTypeOfSymbol(it)).includes("null");
  if (own.length > 0 || !symbols.some(canBeNull)) return own;
  const columns = findColumnsBehind(compiler, read, symbols[0]?.name ?? "");
  // Which of several tables it is makes no difference where all have one tag.
  const tags = new Set(columns.map((it) => getTag(it, enums)));
  return columns.length === 1 || (tags.size === 1 && !tags.has(undefined)) ? columns : own;
}

export function describeField(compiler: Compiler, declaration: CompilerNode): Field {
  const name = declaration.name ?? declaration;
  return {
    name: name.text ?? "",
    position: getPosition(name),
    type: getFactsAt(compiler, name),
    tag: getTag(declaration, compiler.enums),
    text: getText(declaration),
  };
}

export function findField(compiler: Compiler, type: CompilerType, name: string): Field | undefined {
  const [declaration] = getDeclarations(compiler, findProperties(compiler, type, name));
  return declaration && describeField(compiler, declaration);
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
  const declarations = findDeclarationsOfRow(compiler, node, symbols).sort(sortByPosition);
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
  const types = symbols.map((it) => getDescriber(compiler).factsOf(checker.getTypeOfSymbol(it)));
  const type = { members: types.flatMap(({ members }) => members), refined: false };
  const follow = (value: CompilerNode | undefined): DeclaredFlag | undefined =>
    value && tag === undefined && depth < 8 ? findFlag(compiler, value, depth + 1) : undefined;
  const original = follow(getOriginal(first, enums));
  if (original) return original;
  // A copy of any other flag is one of its own, which its object may change.
  const copied = declarations.length === 1 ? follow(getCopied(first, enums)) : undefined;
  const isShared = (it: CompilerNode): boolean =>
    (getCopied(it, enums)?.arguments !== undefined &&
      !getKindsAt(compiler, it.name ?? it).includes("true")) ||
    isColumn(compiler, it);
  if (copied?.declarations.every(isShared) === true) return { ...copied, type };
  const name = first.name?.text ?? symbols[0]?.name ?? "";
  return {
    name,
    position: getPosition(first.name ?? first),
    type,
    tag,
    declarations,
    explainsNull: declarations.some((it) => explainsNull(it, enums)),
  };
}

const getFlagFinder = memoize((compiler: Compiler) =>
  memoize((read: CompilerNode) => findFlag(compiler, read, 0)),
);

/** The declaration that a read belongs to, through `?.`, mapped types, destructuring and constants. */
export function getFlagAt(compiler: Compiler, read: CompilerNode): DeclaredFlag | undefined {
  return getFlagFinder(compiler)(read);
}

export function isGivenUndefined(compiler: Compiler, read: CompilerNode): boolean {
  return (getFlagAt(compiler, read)?.declarations ?? [])
    .flatMap((it) => findFillers(compiler, it).nodes)
    .some(({ initializer, name }) => {
      const value =
        initializer?.kind === compiler.enums.SyntaxKind.JsxExpression
          ? initializer.expression
          : (initializer ?? name);
      return value !== undefined && getKindsAt(compiler, value).includes("undefined");
    });
}
