import { listGuards } from "../../compiler/branches.js";
import type { Compiler, CompilerNode, CompilerType } from "../../compiler/compiler.js";
import { getKindsAt, getKindsOfType } from "../../compiler/describe.js";
import { getOwnFunction } from "../../compiler/symbols.js";
import { getKey, isAccess, walk } from "../../compiler/trees.js";
import type { Returned } from "../../model/facts.js";
import { isSpread } from "../../provenance/flow.js";
import { listWay, type Place, type Question, sourcesOf } from "../../provenance/search.js";

// What a helper returns for one call, given what that call passes.

function lacksPart(
  compiler: Compiler,
  type: CompilerType | undefined,
  [key, ...rest]: readonly string[],
): boolean {
  if (!type) return false;
  if (getKindsOfType(compiler, type).includes("undefined")) return true;
  return (
    key !== undefined &&
    lacksPart(compiler, compiler.propertyType(compiler.checker.getNonNullableType(type), key), rest)
  );
}

/** Whether a value in a helper can be `undefined` for want of something that the call passes. */
function canBeMissing(compiler: Compiler, question: Question, depth = 0): boolean {
  const { checker, enums } = compiler;
  const isNarrowed = ({ role, node, path }: Place): boolean =>
    role === "value" && path.length === 0 && !getKindsAt(compiler, node).includes("undefined");
  const isPassed = ({ role, calls, from }: Place): boolean =>
    role === "value" && calls.length === 0 && from !== undefined;
  const isLeftOut = ({ role, node, calls, counts }: Place): boolean =>
    role === "callers" &&
    !node.initializer &&
    counts > 0 &&
    (calls.at(-1)?.arguments?.length ?? Infinity) <= (node.parent?.parameters?.indexOf(node) ?? 0);
  const { sources } = sourcesOf(
    compiler,
    question,
    (it) => isNarrowed(it) || isPassed(it) || isLeftOut(it),
  );
  return sources.some((it) => {
    // A default or a fallback on the way fills it in.
    if (
      isNarrowed(it) ||
      listWay(it).some(
        ({ node }) =>
          node.left ??
          (node.name &&
            !node.parent?.properties &&
            node.parent?.kind !== enums.SyntaxKind.VariableDeclarationList &&
            node.initializer),
      )
    )
      return false;
    if (isPassed(it)) return lacksPart(compiler, checker.getTypeAtLocation(it.node), it.path);
    return isLeftOut(it) || (it.node.text === "undefined" && isChosenForLack(compiler, it, depth));
  });
}

/** In `id ? eq(row.id, id) : undefined`, nothing is returned only where `id` can be missing. */
function isChosenForLack(compiler: Compiler, { node, calls }: Place, depth = 0): boolean {
  const { enums } = compiler;
  const reads: CompilerNode[] = [];
  for (const [test] of listGuards(node, enums)) {
    walk(test, (it) => {
      const isRead =
        isAccess(it, enums) || (it.kind === enums.SyntaxKind.Identifier && it.text !== "undefined");
      if (isRead) reads.push(it);
      return !isRead;
    });
  }
  // A variable can be cleared under a test of itself.
  return (
    depth < 3 &&
    reads.length > 0 &&
    reads.every((it) => canBeMissing(compiler, { node: it, calls }, depth + 1))
  );
}

export function describeReturned(compiler: Compiler, call: CompilerNode): Returned | undefined {
  const { enums } = compiler;
  const helper = call.arguments && getOwnFunction(compiler, call);
  // A call that stands alone in it may check what it is given.
  const mayCheck = [...(helper?.body?.statements ?? [])].some(
    ({ kind, expression }) =>
      kind === enums.SyntaxKind.ExpressionStatement && expression?.arguments,
  );
  if (!helper || mayCheck) return undefined;
  const { sources, isComplete } = sourcesOf(
    compiler,
    { node: call },
    (it) => it.calls.length === 0 && it.from !== undefined,
  );
  if (!isComplete) return undefined;
  const isNothing = (it: Place): boolean =>
    it.node.text === "undefined" || it.node.properties?.length === 0;
  const [object, other] = sources.filter((it) => !isNothing(it));
  // An object that has a name may be added to.
  const isPlain = (it: Place): boolean =>
    listWay(it).every(({ role, node }) => role !== "declaration" || node.parameters !== undefined);
  const properties = object && !other && isPlain(object) ? [...(object.node.properties ?? [])] : [];
  const names = properties.flatMap((it) => (isSpread(it, enums) ? [] : (getKey(it, enums) ?? [])));
  return {
    canBeNothing: sources.some(
      (it) => isNothing(it) && isPlain(it) && isChosenForLack(compiler, it),
    ),
    entries:
      names.length > 0 && names.length === properties.length
        ? names.map((name) => ({
            name,
            canBeMissing: canBeMissing(compiler, {
              node: object?.node ?? call,
              path: [name],
              calls: object?.calls ?? [],
            }),
          }))
        : undefined,
  };
}
