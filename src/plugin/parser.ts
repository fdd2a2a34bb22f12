import type * as TypeScriptParser from "@typescript-eslint/parser";
import type { TSESLint } from "@typescript-eslint/utils";
import { createRequire } from "node:module";
import path from "node:path";
import { findNativeObstacle } from "../engines/native/binary.js";
import { assertProjectService, withParserCompiler } from "../engines/program/parser-compiler.js";
import { findPackage } from "../projects/packages.js";
import { isLinterConfig } from "../projects/source-files.js";
import { once } from "../util/memo.js";
import { packageName } from "../util/package.js";

export const NATIVE_OPTIONS = {
  projectService: false,
  project: false,
  // With no program, nothing reads the JSDoc that the parser would spend time on.
  jsDocParsingMode: "none",
} as const;

export type Parse = typeof TypeScriptParser.parseForESLint;

/** Loaded on first use: it brings in the whole compiler, which oxlint has no need of. */
export const loadParser = once(() =>
  withParserCompiler(
    () => createRequire(import.meta.url)("@typescript-eslint/parser") as typeof TypeScriptParser,
  ),
);

export function getTypedParser(): typeof TypeScriptParser {
  assertProjectService();
  return loadParser();
}

/** Under the name of the parser that it wraps, by which other plugins know it. */
export function wrapParser(parseForESLint: Parse): TSESLint.FlatConfig.Parser {
  const version = findPackage("@typescript-eslint/parser")?.version;
  return { meta: { name: "typescript-eslint/parser", version }, parseForESLint };
}

const needsProgram = once(() => {
  const obstacle = findNativeObstacle(process.cwd());
  if (obstacle === undefined) return false;
  process.stderr.write(`${packageName}: ${obstacle}, so the program engine is used.\n`);
  return true;
});

/** The same parser, which builds a program only where the native engine cannot run. */
export const getNativeParser = once(() =>
  wrapParser((code, options) => {
    const parse = (more?: TypeScriptParser.ParserOptions): ReturnType<Parse> =>
      loadParser().parseForESLint(code, { ...options, ...more });
    const { filePath = "", project, projectService } = options ?? {};
    // Another config may have asked for a program. Plugins that parse imports drop these options.
    const isNative =
      project === false &&
      projectService === false &&
      path.isAbsolute(filePath) &&
      !isLinterConfig(filePath);
    if (!isNative) return parse();
    if (needsProgram()) return parse({ projectService: true, jsDocParsingMode: "all" });
    // In a single run, the parser would build a program each time it meets a file again.
    return parse({ disallowAutomaticSingleRunInference: true });
  }),
);
