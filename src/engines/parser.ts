import type * as TypeScriptParser from "@typescript-eslint/parser";
import type { TSESLint } from "@typescript-eslint/utils";
import { createRequire } from "node:module";
import path from "node:path";
import { isLinterConfig } from "../source-files.js";
import { whileParsing } from "./native/index.js";
import { parserCompiler } from "./packages.js";

const requireHere = createRequire(import.meta.url);

export const NATIVE_OPTIONS = {
  projectService: false,
  project: false,
  // With no program, nothing reads the JSDoc that the parser would spend time on.
  jsDocParsingMode: "none",
} as const;

function requireParser(): typeof TypeScriptParser {
  return requireHere("@typescript-eslint/parser") as typeof TypeScriptParser;
}

/** Loaded on first use: it brings in the whole compiler, which oxlint has no need of. */
export function loadParser(): TSESLint.FlatConfig.Parser {
  parserCompiler();
  return requireParser();
}

const parseForESLint: typeof TypeScriptParser.parseForESLint = (code, options) => {
  const parse = (): ReturnType<typeof parseForESLint> =>
    requireParser().parseForESLint(code, options);
  const { filePath = "", project, projectService } = options ?? {};
  // Another config may have asked for a program. Plugins that parse imports drop these options.
  const isNative =
    project === false &&
    projectService === false &&
    path.isAbsolute(filePath) &&
    !isLinterConfig(filePath);
  return isNative ? whileParsing(filePath, parse) : parse();
};

let native: TSESLint.FlatConfig.Parser | undefined;

/** The same parser, except that the native checker works while it loads and while it parses. */
export function nativeParser(): TSESLint.FlatConfig.Parser {
  if (native) return native;
  parserCompiler();
  const { version } = requireHere("@typescript-eslint/parser/package.json") as { version: string };
  return (native = { meta: { name: "typescript-eslint/parser", version }, parseForESLint });
}
