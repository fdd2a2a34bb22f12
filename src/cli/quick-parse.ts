import type * as Scopes from "@typescript-eslint/scope-manager";
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { createRequire } from "node:module";
import type * as Oxc from "oxc-parser";
import { once } from "../memo.js";
import { isDeclarationFile, TYPESCRIPT_EXTENSION } from "../projects/source-files.js";
import type { Node } from "../syntax/nodes.js";
import { Source } from "../syntax/source.js";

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

/** The parser can write ranges too, but then reading its output takes a third longer. */
function complete(node: Node, parent?: Node): void {
  const { start, end } = node as unknown as Oxc.Span;
  node.range = [start, end];
  node.parent = parent;
}

/**
 * A file's tree and scopes, at a tenth of the linter's cost; nothing if it has an error. It has no
 * tokens or comments, which only the writing of a fix needs.
 */
export function quickParse(file: string, text: string): Source | undefined {
  const oxc = loadOxc();
  const sourceType = file.endsWith(".cjs") ? "commonjs" : "module";
  const parsed = oxc?.parseSync(file, text, {
    lang: languageOf(file),
    sourceType,
    astType: "ts",
    preserveParens: false,
    showSemanticErrors: true,
  });
  if (!oxc || !parsed || parsed.errors.length > 0) return undefined;
  const ast = parsed.program as unknown as TSESTree.Program;
  complete(ast);
  const scopes = once(() => {
    const { analyze } = require("@typescript-eslint/scope-manager") as typeof Scopes;
    return analyze(ast, { sourceType: sourceType === "module" ? "module" : "script", lib: [] });
  });
  const getScope = (node: TSESTree.Node): Scopes.Scope | null => {
    const scope = scopes().acquire(node, true);
    return scope ?? (node.parent ? getScope(node.parent) : null);
  };
  const code = { ast, text, visitorKeys: oxc.visitorKeys, getScope };
  return new Source(code as unknown as TSESLint.SourceCode, file, complete);
}
