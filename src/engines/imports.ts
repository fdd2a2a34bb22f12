import type { Compiler, CompilerSourceFile } from "./compiler.js";

// A bundler turns these into values, whose types are of no interest.
const ASSET =
  /\?|\.(?:astro|avif|css|csv|eot|gif|gql|graphql|html|ico|jpe?g|json|less|mdx?|mp[34]|otf|pdf|png|s[ac]ss|sql|styl|svelte|svg|ttf|txt|vue|wasm|wav|web[mp]|woff2?|ya?ml)$/i;

/** The specifiers whose code a file uses and the compiler did not find, so that it is `any`. */
export function unresolvedImports(compiler: Compiler, file: CompilerSourceFile): string[] {
  const { SyntaxKind } = compiler.enums;
  const specifiers = (file.imports ?? []).filter(
    ({ parent, pos, text = "" }) =>
      // The compiler adds imports of its own, which stand nowhere.
      pos >= 0 &&
      !ASSET.test(text) &&
      (parent?.kind !== SyntaxKind.ImportDeclaration || parent.importClause !== undefined),
  );
  const symbols = specifiers.length > 0 ? compiler.symbolsAt(specifiers) : [];
  return specifiers.flatMap(({ text = "" }, index) => (symbols[index] ? [] : [text]));
}
