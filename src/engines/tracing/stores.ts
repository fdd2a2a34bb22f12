import type { Compiler, CompilerNode, Enums } from "../compiler.js";
import { describerOf, factsAt, OPAQUE } from "../describe.js";
import {
  isAccess,
  isAssignment,
  isFunction,
  keyOf,
  lastNameOf,
  wrapped,
  writeTo,
} from "../trees.js";
import { mentionsAny, ownerParameters, parameterAt } from "./calls.js";
import { calledFunction, referentsOf } from "./definitions.js";
import {
  absentAt,
  anyPartOf,
  CAST,
  CONTENTS,
  lead,
  type Path,
  pathsBelow,
  RESULT,
  type Step,
  valueOf,
} from "./leads.js";

const ONLY_READS =
  /^(?:at|catch|concat|delete|every|filter|find\w*|flat\w*|forEach|get\w*|has|includes|(?:lastI|i)ndexOf|map|reduce\w*|some|sort|then|to[A-Z]\w*|with)$/;
const WRITES_INTO_FIRST =
  /^(?:(?:Object|Reflect|_|lodash)\.)?(?:assign|defaults|definePropert|extend|merge|set$)/;

/** `list.push(value)`, or any method of a container that takes what the container holds. */
function storedByMethod(compiler: Compiler, call: CompilerNode, name: string | undefined): Step[] {
  const given = [...(call.arguments ?? [])];
  if (given.length === 0 || ONLY_READS.test(name ?? "")) return [];
  const fn = calledFunction(compiler, call);
  if (!fn) return [CAST];
  const held = fn.typeParameters ? [] : ownerParameters(fn);
  const isUnchecked = (it: CompilerNode): boolean =>
    describerOf(compiler).factsOf(compiler.checker.getContextualType(it)) === OPAQUE;
  return given
    .filter((_, index) => mentionsAny(parameterAt(fn, index)?.type, held, compiler.enums))
    .flatMap((it) => (isUnchecked(it) ? [CAST] : anyPartOf(it)));
}

function storedByCallee(compiler: Compiler, call: CompilerNode, index: number, path: Path): Step[] {
  const { enums } = compiler;
  const callee = [call.expression?.expression?.text, lastNameOf(call.expression, enums)];
  const isMethod = call.expression?.expression !== undefined;
  // These copy with no check of types.
  if (index === 0 && WRITES_INTO_FIRST.test(callee.slice(isMethod ? 0 : 1).join(".")))
    return [CAST];
  // A property that is read by name has its writes found by name.
  const fn = /^\p{ID_Start}/u.test(path[0] ?? "") ? undefined : calledFunction(compiler, call);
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
  if (!parent || path.length === 0) return [];

  if (isAccess(parent, enums) && parent.expression === node) {
    const key = keyOf(parent, enums);
    const call = parent.parent;
    if (isCall(call, enums) && call.expression === parent)
      return storedByMethod(compiler, call, key);
    return pathsBelow(path, key).flatMap((rest) => storedThrough(compiler, parent, rest));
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

/** The arguments with which a use of a setter or of `resolve` calls it. */
export function fedThrough({ enums }: Compiler, mention: CompilerNode): Step[] {
  const { parent } = mention;
  if (!isCall(parent, enums) || parent.expression !== mention) return [];
  return [...(parent.arguments ?? [])].flatMap((it) =>
    isFunction(it, enums) ? valueOf(it, [RESULT], [RESULT, CONTENTS]) : anyPartOf(it),
  );
}
