import path from "node:path";
import type * as Sync from "@typescript/native/sync";
import type { Node, StringLiteral } from "@typescript/native/ast";
import type { Checker, Compiler } from "../../compiler/compiler.js";
import { TYPESCRIPT_EXTENSION } from "../../projects/source-files.js";
import { cached, groupBy, memoize } from "../../util/memo.js";
import type { CheckerProcess } from "./checker.js";
import { loadNativeClient } from "./client.js";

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

function isSource(module: unknown): boolean {
  return TYPESCRIPT_EXTENSION.test(
    (module as Sync.ResolvedModule | undefined)?.resolvedFileName ?? "",
  );
}

/** A module's symbol costs an index of its file, so it is sought only where no such file was found. */
export function findUnresolvedIn(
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
export function memoizeChecker(
  checker: Sync.Checker,
  { api, sendEarly }: CheckerProcess,
): Pick<Compiler, "askAhead" | "checker" | "expectProperties" | "propertyType"> {
  const getKnownProperties = memoize<Sync.Type, [], Map<string, unknown>>(() => new Map());
  const types = new WeakMap<Node, Sync.Type | undefined>();
  const getKnownSymbols = memoize<Sync.Type, [], Map<string, Sync.Symbol | undefined>>(
    () => new Map(),
  );
  const remembered = {
    getPropertyOfType: (type: Sync.Type, name: string) =>
      cached(getKnownSymbols(type), name, () => checker.getPropertyOfType(type, name)),
    getTypeAtLocation: (node: Node) => cached(types, node, () => checker.getTypeAtLocation(node)),
    getResolvedSignature: memoize((node: Node) => checker.getResolvedSignature(node)),
    getSymbolAtLocation: memoize((node: Node) => checker.getSymbolAtLocation(node)),
    getTypeOfSymbol: memoize((symbol: Sync.Symbol) => checker.getTypeOfSymbol(symbol)),
    getBaseConstraintOfType: memoize((type: Sync.Type) => checker.getBaseConstraintOfType(type)),
    getApparentType: memoize((type: Sync.Type) => checker.getApparentType(type)),
    getNonNullableType: memoize((type: Sync.Type) => checker.getNonNullableType(type)),
  };
  const expectProperties = (type: Sync.Type, names: readonly string[]): void => {
    const known = getKnownProperties(type);
    const missing = names.filter((it) => !known.has(it));
    // Asked without the property's symbol, for which the checker would index a whole file.
    const questions = missing.map((it) => checker.getTypeOfPropertyOfType.gen(type, it));
    const answers = askAll(api, questions);
    missing.forEach((name, index) => known.set(name, answers[index]));
  };
  return {
    checker: new Proxy(remembered, {
      get: (own, name): unknown => Reflect.get(name in own ? own : checker, name),
    }) as unknown as Checker,
    askAhead(nodes: readonly Node[]) {
      const missing = [...new Set(nodes)].filter((node) => !types.has(node));
      if (missing.length === 0) return () => undefined;
      sendEarly(checker.getTypeAtLocation.gen(missing));
      return () => {
        const answers = checker.getTypeAtLocation(missing);
        missing.forEach((node, index) => types.set(node, answers[index]));
        // The client keeps a union's members, and they are always wanted next.
        const unions = [...new Set(answers)].filter((it) => it.isUnionType());
        askAll(
          api,
          unions.map((it) => it.getTypes.gen()),
        );
      };
    },
    expectProperties,
    propertyType(type: Sync.Type, name) {
      expectProperties(type, [name]);
      return getKnownProperties(type).get(name) as Sync.Type | undefined;
    },
  };
}

/** Where imports lead, with no need for any tree. The program files each under its mode, so all are tried. */
export function resolveImports(
  program: Sync.Program,
  api: Sync.API,
  imports: readonly (readonly [file: string, specifier: string])[],
): [string, string][] {
  const { CommonJS, ESNext, None } = loadNativeClient().ModuleKind;
  // Files in one folder mean the same by a specifier.
  let open = [
    ...groupBy(imports, ([file, specifier]) => `${path.dirname(file)}\0${specifier}`).values(),
  ];
  const resolved: [string, string][] = [];
  for (const mode of [ESNext, CommonJS, None]) {
    const questions = open.flatMap((alike) =>
      alike.slice(0, 1).map(([file, it]) => program.getResolvedModule.gen(file, it, mode)),
    );
    const modules = askAll(api, questions) as (Sync.ResolvedModule | undefined)[];
    open = open.flatMap((alike, index) => {
      const target = modules[index]?.resolvedFileName;
      if (target) for (const [file] of alike) resolved.push([file, target]);
      return target ? [] : [alike];
    });
  }
  // The first of a folder may have stood in a comment.
  const others = open.flatMap((alike) => alike.slice(1));
  return others.length > 0 ? [...resolved, ...resolveImports(program, api, others)] : resolved;
}
