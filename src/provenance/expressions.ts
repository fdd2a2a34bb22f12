import type { Compiler, CompilerNode, CompilerSymbol } from "../compiler/compiler.js";
import { describerOf, factsAt } from "../compiler/describe.js";
import { isFunction, keyOf } from "../compiler/trees.js";
import { hidesAny, holdsAny } from "./any.js";
import { sourcesOfCall } from "./calls.js";
import { resultsAt, storesUnder } from "./declarations.js";
import { propertiesNamed, referentsOf } from "../compiler/symbols.js";
import {
  ABSENT,
  absentAt,
  CAST,
  CONTENTS,
  counting,
  lead,
  MISTYPED,
  oncePresent,
  OPEN,
  type Path,
  pathsBelow,
  pathThrough,
  SOME_KEY,
  type Step,
  UNKNOWN,
  valueOf,
} from "./work-items.js";
import { ofStaleNarrowing } from "./stale-narrowing.js";
import {
  ofComputedKey,
  ofFallback,
  ofNarrowed,
  ofNarrowedThis,
  ofOptionalEntries,
  ofPresumed,
  ofSpread,
  ofTable,
} from "./unchecked.js";

function ofCast(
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
  return isHarmless ? valueOf(expression, path) : [CAST];
}

function ofBinary(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { SyntaxKind } = compiler.enums;
  const [left, right] = [valueOf(node.left, path), valueOf(node.right, path)];
  switch (node.operatorToken?.kind) {
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.QuestionQuestionEqualsToken:
    case SyntaxKind.BarBarToken:
    case SyntaxKind.BarBarEqualsToken:
      return [...oncePresent(path, left), ...right, ...ofFallback(compiler, node)];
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

function ofList({ enums: { SyntaxKind } }: Compiler, node: CompilerNode, path: Path): Step[] {
  const elements = [...(node.elements ?? [])];
  const isSpread = ({ kind }: CompilerNode): boolean => kind === SyntaxKind.SpreadElement;
  const hasIndexes = !elements.some(isSpread);
  return elements.flatMap((it, index) =>
    valueOf(it, ...pathsBelow(path, hasIndexes ? String(index) : undefined)),
  );
}

/** A spread copies an optional property's `undefined` over a value, and the type does not show it. */
export function maySpreadUndefined(
  compiler: Compiler,
  spread: CompilerNode,
  [key, next]: Path,
): boolean {
  if (key === undefined || (next !== undefined && key !== CONTENTS)) return false;
  if (key === CONTENTS || key === SOME_KEY || factsAt(compiler, spread).refined) return true;
  const { checker } = compiler;
  const type = checker.getTypeAtLocation(spread);
  // Of a `Partial<T>`, no property is known yet.
  if (compiler.aliasOf(type)?.name === "Partial" && checker.getPropertiesOfType(type).length === 0)
    return true;
  return propertiesNamed(compiler, type, key).some((it) => it && hasUndefined(compiler, it));
}

/** In JSX, all but `{value}` is plain text, an element or `true`. */
function ofBraces(braces: CompilerNode | undefined, paths: Path[]): Step[] {
  return braces?.expression ? valueOf(braces.expression, ...paths) : [];
}

function ofAttributes(compiler: Compiler, attributes: CompilerNode, path: Path): Step[] {
  const tag = attributes.parent;
  const opens = tag?.kind === compiler.enums.SyntaxKind.JsxOpeningElement;
  const children = opens ? [...(tag.parent?.children ?? [])] : [];
  return [
    ...ofObject(compiler, attributes, path),
    ...children.flatMap((it) => ofBraces(it, pathsBelow(path, "children"))),
  ];
}

function ofObject(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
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
      const missing = isOwnPart ? counting(ABSENT, valueOf(expression, [])) : [];
      const hidden = path.slice(0, 1).flatMap((key) => ofSpread(compiler, expression, key));
      return [...(overrides ? [ABSENT] : []), ...hidden, ...missing, ...valueOf(expression, path)];
    }
    const paths = pathsBelow(path, keyOf(property, enums));
    if (kind === enums.SyntaxKind.JsxAttribute) return ofBraces(property.initializer, paths);
    if (isFunction(property, enums))
      return paths.flatMap((rest) => lead("declaration", property, rest));
    return [
      ...path.slice(0, 1).flatMap((key) => ofComputedKey(compiler, property, key)),
      ...valueOf(property.initializer ?? property.name, ...paths),
    ];
  });
}

function hasUndefined(compiler: Compiler, symbol: CompilerSymbol): boolean {
  const { members } = describerOf(compiler).factsOf(compiler.checker.getTypeOfSymbol(symbol));
  return members.some(({ kind }) => kind === "undefined");
}

function ofReference(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const steps = referentsOf(compiler, node).flatMap((symbol) => {
    if (!symbol) return absentAt(path);
    const declared = compiler.checker.getTypeOfSymbol(symbol);
    const declarations = compiler.declarationsOf(symbol);
    const sources = declarations.flatMap((it) => lead("declaration", it, path));
    // A constant with an inferred type loses its `undefined` only to a test.
    const wasTested =
      path.length === 0 &&
      declarations.every(
        (it) => !it.type && (it.parent?.flags ?? 0) & compiler.enums.NodeFlags.Const,
      ) &&
      hasUndefined(compiler, symbol) &&
      !factsAt(compiler, node).members.some(({ kind }) => kind === "undefined");
    return [
      ...(path.length > 0
        ? ofNarrowed(compiler, declared, compiler.checker.getTypeAtLocation(node))
        : []),
      ...(wasTested ? oncePresent(path, sources) : sources),
    ];
  });
  return [...ofStaleNarrowing(compiler, node, path), ...steps];
}

function ofAccess(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const key = keyOf(node, compiler.enums);
  const { argumentExpression: index } = node;
  // A cast of a key to `keyof Flags` lets it pick a property of any type.
  const isOneOfFew =
    index && key === undefined && factsAt(compiler, index).members.every((it) => "value" in it);
  return [
    ...(isOneOfFew === true ? counting(MISTYPED, valueOf(index, [])) : []),
    ...ofReference(compiler, node, path),
    ...valueOf(node.expression, pathThrough(key ?? SOME_KEY, path)),
    ...(key === undefined ? [] : storesUnder(compiler, node, key, path)),
  ];
}

function ofKind(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { SyntaxKind, NodeFlags } = enums;
  const { expression } = node;
  switch (node.kind) {
    case SyntaxKind.ParenthesizedExpression: {
      const isCast =
        node.flags & NodeFlags.JavaScriptFile &&
        factsAt(compiler, node) !== factsAt(compiler, expression ?? node);
      return isCast ? ofCast(compiler, node, path) : valueOf(expression, path);
    }
    // A promise stands for what it holds.
    case SyntaxKind.AwaitExpression:
    case SyntaxKind.SatisfiesExpression:
    case SyntaxKind.ExpressionWithTypeArguments:
      return valueOf(expression, path);
    case SyntaxKind.SpreadElement:
      return valueOf(expression, [CONTENTS]);
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return ofCast(compiler, node, path);
    case SyntaxKind.NonNullExpression:
      return path.length === 0 && expression
        ? [
            ofPresumed(compiler, compiler.checker.getTypeAtLocation(expression)),
            ...valueOf(expression, path),
          ]
        : valueOf(expression, path);
    case SyntaxKind.OmittedExpression:
      return absentAt(path);
    case SyntaxKind.ConditionalExpression:
      return [...valueOf(node.whenTrue, path), ...valueOf(node.whenFalse, path)];
    case SyntaxKind.BinaryExpression:
      return ofBinary(compiler, node, path);
    case SyntaxKind.ArrayLiteralExpression:
      return ofList(compiler, node, path);
    case SyntaxKind.ObjectLiteralExpression:
      return ofObject(compiler, node, path);
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression:
      return resultsAt(compiler, node, path);
    case SyntaxKind.CallExpression:
    case SyntaxKind.NewExpression:
      return sourcesOfCall(compiler, node, path);
    case SyntaxKind.TaggedTemplateExpression:
      return [node.typeArguments ? CAST : UNKNOWN];
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return ofAccess(compiler, node, path);
    case SyntaxKind.Identifier:
      return node.text === "undefined" ? [] : ofReference(compiler, node, path);
    case SyntaxKind.ThisKeyword:
      return [OPEN, ...ofNarrowedThis(compiler, compiler.checker.getTypeAtLocation(node))];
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
export function sourcesOfValue(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { checker, enums } = compiler;
  // These declare a component's parameters, which are believed like a function's.
  if (node.arguments && ["$props", "defineProps"].includes(node.expression?.text ?? "")) return [];
  if (node.kind === enums.SyntaxKind.JsxAttributes) return ofAttributes(compiler, node, path);
  const type = checker.getTypeAtLocation(node);
  if (holdsAny(compiler, type, path) || hidesAny(compiler, node, type, path)) return [CAST];
  const { members } = describerOf(compiler).factsOf(type);
  if (path.length > 0 && !members.some(({ kind }) => kind === "object" || kind === "generic")) {
    return [];
  }
  // `rows[0]?.done` has no `undefined` in its type, since `rows[0]` has none.
  const chained = node.flags & enums.NodeFlags.OptionalChain ? absentAt(path) : [];
  return [
    ...chained,
    ...ofTable(compiler, type, path),
    ...ofOptionalEntries(compiler, node, type, path),
    ...ofKind(compiler, node, path),
  ];
}
