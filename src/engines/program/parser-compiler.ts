import path from "node:path";
import { findPackage, type Installed } from "../../projects/packages.js";
import { SetupError } from "../../util/errors.js";

function hasJavaScriptApi(installed: Installed | undefined): boolean {
  return installed !== undefined && installed.major < 7;
}

function findCompilerBesideParser(): Installed | undefined {
  return findPackage("typescript", findPackage("@typescript-eslint/parser")?.folder);
}

function lacksCompiler(): SetupError {
  return new SetupError(
    "the parser needs TypeScript 5 or 6, and the package manager gave it none. " +
      "Install again without `--legacy-peer-deps` or an override of `typescript`.",
  );
}

/** The `typescript` that the parser works with: the one beside it, or else this package's own. */
export function findParserCompiler(): Installed {
  const installed = [findCompilerBesideParser(), findPackage("typescript")].find(hasJavaScriptApi);
  if (!installed) throw lacksCompiler();
  return installed;
}

/** The project service loads its compiler late, so no other can stand in for it. */
export function assertProjectService(): void {
  if (!hasJavaScriptApi(findCompilerBesideParser())) throw lacksCompiler();
}

/**
 * npm hoists a part of the parser that accepts any TypeScript to where it finds the user's 7, and
 * it then crashes as it loads. For that moment, the parser's compiler stands in for the 7.
 */
export function withParserCompiler<Loaded>(load: () => Loaded): Loaded {
  const parser = findPackage("@typescript-eslint/parser")?.folder;
  const converter = findPackage("@typescript-eslint/typescript-estree", parser);
  const part = converter && path.dirname(converter.require.resolve("ts-api-utils"));
  const seen = findPackage("typescript", part);
  if (!seen || hasJavaScriptApi(seen)) return load();
  const { require } = findParserCompiler();
  require("./");
  const entry = seen.require.resolve("typescript");
  const before = require.cache[entry];
  require.cache[entry] = require.cache[require.resolve("./")];
  try {
    return load();
  } finally {
    if (before) require.cache[entry] = before;
    else Reflect.deleteProperty(require.cache, entry);
  }
}
