import type { Compiler, CompilerNode, CompilerType, Enums } from "../compiler/compiler.js";
import { getDescriber, getFactsAt, getKindsAt } from "../compiler/describe.js";
import { isScaffolding } from "../compiler/generated-code.js";
import { getCalledFunction, getReferents } from "../compiler/symbols.js";
import {
  climbWrappers,
  findWriteTo,
  getContainer,
  getLastName,
  isAccess,
  isAssignment,
  skipWrappers,
  walk,
} from "../compiler/trees.js";
import { getReadingOfUse } from "../compiler/uses.js";
import { memoize, memoizeBy } from "../util/memo.js";
import { onlyNamesResult } from "./calls.js";
import { maySpreadUndefined } from "./expressions.js";
import { isUncheckedCopy } from "./stores.js";
import {
  findParametersHandedAny,
  isUncheckedCast,
  traceComputedKey,
  traceFallback,
  traceSpread,
} from "./unchecked.js";
import { CONTENTS, SOME_KEY, UNKNOWN } from "./work-items.js";

// No list of the ways from one place in a file to another is complete. So a value that passes an
// open place is proved only if the file lets no unproved value of its type stray.

interface Strays {
  /** Look-ups that can miss, and whose value is handed on. */
  readonly lookups: CompilerNode[];
  /** Optional chains and `value!`, which can be `undefined` whatever their type, and are handed on. */
  readonly asserted: CompilerNode[];
  /** Casts, and values that may be `any` or be written into unchecked. */
  readonly unchecked: CompilerNode[];
  /** What is spread into an object or a tag. */
  readonly spreads: CompilerNode[];
  /** Uses of `??` and `||` whose value is handed on. */
  readonly fallbacks: CompilerNode[];
  /** The properties with a computed key. */
  readonly computed: CompilerNode[];
  /** Arguments and values of properties, any of which may be a callback. */
  readonly passed: CompilerNode[];
}

function isHandedOn(node: CompilerNode, enums: Enums): boolean {
  const outer = climbWrappers(node, enums);
  const isOwner = outer.parent?.expression === outer && isAccess(outer.parent, enums);
  return !isOwner && getReadingOfUse(node, enums) === undefined && !findWriteTo(node, enums);
}

/** Whether a value stands in a place that can have a type of its own, for which an `any` would pass. */
function mayTakeType(node: CompilerNode, enums: Enums): boolean {
  const { SyntaxKind } = enums;
  const outer = climbWrappers(node, enums);
  const { parent } = outer;
  if (!parent || isAccess(parent, enums)) return false;
  if (parent.arguments) return parent.expression !== outer;
  if (parent.name && parent.initializer === outer)
    return (parent.type ?? parent.parent?.properties) !== undefined;
  if (parent.operatorToken)
    return (parent.right === outer && isAssignment(parent, enums)) || mayTakeType(parent, enums);
  const places: number[] = [
    SyntaxKind.ArrayLiteralExpression,
    SyntaxKind.ArrowFunction,
    SyntaxKind.AwaitExpression,
    SyntaxKind.ConditionalExpression,
    SyntaxKind.JsxExpression,
    SyntaxKind.JsxSpreadAttribute,
    SyntaxKind.ReturnStatement,
    SyntaxKind.ShorthandPropertyAssignment,
    SyntaxKind.SpreadAssignment,
    SyntaxKind.SpreadElement,
    SyntaxKind.YieldExpression,
  ];
  return places.includes(parent.kind);
}

/** A method whose result is inferred as `any` overrides one of any type. */
function isResultOfOverride(node: CompilerNode, enums: Enums): boolean {
  const isResult = node.parent?.kind === enums.SyntaxKind.ReturnStatement;
  return isResult && getContainer(node, enums).parent?.heritageClauses !== undefined;
}

function isParse({ expression }: CompilerNode, enums: Enums): boolean {
  return /^(?:parse|json)$/.test(getLastName(expression, enums) ?? "");
}

const findStraysIn = memoize((file: CompilerNode, enums: Enums): Strays => {
  const { SyntaxKind } = enums;
  const strays: Strays = {
    lookups: [],
    asserted: [],
    unchecked: [],
    spreads: [],
    fallbacks: [],
    computed: [],
    passed: [],
  };
  const tables = new Set<string | undefined>();
  const uses: CompilerNode[] = [];
  const defaulting: unknown[] = [SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken];
  const mayBeCallback: number[] = [
    SyntaxKind.CallExpression,
    SyntaxKind.Identifier,
    SyntaxKind.PropertyAccessExpression,
  ];
  walk(file, (node) => {
    const { kind, type, name, expression } = node;
    if (isScaffolding(node)) return true;
    if (
      name &&
      (type?.typeName?.text === "Record" || type?.members?.[0]?.kind === SyntaxKind.IndexSignature)
    ) {
      tables.add(name.text);
    }
    const value = kind === SyntaxKind.ShorthandPropertyAssignment ? name : node.initializer;
    const given = node.arguments ?? (value && node.parent?.properties ? [value] : []);
    strays.passed.push(...[...given].filter((it) => mayBeCallback.includes(it.kind)));
    const isAsserted =
      kind === SyntaxKind.NonNullExpression ||
      (expression !== undefined && node.flags & enums.NodeFlags.OptionalChain);
    if (isAsserted && isHandedOn(node, enums)) strays.asserted.push(node);
    if (kind === SyntaxKind.ElementAccessExpression) {
      if (isHandedOn(node, enums)) strays.lookups.push(node);
      // `row[key] = value`
      if (findWriteTo(node, enums) ?? mayTakeType(node, enums)) strays.unchecked.push(node);
    } else if (kind === SyntaxKind.BindingElement) {
      if (name?.text !== undefined && !node.initializer) strays.lookups.push(node);
    } else if (kind === SyntaxKind.AsExpression || kind === SyntaxKind.TypeAssertionExpression) {
      if (isUncheckedCast(node, enums)) strays.unchecked.push(node);
    } else if (kind === SyntaxKind.CallExpression) {
      const isUsed =
        node.parent?.kind !== SyntaxKind.ExpressionStatement && isHandedOn(node, enums);
      if (isUsed || node.typeArguments || isParse(node, enums) || isUncheckedCopy(node, enums))
        strays.unchecked.push(node);
    } else if (kind === SyntaxKind.SpreadAssignment || kind === SyntaxKind.JsxSpreadAttribute) {
      if (expression) strays.spreads.push(expression);
    } else if (kind === SyntaxKind.PropertyAssignment) {
      if (name?.kind === SyntaxKind.ComputedPropertyName) strays.computed.push(node);
    } else if (defaulting.includes(node.operatorToken?.kind)) {
      if (isHandedOn(node, enums)) strays.fallbacks.push(node);
    } else if (kind === SyntaxKind.Identifier || kind === SyntaxKind.PropertyAccessExpression)
      uses.push(node);
    return true;
  });
  for (const use of uses) {
    const isName =
      use.parent?.name === use && use.parent.kind !== SyntaxKind.ShorthandPropertyAssignment;
    if (isName || !isHandedOn(use, enums)) continue;
    if (mayTakeType(use, enums)) strays.unchecked.push(use);
    if (use.expression && tables.has(getLastName(use.expression, enums) ?? ""))
      strays.lookups.push(use);
  }
  return strays;
});

/** The type that an unchecked value passes for. */
function getClaimedType(
  compiler: Compiler,
  node: CompilerNode,
  isAny: boolean,
): CompilerType | undefined {
  const { checker, enums } = compiler;
  const [target] = node.arguments && isUncheckedCopy(node, enums) ? node.arguments : [];
  if (target) return checker.getTypeAtLocation(target);
  const write = findWriteTo(node, enums);
  if (write && node.expression)
    return checker.getTypeAtLocation(skipWrappers(node.expression, enums));
  const awaited = node.parent?.kind === enums.SyntaxKind.AwaitExpression ? node.parent : node;
  if (isAny || (awaited !== node && isParse(node, enums)))
    return checker.getContextualType(awaited);
  const isCast =
    node.type !== undefined ||
    (node.typeArguments !== undefined &&
      onlyNamesResult(compiler, node, getCalledFunction(compiler, node)));
  return isCast ? checker.getTypeAtLocation(node) : undefined;
}

/** The types that unchecked values pass for. */
const findClaimsIn = memoizeBy(
  (compiler: Compiler, file: CompilerNode): [CompilerNode, CompilerType][] => {
    const { checker, enums } = compiler;
    const { unchecked, passed } = findStraysIn(file, enums);
    compiler.askAhead([...unchecked, ...passed])();
    const isAny = (type: CompilerType): boolean => (type.flags & enums.TypeFlags.Any) !== 0;
    const findClaimed = (node: CompilerNode): CompilerType[] => {
      const [own, write] = [checker.getTypeAtLocation(node), findWriteTo(node, enums)];
      if (write && !isAny(own) && !isAny(checker.getTypeAtLocation(write.value))) return [];
      const claimed = getClaimedType(compiler, node, isAny(own));
      if (claimed && !isAny(claimed)) return [claimed];
      if (!isAny(own) || climbWrappers(node, enums) !== node) return [];
      // What gets no type here may get any, further on.
      const isLoose =
        isParse(node, enums) ||
        (!claimed && isResultOfOverride(node, enums)) ||
        /^(?:apply|bind|call)$/.test(getLastName(node.parent?.expression, enums) ?? "");
      return isLoose || (!claimed && node.arguments) ? [own] : [];
    };
    const claims = unchecked.flatMap((node) =>
      findClaimed(node).map((it): [CompilerNode, CompilerType] => [node, it]),
    );
    const annotations = passed
      .filter((it) => checker.getTypeAtLocation(it).flags & enums.TypeFlags.Object)
      .flatMap((it) => findParametersHandedAny(compiler, it))
      .map((it): [CompilerNode, CompilerType] => [it, checker.getTypeAtLocation(it)]);
    return [...claims, ...annotations.filter(([, type]) => !isAny(type))];
  },
);

const DEEPEST = 3;

/** Whether a type is, or has in its lists, promises and unnamed parts, one that `matches`. */
function holds(
  compiler: Compiler,
  type: CompilerType,
  matches: (type: CompilerType) => boolean,
  depth = 0,
): boolean {
  const { checker, enums } = compiler;
  if (matches(type)) return true;
  let parts: readonly CompilerType[] = [];
  if (depth === DEEPEST) return false;
  if (type.flags & enums.TypeFlags.Union)
    parts = compiler.partsOf(type).filter(({ flags }) => flags & enums.TypeFlags.Object);
  else if (compiler.isGenericInstance(type)) parts = checker.getTypeArguments(type);
  else if (type.flags & enums.TypeFlags.Object) {
    const properties = checker.getPropertiesOfType(type);
    parts =
      properties.length > MOST_PROPERTIES
        ? []
        : properties
            .map((it) => checker.getTypeOfSymbol(it))
            .filter(({ flags }) => flags & enums.TypeFlags.Object);
  }
  return parts.some((part) => holds(compiler, part, matches, depth + 1));
}

// A wrapper such as `{ data: Row[] }` has few.
const MOST_PROPERTIES = 4;

/** Whether a file spreads an optional property of one of these names over another. */
export function letsSpreadStray(
  compiler: Compiler,
  file: CompilerNode,
  names: readonly string[],
): boolean {
  return findStraysIn(file, compiler.enums).spreads.some(
    (spread) =>
      spread.parent?.parent?.properties?.[0] !== spread.parent &&
      names.some(
        (name) =>
          name !== CONTENTS && name !== SOME_KEY && maySpreadUndefined(compiler, spread, [name]),
      ),
  );
}

function hasAnyOf(compiler: Compiler, type: CompilerType, names: readonly string[]): boolean {
  return (
    (type.flags & compiler.enums.TypeFlags.StructuredType) !== 0 &&
    names.some((name) => compiler.propertyType(type, name) !== undefined)
  );
}

/** The owners of these properties that a file spreads. */
export function findSpreadOwners(
  compiler: Compiler,
  file: CompilerNode,
  names: readonly string[],
): CompilerNode[] {
  return findStraysIn(file, compiler.enums).spreads.filter((it) =>
    hasAnyOf(compiler, compiler.checker.getTypeAtLocation(it), names),
  );
}

function passesFor(
  compiler: Compiler,
  type: CompilerType,
  value: CompilerNode,
  names: readonly string[],
): boolean {
  const own = getFactsAt(compiler, value);
  return holds(
    compiler,
    type,
    (it) => getDescriber(compiler).factsOf(it) === own || hasAnyOf(compiler, it, names),
  );
}

/** The taints from the fallbacks, computed keys and spreads that a file passes for a value, or for an owner of these properties. */
export function findStrayTaints(
  compiler: Compiler,
  file: CompilerNode,
  value: CompilerNode,
  names: readonly string[],
): { node: CompilerNode; taint: number }[] {
  const { fallbacks, computed, spreads } = findStraysIn(file, compiler.enums);
  compiler.askAhead([...fallbacks, ...spreads])();
  const keys = names.filter((it) => it !== CONTENTS && it !== SOME_KEY);
  const trace = (
    nodes: readonly CompilerNode[],
    find: (node: CompilerNode) => number[],
  ): { node: CompilerNode; taint: number }[] =>
    nodes.flatMap((node) =>
      find(node).flatMap((taint) => (taint === UNKNOWN ? [] : { node, taint })),
    );
  return [
    ...trace(
      fallbacks.filter((it) =>
        passesFor(compiler, compiler.checker.getTypeAtLocation(it), value, names),
      ),
      (it) => traceFallback(compiler, it),
    ),
    ...trace(computed, (it) => keys.flatMap((key) => traceComputedKey(compiler, it, key))),
    ...trace(spreads, (it) => keys.flatMap((key) => traceSpread(compiler, it, key))),
  ];
}

/** The look-ups that a file hands on and that have the type of a value. */
export function findStrayLookups(
  compiler: Compiler,
  file: CompilerNode,
  value: CompilerNode,
): CompilerNode[] {
  const kindsAt = (node: CompilerNode): string =>
    [...new Set(getKindsAt(compiler, node))]
      .filter((kind) => kind !== "null")
      .sort()
      .join();
  const { lookups, asserted } = findStraysIn(file, compiler.enums);
  compiler.askAhead([...lookups, ...asserted])();
  const isAlike = (it: CompilerNode): boolean => kindsAt(it) === kindsAt(value);
  return [
    ...lookups
      .filter((it) => isAlike(it) && getReferents(compiler, it).includes(undefined))
      .map((it) => (it.expression ? it : (it.name ?? it))),
    ...asserted.filter(isAlike),
  ];
}

/** Where a file passes an unchecked value for the type of a value, or for an owner of these properties. */
export function findCastStray(
  compiler: Compiler,
  file: CompilerNode,
  value: CompilerNode,
  names: readonly string[],
): CompilerNode | undefined {
  const { TypeFlags } = compiler.enums;
  return findClaimsIn(compiler, file).find(
    ([, type]) =>
      type.flags & (TypeFlags.Any | TypeFlags.TypeParameter) ||
      passesFor(compiler, type, value, names),
  )?.[0];
}
