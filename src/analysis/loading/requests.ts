import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getKindsOfType } from "../../compiler/describe.js";
import { buildWordPattern, findFilesWith, findMatches } from "../../compiler/mentions.js";
import { findProperties } from "../../compiler/symbols.js";
import { getText } from "../../compiler/text.js";
import { getFile, getLastName } from "../../compiler/trees.js";
import { LIBRARIES } from "../../libraries/index.js";
import { isLibraryFile } from "../../libraries/library.js";
import type { Request } from "../../libraries/rows.js";
import { isOpenParameter, type Place, type Question, sourcesOf } from "../../provenance/search.js";
import { memoizeBy } from "../../util/memo.js";

// A hook that fetches: what it has at first, which query it is, and what to wait for.

/** Known by the `data` of its result, so that a wrapper such as tRPC counts too. */
export const findRequest = memoizeBy(
  (compiler: Compiler, call: CompilerNode): Request | undefined => {
    const type = compiler.checker.getTypeAtLocation(call);
    if (/mutation|lazy/i.test(getLastName(call.expression, compiler.enums) ?? "")) return undefined;
    if (compiler.propertyType(type, "mutateAsync")) return undefined;
    const files = findProperties(compiler, type, "data").flatMap((it) =>
      it ? compiler.filesOf(it) : [],
    );
    return LIBRARIES.find(
      (library) => library.request && files.some((it) => isLibraryFile(it, library)),
    )?.request;
  },
);

/** The arguments of a call, and those of a call that makes its options. */
function listOptions({ node, calls }: Place): Question[] {
  const given = [...(node.arguments ?? [])];
  return [...given, ...given.flatMap((it) => [...(it.arguments ?? [])])].map((it) => ({
    node: it,
    calls,
  }));
}

/** The places that give a request one of these options, and the options that cannot be seen into. */
function findOptions(compiler: Compiler, place: Place, names: readonly string[]): Place[] {
  return listOptions(place).flatMap((question) =>
    names.flatMap(
      (name) =>
        sourcesOf(compiler, { ...question, path: [name] }, (it) => it.path.length === 0).sources,
    ),
  );
}

function isGiven(compiler: Compiler, option: Place): boolean {
  if (option.path.length > 0) return false;
  const { sources, isComplete } = sourcesOf(compiler, option);
  return !isComplete || sources.some(({ node }) => node.text !== "undefined");
}

export function startsEmpty(compiler: Compiler, place: Place, request: Request): boolean {
  const own = compiler.propertyType(compiler.checker.getTypeAtLocation(place.node), "data");
  // In Vue, it is a ref.
  const data = (own && compiler.propertyType(own, "value")) ?? own;
  return (
    data !== undefined &&
    getKindsOfType(compiler, data).some((it) => it === "undefined" || it === "opaque") &&
    !findOptions(compiler, place, request.firstData).some((it) => isGiven(compiler, it))
  );
}

/** The flags that hold until the answer has come, and no longer. */
export function listWaits(
  compiler: Compiler,
  place: Place,
  { waits, switches }: Request,
): string[] {
  const type = compiler.checker.getTypeAtLocation(place.node);
  const mayBeOff =
    switches !== undefined &&
    (switches.text.test(getFile(place.node).text) ||
      findOptions(compiler, place, switches.options).length > 0);
  return waits
    .filter(
      ({ name, needs = name, isStuckWhenOff }) =>
        compiler.propertyType(type, needs) && !(mayBeOff && isStuckWhenOff),
    )
    .map(({ name }) => name);
}

/** The start of a query's key, or for a client such as tRPC the path to its procedure. */
export function findQueryKey(compiler: Compiler, question: Question, { keyAt }: Request): string {
  const [first] = question.node.arguments ?? [];
  const procedure = [question.node, first]
    .map(
      (it) =>
        /^\w+(\.[\w.]+)\.\w+$/.exec(
          it?.arguments && it.expression ? getText(it.expression).replace(/\s/g, "") : "",
        )?.[1],
    )
    .find((it) => it !== undefined);
  const words = (first && procedure === undefined ? keyAt : []).flatMap((path) =>
    sourcesOf(compiler, { ...question, node: first ?? question.node, path }, (it) =>
      isOpenParameter(compiler, it),
    ).sources.flatMap(({ node, path: rest }) => {
      const isWord = rest.length === 0 && node.kind !== compiler.enums.SyntaxKind.Identifier;
      return (isWord ? (node.head ? `${node.head.text ?? ""}\${` : node.text) : undefined) ?? [];
    }),
  );
  return procedure ?? words[0] ?? getText(first ?? question.node);
}

/** Whether the project loads a query ahead, as a server does for the page that it renders. */
export function isPrefetched(compiler: Compiler, key: string, request: Request): boolean {
  const { names, text } = request.prefetches;
  const isHandedOver =
    text && findFilesWith(compiler, text).some((it) => compiler.indexFile(it).text.includes(key));
  return (
    isHandedOver === true ||
    names
      .flatMap((name) => findMatches(compiler, buildWordPattern(name, "", String.raw`\(`)))
      .flatMap(({ parent }) => [parent, parent?.parent].find((it) => it?.arguments) ?? [])
      .some((node) => findQueryKey(compiler, { node }, request) === key)
  );
}
