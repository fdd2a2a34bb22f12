import type { Compiler, CompilerNode, CompilerSymbol } from "../compiler/compiler.js";
import { getDescriber, getFactsAt, getKindsAt, getKindsOfType } from "../compiler/describe.js";
import { findProperties, getReferents } from "../compiler/symbols.js";
import { getKey, isFunction } from "../compiler/trees.js";
import { hidesAny, holdsAny } from "./any.js";
import { traceCall } from "./calls.js";
import { traceInComponent } from "./components.js";
import { traceResults, traceStoresUnder } from "./declarations.js";
import { traceStaleNarrowing } from "./stale-narrowing.js";
import {
  traceComputedKey,
  traceFallback,
  traceNarrowed,
  traceNarrowedThis,
  traceOptionalEntries,
  tracePresumed,
  traceSpread,
  traceTable,
} from "./unchecked.js";
import {
  ABSENT,
  assumePresent,
  CAST,
  CONTENTS,
  extendPath,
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

function traceCast(
  { enums: { SyntaxKind } }: Compiler,
  { type, expression }: CompilerNode,
  path: Path,
): Step[] {
  const literals: number[] = [
    SyntaxKind.NullKeyword,
    SyntaxKind.TrueKeyword,
    SyntaxKind.FalseKeyword,
  ];
  // `null as boolean | null` and `[] as Row[]` only widen.
  const isHarmless =
    type?.typeName?.text === "const" ||
    literals.includes(expression?.kind ?? 0) ||
    expression?.elements?.length === 0;
  return isHarmless ? followValue(expression, path) : [CAST];
}

function traceBinary(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { SyntaxKind } = compiler.enums;
  const [left, right] = [followValue(node.left, path), followValue(node.right, path)];
  switch (node.operatorToken?.kind) {
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
    case SyntaxKind.BarBarToken:
    case SyntaxKind.BarBarEqualsToken:
      return [...assumePresent(path, left), ...right, ...traceFallback(compiler, node)];
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.AmpersandAmpersandEqualsToken:
      // What the left side gives is falsy, and has no parts.
      return path.length === 0 ? [...left, ...right] : right;
    case SyntaxKind.CommaToken:
    case SyntaxKind.EqualsToken:
      return right;
    default:
      return [];
  }
}

function traceList({ enums: { SyntaxKind } }: Compiler, node: CompilerNode, path: Path): Step[] {
  const elements = [...(node.elements ?? [])];
  const isSpread = ({ kind }: CompilerNode): boolean => kind === SyntaxKind.SpreadElement;
  const hasIndexes = !elements.some(isSpread);
  return elements.flatMap((it, index) =>
    followValue(it, ...getPathsBelow(path, hasIndexes ? String(index) : undefined)),
  );
}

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

/** In JSX, all but `{value}` is plain text, an element or `true`. */
function traceBraces(braces: CompilerNode | undefined, paths: Path[]): Step[] {
  return braces?.expression ? followValue(braces.expression, ...paths) : [];
}

function traceAttributes(compiler: Compiler, attributes: CompilerNode, path: Path): Step[] {
  const tag = attributes.parent;
  const opens = tag?.kind === compiler.enums.SyntaxKind.JsxOpeningElement;
  const children = opens ? [...(tag.parent?.children ?? [])] : [];
  return [
    ...traceObject(compiler, attributes, path),
    ...children.flatMap((it) => traceBraces(it, getPathsBelow(path, "children"))),
  ];
}

function traceObject(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const spreads: number[] = [
    enums.SyntaxKind.SpreadAssignment,
    enums.SyntaxKind.JsxSpreadAttribute,
  ];
  return [...(node.properties ?? [])].flatMap((property, index) => {
    const { kind, expression } = property;
    if (spreads.includes(kind) && expression) {
      const overrides = index > 0 && maySpreadUndefined(compiler, expression, path);
      // To spread a missing object is no error, and gives none of its properties.
      const isOwnPart = path.length === 1 || path[1] === CONTENTS;
      const missing = isOwnPart ? keepTaints(ABSENT, followValue(expression, [])) : [];
      const hidden = path.slice(0, 1).flatMap((key) => traceSpread(compiler, expression, key));
      return [
        ...(overrides ? [ABSENT] : []),
        ...hidden,
        ...missing,
        ...followValue(expression, path),
      ];
    }
    const paths = getPathsBelow(path, getKey(property, enums));
    if (kind === enums.SyntaxKind.JsxAttribute) return traceBraces(property.initializer, paths);
    if (isFunction(property, enums))
      return paths.flatMap((rest) => follow("declaration", property, rest));
    return [
      ...path.slice(0, 1).flatMap((key) => traceComputedKey(compiler, property, key)),
      ...followValue(property.initializer ?? property.name, ...paths),
    ];
  });
}

function hasUndefined(compiler: Compiler, symbol: CompilerSymbol): boolean {
  return getKindsOfType(compiler, compiler.checker.getTypeOfSymbol(symbol)).includes("undefined");
}

function traceReference(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const steps = getReferents(compiler, node).flatMap((symbol) => {
    if (!symbol) return taintIfWhole(path);
    const declared = compiler.checker.getTypeOfSymbol(symbol);
    const declarations = compiler.declarationsOf(symbol);
    const sources = declarations.flatMap((it) => follow("declaration", it, path));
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
    ...traceReference(compiler, node, path),
    ...followValue(node.expression, extendPath(key ?? SOME_KEY, path)),
    ...(key === undefined ? [] : traceStoresUnder(compiler, node, key, path)),
  ];
}

function traceKind(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { SyntaxKind, NodeFlags } = enums;
  const { expression } = node;
  switch (node.kind) {
    case SyntaxKind.ParenthesizedExpression: {
      const isCast =
        node.flags & NodeFlags.JavaScriptFile &&
        getFactsAt(compiler, node) !== getFactsAt(compiler, expression ?? node);
      return isCast ? traceCast(compiler, node, path) : followValue(expression, path);
    }
    // A promise stands for what it holds.
    case SyntaxKind.AwaitExpression:
    case SyntaxKind.SatisfiesExpression:
    case SyntaxKind.ExpressionWithTypeArguments:
      return followValue(expression, path);
    case SyntaxKind.SpreadElement:
      return followValue(expression, [CONTENTS]);
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return traceCast(compiler, node, path);
    case SyntaxKind.NonNullExpression:
      return path.length === 0 && expression
        ? [
            tracePresumed(compiler, compiler.checker.getTypeAtLocation(expression)),
            ...followValue(expression, path),
          ]
        : followValue(expression, path);
    case SyntaxKind.OmittedExpression:
      return taintIfWhole(path);
    case SyntaxKind.ConditionalExpression:
      return [...followValue(node.whenTrue, path), ...followValue(node.whenFalse, path)];
    case SyntaxKind.BinaryExpression:
      return traceBinary(compiler, node, path);
    case SyntaxKind.ArrayLiteralExpression:
      return traceList(compiler, node, path);
    case SyntaxKind.ObjectLiteralExpression:
      return traceObject(compiler, node, path);
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression:
      return traceResults(compiler, node, path);
    case SyntaxKind.CallExpression:
    case SyntaxKind.NewExpression:
      return traceCall(compiler, node, path);
    case SyntaxKind.TaggedTemplateExpression:
      return [node.typeArguments ? CAST : UNKNOWN];
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return traceAccess(compiler, node, path);
    case SyntaxKind.Identifier:
      return node.text === "undefined" ? [] : traceReference(compiler, node, path);
    case SyntaxKind.ThisKeyword:
      return [OPEN, ...traceNarrowedThis(compiler, compiler.checker.getTypeAtLocation(node))];
    case SyntaxKind.BigIntLiteral:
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

/** Where an expression gets a value from. Only what is listed here can be proved. */
export function traceValue(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { checker, enums } = compiler;
  const inComponent = traceInComponent(compiler, node, path);
  if (inComponent) return inComponent;
  if (node.kind === enums.SyntaxKind.JsxAttributes) return traceAttributes(compiler, node, path);
  const type = checker.getTypeAtLocation(node);
  if (holdsAny(compiler, type, path) || hidesAny(compiler, node, type, path)) return [CAST];
  const { members } = getDescriber(compiler).factsOf(type);
  if (path.length > 0 && !members.some(({ kind }) => kind === "object" || kind === "generic")) {
    return [];
  }
  // `rows[0]?.done` has no `undefined` in its type, since `rows[0]` has none.
  const chained = node.flags & enums.NodeFlags.OptionalChain ? taintIfWhole(path) : [];
  return [
    ...chained,
    ...traceTable(compiler, type, path),
    ...traceOptionalEntries(compiler, node, type, path),
    ...traceKind(compiler, node, path),
  ];
}
