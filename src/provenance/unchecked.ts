import type {
  Compiler,
  CompilerNode,
  CompilerSourceFile,
  CompilerType,
  Enums,
} from "../compiler/compiler.js";
import { getFactsAt, getKindsOfType, getMembers } from "../compiler/describe.js";
import { getWrittenText } from "../compiler/generated-code.js";
import { getParameterAt } from "../compiler/symbols.js";
import { getFile, getKey, isAssignment } from "../compiler/trees.js";
import { memoize } from "../util/memo.js";
import { holdsAny } from "./any.js";
import { ABSENT, CAST, CONTENTS, NULL, type Path, SOME_KEY, UNKNOWN } from "./work-items.js";

// The places where TypeScript lets a value pass for another type, with no cast and no error.

/** `null as boolean | null`, `[] as Row[]` and `as const` only widen or narrow a literal. */
export function isUncheckedCast(
  { type, expression }: CompilerNode,
  { SyntaxKind }: Enums,
): boolean {
  const literals: number[] = [
    SyntaxKind.NullKeyword,
    SyntaxKind.TrueKeyword,
    SyntaxKind.FalseKeyword,
  ];
  return (
    type?.typeName?.text !== "const" &&
    !literals.includes(expression?.kind ?? 0) &&
    expression?.elements?.length !== 0
  );
}

/** The taints of a value that is taken for present. */
export function tracePresumed(compiler: Compiler, actual: CompilerType): number {
  return getKindsOfType(compiler, actual).includes("null") ? ABSENT | NULL : ABSENT;
}

function tracePassedOff(compiler: Compiler, actual: CompilerType, claimed: CompilerType): number[] {
  const { checker } = compiler;
  if (actual === claimed || checker.isTypeAssignableTo(actual, claimed)) return [];
  return [
    checker.isTypeAssignableTo(checker.getNonNullableType(actual), claimed)
      ? tracePresumed(compiler, actual)
      : CAST,
  ];
}

/** A cast of an object does no harm to a property that the object's own type has, as the same. */
export function traceCast(compiler: Compiler, cast: CompilerNode, path: Path): number[] {
  const { checker } = compiler;
  const [actual, claimed] = [cast.expression ?? cast, cast].map((node) =>
    path.reduce<CompilerType | undefined>(
      (type, key) => type && compiler.propertyType(checker.getNonNullableType(type), key),
      checker.getTypeAtLocation(node),
    ),
  );
  const owner = checker.getTypeAtLocation(cast.expression ?? cast);
  if (path.length === 0 || !actual || !claimed || holdsAny(compiler, owner, path)) return [CAST];
  return tracePassedOff(compiler, actual, claimed);
}

const silencesErrors = memoize((file: CompilerSourceFile) =>
  /@ts-(?:expect-error|ignore|nocheck)/.test(getWrittenText(file)),
);

/** In JavaScript, and beside `@ts-ignore`, a value of another type can be passed with no error. */
export function traceUnchecked(compiler: Compiler, node: CompilerNode, [key]: Path): number[] {
  const { checker, enums } = compiler;
  const { parent } = node;
  const file = getFile(node);
  const isScript = node.flags & enums.NodeFlags.JavaScriptFile && !file.spanMap;
  if (!parent || (!isScript && !silencesErrors(file))) return [];
  if (node.kind === enums.SyntaxKind.JsxAttributes) {
    const given = [...(node.properties ?? [])].filter((it) => (getKey(it, enums) ?? key) === key);
    if (given.length === 0) return key === "children" ? [] : [ABSENT];
    return given.some((it) => it.initializer?.kind === enums.SyntaxKind.StringLiteral)
      ? [CAST]
      : [];
  }
  const isGiven =
    [...(parent.arguments ?? [])].includes(node) ||
    parent.initializer === node ||
    parent.kind === enums.SyntaxKind.JsxExpression ||
    parent.kind === enums.SyntaxKind.ReturnStatement ||
    (parent.right === node && isAssignment(parent, enums));
  const claimed = isGiven && !parent.name?.elements ? checker.getContextualType(node) : undefined;
  return claimed ? tracePassedOff(compiler, checker.getTypeAtLocation(node), claimed) : [];
}

/** `rows[0] ?? other` has the type of `rows[0]`, which seems never to be absent. */
export function traceFallback(compiler: Compiler, node: CompilerNode): number[] {
  const { checker } = compiler;
  const { right = node } = node;
  const taints = tracePassedOff(
    compiler,
    checker.getTypeAtLocation(right),
    checker.getTypeAtLocation(node),
  );
  const isEmpty = (right.properties ?? right.elements)?.length === 0;
  return isEmpty && taints.length > 0 ? [ABSENT] : taints;
}

function findNamesUnder({ checker }: Compiler, whole: CompilerType, key: string): string[] {
  const isAnyKey = key === CONTENTS || key === SOME_KEY;
  return isAnyKey ? checker.getPropertiesOfType(whole).map((it) => it.name) : [key];
}

/** `{ ...form, [name]: value }` has the type of `form`, whatever the value. */
export function traceComputedKey(
  compiler: Compiler,
  property: CompilerNode,
  key: string,
): number[] {
  const { checker } = compiler;
  const { parent, initializer, name } = property;
  if (!parent || !initializer || !name?.expression) return [];
  const keys = getFactsAt(compiler, name.expression).members;
  const mayBeHit = (candidate: string): boolean =>
    keys.some((it) => ("value" in it ? it.value === candidate : it.kind !== "sentinel"));
  const whole = checker.getTypeAtLocation(parent);
  return findNamesUnder(compiler, whole, key)
    .filter(mayBeHit)
    .flatMap((it) => compiler.propertyType(whole, it) ?? [])
    .flatMap((claimed) =>
      tracePassedOff(compiler, checker.getTypeAtLocation(initializer), claimed),
    );
}

/** The entries of a table do not show in the type of a whole that it is merged into. */
function traceMergedPart(
  compiler: Compiler,
  part: CompilerType,
  whole: CompilerType,
  key: string,
): number[] {
  const { checker, enums } = compiler;
  if (part.flags & (enums.TypeFlags.Union | enums.TypeFlags.Intersection))
    return compiler.partsOf(part).flatMap((it) => traceMergedPart(compiler, it, whole, key));
  const entry =
    part.flags & enums.TypeFlags.Object
      ? checker.getIndexTypeOfType(part, enums.IndexKind.String)
      : undefined;
  if (!entry) return [];
  return findNamesUnder(compiler, whole, key)
    .filter((it) => !compiler.propertyType(part, it))
    .flatMap((it) => compiler.propertyType(whole, it) ?? [])
    .flatMap((claimed) => tracePassedOff(compiler, entry, claimed));
}

/** `{ ...form, ...query }` has the type of `form`, whatever a table or a generic `query` holds. */
export function traceSpread(compiler: Compiler, spread: CompilerNode, key: string): number[] {
  const { checker, enums } = compiler;
  const object = spread.parent?.parent;
  if (!object || object.properties?.[0] === spread.parent) return [];
  const part = checker.getTypeAtLocation(spread);
  if (part.flags & enums.TypeFlags.TypeParameter) return [UNKNOWN];
  return traceMergedPart(compiler, part, checker.getTypeAtLocation(object), key);
}

/** `Object.assign({}, form, query)` gives an intersection, which hides the same. */
export function traceIntersection(compiler: Compiler, type: CompilerType, [key]: Path): number[] {
  const isMerged = key !== undefined && type.flags & compiler.enums.TypeFlags.Intersection;
  return isMerged ? traceMergedPart(compiler, type, type, key) : [];
}

/** An overload may promise more than its implementation gives. */
export function traceOverload(
  compiler: Compiler,
  fn: CompilerNode,
  implementation: CompilerNode | undefined,
  result: CompilerType,
): number[] {
  const { checker } = compiler;
  const signature =
    implementation && implementation !== fn && checker.getSignatureFromDeclaration(implementation);
  return signature
    ? tracePassedOff(compiler, checker.getReturnTypeOfSignature(signature), result)
    : [];
}

/** A narrowing that does more than pick from a union, or test for a class, rests on a predicate's word. */
export function traceNarrowed(
  compiler: Compiler,
  declared: CompilerType,
  narrowed: CompilerType,
): number[] {
  const { checker, enums } = compiler;
  if (declared === narrowed) return [];
  const boundsOf = (type: CompilerType): readonly CompilerType[] =>
    getMembers(compiler, checker.getBaseConstraintOfType(type) ?? type);
  const offered = boundsOf(declared);
  const isClaimed = (member: CompilerType): boolean =>
    (member.flags & enums.TypeFlags.StructuredType) !== 0 &&
    !((member.getSymbol()?.flags ?? 0) & enums.SymbolFlags.Class) &&
    !offered.includes(member) &&
    !offered.some(
      (it) => !holdsAny(compiler, it, [CONTENTS]) && checker.isTypeAssignableTo(it, member),
    );
  return boundsOf(narrowed).some(isClaimed) ? [CAST] : [];
}

/** The same for `this`, which a `this is Row` turns into `this & Row`. */
export function traceNarrowedThis(compiler: Compiler, type: CompilerType): number[] {
  const { TypeFlags } = compiler.enums;
  const parts = type.flags & TypeFlags.UnionOrIntersection ? compiler.partsOf(type) : [];
  const own = parts.find(({ flags }) => flags & TypeFlags.TypeParameter);
  return parts.flatMap((it) =>
    own ? traceNarrowed(compiler, own, it) : traceNarrowedThis(compiler, it),
  );
}

/** The same for what a function's `value is Row` says of its parameter. */
export function tracePredicate(compiler: Compiler, fn: CompilerNode): number[] {
  const { checker, enums } = compiler;
  if (fn.type?.kind !== enums.SyntaxKind.TypePredicate) return [];
  const signature = checker.getSignatureFromDeclaration(fn);
  const { type, parameterIndex = 0 } =
    (signature && checker.getTypePredicateOfSignature(signature)) ?? {};
  const parameter = getParameterAt(fn, parameterIndex);
  return type && parameter
    ? traceNarrowed(compiler, checker.getTypeAtLocation(parameter), type)
    : [];
}

/** A `Record<string, T>` passes for a `Record<"a" | "b", T>`. */
export function traceTable(compiler: Compiler, type: CompilerType, [key, next]: Path): number[] {
  const { checker, enums } = compiler;
  if (key === undefined || key === CONTENTS || next !== undefined) return [];
  const isTable =
    type.flags & enums.TypeFlags.Object &&
    !compiler.propertyType(type, key) &&
    checker.getIndexTypeOfType(type, enums.IndexKind.String);
  return isTable ? [ABSENT] : [];
}

/** In a `Record<string, T>`, an optional property has lost its `undefined`. */
export function traceOptionalEntries(
  { checker, enums }: Compiler,
  node: CompilerNode,
  type: CompilerType,
  [key]: Path,
): number[] {
  if ((key !== CONTENTS && key !== SOME_KEY) || !(type.flags & enums.TypeFlags.Object)) return [];
  const expected = checker.getContextualType(node);
  const isLost =
    expected !== undefined &&
    checker.getIndexTypeOfType(expected, enums.IndexKind.String) !== undefined &&
    checker.getPropertiesOfType(type).some(({ flags }) => flags & enums.SymbolFlags.Optional);
  return isLost ? [ABSENT] : [];
}

function getFunction(compiler: Compiler, type: CompilerType | undefined): CompilerNode | undefined {
  const { checker, enums } = compiler;
  const [signature] = type ? checker.getSignaturesOfType(type, enums.SignatureKind.Call) : [];
  return signature && compiler.declarationOfSignature(signature);
}

/** The annotated parameters of a callback that is promised `any` for them, which makes each a cast. */
export function findParametersHandedAny(
  compiler: Compiler,
  callback: CompilerNode,
): CompilerNode[] {
  const { checker, enums } = compiler;
  const { parameters = [] } = getFunction(compiler, checker.getTypeAtLocation(callback)) ?? {};
  const place = parameters.length > 0 ? checker.getContextualType(callback) : undefined;
  const expected = getFunction(compiler, place && checker.getNonNullableType(place));
  return [...parameters].filter((parameter, index) => {
    const promised = expected && getParameterAt(expected, index);
    if (!promised?.type || promised === parameter || !compiler.isAnnotated(parameter)) return false;
    const type = checker.getTypeAtLocation(promised);
    const [each] = checker.isArrayType(type) ? checker.getTypeArguments(type) : [type];
    return ((each?.flags ?? 0) & enums.TypeFlags.Any) !== 0;
  });
}
