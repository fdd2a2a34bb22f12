import { memoize } from "../util/memo.js";
import { isLibFile } from "../projects/source-files.js";
import type { Compiler, CompilerNode, Enums } from "../compiler/compiler.js";
import { factsAt } from "../compiler/describe.js";
import { fileOf, isAccess, isFunction, lastNameOf, unwrapped, walk, wrapped } from "../compiler/trees.js";
import { calledFunction, parameterAt, propertiesNamed } from "../compiler/symbols.js";
import {
  ABSENT,
  anyPartOf,
  BREACH,
  CAST,
  CONTENTS,
  counting,
  lead,
  OPEN,
  type Path,
  pathThrough,
  RESULT,
  type Step,
  valueOf,
} from "./work-items.js";
import { ofIntersection, ofOverload } from "./unchecked.js";

const namesIn = memoize((type: CompilerNode, { SyntaxKind }: Enums) => {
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
  return typeParameters.some(({ name }) => type && namesIn(type, enums).has(name?.text));
}

/** The type parameters of the class, interface or alias that a member belongs to. */
export function ownerParameters({ parent }: CompilerNode): readonly CompilerNode[] {
  return parent ? [...(parent.typeParameters ?? []), ...ownerParameters(parent)] : [];
}

function genericsOf(fn: CompilerNode): CompilerNode[] {
  return [...(fn.typeParameters ?? []), ...ownerParameters(fn)];
}

/** `query<Row>()`: nothing that the call is handed stands for `Row`, so it is a cast by another name. */
export function onlyNamesResult(
  { enums }: Compiler,
  call: CompilerNode,
  fn: CompilerNode | undefined,
): boolean {
  const given = call.typeArguments?.length ?? 0;
  if (!fn) return given > 0;
  const isNew = call.kind === enums.SyntaxKind.NewExpression;
  // `new Map<string, Row>()` starts empty.
  if (isLibFile(fileOf(fn).fileName)) return false;
  const own =
    fn.kind === enums.SyntaxKind.Constructor ? fn.parent?.typeParameters : fn.typeParameters;
  const supplied = [...(call.arguments ?? [])].map((_, index) => parameterAt(fn, index));
  const self = [...(fn.parameters ?? [])].filter(({ name }) => name?.text === "this");
  return [...(own ?? [])].some(
    (parameter, index) =>
      (index < given || (!isNew && !parameter.default && !parameter.defaultType)) &&
      (!fn.type || mentionsAny(fn.type, [parameter], enums)) &&
      ![...supplied, ...self].some((it) => mentionsAny(it?.type, [parameter], enums)),
  );
}

function receiverOf(call: CompilerNode, enums: Enums): CompilerNode | undefined {
  const callee = call.expression && unwrapped(call.expression, enums);
  return callee && isAccess(callee, enums) ? callee.expression : undefined;
}

/** A generic `Partial` is there to be copied over a whole, its `undefined` included. */
export function mergedOver(fn: CompilerNode, enums: Enums): Step[] {
  const takesPartial = [...(fn.parameters ?? [])].some(
    ({ type }) =>
      type &&
      namesIn(type, enums).has("Partial") &&
      (namesIn(type, enums).has("this") || mentionsAny(type, genericsOf(fn), enums)),
  );
  return takesPartial ? [ABSENT] : [];
}

/** What a generic function or a container's method can hand on, to its result or to a callback. */
export function handedTo(compiler: Compiler, call: CompilerNode, skipped?: CompilerNode): Step[] {
  const { enums } = compiler;
  const fn = calledFunction(compiler, call);
  const generics = fn ? genericsOf(fn) : [];
  if (fn && generics.length === 0) return [];
  const passed = [...(call.arguments ?? [])].filter((argument, index) => {
    const type = fn && parameterAt(fn, index)?.type;
    return argument !== skipped && (!type || mentionsAny(type, generics, enums));
  });
  const receiver = receiverOf(call, enums);
  const source = receiver ?? (fn && ownerParameters(fn).length > 0 ? call.expression : undefined);
  return [
    ...(onlyNamesResult(compiler, call, fn) ? [CAST] : []),
    ...(source ? valueOf(source, [CONTENTS]) : []),
    ...(fn ? mergedOver(fn, enums) : []),
    ...passed.flatMap(anyPartOf),
    // As in `new Promise((resolve) => resolve(value))`.
    ...passed
      .filter((it) => isFunction(it, enums))
      .flatMap(({ parameters = [] }) => [...parameters])
      .flatMap((it) => lead("feeds", it, [])),
  ];
}

/** `{ length: 3 }` passes for a list of anything, and `Array.from` finds `undefined` in it. */
export function listsNothing(compiler: Compiler, call: CompilerNode): boolean {
  const { checker, enums } = compiler;
  const [first] = call.arguments ?? [];
  if (!first || !/^from(?:Async)?$/.test(lastNameOf(call.expression, enums) ?? "")) return false;
  const type = checker.getApparentType(checker.getTypeAtLocation(first));
  return (
    compiler.propertyType(type, "length") !== undefined &&
    !checker.getIndexTypeOfType(type, enums.IndexKind.Number)
  );
}

/** `Array(3)` has holes, `Object.assign` copies an `undefined` over a value, and a clone has no getters. */
function leavesHoles(compiler: Compiler, call: CompilerNode): boolean {
  const { checker, enums } = compiler;
  const name = lastNameOf(call.expression, enums);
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

export function sourcesOfCall(compiler: Compiler, call: CompilerNode, path: Path): Step[] {
  const { checker, enums } = compiler;
  const fn = calledFunction(compiler, call);
  const type = checker.getTypeAtLocation(call);
  const holes = leavesHoles(compiler, call) ? [ABSENT] : [];
  // `list.some()` gives a boolean whatever the list holds.
  const isFixed =
    fn?.type &&
    fn.type.kind !== enums.SyntaxKind.ThisType &&
    !mentionsAny(fn.type, genericsOf(fn), enums);
  const handed = [...holes, ...(isFixed === true ? [] : handedTo(compiler, call))];
  if (call.kind === enums.SyntaxKind.NewExpression) {
    // A proxy has the type of its target, whatever its traps give.
    if (lastNameOf(call.expression, enums) === "Proxy") return [CAST];
    const [key, ...rest] = path;
    const members = key === undefined ? [] : propertiesNamed(compiler, type, key);
    const declarations = members.flatMap((it) => (it ? compiler.declarationsOf(it) : []));
    return [OPEN, ...handed, ...declarations.flatMap((it) => lead("declaration", it, rest))];
  }
  // Any function at all can be passed for one that returns `void`.
  const parts = type.flags & enums.TypeFlags.Union ? compiler.partsOf(type) : [];
  if (!fn?.body && parts.some(({ flags }) => flags & enums.TypeFlags.Void)) return [CAST];
  // A function may give back what it gets.
  const echoed = [...(call.arguments ?? [])].filter(
    (it) => factsAt(compiler, it) === factsAt(compiler, call),
  );
  return [
    ...handed,
    ...ofIntersection(compiler, type, path),
    ...(fn ? ofOverload(compiler, fn, type) : []),
    ...valueOf(call.expression, pathThrough(RESULT, path)),
    ...echoed.flatMap((it) => valueOf(it, path)),
  ];
}

/** The call that a callback is handed to, directly or in an object of options. */
export function takerOf(
  fn: CompilerNode,
  enums: Enums,
): { call: CompilerNode; argument: CompilerNode } | undefined {
  const { SyntaxKind } = enums;
  const holders: number[] = [SyntaxKind.ObjectLiteralExpression, SyntaxKind.PropertyAssignment];
  let argument = wrapped(fn, enums);
  while (argument.parent && holders.includes(argument.parent.kind)) argument = argument.parent;
  const call = argument.parent;
  return call?.arguments && call.expression !== argument ? { call, argument } : undefined;
}

/** What a function gets from the call that it is passed to by name, as in `load().then(setOn)`. */
export function fedByName(compiler: Compiler, mention: CompilerNode): Step[] {
  const taker = takerOf(mention, compiler.enums);
  if (!taker) return [];
  const { call, argument } = taker;
  return [
    ...fedByCallee(compiler, call, argument),
    ...counting(BREACH, handedTo(compiler, call, argument === mention ? mention : undefined)),
  ];
}

/** What the body of a function calls a callback with, such as a look-up of its own. */
export function fedByCallee(
  compiler: Compiler,
  call: CompilerNode,
  callback: CompilerNode,
): Step[] {
  const fn = calledFunction(compiler, call);
  const index = [...(call.arguments ?? [])].indexOf(callback);
  const parameter = fn?.body ? parameterAt(fn, index) : undefined;
  return parameter ? counting(BREACH, lead("feeds", parameter, [])) : [];
}
