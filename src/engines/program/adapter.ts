import type { ParserServicesWithTypeInformation, TSESTree } from "@typescript-eslint/utils";
import path from "node:path";
import type ts from "typescript";
import {
  type Checker,
  type Compiler,
  type CompilerFile,
  type CompilerNode,
  withCasts,
} from "../../compiler/compiler.js";
import { indexText } from "../../compiler/text-index.js";
import { findPackage } from "../../projects/packages.js";
import { isInPackage } from "../../projects/paths.js";
import { isLibFile } from "../../projects/source-files.js";
import { hasStrictFlag } from "../../projects/tsconfig.js";
import { SetupError } from "../../util/errors.js";
import { memoize, once } from "../../util/memo.js";
import { watchForChanges } from "./changes.js";

type TypeScript = typeof ts;

/** A workspace can hold several compilers, and flags mean something only to the one that set them. */
function findCompilerBehind(program: ts.Program, fileName: string): TypeScript {
  const nullFlags = program.getTypeChecker().getNullType().flags;
  const fileKind = program.getSourceFiles()[0]?.kind;
  for (const from of [undefined, path.dirname(fileName), process.cwd()]) {
    const installed = findPackage("typescript", from);
    if (!installed || installed.major >= 7) continue;
    const candidate = installed.require("./") as TypeScript;
    if (candidate.TypeFlags.Null === nullFlags && candidate.SyntaxKind.SourceFile === fileKind) {
      return candidate;
    }
  }
  throw new SetupError(
    "cannot find the TypeScript that the parser used. Install one version of `typescript` " +
      "where both this plugin and @typescript-eslint/parser resolve it.",
  );
}

const indexFile = memoize(({ text, fileName }: ts.SourceFile) => indexText(text, fileName));

/** `given` are the project's own options, where the program was built with others. */
export const getCompiler = memoize(
  (program: ts.Program, fileName: string, given?: ts.CompilerOptions): Compiler => {
    const typescript = findCompilerBehind(program, fileName);
    const checker = program.getTypeChecker();
    const declarationsOf = (symbol: ts.Symbol): ts.Declaration[] => symbol.declarations ?? [];
    const built = program.getCompilerOptions();
    const options = given ?? built;
    const config = typeof options.configFilePath === "string" ? options.configFilePath : fileName;
    // The parser's TypeScript need not be the project's, nor have its defaults.
    const hasNulls =
      built.strictNullChecks ?? built.strict ?? Number.parseInt(typescript.version) >= 6;
    const isMeant = hasStrictFlag(config, options, "strictNullChecks");
    return {
      enums: typescript,
      checker: checker as unknown as Checker,
      nullChecks: !hasNulls ? "off" : isMeant ? "on" : "assumed",
      strictPropertyInitialization: hasStrictFlag(config, options, "strictPropertyInitialization"),
      options: built,
      isGenericInstance: (type: ts.Type & { target?: ts.Type; objectFlags?: number }) =>
        ((type.objectFlags ?? 0) & typescript.ObjectFlags.Reference) !== 0,
      fileNames: once(() =>
        program.getSourceFiles().flatMap((it) => (isLibFile(it.fileName) ? [] : [it.fileName])),
      ),
      findBrokenFiles: once(() =>
        program
          .getSourceFiles()
          .flatMap((it) =>
            !isInPackage(it.fileName) && program.getSyntacticDiagnostics(it).length > 0
              ? [it.fileName]
              : [],
          ),
      ),
      findStaleFiles: watchForChanges(program),
      askAhead: () => () => undefined,
      expectTrees: () => undefined,

      unresolved: (nodes: readonly ts.Node[]) =>
        nodes.filter((it) => !checker.getSymbolAtLocation(it)),
      partsOf: (type: ts.UnionOrIntersectionType) => type.types,
      isTrue: (type: ts.Type & { intrinsicName: string }) => type.intrinsicName === "true",
      aliasOf: (type: ts.Type) => type.aliasSymbol,
      basesOf: (type: ts.Type & { target?: ts.Type }) => (type.target ?? type).getBaseTypes() ?? [],
      declarationsOf,
      declarationOfSignature: (signature: ts.Signature) => signature.declaration,
      fileOfSignature: ({ declaration }: ts.Signature) => declaration?.getSourceFile().fileName,
      typeParametersOf: (signature: ts.Signature) => signature.typeParameters ?? [],
      filesOf: (symbol: ts.Symbol) =>
        declarationsOf(symbol).map((declaration) => declaration.getSourceFile().fileName),
      propertyType(type: ts.Type, name) {
        const symbol = checker.getPropertyOfType(type, name);
        return symbol && checker.getTypeOfSymbol(symbol);
      },
      sourceFile: (file) => program.getSourceFile(file),
      indexFile(file) {
        const source = program.getSourceFile(file);
        return source ? indexFile(source) : indexText("", file);
      },
      tagOf(symbol: ts.Symbol, name) {
        const tag = symbol.getJsDocTags(checker).find((it) => it.name === name);
        return tag && typescript.displayPartsToString(tag.text);
      },
      isAnnotated: (node: ts.Node & CompilerNode) =>
        node.type !== undefined ||
        ((node.flags & typescript.NodeFlags.JavaScriptFile) !== 0 &&
          (typescript.getJSDocType(node) ?? typescript.getJSDocReturnType(node)) !== undefined),
      globalValue: (name) =>
        checker.resolveName(name, undefined, typescript.SymbolFlags.Value, false),
    };
  },
);

/** The engine that reads the program which typescript-eslint built while parsing. */
export function openInProgram(
  services: ParserServicesWithTypeInformation,
  fileName: string,
): CompilerFile {
  const compiler = getCompiler(services.program, fileName);
  const locate = (node: TSESTree.Node): CompilerNode | undefined => {
    // Framework parsers add nodes that the compiler never saw.
    const located = services.esTreeNodeToTSNodeMap.get(node) as ts.Node | undefined;
    return located && withCasts(located, compiler.enums);
  };
  return { compiler, fileName, locate };
}
