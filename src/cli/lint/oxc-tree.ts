import type * as Scopes from "@typescript-eslint/scope-manager";
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { createRequire } from "node:module";
import type * as Oxc from "oxc-parser";
import { isDeclarationFile, TYPESCRIPT_EXTENSION } from "../../projects/source-files.js";
import { indexNodes } from "../../syntax/node-index.js";
import type { Node } from "../../syntax/nodes.js";
import { Source } from "../../syntax/source.js";
import { once } from "../../util/memo.js";
import { mayBeTooDeep } from "./depth.js";

const require = createRequire(import.meta.url);

/** Its binary is optional. Without it, every file goes to ESLint. */
const loadOxc = once(() => {
  try {
    return require("oxc-parser") as typeof Oxc;
  } catch {
    return undefined;
  }
});

function getLanguage(file: string): Oxc.ParserOptions["lang"] {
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

function getTree(file: string, text: string, options: Oxc.ParserOptions): Oxc.Program | undefined {
  try {
    const parsed = loadOxc()?.parseSync(file, text, { ...options, rawTransfer: canShareMemory() });
    return parsed?.errors.length === 0 ? parsed.program : undefined;
  } catch {
    // It is too deep for the stack, and ESLint will say so.
    return undefined;
  }
}

/** Gives a bare parser's node what a linter's has. */
function complete(node: Node, parent: Node | undefined): void {
  const { start, end } = node as Node & { start: number; end: number };
  node.parent = parent;
  node.range = [start, end];
}

/**
 * A file's tree and scopes, at a tenth of the linter's cost; nothing if it has an error. It has no
 * tokens or comments, which only the writing of a fix needs.
 */
export function parseWithOxc(file: string, text: string): Source | undefined {
  const oxc = loadOxc();
  const sourceType = file.endsWith(".cjs") ? "commonjs" : "module";
  if (mayBeTooDeep(text)) return undefined;
  const ast = getTree(file, text, {
    lang: getLanguage(file),
    sourceType,
    astType: "ts",
    preserveParens: false,
    showSemanticErrors: true,
  }) as unknown as TSESTree.Program | undefined;
  if (!oxc || !ast) return undefined;
  complete(ast, undefined);
  const index = indexNodes([ast], oxc.visitorKeys, complete);
  const scopes = once(() => {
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
