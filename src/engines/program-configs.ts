import type ts from "typescript";
import { SetupError } from "../errors.js";
import { cached } from "../memo.js";
import { parserCompiler } from "./packages.js";
import { type ConfigReader, isConfigFault, pathKey } from "./tsconfigs.js";

/** Reads tsconfigs with the compiler that the parser uses. */
export function programConfigReader(): ConfigReader {
  const typescript = parserCompiler().require("./") as typeof ts;
  const parsed = new Map<string, ts.ParsedCommandLine>();
  const reached = new Map<string, Set<string>>();

  function parse(config: string): ts.ParsedCommandLine {
    const fail = ({ messageText }: ts.Diagnostic): never => {
      const reason = typescript.flattenDiagnosticMessageText(messageText, " ");
      throw new SetupError(`cannot use ${config}: ${reason}`);
    };
    const host = { ...typescript.sys, onUnRecoverableConfigFileDiagnostic: fail };
    const result = typescript.getParsedCommandLineOfConfigFile(config, undefined, host);
    if (!result) throw new SetupError(`cannot read ${config}.`);
    typescript.getConfigFileParsingDiagnostics(result).filter(isConfigFault).forEach(fail);
    return result;
  }

  /** Follows imports through the project's own files only, which is much quicker than a build. */
  function reach({ fileNames, options }: ts.ParsedCommandLine): Set<string> {
    const files = new Set(fileNames);
    const cache = typescript.createModuleResolutionCache(process.cwd(), pathKey, options);
    for (const file of files) {
      const text = typescript.sys.readFile(file) ?? "";
      const { importedFiles, referencedFiles } = typescript.preProcessFile(text, true, true);
      for (const { fileName } of referencedFiles) {
        files.add(typescript.resolveTripleslashReference(fileName, file));
      }
      for (const { fileName } of importedFiles) {
        const found = typescript.resolveModuleName(fileName, file, options, typescript.sys, cache);
        const target = found.resolvedModule;
        if (!target || target.isExternalLibraryImport === true) continue;
        if (takes(options, target.resolvedFileName)) files.add(target.resolvedFileName);
      }
    }
    return new Set([...files].map(pathKey));
  }

  function takes({ allowJs, checkJs }: ts.CompilerOptions, file: string): boolean {
    return (allowJs ?? checkJs) === true || /\.[cm]?tsx?$/.test(file);
  }

  const read = (config: string): ts.ParsedCommandLine =>
    cached(parsed, config, () => parse(config));
  return {
    parse: read,
    imports: (config, file) =>
      takes(read(config).options, file) &&
      cached(reached, config, () => reach(read(config))).has(pathKey(file)),
  };
}
