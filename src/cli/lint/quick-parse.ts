import type * as Scopes from "@typescript-eslint/scope-manager";
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { createRequire } from "node:module";
import type * as Oxc from "oxc-parser";
import { once } from "../../util/memo.js";
import { isDeclarationFile, TYPESCRIPT_EXTENSION } from "../../projects/source-files.js";
import { Source } from "../../syntax/source.js";
import { quickIndex } from "./quick-index.js";

const require = createRequire(import.meta.url);

/** Its binary is optional. Without it, every file goes to ESLint. */
const loadOxc = once(() => {
  try {
    return require("oxc-parser") as typeof Oxc;
  } catch {
    return undefined;
  }
});

function languageOf(file: string): Oxc.ParserOptions["lang"] {
  if (isDeclarationFile(file)) return "dts";
  if (file.endsWith(".tsx")) return "tsx";
  return TYPESCRIPT_EXTENSION.test(file) ? "ts" : "jsx";
}

/** The tree comes quicker through shared memory, of which a process may not be allowed enough. */
const canShareMemory = once((): boolean => {
  try {
    return loadOxc()?.parseSync("empty.ts", "", { rawTransfer: true }) !== undefined;
  } catch {
    return false;
  }
});

function treeOf(file: string, text: string, options: Oxc.ParserOptions): Oxc.Program | undefined {
  try {
    const parsed = loadOxc()?.parseSync(file, text, { ...options, rawTransfer: canShareMemory() });
    return parsed?.errors.length === 0 ? parsed.program : undefined;
  } catch {
    // It is too deep for the stack, and ESLint will say so.
    return undefined;
  }
}

/**
 * A file's tree and scopes, at a tenth of the linter's cost; nothing if it has an error. It has no
 * tokens or comments, which only the writing of a fix needs.
 */
export function quickParse(file: string, text: string): Source | undefined {
  const oxc = loadOxc();
  const sourceType = file.endsWith(".cjs") ? "commonjs" : "module";
  const ast = treeOf(file, text, {
    lang: languageOf(file),
    sourceType,
    astType: "ts",
    preserveParens: false,
    showSemanticErrors: true,
  }) as unknown as TSESTree.Program | undefined;
  if (!oxc || !ast) return undefined;
  const index = quickIndex(ast, text, oxc.visitorKeys);
  const scopes = once(() => {
    // Scopes lead to the names in types too, which this gives their parents.
    index.putOffIn("Identifier", ast.range);
    const { analyze } = require("@typescript-eslint/scope-manager") as typeof Scopes;
    return analyze(ast, { sourceType: sourceType === "module" ? "module" : "script", lib: [] });
  });
  const getScope = (node: TSESTree.Node): Scopes.Scope | null => {
    const scope = scopes().acquire(node, true);
    return scope ?? (node.parent ? getScope(node.parent) : null);
  };
  const code = { ast, text, visitorKeys: oxc.visitorKeys, getScope };
  return new Source(code as unknown as TSESLint.SourceCode, file, index);
}

/** The modules that a TypeScript file names. */
export function specifiersIn(source: Source): string[] {
  const types = [
    "ImportDeclaration",
    "ImportExpression",
    "TSImportType",
    "ExportAllDeclaration",
    "ExportNamedDeclaration",
  ] as const;
  return [
    ...types.flatMap((type) => source.all(type).map((it) => it.source)),
    ...source.all("TSExternalModuleReference").map((it) => it.expression),
  ].flatMap((it) => {
    if (it?.type === "TemplateLiteral") return it.quasis[0]?.value.cooked ?? [];
    return it?.type === "Literal" ? String(it.value) : [];
  });
}
