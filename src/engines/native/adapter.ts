import type { TSESTree } from "@typescript-eslint/utils";
import type { Node, SourceFile } from "@typescript/native/ast";
import type * as Sync from "@typescript/native/sync";
import { memoize } from "../../memo.js";
import {
  type Compiler,
  type CompilerFile,
  type CompilerNode,
  type CompilerType,
  type Enums,
  strictFlags,
  withCasts,
} from "../compiler.js";
import { Locator } from "./locate.js";

export interface Host {
  readonly api: Sync.API;
  readonly enums: Enums;
  readonly mentionsBoxTag: () => boolean;
}

const compilerOf = memoize(
  (project: Sync.Project, { api, enums, mentionsBoxTag }: Host): Compiler => {
    const { checker, program } = project;
    const resolve = (handle: Sync.NodeHandle | undefined): CompilerNode | undefined =>
      handle?.resolve(project);
    return {
      enums,
      checker: checker,
      ...strictFlags(program.getCompilerOptions(), true),
      partsOf: (type: Sync.UnionOrIntersectionType) => type.getTypes(),
      isTrue: ({ value }) => value === true,
      aliasOf: (type: Sync.Type) => type.getAliasSymbol(),
      basesOf: (type: Sync.Type) =>
        (type.isTypeReference() ? type.getTarget() : type).getBaseTypes() ?? [],
      declarationsOf: ({ declarations }: Sync.Symbol) =>
        declarations.flatMap((handle) => resolve(handle) ?? []),
      declarationOfSignature: ({ declaration }: Sync.Signature) => resolve(declaration),
      filesOf: ({ declarations }: Sync.Symbol) => declarations.map(({ path }) => path),
      propertiesNamed: (type: Sync.Type, names) =>
        names.length > 0
          ? api.batch(...names.map((it) => checker.getPropertyOfType.gen(type, it)))
          : [],
      mentionsBoxTag,
      tagOf(symbol: Sync.Symbol, name) {
        const tag = checker.getJsDocTagsOfSymbol(symbol).find((it) => it.name === name);
        return tag && (tag.text ?? "");
      },
      // This compiler moves a JSDoc type to where TypeScript would have it.
      isAnnotated: ({ type }) => type !== undefined,
      globalValue: (name) =>
        checker.resolveName(name, enums.SymbolFlags.Value as unknown as Sync.SymbolFlags),
    };
  },
);

const withMembers = new WeakSet<Sync.Type>();

/** A union keeps its members once they are fetched, and one request for all is quicker. */
function fetchMembers(api: Sync.API, types: readonly Sync.Type[]): void {
  const requests = types.flatMap((type) => {
    if (!type.isUnionType() || withMembers.has(type)) return [];
    withMembers.add(type);
    return [type.getTypes.gen()];
  });
  if (requests.length > 1) api.batch(...requests);
}

export function openInProject(
  project: Sync.Project,
  sourceFile: SourceFile,
  host: Host,
): CompilerFile {
  const locator = new Locator(sourceFile);
  const locate = (node: TSESTree.Node): CompilerNode | undefined => {
    const located = locator.locate(node);
    return located && withCasts(located, host.enums);
  };
  return {
    compiler: compilerOf(project, host),
    locate,
    typesAt(nodes) {
      const located = nodes.map(locate);
      const present = located.filter((node) => node !== undefined) as unknown as Node[];
      const types = project.checker.getTypeAtLocation(present);
      fetchMembers(host.api, types);
      const answers = types.values();
      return located.map((node) => node && (answers.next().value as CompilerType));
    },
  };
}
