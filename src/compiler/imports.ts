import path from "node:path";
import type { Compiler, CompilerNode } from "./compiler.js";
import { lacksGeneratedClient } from "./libraries.js";

// A bundler turns these into values, whose types are of no interest.
const ASSET =
  /\?|\.(?:astro|avif|css|csv|eot|gif|gql|graphql|html|ico|jpe?g|json|less|mdx?|mp[34]|otf|pdf|png|s[ac]ss|sql|styl|svg|ttf|txt|wasm|wav|web[mp]|woff2?|ya?ml)$/i;

function getKey(file: string, specifier: string): string {
  return specifier.startsWith(".") ? path.join(path.dirname(file), specifier) : specifier;
}

/**
 * For each file that has any, the specifiers whose code it uses and the compiler did not find, so
 * that it is `any`.
 */
export function findUnresolvedImports(compiler: Compiler, files: readonly string[]): string[][] {
  const { SyntaxKind } = compiler.enums;
  const isCode = ({ parent, pos, text = "" }: CompilerNode): boolean =>
    // The compiler adds imports of its own, which stand nowhere.
    pos >= 0 &&
    !ASSET.test(text) &&
    (parent?.kind !== SyntaxKind.ImportDeclaration || parent.importClause !== undefined);
  const imports = files.map((file) =>
    (compiler.sourceFile(file)?.imports ?? [])
      .filter(isCode)
      .map((node) => ({ node, key: getKey(file, node.text ?? "") })),
  );
  const samples = new Map(imports.flat().map(({ key, node }) => [key, node]));
  const missing = new Set<CompilerNode | undefined>([
    ...compiler.unresolved([...samples.values()]),
    ...[...samples.values()].filter((it) => lacksGeneratedClient(compiler, it)),
  ]);
  return imports.map((own) =>
    own.filter(({ key }) => missing.has(samples.get(key))).map(({ node }) => node.text ?? ""),
  );
}
