import type { Compiler, CompilerNode, CompilerType } from "../compiler/compiler.js";
import { isLibFile } from "../projects/source-files.js";
import { CONTENTS, type Path, RESULT, SOME_KEY } from "./work-items.js";

const DEEPEST_TYPE = 3;

/** A promise stands for what it holds. */
export function unwrapPromise({ checker, enums }: Compiler, type: CompilerType): CompilerType {
  const isPromise =
    (type.flags & enums.TypeFlags.Object) !== 0 &&
    /Promise|Thenable/.test(type.getSymbol()?.name ?? "");
  return (isPromise ? checker.getAwaitedType(type) : undefined) ?? type;
}

function isUntyped({ enums }: Compiler, { flags }: CompilerType): boolean {
  return (flags & (enums.TypeFlags.Any | enums.TypeFlags.Unknown)) !== 0;
}

/** The types that one of the language's own containers holds; nothing if it is no such container. */
function getHeldTypes(compiler: Compiler, type: CompilerType): readonly CompilerType[] | undefined {
  const symbol = type.getSymbol();
  if (!compiler.isGenericInstance(type) || (symbol && !compiler.filesOf(symbol).some(isLibFile)))
    return undefined;
  // Iterators take `any` for what they are sent and what they end with.
  const isIterator = /Iter|Generator/.test(symbol?.name ?? "");
  return compiler.checker.getTypeArguments(type).slice(0, isIterator ? 1 : undefined);
}

/** `any[]`, `Promise<any>` and `{ on: any }` pass for typed ones with no cast. */
export function holdsAny(
  compiler: Compiler,
  whole: CompilerType | undefined,
  path: Path,
  depth = 0,
): boolean {
  const { checker, enums } = compiler;
  if (!whole || depth > DEEPEST_TYPE) return false;
  const type = unwrapPromise(compiler, whole);
  if (isUntyped(compiler, type)) return true;
  const [key, ...rest] = path;
  if (type.flags & enums.TypeFlags.Union) {
    return compiler
      .partsOf(type)
      .some((part) => holdsAny(compiler, part, path, depth + (type === whole ? 0 : 1)));
  }
  if (key === undefined) return false;
  // `object` passes for any type whose properties are all optional.
  if (!(type.flags & enums.TypeFlags.Object))
    return (type.flags & enums.TypeFlags.NonPrimitive) !== 0;
  const isElement = /^\d/.test(key) && checker.isTupleType(type);
  const held = isElement ? undefined : getHeldTypes(compiler, type);
  if (held) {
    return held.some((it) =>
      holdsAny(compiler, it, key === CONTENTS ? path : [...rest, CONTENTS], depth + 1),
    );
  }
  if (key === RESULT) {
    const [signature] = checker.getSignaturesOfType(type, enums.SignatureKind.Call);
    return holdsAny(
      compiler,
      signature && checker.getReturnTypeOfSignature(signature),
      rest,
      depth + 1,
    );
  }
  const isNamed = key !== CONTENTS && key !== SOME_KEY;
  const part =
    (isNamed ? compiler.propertyType(type, key) : undefined) ??
    checker.getIndexTypeOfType(type, enums.IndexKind.String);
  return holdsAny(compiler, part, rest, depth + 1);
}

function findObjectsIn(compiler: Compiler, whole: CompilerType, depth = 0): CompilerType[] {
  const { TypeFlags } = compiler.enums;
  const type = unwrapPromise(compiler, whole);
  if (!(type.flags & TypeFlags.Union)) return type.flags & TypeFlags.StructuredType ? [type] : [];
  if (depth > DEEPEST_TYPE) return [];
  return compiler.partsOf(type).flatMap((it) => findObjectsIn(compiler, it, depth + 1));
}

function takesAnyForTyped(
  compiler: Compiler,
  actual: CompilerType | undefined,
  claimed: CompilerType | undefined,
  depth = 0,
): boolean {
  const { checker, enums } = compiler;
  if (!actual || !claimed || actual === claimed || isUntyped(compiler, claimed)) return false;
  if (isUntyped(compiler, actual)) return true;
  if (depth > DEEPEST_TYPE) return false;
  const differs = (own: CompilerType, other: CompilerType): boolean => {
    const [held, wanted] = [getHeldTypes(compiler, own), getHeldTypes(compiler, other)];
    if (held && wanted) {
      return held.some((it, index) =>
        takesAnyForTyped(compiler, it, wanted[index] ?? wanted[0], depth + 1),
      );
    }
    const entry = checker.getIndexTypeOfType(other, enums.IndexKind.String);
    return (
      !held &&
      (takesAnyForTyped(
        compiler,
        checker.getIndexTypeOfType(own, enums.IndexKind.String),
        entry,
        depth + 1,
      ) ||
        checker.getPropertiesOfType(own).some((it) => {
          const type = checker.getTypeOfSymbol(it);
          return (
            (isUntyped(compiler, type) || findObjectsIn(compiler, type).length > 0) &&
            takesAnyForTyped(
              compiler,
              type,
              compiler.propertyType(other, it.name) ?? entry,
              depth + 1,
            )
          );
        }))
    );
  };
  const [own, others] = [findObjectsIn(compiler, actual), findObjectsIn(compiler, claimed)];
  return own.some((it) => !others.includes(it) && others.some((other) => differs(it, other)));
}

/**
 * Where a path no longer names the property, as inside a list. An `any` there matters only if its
 * place takes it for a type, as `{ on: any }[]` passes for `Row[]`.
 */
export function hidesAny(
  compiler: Compiler,
  node: CompilerNode,
  type: CompilerType,
  path: Path,
): boolean {
  // The parts of a literal are followed one by one.
  const isLiteral = (node.properties ?? node.elements) !== undefined;
  if (!path.includes(CONTENTS) || isLiteral || findObjectsIn(compiler, type).length === 0)
    return false;
  return takesAnyForTyped(compiler, type, compiler.checker.getContextualType(node));
}
