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
import { findUses, type Found, isMember } from "./uses.js";

// The way forward, by which a function finds its callers, and state its writers.

// A function that is handed on more often than this has too many callers to know.
const MOST_STOPS = 400;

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
export function findReceivingParameter(
  compiler: Compiler,
  argument: CompilerNode,
): CompilerNode | undefined {
  const { parent: call } = argument;
  const index = [...(call?.arguments ?? [])].indexOf(argument);
  const fn = call && index >= 0 ? getOwnFunction(compiler, call) : undefined;
  return fn && getParameterAt(fn, index);
}

/** The expressions in which the value of an expression or a declaration ends up, under any name. */
export const findEnds = memoizeBy((compiler: Compiler, start: CompilerNode): Found => {
  const { enums } = compiler;
  const [stops, nodes] = [new Set([start]), new Set<CompilerNode>()];
  let isComplete = true;
  for (const stop of stops) {
    if (stops.size > MOST_STOPS) return { nodes: [...nodes], isComplete: false };
    if (holdsValue(stop, enums) && !(isFunction(stop, enums) && isLibraryOption(compiler, stop))) {
      const uses = findUses(compiler, stop);
      isComplete &&= uses.isComplete;
      for (const use of uses.nodes) stops.add(use);
      // A pattern takes the value apart.
      if (stop.name?.elements) nodes.add(stop);
      continue;
    }
    const node = climbWrappers(stop, enums);
    const next = findNextStops(compiler, node);
    if (!next) nodes.add(node);
    for (const it of next ?? [findReceivingParameter(compiler, node)]) if (it) stops.add(it);
  }
  return { nodes: [...nodes], isComplete };
});

/** The same, for one property or element of that value. */
export function findEndsOfPart(compiler: Compiler, start: CompilerNode, key: string): Found {
  const { enums } = compiler;
  const whole = findEnds(compiler, start);
  const parts = whole.nodes.flatMap((end) => {
    const { parent } = end;
    if (parent?.expression === end && isAccess(parent, enums))
      return getKey(parent, enums) === key ? [parent] : [];
    const pattern = (parent?.initializer === end ? parent : end).name;
    const isList = pattern?.kind === enums.SyntaxKind.ArrayBindingPattern;
    return [...(pattern?.elements ?? [])].filter(
      (it, index) => (isList ? String(index) : getKey(it, enums)) === key,
    );
  });
  const ends = parts.map((it) => findEnds(compiler, it));
  return {
    nodes: ends.flatMap(({ nodes }) => nodes),
    isComplete: [whole, ...ends].every(({ isComplete }) => isComplete),
  };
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
