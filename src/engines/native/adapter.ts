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
import { fetchMembers, shapesIn } from "./batches.js";
import type { HeadStart } from "./head-start.js";
import { Locator } from "./locate.js";

export interface Host {
  readonly api: Sync.API;
  readonly enums: Enums;
  readonly headStart: HeadStart;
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
      ...shapesIn(checker, api),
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
    askTypesAt(nodes) {
      const located = nodes.map(locate);
      const present = located.filter((node) => node !== undefined) as unknown as Node[];
      host.headStart(project.checker.getTypeAtLocation.gen(present));
      return () => {
        const types = project.checker.getTypeAtLocation(present);
        fetchMembers(host.api, types);
        const answers = types.values();
        return located.map((node) => node && (answers.next().value as CompilerType));
      };
    },
  };
}
