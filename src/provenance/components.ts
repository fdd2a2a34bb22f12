import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { getUnwrappedName, isInstance } from "../compiler/generated-code.js";
import { findDeclarations } from "../compiler/symbols.js";
import { holdsAny } from "./any.js";
import { traceStoresUnder } from "./declarations.js";
import { traceStaleNarrowing } from "./stale-narrowing.js";
import { CAST, extendPath, follow, followValue, OPEN, type Path, type Step } from "./work-items.js";

/** They declare a component's parameters, which are believed like a function's. */
const DECLARES_PROPS = ["$props", "defineModel", "defineProps"];
const GIVES_DEFAULTS = ["$bindable", "withDefaults"];

/** Where a component's macros and the names in its template get their values. Nothing for other nodes. */
export function traceInComponent(
  compiler: Compiler,
  node: CompilerNode,
  path: Path,
): Step[] | undefined {
  const { enums } = compiler;
  const callee = node.arguments ? (node.expression?.text ?? "") : "";
  const given = [...(node.arguments ?? [])];
  if (DECLARES_PROPS.includes(callee)) return [];
  if (GIVES_DEFAULTS.includes(callee)) return given.flatMap((it) => followValue(it, path));
  // This stands for what a parent passes to `export let`. With `null`, it is what a binding writes.
  if (callee === "__sveltets_2_any" && given[0]?.kind === enums.SyntaxKind.Identifier) return [];

  const name = isInstance(node.expression) ? node : getUnwrappedName(node, enums);
  if (!name) return undefined;
  if (holdsAny(compiler, compiler.checker.getTypeAtLocation(node), path)) return [CAST];
  return [
    ...(name === node
      ? [OPEN, ...traceStoresUnder(compiler, node, node.name?.text ?? "", path)]
      : []),
    ...traceStaleNarrowing(compiler, node, path),
    ...traceStoresUnder(compiler, node, "value", path),
    // A template reads a name as it is, or the `value` of a ref.
    ...findDeclarations(compiler, name).flatMap((it) => [
      ...follow("declaration", it, path),
      ...follow("declaration", it, extendPath("value", path)),
    ]),
  ];
}
