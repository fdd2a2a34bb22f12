import { type Compiler, type CompilerNode, type Enums } from "../compiler/compiler.js";
import {
  findProperties,
  getOwnFunction,
  getParameterAt,
  getReferents,
  type Referents,
} from "../compiler/symbols.js";
import {
  climbWrappers,
  findWriteTo,
  getKey,
  getResults,
  isFallback,
  isFunction,
} from "../compiler/trees.js";
import { isOwnCode } from "../projects/source-files.js";
import {
  findCallbackMatch,
  findMatch,
  findStateWrites,
  followFrom,
  followMatch,
} from "./library-flow.js";
import { findEndsOfFunction, getCallAt } from "./onward.js";
import { findUses } from "./uses.js";
import {
  assumePresent,
  CONTENTS,
  CUT,
  extendPath,
  follow,
  followValue,
  getPathsBelow,
  type Path,
  RESULT,
  SOME_KEY,
  SOURCE,
  type Step,
  withFields,
} from "./work-items.js";

// The exact steps: where the code itself says that a value comes from. Claims take only these.

function flowThroughOperator(enums: Enums, node: CompilerNode, path: Path): Step[] {
  const { SyntaxKind } = enums;
  const [left, right] = [followValue(node.left, path), followValue(node.right, path)];
  if (isFallback(node, enums)) return [...assumePresent(path, left), ...right];
  switch (node.operatorToken?.kind) {
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.AmpersandAmpersandEqualsToken:
      // What the left side gives is falsy, and has no parts.
      return path.length === 0 ? [...left, ...right] : right;
    case SyntaxKind.CommaToken:
    case SyntaxKind.EqualsToken:
      return right;
    default:
      return [SOURCE];
  }
}

function flowFromList({ SyntaxKind }: Enums, node: CompilerNode, path: Path): Step[] {
  const elements = [...(node.elements ?? [])];
  const hasIndexes = !elements.some(({ kind }) => kind === SyntaxKind.SpreadElement);
  return elements.flatMap((it, index) => {
    const paths = getPathsBelow(path, hasIndexes ? String(index) : undefined);
    return it.kind === SyntaxKind.SpreadElement
      ? followValue(it.expression, ...paths.map((rest) => extendPath(SOME_KEY, rest)))
      : followValue(it, ...paths);
  });
}

export function isSpread({ kind }: CompilerNode, { SyntaxKind }: Enums): boolean {
  return kind === SyntaxKind.SpreadAssignment || kind === SyntaxKind.JsxSpreadAttribute;
}

export function mayHave(compiler: Compiler, node: CompilerNode, key: string): boolean {
  const { checker, enums } = compiler;
  const type = checker.getTypeAtLocation(node);
  const isOpen =
    type.flags & enums.TypeFlags.Any || checker.getIndexTypeOfType(type, enums.IndexKind.String);
  return Boolean(isOpen) || findProperties(compiler, type, key).some((it) => it !== undefined);
}

function flowFromObject(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const [key = ""] = path;
  const all = [...(node.properties ?? [])];
  const last = all.findLastIndex((it) => getKey(it, enums) === key);
  return all.slice(Math.max(0, last)).flatMap((property) => {
    const { kind, expression, initializer, name } = property;
    if (isSpread(property, enums) && expression)
      return mayHave(compiler, expression, key) ? followValue(expression, path) : [];
    const paths = getPathsBelow(path, getKey(property, enums));
    if (isFunction(property, enums))
      return paths.flatMap((it) => follow("declaration", property, it));
    if (kind !== enums.SyntaxKind.JsxAttribute) return followValue(initializer ?? name, ...paths);
    // All but `{value}` is plain text, an element or `true`.
    return initializer?.expression
      ? followValue(initializer.expression, ...paths)
      : paths.map(() => SOURCE);
  });
}

function flowFromResults({ enums }: Compiler, fn: CompilerNode, path: Path): Step[] {
  if (path[0] !== RESULT && path[0] !== CONTENTS) return [SOURCE];
  return getPathsBelow(path, RESULT).flatMap((rest) =>
    getResults(fn, enums).flatMap((it) =>
      fn.asteriskToken ? followValue(it, [], [CONTENTS]) : followValue(it, rest),
    ),
  );
}

/** A package's declarations have no code to follow, so their trees are not fetched. */
function flowFromSymbols(compiler: Compiler, symbols: Referents, path: Path): Step[] {
  const own = symbols.filter((it) => it && compiler.filesOf(it).some(isOwnCode));
  const declarations = own.flatMap((it) => (it ? compiler.declarationsOf(it) : []));
  return declarations.length > 0
    ? declarations.flatMap((it) => follow("declaration", it, path))
    : [SOURCE];
}

/** A member of `this`, of an instance, of a class or of a module. */
function flowFromMember(compiler: Compiler, owner: CompilerNode, [key, ...rest]: Path): Step[] {
  const type = compiler.checker.getTypeAtLocation(owner);
  return flowFromSymbols(
    compiler,
    key === undefined ? [] : findProperties(compiler, type, key),
    rest,
  );
}

function flowFromName(compiler: Compiler, name: CompilerNode, path: Path): Step[] {
  const { Class, Enum, ValueModule } = compiler.enums.SymbolFlags;
  const symbols = name.text === "undefined" ? [] : getReferents(compiler, name);
  return symbols.some((it) => it && it.flags & (Class | Enum | ValueModule))
    ? flowFromMember(compiler, name, path)
    : flowFromSymbols(compiler, symbols, path);
}

function flowFromCall(compiler: Compiler, call: CompilerNode, path: Path): Step[] {
  const match = findMatch(compiler, call, path);
  if (match) return followMatch(compiler, match, path);
  const signature = compiler.checker.getResolvedSignature(call);
  const file = signature && compiler.fileOfSignature(signature);
  if (file === undefined || !isOwnCode(file)) return [SOURCE];
  const [fn, result] = [getOwnFunction(compiler, call), extendPath(RESULT, path)];
  const steps = fn ? follow("declaration", fn, result) : followValue(call.expression, result);
  return withFields(steps, { enters: call });
}

export function flowFromValue(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { SyntaxKind } = enums;
  switch (node.kind) {
    case SyntaxKind.AsExpression:
    case SyntaxKind.AwaitExpression:
    case SyntaxKind.ExpressionWithTypeArguments:
    case SyntaxKind.NonNullExpression:
    case SyntaxKind.ParenthesizedExpression:
    case SyntaxKind.SatisfiesExpression:
    case SyntaxKind.TypeAssertionExpression:
      return followValue(node.expression, path);
    case SyntaxKind.ConditionalExpression:
      return [...followValue(node.whenTrue, path), ...followValue(node.whenFalse, path)];
    case SyntaxKind.BinaryExpression:
      return flowThroughOperator(enums, node, path);
    case SyntaxKind.ArrayLiteralExpression:
      return /^(?:\d|\[\]|\*)/.test(path[0] ?? "") ? flowFromList(enums, node, path) : [SOURCE];
    case SyntaxKind.JsxAttributes:
    case SyntaxKind.ObjectLiteralExpression:
      return path.length > 0 ? flowFromObject(compiler, node, path) : [SOURCE];
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.FunctionExpression:
      return flowFromResults(compiler, node, path);
    case SyntaxKind.CallExpression:
      return flowFromCall(compiler, node, path);
    case SyntaxKind.NewExpression:
    case SyntaxKind.ThisKeyword:
      return flowFromMember(compiler, node, path);
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return followValue(node.expression, extendPath(getKey(node, enums) ?? SOME_KEY, path));
    case SyntaxKind.Identifier:
      return flowFromName(compiler, node, path);
    default:
      return [SOURCE];
  }
}

function flowFromPattern({ enums }: Compiler, element: CompilerNode, path: Path): Step[] {
  const { parent: pattern = element, dotDotDotToken: isRest, initializer } = element;
  const isList = pattern.kind === enums.SyntaxKind.ArrayBindingPattern;
  if (isRest) return follow("declaration", pattern.parent, isList ? [CONTENTS] : path);
  const key = isList ? String(pattern.elements?.indexOf(element)) : getKey(element, enums);
  const whole = follow("declaration", pattern.parent, extendPath(key ?? SOME_KEY, path));
  return initializer ? assumePresent(path, whole) : whole;
}

export function flowFromDeclaration(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { SyntaxKind, NodeFlags } = enums;
  const { initializer, parent = node, name } = node;
  const given = initializer ? followValue(initializer, path) : [];
  const isVariable = name?.text !== undefined && !(parent.flags & NodeFlags.Const);
  switch (node.kind) {
    case SyntaxKind.VariableDeclaration: {
      const loop = parent.parent;
      if (loop?.kind === SyntaxKind.ForOfStatement)
        return followValue(loop.expression, extendPath(SOME_KEY, path));
      return [
        ...(initializer ? given : [SOURCE]),
        ...(isVariable ? follow("writes", node, path) : []),
      ];
    }
    case SyntaxKind.BindingElement:
      return [...given, ...flowFromPattern(compiler, node, path)];
    case SyntaxKind.Parameter:
      return [...given, ...follow("callers", node, path)];
    case SyntaxKind.EnumMember:
    case SyntaxKind.PropertyAssignment:
      return given;
    case SyntaxKind.ShorthandPropertyAssignment:
      return followValue(name, path);
    case SyntaxKind.ExportAssignment:
      return followValue(node.expression, path);
    case SyntaxKind.GetAccessor:
      return flowFromResults(compiler, node, extendPath(RESULT, path));
    default:
      // Any code may set a field.
      return node.body && isFunction(node, enums)
        ? flowFromResults(compiler, node, path)
        : [...given, SOURCE];
  }
}

/** What one call or tag gives to a parameter. */
export function flowFromCaller(
  { enums }: Compiler,
  call: CompilerNode,
  parameter: CompilerNode,
  path: Path,
): Step[] {
  const fn = parameter.parent ?? parameter;
  const given = call.attributes ? [call.attributes] : [...(call.arguments ?? [])];
  const steps = given.flatMap((it, index) => {
    const own = getParameterAt(fn, index) === parameter;
    const mayReach =
      it.kind === enums.SyntaxKind.SpreadElement &&
      index < (fn.parameters?.indexOf(parameter) ?? 0);
    if (!own && !mayReach) return [];
    return parameter.dotDotDotToken ? followValue(it, [], [CONTENTS]) : followValue(it, path);
  });
  return withFields(steps, { leaves: call });
}

export function flowFromCallers(compiler: Compiler, parameter: CompilerNode, path: Path): Step[] {
  const fn = parameter.parent ?? parameter;
  const index = [...(fn.parameters ?? [])].indexOf(parameter);
  const own = findCallbackMatch(compiler, climbWrappers(fn, compiler.enums), index, path);
  if (own) return followFrom(compiler, own);
  const { nodes, isComplete } = findEndsOfFunction(compiler, fn);
  const steps = nodes.flatMap((end) => {
    const call = getCallAt(end);
    if (call) return flowFromCaller(compiler, call, parameter, path);
    const match = findCallbackMatch(compiler, end, index, path);
    return match ? followFrom(compiler, match) : [SOURCE];
  });
  return [...steps, ...(nodes.length === 0 ? [SOURCE] : []), ...(isComplete ? [] : [CUT])];
}

/** What is assigned to a variable, or set as the state that a call makes. */
export function flowFromWrites(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const match = node.arguments ? findMatch(compiler, node, path) : undefined;
  if (match) {
    const { writes, isComplete } = findStateWrites(compiler, match);
    return [...writes.flatMap(({ steps }) => steps), ...(isComplete ? [] : [CUT])];
  }
  return findUses(compiler, node).nodes.flatMap((use) => {
    const write = findWriteTo(use, compiler.enums);
    return !write ? [] : write.isPart ? [SOURCE] : followValue(write.value, path);
  });
}
