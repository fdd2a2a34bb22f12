import type { Compiler, CompilerNode, CompilerType } from "../compiler.js";
import { factsAt } from "../describe.js";
import { ABSENT, CAST, CONTENTS, type Path, SOME_KEY } from "./leads.js";

// The places where TypeScript lets a value pass for another type, with no cast and no error.

function passedOff({ checker }: Compiler, actual: CompilerType, claimed: CompilerType): number[] {
  if (actual === claimed || checker.isTypeAssignableTo(actual, claimed)) return [];
  return [checker.isTypeAssignableTo(checker.getNonNullableType(actual), claimed) ? ABSENT : CAST];
}

/** `rows[0] ?? other` has the type of `rows[0]`, which seems never to be absent. */
export function ofFallback(compiler: Compiler, node: CompilerNode): number[] {
  const { checker } = compiler;
  const { right = node } = node;
  const doubts = passedOff(
    compiler,
    checker.getTypeAtLocation(right),
    checker.getTypeAtLocation(node),
  );
  const isEmpty = (right.properties ?? right.elements)?.length === 0;
  return isEmpty && doubts.length > 0 ? [ABSENT] : doubts;
}

/** `{ ...form, [name]: value }` has the type of `form`, whatever the value. */
export function ofComputedKey(compiler: Compiler, property: CompilerNode, key: string): number[] {
  const { checker } = compiler;
  const { parent, initializer, name } = property;
  if (!parent || !initializer || !name?.expression) return [];
  const keys = factsAt(compiler, name.expression).members;
  const mayBeHit = (candidate: string): boolean =>
    keys.some((it) => ("value" in it ? it.value === candidate : it.kind !== "sentinel"));
  const whole = checker.getTypeAtLocation(parent);
  const isAnyKey = key === CONTENTS || key === SOME_KEY;
  const names = isAnyKey ? checker.getPropertiesOfType(whole).map((it) => it.name) : [key];
  return names
    .filter(mayBeHit)
    .flatMap((it) => compiler.propertyType(whole, it) ?? [])
    .flatMap((claimed) => passedOff(compiler, checker.getTypeAtLocation(initializer), claimed));
}

/** An overload may promise more than its implementation gives. */
export function ofOverload(compiler: Compiler, fn: CompilerNode, result: CompilerType): number[] {
  const { checker } = compiler;
  const siblings = fn.body ? [] : [...(fn.parent?.statements ?? fn.parent?.members ?? [])];
  const implementation = siblings.find((it) => it.body && it.name?.text === fn.name?.text);
  const signature =
    implementation?.kind === fn.kind && checker.getSignatureFromDeclaration(implementation);
  return signature ? passedOff(compiler, checker.getReturnTypeOfSignature(signature), result) : [];
}

/** A `Record<string, T>` passes for a `Record<"a" | "b", T>`. */
export function ofTable(compiler: Compiler, type: CompilerType, [key, next]: Path): number[] {
  const { checker, enums } = compiler;
  if (key === undefined || key === CONTENTS || next !== undefined) return [];
  const isTable =
    type.flags & enums.TypeFlags.Object &&
    !compiler.propertyType(type, key) &&
    checker.getIndexTypeOfType(type, enums.IndexKind.String);
  return isTable ? [ABSENT] : [];
}

/** The declaration of the function that a callback is passed for. */
export function expectedFunction(compiler: Compiler, fn: CompilerNode): CompilerNode | undefined {
  const { checker, enums } = compiler;
  const { ArrowFunction, FunctionExpression } = enums.SyntaxKind;
  const inline: number[] = [ArrowFunction, FunctionExpression];
  const expected = inline.includes(fn.kind) ? checker.getContextualType(fn) : undefined;
  const [signature] = expected
    ? checker.getSignaturesOfType(checker.getNonNullableType(expected), enums.SignatureKind.Call)
    : [];
  return signature && compiler.declarationOfSignature(signature);
}
