import type * as Scopes from "@typescript-eslint/scope-manager";
import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { createRequire } from "node:module";
import type * as Oxc from "oxc-parser";
import { isDeclarationFile, TYPESCRIPT_EXTENSION } from "../../projects/source-files.js";
import { indexNodes, type NodeIndex } from "../../syntax/node-index.js";
import type { Node, Range } from "../../syntax/nodes.js";
import { Source } from "../../syntax/source.js";
import { attempt } from "../../util/errors.js";
import { createLocator, type Locate } from "../../util/lines.js";
import { once } from "../../util/memo.js";
import { mayBeTooDeep } from "./depth.js";
import { loadSourceCode } from "./linter.js";
import { findTokens } from "./oxc-tokens.js";

const require = createRequire(import.meta.url);

const loadOxc = once(() => require("oxc-parser") as typeof Oxc);

/** The keys that oxc sets to `null`, and typescript-eslint to `undefined`. */
const OPTIONAL_KEY =
  /^(?:typeAnnotation|typeArguments|superTypeArguments|typeParameters|returnType|directive|accessibility|constraint|default|initializer|readonly)$/;

/** The `loc` of a node, a token or a comment. Few are ever read, so lines are counted only then. */
class Place implements TSESTree.SourceLocation {
  constructor(
    private readonly range: Range,
    private readonly locate: Locate,
  ) {}

  get start(): TSESTree.Position {
    return this.locate(this.range[0]);
  }

  get end(): TSESTree.Position {
    return this.locate(this.range[1]);
  }
}

function getLanguage(file: string): Oxc.ParserOptions["lang"] {
  if (isDeclarationFile(file)) return "dts";
  if (file.endsWith(".tsx")) return "tsx";
  return TYPESCRIPT_EXTENSION.test(file) ? "ts" : "jsx";
}

function parse(
  file: string,
  text: string,
): Pick<Oxc.ParseResult, "comments" | "program"> | undefined {
  // ESLint makes a comment of a shebang in the same way.
  const { errors, program, comments } = loadOxc().parseSync(file, text.replace(/^#!/, "//"), {
    lang: getLanguage(file),
    sourceType: file.endsWith(".cjs") ? "commonjs" : "module",
    astType: "ts",
    preserveParens: false,
    showSemanticErrors: true,
    rawTransfer: loadOxc().rawTransferSupported(),
  });
  return errors.length === 0 ? { program, comments } : undefined;
}

function replaceNulls(index: NodeIndex): void {
  for (const nodes of index.values() as Iterable<object[]> as Iterable<Record<string, unknown>[]>)
    for (const key of Object.keys(nodes[0] ?? {}).filter((it) => OPTIONAL_KEY.test(it)))
      for (const node of nodes) node[key] ??= undefined;
  for (const node of index.get("TSDeclareFunction") ?? []) Object.assign(node, { body: undefined });
}

function analyzeScopes(ast: TSESTree.Program): Scopes.ScopeManager {
  const { analyze } = require("@typescript-eslint/scope-manager") as typeof Scopes;
  return analyze(ast, { sourceType: ast.sourceType === "module" ? "module" : "script", lib: [] });
}

/** Most files need no token, so ESLint's own `SourceCode` is made only for what `cheap` lacks. */
function withFallback(cheap: object, create: () => object): TSESLint.SourceCode {
  const getWhole = once(create);
  return new Proxy(cheap, {
    get(own, name): unknown {
      if (name in own) return Reflect.get(own, name);
      const member: unknown = Reflect.get(getWhole(), name);
      return typeof member === "function" ? member.bind(getWhole()) : member;
    },
  }) as TSESLint.SourceCode;
}

/** What typescript-eslint's parser gives, at a tenth of its cost. Nothing for a file that oxc cannot read. */
export function parseWithOxc(file: string, text: string): Source | undefined {
  // Its binary is optional, and a process may be refused the memory that the two share.
  const parsed = mayBeTooDeep(text) ? undefined : attempt(() => parse(file, text));
  if (!parsed) return undefined;
  const { visitorKeys } = loadOxc();
  const locate = createLocator(text);
  const place = (range: Range): { range: Range; loc: Place } => ({
    range,
    loc: new Place(range, locate),
  });
  const complete = (node: Node, parent?: Node): void => {
    const { start, end } = node as Node & Oxc.Span;
    node.parent = parent;
    node.range = [start, end];
    node.loc = new Place(node.range, locate);
  };
  const ast = parsed.program as unknown as TSESTree.Program;
  complete(ast);
  const index = indexNodes([ast], visitorKeys, complete);
  replaceNulls(index);

  const getAllComments = once(() =>
    parsed.comments.map(
      (it) => ({ ...it, ...place([it.start, it.end]) }) as unknown as TSESTree.Comment,
    ),
  );
  const getScopes = once(() => analyzeScopes(ast));
  const getScope = (node: Node, isInner = node !== ast): Scopes.Scope =>
    getScopes().acquire(node, isInner) ?? getScope(node.parent ?? ast, isInner);
  const cheap = { ast, text, visitorKeys, parserServices: {}, getAllComments, getScope };
  const code = withFallback(cheap, () => {
    const comments = getAllComments();
    const tokens = findTokens(text, index, comments).map((range) => ({
      value: text.slice(...range).replace(/^#/, ""),
      ...place(range),
    }));
    Object.assign(ast, { tokens, comments });
    return new (loadSourceCode())({ text, ast, visitorKeys } as never);
  });
  return new Source(code, file, index);
}
