import type { Compiler, CompilerNode, Enums } from "../compiler/compiler.js";
import { getFactsAt } from "../compiler/describe.js";
import { declaresProps } from "../compiler/generated-code.js";
import { findProvingLibrary, isDoubtedByLibrary } from "../compiler/libraries.js";
import {
  findProperties,
  getCalledFunction,
  getDeclarations,
  getOwnFunction,
  getParameterAt,
} from "../compiler/symbols.js";
import {
  climbWrappers,
  getFile,
  getLastName,
  getReceiver,
  isFunction,
  walk,
} from "../compiler/trees.js";
import { isLibFile } from "../projects/source-files.js";
import { memoize } from "../util/memo.js";
import { usesMethod } from "./library-doubts.js";
import { findMatch, followFrom } from "./library-flow.js";
import { FLOW } from "./search.js";
import { traceIntersection, traceOverload } from "./unchecked.js";
import {
  ABSENT,
  BREACH,
  CAST,
  CONTENTS,
  extendPath,
  follow,
  followAnyPart,
  followValue,
  keepTaints,
  OPEN,
  type Path,
  RESULT,
  type Step,
  UNKNOWN,
  withFields,
} from "./work-items.js";

const findNamesIn = memoize((type: CompilerNode, { SyntaxKind }: Enums) => {
  const names = new Set<string | undefined>();
  walk(type, (node) => {
    if (node.kind === SyntaxKind.TypeReference) names.add(node.typeName?.text);
    else if (node.kind === SyntaxKind.ThisType) names.add("this");
    return true;
  });
  return names;
});

export function mentionsAny(
  type: CompilerNode | undefined,
  typeParameters: readonly CompilerNode[],
  enums: Enums,
): boolean {
  return typeParameters.some(({ name }) => type && findNamesIn(type, enums).has(name?.text));
}

/** The type parameters of the class, interface or alias that a member belongs to. */
export function getOwnerParameters({ parent }: CompilerNode): readonly CompilerNode[] {
  return parent ? [...(parent.typeParameters ?? []), ...getOwnerParameters(parent)] : [];
}

function getGenerics(fn: CompilerNode): CompilerNode[] {
  return [...(fn.typeParameters ?? []), ...getOwnerParameters(fn)];
}

/** `query<Row>()`: nothing that the call is handed stands for `Row`, so it is a cast by another name. */
export function onlyNamesResult(
  { enums }: Compiler,
  call: CompilerNode,
  fn: CompilerNode | undefined,
): boolean {
  const given = call.typeArguments?.length ?? 0;
  if (declaresProps(call)) return false;
  if (!fn) return given > 0;
  const isNew = call.kind === enums.SyntaxKind.NewExpression;
  // `new Map<string, Row>()` starts empty.
  if (isLibFile(getFile(fn).fileName)) return false;
  const own =
    fn.kind === enums.SyntaxKind.Constructor ? fn.parent?.typeParameters : fn.typeParameters;
  const supplied = [...(call.arguments ?? [])].map((_, index) => getParameterAt(fn, index));
  const self = [...(fn.parameters ?? [])].filter(({ name }) => name?.text === "this");
  return [...(own ?? [])].some(
    (parameter, index) =>
      (index < given || (!isNew && !parameter.default && !parameter.defaultType)) &&
      (!fn.type || mentionsAny(fn.type, [parameter], enums)) &&
      ![...supplied, ...self].some((it) => mentionsAny(it?.type, [parameter], enums)),
  );
}

/** A generic `Partial` is there to be copied over a whole, its `undefined` included. */
export function traceMergedOver(fn: CompilerNode, enums: Enums): Step[] {
  const takesPartial = [...(fn.parameters ?? [])].some(
    ({ type }) =>
      type &&
      findNamesIn(type, enums).has("Partial") &&
      (findNamesIn(type, enums).has("this") || mentionsAny(type, getGenerics(fn), enums)),
  );
  return takesPartial ? [ABSENT] : [];
}

/** What a generic function or a container's method can hand on, to its result or to a callback. */
export function traceHandedTo(
  compiler: Compiler,
  call: CompilerNode,
  skipped?: CompilerNode,
): Step[] {
  const { enums } = compiler;
  const fn = getCalledFunction(compiler, call);
  const generics = fn ? getGenerics(fn) : [];
  if (fn && generics.length === 0) return [];
  const passed = [...(call.arguments ?? [])].filter((argument, index) => {
    const type = fn && getParameterAt(fn, index)?.type;
    return argument !== skipped && (!type || mentionsAny(type, generics, enums));
  });
  const receiver = getReceiver(call, enums);
  const source =
    receiver ?? (fn && getOwnerParameters(fn).length > 0 ? call.expression : undefined);
  return [
    ...(onlyNamesResult(compiler, call, fn) ? [CAST] : []),
    ...(source ? followValue(source, [CONTENTS]) : []),
    ...(fn ? traceMergedOver(fn, enums) : []),
    ...passed.flatMap(followAnyPart),
    // As in `new Promise((resolve) => resolve(value))`.
    ...passed
      .filter((it) => isFunction(it, enums))
      .flatMap(({ parameters = [] }) => [...parameters])
      .flatMap((it) => follow("feeds", it, [])),
  ];
}

/** `{ length: 3 }` passes for a list of anything, and `Array.from` finds `undefined` in it. */
export function listsNothing(compiler: Compiler, call: CompilerNode): boolean {
  const { checker, enums } = compiler;
  const [first] = call.arguments ?? [];
  if (!first || !/^from(?:Async)?$/.test(getLastName(call.expression, enums) ?? "")) return false;
  const type = checker.getApparentType(checker.getTypeAtLocation(first));
  return (
    compiler.propertyType(type, "length") !== undefined &&
    !checker.getIndexTypeOfType(type, enums.IndexKind.Number)
  );
}

/** `Array(3)` has holes, `Object.assign` copies an `undefined` over a value, and a clone has no getters. */
function leavesHoles(compiler: Compiler, call: CompilerNode): boolean {
  const { checker, enums } = compiler;
  const name = getLastName(call.expression, enums);
  const [first] = call.arguments ?? [];
  if (first && (name === "values" || name === "entries")) {
    // Their types leave out the `undefined` of an optional property.
    const properties = checker.getPropertiesOfType(
      checker.getApparentType(checker.getTypeAtLocation(first)),
    );
    return properties.some(({ flags }) => flags & enums.SymbolFlags.Optional);
  }
  if (first && name === "structuredClone") {
    const flags = checker.getTypeAtLocation(first).getSymbol()?.flags ?? 0;
    return (flags & enums.SymbolFlags.Class) !== 0;
  }
  const isSized = call.arguments?.length === 1 && listsNothing(compiler, call);
  return isSized || name === "Array" || name === "assign";
}

export function traceCall(compiler: Compiler, call: CompilerNode, path: Path): Step[] {
  const { checker, enums } = compiler;
  const fn = getCalledFunction(compiler, call);
  const library = fn && findProvingLibrary(compiler, call, fn);
  const schema = library?.uncheckedSchemas && getReceiver(call, enums);
  if (library)
    return schema && usesMethod(compiler, schema, path, library.uncheckedSchemas ?? [])
      ? [CAST]
      : [];
  if (isDoubtedByLibrary(compiler, call)) return [UNKNOWN];
  const exact = FLOW.value(compiler, call, path);
  const match = findMatch(compiler, call, path);
  // A row says all that a library's call does. A list's methods also narrow, and leave holes.
  if (match && fn && !isLibFile(getFile(fn).fileName)) {
    // A context has its default where no provider is above.
    return [
      ...exact,
      ...(match.row.kind === "context" ? keepTaints(ABSENT, followFrom(compiler, match)) : []),
    ];
  }
  const type = checker.getTypeAtLocation(call);
  const holes = leavesHoles(compiler, call) ? [ABSENT] : [];
  // `list.some()` gives a boolean whatever the list holds.
  const isFixed =
    fn?.type &&
    fn.type.kind !== enums.SyntaxKind.ThisType &&
    !mentionsAny(fn.type, getGenerics(fn), enums);
  const handed = [...holes, ...(isFixed === true ? [] : traceHandedTo(compiler, call))];
  if (call.kind === enums.SyntaxKind.NewExpression) {
    // A proxy has the type of its target, whatever its traps give.
    if (getLastName(call.expression, enums) === "Proxy") return [CAST];
    const [key, ...rest] = path;
    const declarations = getDeclarations(
      compiler,
      key === undefined ? [] : findProperties(compiler, type, key),
    );
    return [OPEN, ...handed, ...declarations.flatMap((it) => follow("declaration", it, rest))];
  }
  // Any function at all can be passed for one that returns `void`.
  const parts = type.flags & enums.TypeFlags.Union ? compiler.partsOf(type) : [];
  if (!fn?.body && parts.some(({ flags }) => flags & enums.TypeFlags.Void)) return [CAST];
  // A function may give back what it gets.
  const echoed = [...(call.arguments ?? [])].filter(
    (it) => getFactsAt(compiler, it) === getFactsAt(compiler, call),
  );
  return [
    ...handed,
    ...traceIntersection(compiler, type, path),
    ...(fn ? traceOverload(compiler, fn, getOwnFunction(compiler, call), type) : []),
    ...exact,
    ...withFields(followValue(call.expression, extendPath(RESULT, path)), { enters: call }),
    ...echoed.flatMap((it) => followValue(it, path)),
  ];
}

/** The call that a callback is handed to, directly or in an object of options. */
export function getTaker(
  fn: CompilerNode,
  enums: Enums,
): { call: CompilerNode; argument: CompilerNode } | undefined {
  const { SyntaxKind } = enums;
  const holders: number[] = [SyntaxKind.ObjectLiteralExpression, SyntaxKind.PropertyAssignment];
  let argument = climbWrappers(fn, enums);
  while (argument.parent && holders.includes(argument.parent.kind)) argument = argument.parent;
  const call = argument.parent;
  return call?.arguments && call.expression !== argument ? { call, argument } : undefined;
}

/** What a function gets from the call that it is passed to by name, as in `load().then(setOn)`. */
export function traceFedByName(compiler: Compiler, mention: CompilerNode): Step[] {
  const taker = getTaker(mention, compiler.enums);
  if (!taker) return [];
  const { call, argument } = taker;
  return [
    ...traceFedByCallee(compiler, call, argument),
    ...keepTaints(
      BREACH,
      traceHandedTo(compiler, call, argument === mention ? mention : undefined),
    ),
  ];
}

/** What the body of a function calls a callback with, such as a look-up of its own. */
export function traceFedByCallee(
  compiler: Compiler,
  call: CompilerNode,
  callback: CompilerNode,
): Step[] {
  const fn = getCalledFunction(compiler, call);
  const index = [...(call.arguments ?? [])].indexOf(callback);
  const parameter = fn?.body ? getParameterAt(fn, index) : undefined;
  return parameter ? keepTaints(BREACH, follow("feeds", parameter, [])) : [];
}
