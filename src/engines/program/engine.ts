import type ts from "typescript";
import { listImportedFiles } from "../../compiler/doubtful-files.js";
import type { Engine, Project } from "../../compiler/engine.js";
import { pathKey } from "../../projects/paths.js";
import { assertReadable, translateOptions, UnreadableConfig } from "../../projects/tsconfig.js";
import { cached } from "../../util/memo.js";
import { getCompiler, openInProgram } from "./adapter.js";
import { findParserCompiler } from "./parser-compiler.js";

type TypeScript = typeof ts;

function getText(typescript: TypeScript, { messageText }: ts.Diagnostic): string {
  return typescript.flattenDiagnosticMessageText(messageText, "\n").split("\n")[0] ?? "";
}

function parseConfig(typescript: TypeScript, config: string): ts.ParsedCommandLine {
  const fail = (diagnostic: ts.Diagnostic): never => {
    throw new UnreadableConfig(config, getText(typescript, diagnostic));
  };
  const host = { ...typescript.sys, onUnRecoverableConfigFileDiagnostic: fail };
  const parsed = typescript.getParsedCommandLineOfConfigFile(config, undefined, host);
  if (!parsed) throw new UnreadableConfig(config, "it cannot be opened.");
  const diagnostics = typescript.getConfigFileParsingDiagnostics(parsed).map((it) => {
    const { code, file, start = 0, length = 0 } = it;
    const text = getText(typescript, it);
    return { code, text, fileName: file?.fileName, pos: start, end: start + length };
  });
  assertReadable(config, diagnostics);
  return parsed;
}

function getOptionsFor(
  typescript: TypeScript,
  config: string,
  { options }: ts.ParsedCommandLine,
): ts.CompilerOptions {
  const translated = translateOptions(config, options);
  // TypeScript 5 knows the old options and has the old defaults itself.
  const { strictNullChecks } = translated;
  const added = Number.parseInt(typescript.version) < 6 ? { strictNullChecks } : translated;
  const converted = typescript.convertCompilerOptionsFromJson(added, "/").options;
  return { ...options, ...converted, strictNullChecks: true };
}

function build(
  typescript: TypeScript,
  config: string,
  parsed: ts.ParsedCommandLine,
  texts: ReadonlyMap<string, string>,
  earlier?: ts.Program,
): Project {
  const options = earlier?.getCompilerOptions() ?? getOptionsFor(typescript, config, parsed);
  const disk = typescript.createCompilerHost(options, true);
  const host = {
    ...disk,
    // As in an editor, a project that another refers to need not have been built.
    useSourceOfProjectReferenceRedirect: () => true,
    getSourceFile(name, version) {
      const text = texts.get(pathKey(name));
      if (text !== undefined) return typescript.createSourceFile(name, text, version, true);
      return earlier?.getSourceFile(name) ?? disk.getSourceFile(name, version);
    },
  } satisfies ts.CompilerHost & Record<"useSourceOfProjectReferenceRedirect", unknown>;
  const { fileNames: rootNames, projectReferences } = parsed;
  const program = typescript.createProgram({ rootNames, options, projectReferences, host });
  const emitsTypes = options.declaration === true || options.composite === true;
  const compiler = getCompiler(program, config, parsed.options);
  return {
    compiler,
    listImports: (files) =>
      files.flatMap((file) =>
        listImportedFiles(compiler, file).map((it): [string, string] => [file, it]),
      ),
    parserOptions: { programs: [program] },
    open: (file, services) => (services?.program ? openInProgram(services, file) : undefined),
    withTexts(changed) {
      const byKey = new Map([...changed].map(([file, text]) => [pathKey(file), text]));
      return build(typescript, config, parsed, byKey, program);
    },
    errorsIn: (files) =>
      files.flatMap((file) => {
        const source = program.getSourceFile(file);
        if (!source) return [];
        return [
          ...program.getSyntacticDiagnostics(source),
          ...program.getSemanticDiagnostics(source),
          ...(emitsTypes ? program.getDeclarationDiagnostics(source) : []),
        ].map((it) => ({ file, code: it.code, text: getText(typescript, it) }));
      }),
    dispose: () => undefined,
  };
}

/** Builds programs with the compiler that the parser uses. */
export function createProgramEngine(): Engine {
  const typescript = findParserCompiler().require("./") as TypeScript;
  const configs = new Map<string, ts.ParsedCommandLine>();
  const parse = (config: string): ts.ParsedCommandLine =>
    cached(configs, config, () => parseConfig(typescript, config));
  return {
    name: "program",
    opensAnyTree: false,
    parse,
    load: (config) => build(typescript, config, parse(config), new Map()),
    explain: (error) => error,
  };
}
