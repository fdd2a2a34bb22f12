import type * as Sync from "@typescript/native/sync";
import type { Node, StringLiteral } from "@typescript/native/ast";
import { cached, memoize } from "../../util/memo.js";
import { TYPESCRIPT_EXTENSION } from "../../projects/source-files.js";
import type { Checker, Compiler, Import } from "../../compiler/compiler.js";
import type { CheckerProcess } from "./checker.js";
import { nativeClient } from "./client.js";

// `batch` takes each question as an argument, and the stack holds only so many.
const MOST_AT_ONCE = 10_000;

export function askAll(
  api: Sync.API,
  questions: readonly Sync.AnyAPIRequestGenerator[],
): unknown[] {
  const parts: unknown[][] = [];
  for (let start = 0; start < questions.length; start += MOST_AT_ONCE) {
    parts.push(api.batch(...questions.slice(start, start + MOST_AT_ONCE)));
  }
  return parts.flat();
}

type Found = readonly (Sync.Type | undefined)[];

const constraints = new WeakMap<Sync.Type, Sync.Type | undefined>();
const withParts = new WeakSet<Sync.Type>();

/** The types that the description of one goes on to: its members, or its constraint. */
function* partsBehind(checker: Sync.Checker, type: Sync.Type): Sync.APIRequestGenerator<Found> {
  if (type.isUnionType()) return yield* type.getTypes.gen();
  const parts = type.isIntersectionType() ? yield* type.getTypes.gen() : [type];
  const { Instantiable } = nativeClient().TypeFlags;
  if (!parts.some(({ flags }) => flags & Instantiable)) return [];
  constraints.set(type, yield* checker.getBaseConstraintOfType.gen(type));
  return [constraints.get(type)];
}

/** Fetches those for many types, a level at a time. A type keeps its members once they have come. */
function fetchParts(checker: Sync.Checker, api: Sync.API, types: Found): void {
  const { Instantiable, UnionOrIntersection } = nativeClient().TypeFlags;
  const questions = types.flatMap((type) => {
    if (!type || !(type.flags & (Instantiable | UnionOrIntersection)) || withParts.has(type))
      return [];
    withParts.add(type);
    return [partsBehind(checker, type)];
  });
  if (questions.length > 0) fetchParts(checker, api, (askAll(api, questions) as Found[]).flat());
}

/** Asks for a property's type without its symbol, for which the checker indexes a whole file. */
export function shapesIn(
  checker: Sync.Checker,
  api: Sync.API,
): Pick<Compiler, "prefetchShapes" | "propertyType"> {
  const shapes = new Map<Sync.Type, Map<string, Sync.Type | undefined>>();
  const shapeOf = (type: Sync.Type): Map<string, Sync.Type | undefined> =>
    cached(shapes, type, () => new Map<string, Sync.Type | undefined>());
  return {
    propertyType: (type: Sync.Type, name) =>
      cached(shapeOf(type), name, () => checker.getTypeOfPropertyOfType(type, name)),
    prefetchShapes(types: readonly Sync.Type[], names) {
      const fresh = [...new Set(types)].filter(
        (type) => !names.every((it) => shapeOf(type).has(it)),
      );
      if (fresh.length === 0) return;
      const reads = fresh.flatMap((type) => names.map((name) => ({ type, name })));
      const found = askAll(api, [
        ...reads.map(({ type, name }) => checker.getTypeOfPropertyOfType.gen(type, name)),
        ...fresh.map((type) => type.getCallSignatures.gen()),
      ]);
      const properties = found.slice(0, reads.length) as Found;
      reads.forEach(({ type, name }, index) => shapeOf(type).set(name, properties[index]));
      fetchParts(checker, api, properties);
    },
  };
}

function isSource(module: unknown): boolean {
  return TYPESCRIPT_EXTENSION.test(
    (module as Sync.ResolvedModule | undefined)?.resolvedFileName ?? "",
  );
}

/** The program files an import under its mode, which only the tree shows, so each is tried. */
export function withoutSourceIn(
  program: Sync.Program,
  api: Sync.API,
  imports: readonly Import[],
): readonly Import[] {
  const { CommonJS, ESNext, None } = nativeClient().ModuleKind;
  return [ESNext, CommonJS, None].reduce((open, mode) => {
    const modules = askAll(
      api,
      open.map(({ file, specifier }) => program.getResolvedModule.gen(file, specifier, mode)),
    );
    return open.filter((_, index) => !isSource(modules[index]));
  }, imports);
}

/** A module's symbol costs an index of its file, so it is sought only where no such file was found. */
export function unresolvedIn(
  { checker, program }: Sync.Project,
  api: Sync.API,
  specifiers: readonly StringLiteral[],
): StringLiteral[] {
  const modules = askAll(
    api,
    specifiers.map((it) => program.getResolvedModuleFromModuleSpecifier.gen(it)),
  );
  const others = specifiers.filter((_, index) => !isSource(modules[index]));
  const symbols = others.length > 0 ? checker.getSymbolAtLocation(others) : [];
  return others.filter((_, index) => !symbols[index]);
}

/** Each question is a round trip to another process, so the commonest are asked once, or ahead in bulk. */
export function rememberingChecker(
  checker: Sync.Checker,
  { api, headStart }: CheckerProcess,
): Pick<Compiler, "askAhead" | "checker"> {
  const types = new WeakMap<Node, Sync.Type | undefined>();
  const remembered = {
    getTypeAtLocation: (node: Node) => cached(types, node, () => checker.getTypeAtLocation(node)),
    getResolvedSignature: memoize((node: Node) => checker.getResolvedSignature(node)),
    getSymbolAtLocation: memoize((node: Node) => checker.getSymbolAtLocation(node)),
    getTypeOfSymbol: memoize((symbol: Sync.Symbol) => checker.getTypeOfSymbol(symbol)),
    getBaseConstraintOfType: (type: Sync.Type) =>
      cached(constraints, type, () => checker.getBaseConstraintOfType(type)),
    getApparentType: memoize((type: Sync.Type) => checker.getApparentType(type)),
    getNonNullableType: memoize((type: Sync.Type) => checker.getNonNullableType(type)),
  };
  return {
    checker: new Proxy(remembered, {
      get: (own, name): unknown => Reflect.get(name in own ? own : checker, name),
    }) as unknown as Checker,
    askAhead(nodes: readonly Node[]) {
      const missing = [...new Set(nodes)].filter((node) => !types.has(node));
      if (missing.length === 0) return () => undefined;
      headStart(checker.getTypeAtLocation.gen(missing));
      return () => {
        const answers = checker.getTypeAtLocation(missing);
        missing.forEach((node, index) => types.set(node, answers[index]));
        fetchParts(checker, api, answers);
      };
    },
  };
}
