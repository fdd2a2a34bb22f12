import type { Compiler, CompilerNode, Enums } from "../compiler/compiler.js";
import { getDescriber, getFactsAt, OPAQUE } from "../compiler/describe.js";
import { climbGenerated, isDirectiveValue } from "../compiler/generated-code.js";
import { findDeclarations, getCalledFunction, getParameterAt } from "../compiler/symbols.js";
import {
  climbWrappers,
  findWriteTo,
  getKey,
  getLastName,
  isAccess,
  isAssignment,
  isFunction,
} from "../compiler/trees.js";
import { getOwnerParameters, mentionsAny, traceFedByName, traceMergedOver } from "./calls.js";
import {
  ABSENT,
  CAST,
  CONTENTS,
  follow,
  followAnyPart,
  followValue,
  getPathsBelow,
  OPEN,
  type Path,
  RESULT,
  type Step,
  taintIfWhole,
} from "./work-items.js";

const ONLY_READS =
  /^(?:at|catch|concat|delete|every|filter|find\w*|flat\w*|forEach|get\w*|has|includes|(?:lastI|i)ndexOf|map|reduce\w*|some|sort|then|to[A-Z]\w*|with)$/;
const WRITES_INTO_FIRST =
  /^(?:(?:Object|Reflect|_|lodash)\.)?(?:assign|defaults|definePropert|deleteProperty|extend|merge|set$)/;

/** `list.push(value)`, or any method of a container that takes what the container holds. */
function traceStoredByMethod(
  compiler: Compiler,
  call: CompilerNode,
  name: string | undefined,
): Step[] {
  const given = [...(call.arguments ?? [])];
  if (given.length === 0 || ONLY_READS.test(name ?? "")) return [];
  const fn = getCalledFunction(compiler, call);
  if (!fn) return [CAST];
  const held = fn.typeParameters ? [] : getOwnerParameters(fn);
  const isUnchecked = (it: CompilerNode): boolean =>
    getDescriber(compiler).factsOf(compiler.checker.getContextualType(it)) === OPAQUE;
  return [
    ...traceMergedOver(fn, compiler.enums),
    ...given
      .filter((_, index) => mentionsAny(getParameterAt(fn, index)?.type, held, compiler.enums))
      .flatMap((it) => (isUnchecked(it) ? [CAST] : followAnyPart(it))),
  ];
}

/** `Object.assign` and its like write into their first argument with no check of types. */
export function isUncheckedCopy({ expression }: CompilerNode, enums: Enums): boolean {
  const name = getLastName(expression, enums) ?? "";
  const owner = expression?.expression;
  return WRITES_INTO_FIRST.test(owner ? `${owner.text ?? ""}.${name}` : name);
}

function traceStoredByCallee(
  compiler: Compiler,
  call: CompilerNode,
  index: number,
  path: Path,
): Step[] {
  const { enums } = compiler;
  if (index === 0 && isUncheckedCopy(call, enums)) return [CAST];
  const fn = getCalledFunction(compiler, call);
  const parameter = fn?.body && getParameterAt(fn, index);
  return parameter ? follow("stores", parameter, path) : [];
}

function isCall(node: CompilerNode | undefined, { SyntaxKind }: Enums): node is CompilerNode {
  return node?.kind === SyntaxKind.CallExpression;
}

/** What one use of a variable or property puts into the part of it that a path asks about. */
export function traceStoredThrough(compiler: Compiler, mention: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  // An input writes whatever its markup says, be that text.
  if (isDirectiveValue(mention, "model")) return [CAST];
  const inTemplate = climbGenerated(mention, enums);
  if (inTemplate !== mention)
    return [path, ...getPathsBelow(path, "value")].flatMap((it) =>
      traceStoredThrough(compiler, inTemplate, it),
    );
  const write = findWriteTo(mention, enums);
  if (write?.isPart === true)
    return [...taintIfWhole(path), ...followValue(write.value, [CONTENTS])];
  if (write)
    return getFactsAt(compiler, mention) === OPAQUE ? [CAST] : followValue(write.value, path);
  const node = climbWrappers(mention, enums);
  const { parent } = node;
  if (parent?.kind === enums.SyntaxKind.DeleteExpression) return taintIfWhole(path);
  if (!parent || path.length === 0) return [];

  if (isAccess(parent, enums) && parent.expression === node) {
    const key = getKey(parent, enums);
    const call = parent.parent;
    if (isCall(call, enums) && call.expression === parent)
      return traceStoredByMethod(compiler, call, key);
    // `list[index] = x` and `list.length = 9` leave holes.
    const isGrown =
      (key === undefined || /^(?:\d|length$)/.test(key)) &&
      findWriteTo(parent, enums) !== undefined;
    const holes =
      isGrown && getPathsBelow(path, undefined).some((it) => it.length === 0) ? [ABSENT] : [];
    return [
      ...holes,
      ...getPathsBelow(path, key).flatMap((rest) => traceStoredThrough(compiler, parent, rest)),
    ];
  }
  if (isCall(parent, enums) && parent.expression !== node) {
    return traceStoredByCallee(compiler, parent, [...(parent.arguments ?? [])].indexOf(node), path);
  }
  // Under another name, it is still the same object.
  if (parent.initializer === node && parent.name?.kind === enums.SyntaxKind.Identifier) {
    return follow("stores", parent, path);
  }
  if (isAssignment(parent, enums) && parent.left) {
    return findDeclarations(compiler, parent.left).flatMap((alias) =>
      follow("stores", alias, path),
    );
  }
  return [];
}

/** The arguments with which a use of a setter or of `resolve` calls it, or has it called. */
export function traceFedThrough(compiler: Compiler, mention: CompilerNode): Step[] {
  const { enums } = compiler;
  const { parent } = mention;
  if (!isCall(parent, enums) || parent.expression !== mention)
    return [OPEN, ...traceFedByName(compiler, mention)];
  return [...(parent.arguments ?? [])].flatMap((it) =>
    isFunction(it, enums) ? followValue(it, [RESULT], [RESULT, CONTENTS]) : followAnyPart(it),
  );
}
