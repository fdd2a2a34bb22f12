import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { buildWordPattern, findFilesWith, findMatches, MOST_FILES } from "../compiler/mentions.js";
import { findDeclaredPlaces, findProperties, getDeclarations } from "../compiler/symbols.js";
import { findAncestor, getFile, isFunction } from "../compiler/trees.js";
import { isComponent } from "../projects/frameworks.js";
import { isOwnCode } from "../projects/source-files.js";
import { memoize } from "../util/memo.js";
import path from "node:path";
import { believe } from "./callers.js";
import { IS_ASSIGNED } from "./library-flow.js";
import { isUncheckedCopy, traceStoredThrough } from "./stores.js";
import { findMemberUses, type Found, found, isMember } from "./uses.js";
import { CAST, CUT, follow, followValue, type Path, type Step } from "./work-items.js";

// What the other files of a project put into a member, known by its declaration and not by the way there.

const IS_ADDED_TO = String.raw`(?:${IS_ASSIGNED}|!?\??\.(?:add|push|set|splice|unshift)\(|\[[^\]]*\]${IS_ASSIGNED})`;

/** The first argument of each `Object.assign` in the project. */
const listCopyTargets = memoize((compiler: Compiler): CompilerNode[] =>
  findMatches(compiler, /assign(?=\()/g).flatMap(({ parent }) => {
    const call = parent?.parent;
    return call?.arguments && isUncheckedCopy(call, compiler.enums)
      ? (call.arguments[0] ?? [])
      : [];
  }),
);

/** The properties, attributes and members of classes that fill it, in the files that name its owner. */
export function findFillers(compiler: Compiler, member: CompilerNode): Found {
  const { enums } = compiler;
  const { fileName } = getFile(member);
  const owner = findAncestor(
    member,
    (it) => isFunction(it, enums) || (it.name !== undefined && !isMember(it, enums)),
  );
  const ownerName = isComponent(fileName)
    ? path.parse(fileName).name
    : owner?.body
      ? undefined
      : owner?.name?.text;
  if (ownerName === undefined) return found([]);
  const pattern = buildWordPattern(member.name?.text ?? "");
  const named = findFilesWith(compiler, buildWordPattern(ownerName));
  // A template spells a prop in its own way.
  const files = named.filter(
    (it) => isComponent(it) || findFilesWith(compiler, pattern).includes(it),
  );
  if (files.length > MOST_FILES) return { nodes: [], isComplete: false };
  const entries = findMatches(compiler, pattern, files).flatMap((word) =>
    word.parent?.name === word ? [word.parent] : [],
  );
  return found(
    entries.filter(
      (it) => isMember(it, enums) && findDeclaredPlaces(compiler, it).includes(member),
    ),
  );
}

function traceImplementations(compiler: Compiler, member: CompilerNode, at: Path): Step[] {
  const { nodes, isComplete } = findFillers(compiler, member);
  return [
    ...(isComplete ? [] : [CUT]),
    ...nodes.flatMap((entry) => {
      if (entry.kind !== compiler.enums.SyntaxKind.JsxAttribute)
        return follow("declaration", entry, at);
      return entry.initializer?.expression ? followValue(entry.initializer.expression, at) : [];
    }),
  ];
}

export function traceFills(compiler: Compiler, member: CompilerNode, at: Path): Step[] {
  const name = member.name?.text;
  if (name === undefined || !isOwnCode(getFile(member).fileName)) return [];
  const isCopiedInto = (target: CompilerNode): boolean =>
    getDeclarations(
      compiler,
      findProperties(compiler, compiler.checker.getTypeAtLocation(target), name),
    ).includes(member);
  const { nodes, isComplete } = findMemberUses(
    compiler,
    member,
    at.length > 0 ? IS_ADDED_TO : IS_ASSIGNED,
  );
  const elsewhere = (it: CompilerNode): boolean => getFile(it) !== getFile(member);
  return believe([
    ...(isComplete ? [] : [CUT]),
    ...(listCopyTargets(compiler).filter(elsewhere).some(isCopiedInto) ? [CAST] : []),
    ...nodes.filter(elsewhere).flatMap((it) => traceStoredThrough(compiler, it, at)),
    ...(member.parent?.properties ? [] : traceImplementations(compiler, member, at)),
  ]);
}
