import type { Compiler, CompilerNode, CompilerSymbol } from "../compiler/compiler.js";
import { getDescriber, getFactsAt, getKindsAt, getKindsOfType } from "../compiler/describe.js";
import { findProperties, getReferents } from "../compiler/symbols.js";
import { getKey, isFallback } from "../compiler/trees.js";
import { isOwnCode } from "../projects/source-files.js";
import { hidesAny, holdsAny } from "./any.js";
import { traceCall } from "./calls.js";
import { traceInComponent } from "./components.js";
import { traceResults, traceStoresUnder } from "./declarations.js";
import { isSpread, mayHave } from "./flow.js";
import { readsAssertedField } from "./library-doubts.js";
import { FLOW } from "./search.js";
import { traceStaleNarrowing } from "./stale-narrowing.js";
import {
  isUncheckedCast,
  traceCast,
  traceComputedKey,
  traceFallback,
  traceNarrowed,
  traceNarrowedThis,
  traceOptionalEntries,
  tracePresumed,
  traceSpread,
  traceTable,
  traceUnchecked,
} from "./unchecked.js";
import {
  ABSENT,
  assumePresent,
  CAST,
  CONTENTS,
  follow,
  followValue,
  getPathsBelow,
  keepTaints,
  MISTYPED,
  OPEN,
  type Path,
  SOME_KEY,
  type Step,
  taintIfWhole,
  UNKNOWN,
} from "./work-items.js";

/** A spread copies an optional property's `undefined` over a value, and the type does not show it. */
export function maySpreadUndefined(
  compiler: Compiler,
  spread: CompilerNode,
  [key, next]: Path,
): boolean {
  if (key === undefined || (next !== undefined && key !== CONTENTS)) return false;
  if (key === CONTENTS || key === SOME_KEY || getFactsAt(compiler, spread).refined) return true;
  const { checker } = compiler;
  const type = checker.getTypeAtLocation(spread);
  // Of a `Partial<T>`, no property is known yet.
  if (compiler.aliasOf(type)?.name === "Partial" && checker.getPropertiesOfType(type).length === 0)
    return true;
  return findProperties(compiler, type, key).some((it) => it && hasUndefined(compiler, it));
}

/** What a spread or a computed key puts into an object, or a tag into its children, unseen by its type. */
function traceObject(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const [key] = path;
  if (key === undefined) return [];
  const opens = node.parent?.kind === enums.SyntaxKind.JsxOpeningElement;
  const children = opens ? [...(node.parent.parent?.children ?? [])] : [];
  const steps = [...(node.properties ?? [])].flatMap((property, index) => {
    const { expression } = property;
    if (!isSpread(property, enums) || !expression) return traceComputedKey(compiler, property, key);
    const overrides = index > 0 && maySpreadUndefined(compiler, expression, path);
    // To spread a missing object is no error, and gives none of its properties.
    const isOwnPart = path.length === 1 || path[1] === CONTENTS;
    return [
      ...(overrides ? [ABSENT] : []),
      ...traceSpread(compiler, expression, key),
      ...(isOwnPart ? keepTaints(ABSENT, followValue(expression, [])) : []),
      ...(mayHave(compiler, expression, key) ? [] : followValue(expression, path)),
    ];
  });
  return [
    ...steps,
    ...children.flatMap(({ expression: it }) =>
      it ? followValue(it, ...getPathsBelow(path, "children")) : [],
    ),
  ];
}

function hasUndefined(compiler: Compiler, symbol: CompilerSymbol): boolean {
  return getKindsOfType(compiler, compiler.checker.getTypeOfSymbol(symbol)).includes("undefined");
}

function traceReference(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const steps = getReferents(compiler, node).flatMap((symbol) => {
    if (!symbol) return taintIfWhole(path);
    const declared = compiler.checker.getTypeOfSymbol(symbol);
    const declarations = compiler.declarationsOf(symbol);
    const isOwnName = !node.expression && compiler.filesOf(symbol).some(isOwnCode);
    const sources = isOwnName
      ? FLOW.value(compiler, node, path)
      : declarations.flatMap((it) => follow("declaration", it, path));
    // A constant with an inferred type loses its `undefined` only to a test.
    const wasTested =
      path.length === 0 &&
      declarations.every(
        (it) => !it.type && (it.parent?.flags ?? 0) & compiler.enums.NodeFlags.Const,
      ) &&
      hasUndefined(compiler, symbol) &&
      !getKindsAt(compiler, node).includes("undefined");
    return [
      ...(path.length > 0
        ? traceNarrowed(compiler, declared, compiler.checker.getTypeAtLocation(node))
        : []),
      ...(wasTested ? assumePresent(path, sources) : sources),
    ];
  });
  return [...traceStaleNarrowing(compiler, node, path), ...steps];
}

function traceAccess(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const key = getKey(node, compiler.enums);
  const { argumentExpression: index } = node;
  // A cast of a key to `keyof Flags` lets it pick a property of any type.
  const isOneOfFew =
    index && key === undefined && getFactsAt(compiler, index).members.every((it) => "value" in it);
  return [
    ...(isOneOfFew === true ? keepTaints(MISTYPED, followValue(index, [])) : []),
    ...(readsAssertedField(compiler, node) ? [CAST] : []),
    ...traceReference(compiler, node, path),
    ...(key === undefined ? [] : traceStoresUnder(compiler, node, key, path)),
  ];
}

/** What must be feared of an expression, beyond its exact steps. */
function traceDoubts(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { SyntaxKind, NodeFlags } = enums;
  const { expression } = node;
  switch (node.kind) {
    case SyntaxKind.ParenthesizedExpression: {
      const isCast =
        node.flags & NodeFlags.JavaScriptFile &&
        getFactsAt(compiler, node) !== getFactsAt(compiler, expression ?? node);
      return isCast && isUncheckedCast(node, enums) ? [CAST] : [];
    }
    case SyntaxKind.SpreadElement:
      return followValue(expression, [CONTENTS]);
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return isUncheckedCast(node, enums) ? traceCast(compiler, node, path) : [];
    case SyntaxKind.NonNullExpression:
      return path.length === 0 && expression
        ? [tracePresumed(compiler, compiler.checker.getTypeAtLocation(expression))]
        : [];
    case SyntaxKind.OmittedExpression:
      return taintIfWhole(path);
    case SyntaxKind.BinaryExpression:
      return isFallback(node, enums) ? traceFallback(compiler, node) : [];
    case SyntaxKind.ArrayLiteralExpression:
      // Only a list keeps what it holds under its indexes.
      return [...(node.elements ?? [])].flatMap((it) =>
        it.kind === SyntaxKind.SpreadElement
          ? followValue(it, ...getPathsBelow(path, undefined))
          : [],
      );
    case SyntaxKind.ObjectLiteralExpression:
      return traceObject(compiler, node, path);
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression:
      return traceResults(compiler, node, path);
    case SyntaxKind.TaggedTemplateExpression:
      return [node.typeArguments ? CAST : UNKNOWN];
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return traceAccess(compiler, node, path);
    case SyntaxKind.ThisKeyword:
      return [OPEN, ...traceNarrowedThis(compiler, compiler.checker.getTypeAtLocation(node))];
    case SyntaxKind.AwaitExpression:
    case SyntaxKind.BigIntLiteral:
    case SyntaxKind.ConditionalExpression:
    case SyntaxKind.ExpressionWithTypeArguments:
    case SyntaxKind.SatisfiesExpression:
    case SyntaxKind.DeleteExpression:
    case SyntaxKind.FalseKeyword:
    case SyntaxKind.JsxElement:
    case SyntaxKind.JsxFragment:
    case SyntaxKind.JsxSelfClosingElement:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
    case SyntaxKind.NullKeyword:
    case SyntaxKind.NumericLiteral:
    case SyntaxKind.PostfixUnaryExpression:
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.RegularExpressionLiteral:
    case SyntaxKind.StringLiteral:
    case SyntaxKind.SuperKeyword:
    case SyntaxKind.TemplateExpression:
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.TypeOfExpression:
    case SyntaxKind.VoidExpression:
      return [];
    default:
      return [UNKNOWN];
  }
}

function traceKind(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  if (node.kind === compiler.enums.SyntaxKind.Identifier)
    return node.text === "undefined" ? [] : traceReference(compiler, node, path);
  if (node.arguments || node.kind === compiler.enums.SyntaxKind.NewExpression)
    return traceCall(compiler, node, path);
  return [...traceDoubts(compiler, node, path), ...FLOW.value(compiler, node, path)];
}

/** Where an expression gets a value from. Only what is listed here can be proved. */
export function traceValue(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { checker, enums } = compiler;
  const inComponent = traceInComponent(compiler, node, path);
  if (inComponent) return inComponent;
  if (node.kind === enums.SyntaxKind.JsxAttributes)
    return [
      ...traceUnchecked(compiler, node, path),
      ...traceObject(compiler, node, path),
      ...FLOW.value(compiler, node, path),
    ];
  const type = checker.getTypeAtLocation(node);
  if (holdsAny(compiler, type, path) || hidesAny(compiler, node, type, path)) return [CAST];
  const unchecked = traceUnchecked(compiler, node, path);
  const { members } = getDescriber(compiler).factsOf(type);
  if (path.length > 0 && !members.some(({ kind }) => kind === "object" || kind === "generic")) {
    return unchecked;
  }
  // `rows[0]?.done` has no `undefined` in its type, since `rows[0]` has none.
  const chained = node.flags & enums.NodeFlags.OptionalChain ? taintIfWhole(path) : [];
  return [
    ...chained,
    ...unchecked,
    ...traceTable(compiler, type, path),
    ...traceOptionalEntries(compiler, node, type, path),
    ...traceKind(compiler, node, path),
  ];
}
