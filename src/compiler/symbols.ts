import { isOwnCode } from "../projects/source-files.js";
import type { Compiler, CompilerNode, CompilerSymbol, CompilerType } from "./compiler.js";
import { getMembers } from "./describe.js";
import { findNameInScript, getUnwrappedName } from "./generated-code.js";

/** The symbols that a name refers to. `undefined` stands for an index signature. */
export type Referents = readonly (CompilerSymbol | undefined)[];

/** The parts of a type that properties are read from. */
function findOwnersIn(compiler: Compiler, type: CompilerType): readonly CompilerType[] {
  const { checker } = compiler;
  const { TypeFlags } = compiler.enums;
  const present = getMembers(compiler, type).filter(
    ({ flags }) => !(flags & (TypeFlags.Null | TypeFlags.Undefined)),
  );
  // The usual case, which spares the native engine three round trips.
  if (present.length > 0 && present.every(({ flags }) => flags & TypeFlags.Object)) return present;
  const object = checker.getApparentType(checker.getNonNullableType(type));
  return getMembers(compiler, object).map((part) => checker.getApparentType(part));
}

export function findProperties(compiler: Compiler, type: CompilerType, name: string): Referents {
  return findOwnersIn(compiler, type).map((part) => compiler.checker.getPropertyOfType(part, name));
}

/** What an identifier, a property access or a destructured name reads. */
export function getReferents(compiler: Compiler, node: CompilerNode): Referents {
  const { checker, enums } = compiler;
  const { SymbolFlags, SyntaxKind } = enums;
  const resolve = (symbol: CompilerSymbol | undefined): CompilerSymbol | undefined =>
    symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const read = (object: CompilerNode | undefined, name: string | undefined): Referents =>
    object && name !== undefined
      ? findProperties(compiler, checker.getTypeAtLocation(object), name).map(resolve)
      : [undefined];

  const unwrapped = getUnwrappedName(node, enums);
  if (unwrapped) {
    const named = getReferents(compiler, findNameInScript(unwrapped, enums));
    const held = named.flatMap((it) =>
      it ? findProperties(compiler, checker.getTypeOfSymbol(it), "value") : [],
    );
    return held.length > 0 && !held.includes(undefined) ? held : named;
  }
  switch (node.kind) {
    case SyntaxKind.PropertyAccessExpression:
      return node.name?.kind === SyntaxKind.PrivateIdentifier
        ? [checker.getSymbolAtLocation(node.name)]
        : read(node.expression, node.name?.text);
    case SyntaxKind.ElementAccessExpression: {
      const key = node.argumentExpression && checker.getTypeAtLocation(node.argumentExpression);
      const isLiteral = typeof key?.value === "string" || typeof key?.value === "number";
      return read(node.expression, isLiteral ? String(key.value) : undefined);
    }
    case SyntaxKind.BindingElement:
      return node.parent?.kind === SyntaxKind.ArrayBindingPattern
        ? read(node.parent, String(node.parent.elements?.indexOf(node)))
        : read(node.parent, (node.propertyName ?? node.name)?.text);
    default: {
      const symbol =
        node.parent?.kind === SyntaxKind.ShorthandPropertyAssignment
          ? checker.getShorthandAssignmentValueSymbol(node.parent)
          : checker.getSymbolAtLocation(node);
      return symbol ? [resolve(symbol)] : [];
    }
  }
}

export function getCalledFunction(
  compiler: Compiler,
  call: CompilerNode,
): CompilerNode | undefined {
  const signature = compiler.checker.getResolvedSignature(call);
  return signature && compiler.declarationOfSignature(signature);
}

/** The same, where its code is the project's. */
export function getOwnFunction(compiler: Compiler, call: CompilerNode): CompilerNode | undefined {
  const signature = compiler.checker.getResolvedSignature(call);
  const file = signature && compiler.fileOfSignature(signature);
  const fn = file !== undefined && isOwnCode(file) ? getCalledFunction(compiler, call) : undefined;
  if (!fn?.name || fn.body) return fn?.body && fn;
  // An overload has its code further down.
  const siblings = [...(fn.parent?.statements ?? fn.parent?.members ?? [])];
  return siblings.find(({ body, name }) => body && name?.text === fn.name?.text);
}

/** The parameter that takes the argument at an index. */
export function getParameterAt(fn: CompilerNode, index: number): CompilerNode | undefined {
  const parameters = [...(fn.parameters ?? [])].filter(({ name }) => name?.text !== "this");
  const last = parameters.at(-1);
  return parameters[index] ?? (last?.dotDotDotToken ? last : undefined);
}

export function getDeclarations(compiler: Compiler, symbols: Referents): CompilerNode[] {
  return symbols.flatMap((it) => (it ? compiler.declarationsOf(it) : []));
}

/** The declarations of what an identifier, a property access or a destructured name reads. */
export function findDeclarations(compiler: Compiler, node: CompilerNode): CompilerNode[] {
  return getDeclarations(compiler, getReferents(compiler, node));
}

/** The members that a property or an attribute fills, or that a member of a class implements or overrides. */
export function findDeclaredPlaces(compiler: Compiler, member: CompilerNode): CompilerNode[] {
  const { checker } = compiler;
  const { parent: owner, name } = member;
  const named = [...(owner?.heritageClauses ?? [])].flatMap(({ types = [] }) => [...types]);
  const types = owner?.properties
    ? [checker.getContextualType(owner)]
    : named.map((it) => checker.getTypeAtLocation(it));
  const symbols = types.flatMap((it) => (it ? findProperties(compiler, it, name?.text ?? "") : []));
  return getDeclarations(compiler, symbols).filter((it) => it !== member);
}
