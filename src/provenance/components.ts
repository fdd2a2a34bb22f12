import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import {
  declaresProps,
  findNameInScript,
  getUnwrappedName,
  isCustomElement,
  isInstance,
} from "../compiler/generated-code.js";
import { findDeclarations } from "../compiler/symbols.js";
import { findMentionsIn, getFile, getKey } from "../compiler/trees.js";
import { cached, memoizeBy } from "../util/memo.js";
import { holdsAny } from "./any.js";
import { traceStaleNarrowing } from "./stale-narrowing.js";
import { traceStoredThrough } from "./stores.js";
import {
  CAST,
  extendPath,
  follow,
  followValue,
  OPEN,
  type Path,
  type Step,
  UNKNOWN,
} from "./work-items.js";

const GIVES_DEFAULTS = ["$bindable", "withDefaults"];

const getTraced = memoizeBy<Compiler, readonly CompilerNode[], Map<string, Step[]>>(
  () => new Map(),
);

/** Each mention of a name asks this about all of them. */
function traceMentions(compiler: Compiler, mentions: readonly CompilerNode[], path: Path): Step[] {
  return cached(getTraced(compiler, mentions), JSON.stringify(path), () =>
    mentions.flatMap((it) => traceStoredThrough(compiler, it, path)),
  );
}

/** Where a component's macros and the names in its template get their values. Nothing for other nodes. */
export function traceInComponent(
  compiler: Compiler,
  node: CompilerNode,
  path: Path,
): Step[] | undefined {
  const { enums } = compiler;
  const callee = node.arguments ? (node.expression?.text ?? "") : "";
  const given = [...(node.arguments ?? [])];
  if (declaresProps(node)) return isCustomElement(node) ? [CAST] : [];
  if (GIVES_DEFAULTS.includes(callee)) return given.flatMap((it) => followValue(it, path));
  // This stands for what a parent passes to `export let`. With an argument, it is what a binding writes.
  if (callee === "__sveltets_2_any" && given.length === 0) return [];

  const isOfInstance =
    isInstance(node.expression) ||
    (node.expression?.kind === enums.SyntaxKind.ThisKeyword && getFile(node).spanMap !== undefined);
  // Such a member is mapped in from elsewhere, as by Pinia's `mapState`.
  if (isOfInstance && findDeclarations(compiler, node).length === 0) return [UNKNOWN];

  const name = isInstance(node.expression) ? node : getUnwrappedName(node, enums);
  if (!name) return undefined;
  if (holdsAny(compiler, compiler.checker.getTypeAtLocation(node), path)) return [CAST];
  // A template reads a name as it is, or the `value` of a ref.
  const paths = [path, extendPath("value", path)];
  const isMember = name === node;
  const mentions = isMember
    ? findMentionsIn(getFile(node), `.${getKey(node, enums) ?? ""}`, enums)
    : findMentionsIn(getFile(node), name.text ?? "", enums);
  const declarations = findDeclarations(compiler, isMember ? name : findNameInScript(name, enums));
  return [
    ...(isMember ? [OPEN] : []),
    ...traceStaleNarrowing(compiler, node, path),
    ...paths.flatMap((part) => [
      ...declarations.flatMap((it) => follow("declaration", it, part)),
      ...traceMentions(compiler, mentions, part),
    ]),
  ];
}
