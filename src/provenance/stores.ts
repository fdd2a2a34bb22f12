import type { Compiler, CompilerNode, Enums } from "../compiler/compiler.js";
import { describerOf, factsAt, OPAQUE } from "../compiler/describe.js";
import {
  isAccess,
  isAssignment,
  isFunction,
  keyOf,
  lastNameOf,
  wrapped,
  writeTo,
} from "../compiler/trees.js";
import { fedByName, mentionsAny, mergedOver, ownerParameters } from "./calls.js";
import { calledFunction, parameterAt, referentsOf } from "../compiler/symbols.js";
import {
  ABSENT,
  absentAt,
  anyPartOf,
  CAST,
  CONTENTS,
  lead,
  OPEN,
  type Path,
  pathsBelow,
  RESULT,
  type Step,
  valueOf,
} from "./work-items.js";

const ONLY_READS =
  /^(?:at|catch|concat|delete|every|filter|find\w*|flat\w*|forEach|get\w*|has|includes|(?:lastI|i)ndexOf|map|reduce\w*|some|sort|then|to[A-Z]\w*|with)$/;
const WRITES_INTO_FIRST =
  /^(?:(?:Object|Reflect|_|lodash)\.)?(?:assign|defaults|definePropert|deleteProperty|extend|merge|set$)/;

/** `list.push(value)`, or any method of a container that takes what the container holds. */
function storedByMethod(compiler: Compiler, call: CompilerNode, name: string | undefined): Step[] {
  const given = [...(call.arguments ?? [])];
  if (given.length === 0 || ONLY_READS.test(name ?? "")) return [];
  const fn = calledFunction(compiler, call);
  if (!fn) return [CAST];
  const held = fn.typeParameters ? [] : ownerParameters(fn);
  const isUnchecked = (it: CompilerNode): boolean =>
    describerOf(compiler).factsOf(compiler.checker.getContextualType(it)) === OPAQUE;
  return [
    ...mergedOver(fn, compiler.enums),
    ...given
      .filter((_, index) => mentionsAny(parameterAt(fn, index)?.type, held, compiler.enums))
      .flatMap((it) => (isUnchecked(it) ? [CAST] : anyPartOf(it))),
  ];
}

/** `Object.assign` and its like write into their first argument with no check of types. */
export function isUncheckedCopy({ expression }: CompilerNode, enums: Enums): boolean {
  const name = lastNameOf(expression, enums) ?? "";
  const owner = expression?.expression;
  return WRITES_INTO_FIRST.test(owner ? `${owner.text ?? ""}.${name}` : name);
}

function storedByCallee(compiler: Compiler, call: CompilerNode, index: number, path: Path): Step[] {
  const { enums } = compiler;
  if (index === 0 && isUncheckedCopy(call, enums)) return [CAST];
  const fn = calledFunction(compiler, call);
  const parameter = fn?.body && parameterAt(fn, index);
  return parameter ? lead("stores", parameter, path) : [];
}

function isCall(node: CompilerNode | undefined, { SyntaxKind }: Enums): node is CompilerNode {
  return node?.kind === SyntaxKind.CallExpression;
}

/** What one use of a variable or property puts into the part of it that a path asks about. */
export function storedThrough(compiler: Compiler, mention: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const write = writeTo(mention, enums);
  if (write?.isPart === true) return [...absentAt(path), ...valueOf(write.value, [CONTENTS])];
  if (write) return factsAt(compiler, mention) === OPAQUE ? [CAST] : valueOf(write.value, path);
  const node = wrapped(mention, enums);
  const { parent } = node;
  if (parent?.kind === enums.SyntaxKind.DeleteExpression) return absentAt(path);
  if (!parent || path.length === 0) return [];

  if (isAccess(parent, enums) && parent.expression === node) {
    const key = keyOf(parent, enums);
    const call = parent.parent;
    if (isCall(call, enums) && call.expression === parent)
      return storedByMethod(compiler, call, key);
    // `list[index] = x` and `list.length = 9` leave holes.
    const isGrown =
      (key === undefined || /^(?:\d|length$)/.test(key)) && writeTo(parent, enums) !== undefined;
    const holes =
      isGrown && pathsBelow(path, undefined).some((it) => it.length === 0) ? [ABSENT] : [];
    return [
      ...holes,
      ...pathsBelow(path, key).flatMap((rest) => storedThrough(compiler, parent, rest)),
    ];
  }
  if (isCall(parent, enums) && parent.expression !== node) {
    return storedByCallee(compiler, parent, [...(parent.arguments ?? [])].indexOf(node), path);
  }
  // Under another name, it is still the same object.
  if (parent.initializer === node && parent.name?.kind === enums.SyntaxKind.Identifier) {
    return lead("stores", parent, path);
  }
  if (isAssignment(parent, enums) && parent.left) {
    return referentsOf(compiler, parent.left)
      .flatMap((symbol) => (symbol ? compiler.declarationsOf(symbol) : []))
      .flatMap((alias) => lead("stores", alias, path));
  }
  return [];
}

/** The arguments with which a use of a setter or of `resolve` calls it, or has it called. */
export function fedThrough(compiler: Compiler, mention: CompilerNode): Step[] {
  const { enums } = compiler;
  const { parent } = mention;
  if (!isCall(parent, enums) || parent.expression !== mention)
    return [OPEN, ...fedByName(compiler, mention)];
  return [...(parent.arguments ?? [])].flatMap((it) =>
    isFunction(it, enums) ? valueOf(it, [RESULT], [RESULT, CONTENTS]) : anyPartOf(it),
  );
}
