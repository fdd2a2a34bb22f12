import type { Compiler, CompilerNode, Enums } from "../compiler/compiler.js";
import { findFlows } from "../compiler/libraries.js";
import {
  findDeclarations,
  findDeclaredPlaces,
  getOwnFunction,
  getParameterAt,
} from "../compiler/symbols.js";
import {
  climbWrappers,
  getContainer,
  getFile,
  getKey,
  isAccess,
  isAssignment,
  isFallback,
  isFunction,
} from "../compiler/trees.js";
import { isOwnCode } from "../projects/source-files.js";
import { memoizeBy } from "../util/memo.js";
import { type Detour, findDetours, findDetoursOfEntry } from "./detours.js";
import { findUses, type Found, found, isMember, joinFound } from "./uses.js";

// The way forward, by which a function finds its callers, and state its writers.

// A function that is handed on more often than this has too many callers to know.
const MOST_STOPS = 400;
// A list in a table is as far as a function is followed inside other values.
const DEEPEST_DETOUR = 2;

/** A declaration, whose uses have its value. */
function holdsValue(node: CompilerNode, enums: Enums): boolean {
  const { SyntaxKind } = enums;
  const kinds: number[] = [
    SyntaxKind.BindingElement,
    SyntaxKind.ClassDeclaration,
    SyntaxKind.ExportAssignment,
    SyntaxKind.FunctionDeclaration,
    SyntaxKind.Parameter,
    SyntaxKind.VariableDeclaration,
  ];
  return kinds.includes(node.kind) || isMember(node, enums);
}

/** Only the library reads the options that it declares. */
function isLibraryOption(compiler: Compiler, member: CompilerNode): boolean {
  const places = member.parent?.properties ? findDeclaredPlaces(compiler, member) : [];
  return places.length > 0 && !places.some((it) => isOwnCode(getFile(it).fileName));
}

/** Whether a library's call gives back an argument, or what is under some keys of it. */
function isPassedThrough(compiler: Compiler, argument: CompilerNode, keys = ""): boolean {
  const { parent: call = argument } = argument;
  const index = [...(call.arguments ?? [])].indexOf(argument);
  return (
    index >= 0 &&
    findFlows(compiler, call).some(
      ({ gives, from }) => gives === "result" && from[0] === `${index}${keys}`,
    )
  );
}

/** The next stops of an expression's value; nothing if it ends here. */
function findNextStops(compiler: Compiler, node: CompilerNode): CompilerNode[] | undefined {
  const { enums } = compiler;
  const { SyntaxKind } = enums;
  const { parent } = node;
  if (!parent) return undefined;
  const operator = parent.operatorToken?.kind;
  const isResult =
    (parent.condition !== undefined &&
      parent.whenTrue !== undefined &&
      parent.condition !== node) ||
    parent.kind === SyntaxKind.JsxExpression ||
    (isFallback(parent, enums) && !isAssignment(parent, enums)) ||
    (operator === SyntaxKind.AmpersandAmpersandToken && parent.right === node);
  if (isResult || parent.kind === SyntaxKind.ExportAssignment) return [parent];
  if (parent.kind === SyntaxKind.ExpressionWithTypeArguments && parent.parent?.parent?.members)
    return [parent.parent.parent];
  if (parent.initializer === node || parent.kind === SyntaxKind.ShorthandPropertyAssignment) {
    const isNamed = parent.name?.text !== undefined && !isLibraryOption(compiler, parent);
    return isNamed ? [parent] : undefined;
  }
  if (parent.left && parent.right === node && isAssignment(parent, enums)) {
    const targets = findDeclarations(compiler, parent.left);
    return targets.length > 0 &&
      targets.every((it) => holdsValue(it, enums) && isOwnCode(getFile(it).fileName))
      ? targets
      : undefined;
  }
  if (parent.kind === SyntaxKind.ReturnStatement || parent.body === node) {
    const fn = climbWrappers(getContainer(node, enums), enums);
    if (isPassedThrough(compiler, fn, ".()")) return fn.parent && [fn.parent];
    const calls =
      fn.kind === SyntaxKind.FunctionDeclaration || fn.parent?.name
        ? findUses(compiler, fn.name ? fn : (fn.parent ?? fn))
        : undefined;
    const results = calls?.nodes.flatMap((it) => getCallAt(it) ?? []);
    return calls?.isComplete === true && results?.length === calls.nodes.length
      ? results
      : undefined;
  }
  return isPassedThrough(compiler, node) ? [parent] : undefined;
}

/** The parameter that an argument becomes in a function of the project. */
function findReceivingParameter(
  compiler: Compiler,
  argument: CompilerNode,
): CompilerNode | undefined {
  const { parent: call } = argument;
  const index = [...(call?.arguments ?? [])].indexOf(argument);
  const fn = call && index >= 0 ? getOwnFunction(compiler, call) : undefined;
  return fn && getParameterAt(fn, index);
}

/** The reads of a property or an element in these expressions. A computed key may be any. */
function findParts(
  compiler: Compiler,
  wholes: readonly CompilerNode[],
  { key, isOnlyComputed }: Omit<Detour, "holder">,
): CompilerNode[] {
  const { enums } = compiler;
  return wholes.flatMap((end) => {
    const { parent } = end;
    if (parent?.expression === end && isAccess(parent, enums)) {
      const own = getKey(parent, enums);
      return own === undefined || (own === key && !isOnlyComputed) ? [parent] : [];
    }
    const pattern = (parent?.initializer === end ? parent : end).name;
    const isList = pattern?.kind === enums.SyntaxKind.ArrayBindingPattern;
    return [...(pattern?.elements ?? [])].filter(
      (it, index) => !isOnlyComputed && (isList ? String(index) : getKey(it, enums)) === key,
    );
  });
}

function takeDetour(compiler: Compiler, detour: Detour, depth: number): Found {
  const { holder, key, isContext } = detour;
  if (key === undefined && !isContext) return found([holder]);
  const { nodes, isComplete } =
    depth < DEEPEST_DETOUR ? collectEnds(compiler, holder, depth + 1) : found([]);
  const consumers = nodes.flatMap((it) => (it.parent?.arguments?.[0] === it ? [it.parent] : []));
  return {
    nodes: isContext ? consumers : findParts(compiler, nodes, detour),
    isComplete: isComplete || detour.isOnlyComputed === true,
  };
}

function collectEnds(compiler: Compiler, start: CompilerNode, depth: number): Found {
  const { enums } = compiler;
  const [stops, nodes] = [new Set([start]), new Set<CompilerNode>()];
  let isComplete = true;
  const goOn = (parts: readonly Found[]): void => {
    const next = joinFound(parts);
    isComplete &&= next.isComplete;
    for (const it of next.nodes) stops.add(it);
  };
  for (const stop of stops) {
    if (stops.size > MOST_STOPS) return { nodes: [...nodes], isComplete: false };
    if (holdsValue(stop, enums) && !(isFunction(stop, enums) && isLibraryOption(compiler, stop))) {
      goOn([
        findUses(compiler, stop),
        ...findDetoursOfEntry(compiler, stop).map((it) => takeDetour(compiler, it, depth)),
      ]);
      // A pattern takes the value apart.
      if (stop.name?.elements) nodes.add(stop);
      continue;
    }
    const node = climbWrappers(stop, enums);
    const next = findNextStops(compiler, node);
    if (next) goOn([found(next)]);
    else {
      nodes.add(node);
      const parameter = findReceivingParameter(compiler, node);
      goOn([
        found(parameter ? [parameter] : []),
        ...findDetours(compiler, node).map((it) => takeDetour(compiler, it, depth)),
      ]);
    }
  }
  return { nodes: [...nodes], isComplete };
}

/** The expressions in which the value of an expression or a declaration ends up, under any name. */
export const findEnds = memoizeBy((compiler: Compiler, start: CompilerNode) =>
  collectEnds(compiler, start, 0),
);

/** The same, for one property or element of that value. */
export function findEndsOfPart(compiler: Compiler, start: CompilerNode, key: string): Found {
  const whole = findEnds(compiler, start);
  return joinFound([
    { ...whole, nodes: [] },
    ...findParts(compiler, whole.nodes, { key }).map((it) => findEnds(compiler, it)),
  ]);
}

/** The call, `new` or tag that runs a function which ends in this expression. */
export function getCallAt(end: CompilerNode): CompilerNode | undefined {
  const { parent } = end;
  const isCalled = parent?.arguments !== undefined && parent.expression === end;
  return isCalled || parent?.tagName === end ? parent : undefined;
}

/** Where a function is called or handed to other code. A constructor goes by its class. */
export function findEndsOfFunction(compiler: Compiler, fn: CompilerNode): Found {
  const isConstructor = fn.kind === compiler.enums.SyntaxKind.Constructor;
  return findEnds(compiler, (isConstructor ? fn.parent : undefined) ?? fn);
}
