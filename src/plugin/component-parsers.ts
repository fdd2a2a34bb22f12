import type { TSESLint } from "@typescript-eslint/utils";
import { createRequire } from "node:module";
import path from "node:path";
import { loadSvelteTool } from "../components/svelte-tools.js";
import { describeMissing, findFramework, type FrameworkName } from "../projects/frameworks.js";
import { once } from "../util/memo.js";
import { version } from "../util/package.js";
import { loadParser, type Parse, wrapParser } from "./parser.js";

/** A framework's parser, and the options with which it reads TypeScript. */
export interface ComponentParser {
  readonly parser: TSESLint.FlatConfig.Parser & { readonly parseForESLint: Parse };
  readonly parserOptions: object;
}

function createScriptParser(jsx: boolean): TSESLint.FlatConfig.Parser {
  return wrapParser((code, options) =>
    loadParser().parseForESLint(code, {
      ...options,
      ecmaFeatures: { ...options?.ecmaFeatures, jsx },
    }),
  );
}

const loadVueParser = once((): ComponentParser => {
  const withJsx = createScriptParser(true);
  return {
    parser: createRequire(import.meta.url)("vue-eslint-parser") as ComponentParser["parser"],
    parserOptions: {
      parser: { js: withJsx, jsx: withJsx, ts: createScriptParser(false), tsx: withJsx },
    },
  };
});

const parseSvelte: Parse = (code, options) => {
  const svelte = findFramework(path.resolve(options?.filePath ?? "input.svelte"));
  if (!svelte) throw new Error(`${describeMissing("svelte")}.`);
  return loadSvelteTool("svelte-eslint-parser", svelte).parseForESLint(
    code as string,
    options,
  ) as never;
};

const loadSvelteParser = once((): ComponentParser => ({
  parser: { meta: { name: "svelte-eslint-parser", version }, parseForESLint: parseSvelte },
  parserOptions: { parser: loadParser() },
}));

export const COMPONENT_PARSERS: Record<FrameworkName, () => ComponentParser> = {
  vue: loadVueParser,
  svelte: loadSvelteParser,
};
