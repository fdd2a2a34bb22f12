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
import { findMemberUses, isMember } from "./uses.js";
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

/** The properties and the members of classes that implement it, in the files that name its owner. */
function traceImplementations(compiler: Compiler, member: CompilerNode, at: Path): Step[] {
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
  if (ownerName === undefined) return [];
  const pattern = buildWordPattern(member.name?.text ?? "");
  const named = findFilesWith(compiler, buildWordPattern(ownerName));
  // A template spells a prop in its own way.
  const files = named.filter(
    (it) => isComponent(it) || findFilesWith(compiler, pattern).includes(it),
  );
  if (files.length > MOST_FILES) return [CUT];
  return findMatches(compiler, pattern, files).flatMap((word) => {
    const { parent: entry } = word;
    if (
      entry?.name !== word ||
      !isMember(entry, enums) ||
      !findDeclaredPlaces(compiler, entry).includes(member)
    )
      return [];
    const value =
      entry.kind === enums.SyntaxKind.JsxAttribute ? entry.initializer?.expression : undefined;
    return entry.kind !== enums.SyntaxKind.JsxAttribute
      ? follow("declaration", entry, at)
      : value
        ? followValue(value, at)
        : [];
  });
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
