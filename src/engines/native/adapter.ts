import type { TSESTree } from "@typescript-eslint/utils";
import type { SourceFile, StringLiteral } from "@typescript/native/ast";
import type * as Sync from "@typescript/native/sync";
import {
  type Compiler,
  type CompilerFile,
  type CompilerNode,
  type Enums,
  withCasts,
} from "../../compiler/compiler.js";
import { indexText } from "../../compiler/text-index.js";
import { UNSEEN } from "../../components/generated.js";
import { isInPackage, pathKey } from "../../projects/paths.js";
import { isLibFile } from "../../projects/source-files.js";
import { hasStrictFlag, type ParsedOptions } from "../../projects/tsconfig.js";
import { memoize, once } from "../../util/memo.js";
import { findUnresolvedIn, memoizeChecker } from "./batches.js";
import type { CheckerProcess } from "./checker.js";
import { loadNativeClient } from "./client.js";
import type { DiskIndex } from "./disk-index.js";
import { locateInComponent, locateNode } from "./locate.js";
import { findUnmappedIn, MAPPER_STOPPED } from "./unmapped.js";

export interface Host {
  readonly process: CheckerProcess;
  readonly config: string;
  /** The project's own options, before they were translated. */
  readonly options: ParsedOptions;
  readonly disk: DiskIndex;
  /** The texts that stand in for files on disk. */
  readonly unsaved: ReadonlyMap<string, string>;
}

const getEnums = (): Enums => loadNativeClient() as unknown as Enums;

export const getCompiler = memoize(
  (project: Sync.Project, { process, config, options, disk, unsaved }: Host): Compiler => {
    const { checker, program } = project;
    const fileNames = once(() => program.getSourceFileNames().filter((it) => !isLibFile(it)));
    const unsavedByKey = new Map([...unsaved].map(([file, text]) => [pathKey(file), text]));
    const syntaxErrors = once(() => {
      const own = fileNames().filter((it) => !isInPackage(it));
      return own.length > 0 ? program.getSyntacticDiagnostics(own) : [];
    });
    const unmapped = once(() => findUnmappedIn(program, fileNames()));
    // Of the entries for one file, the last stays.
    const faults = once(
      () =>
        new Map([
          ...syntaxErrors()
            .toReversed()
            .map(({ fileName = "", text }) => [pathKey(fileName), text] as const),
          ...unmapped().map((it) => [pathKey(it), MAPPER_STOPPED] as const),
        ]),
    );
    const resolve = (handle: Sync.NodeHandle | undefined): CompilerNode | undefined =>
      handle?.resolve(project);
    return {
      enums: getEnums(),
      ...memoizeChecker(checker, process),
      nullChecks: hasStrictFlag(config, options, "strictNullChecks") ? "on" : "assumed",
      strictPropertyInitialization: hasStrictFlag(config, options, "strictPropertyInitialization"),
      options: program.getCompilerOptions(),
      fileNames,
      findBrokenFiles: once(() => [
        ...new Set([
          ...syntaxErrors().flatMap((it) => (it.code === UNSEEN ? [] : (it.fileName ?? []))),
          ...unmapped(),
        ]),
      ]),
      findFaultOf: (component) =>
        faults()
          .get(pathKey(component))
          ?.replace(/\.?(?:\n[^]*)?$/, ""),
      isGenericInstance: (type: Sync.Type) => type.isTypeReference(),

      unresolved: (nodes: readonly StringLiteral[]) =>
        findUnresolvedIn(project, process.api, nodes),
      partsOf: (type: Sync.UnionOrIntersectionType) => type.getTypes(),
      isTrue: ({ value }) => value === true,
      aliasOf: (type: Sync.Type) => type.getAliasSymbol(),
      basesOf: (type: Sync.Type) =>
        (type.isTypeReference() ? type.getTarget() : type).getBaseTypes() ?? [],
      declarationsOf: ({ declarations }: Sync.Symbol) =>
        declarations.flatMap((handle) => resolve(handle) ?? []),
      declarationOfSignature: ({ declaration }: Sync.Signature) => resolve(declaration),
      fileOfSignature: ({ declaration }: Sync.Signature) => declaration?.path,
      typeParametersOf: (signature: Sync.Signature) => signature.getTypeParameters(),
      filesOf: ({ declarations }: Sync.Symbol) => declarations.map(({ path }) => path),
      sourceFile: (file) => program.getSourceFile(file),
      expectTrees(files) {
        for (const file of files) {
          process.sendEarly(program.getSourceFile.gen(file), () => program.getSourceFile(file));
        }
      },
      indexFile(file) {
        const text = unsavedByKey.get(pathKey(file));
        return text === undefined ? disk.of(file) : indexText(text, file);
      },
      tagOf(symbol: Sync.Symbol, name) {
        const tag = checker.getJsDocTagsOfSymbol(symbol).find((it) => it.name === name);
        return tag && (tag.text ?? "");
      },
      // This compiler moves a JSDoc type to where TypeScript would have it.
      isAnnotated: ({ type }) => type !== undefined,
      globalValue: (name) => checker.resolveName(name, loadNativeClient().SymbolFlags.Value),
    };
  },
);

export function openInProject(
  project: Sync.Project,
  sourceFile: SourceFile,
  host: Host,
): CompilerFile {
  const locate = (node: TSESTree.Node): CompilerNode | undefined => {
    const located = (sourceFile.spanMap ? locateInComponent : locateNode)(
      sourceFile,
      node,
      getEnums(),
    );
    return located && withCasts(located, getEnums());
  };
  return { compiler: getCompiler(project, host), fileName: sourceFile.fileName, locate };
}
