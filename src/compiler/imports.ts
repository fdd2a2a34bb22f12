import path from "node:path";
import type { Library } from "../libraries/library.js";
import { GENERATED_DATABASES, UNKNOWN_DATABASES } from "../libraries/unchecked-databases.js";
import { isOwnCode } from "../projects/source-files.js";
import type { Compiler, CompilerNode, FileIndex } from "./compiler.js";
import { lacksGeneratedClient } from "./libraries.js";
import { findDeclarations } from "./symbols.js";
import { walk } from "./trees.js";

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

/**
 * The specifiers in those files of a project that pass a test, which spares the others' trees. The
 * file that sets a database up is seldom among those that are linted for a commit.
 */
function listImportsWhere(
  compiler: Compiler,
  isWanted: (index: FileIndex) => boolean,
): CompilerNode[] {
  return compiler
    .fileNames()
    .filter((file) => isOwnCode(file) && isWanted(compiler.indexFile(file)))
    .flatMap((file) => compiler.sourceFile(file)?.imports ?? [])
    .filter(({ pos }) => pos >= 0);
}

/** The titles of the databases that a project imports and no rule knows. */
export function findUnknownDatabases(compiler: Compiler): string[] {
  return UNKNOWN_DATABASES.filter(({ specifier, sign }) =>
    listImportsWhere(
      compiler,
      ({ specifiers, text }) =>
        specifiers.some((it) => specifier.test(it)) && (sign?.test(text) ?? true),
    ).some(({ text = "" }) => specifier.test(text)),
  ).map(({ title }) => title);
}

/** Whether an import takes a name that nothing declares, in its module or past an `export *` there. */
function takesUndeclared(compiler: Compiler, { parent }: CompilerNode, wanted: string): boolean {
  const names: CompilerNode[] = [];
  if (parent)
    walk(parent, ({ name, propertyName }) => {
      if (name && (propertyName ?? name).text === wanted) names.push(name);
      return true;
    });
  return names.some((it) => findDeclarations(compiler, it).length === 0);
}

/** A client can be generated into any folder, so its import is known by the name that it takes. */
function findImportsOfMissingClient(compiler: Compiler, library: Library): CompilerNode[] {
  const name = library.generatedExport ?? "";
  return listImportsWhere(
    compiler,
    ({ text }) => text.includes(name) || text.includes(library.package),
  ).filter((it) => lacksGeneratedClient(compiler, it) || takesUndeclared(compiler, it, name));
}

export interface MissingClient {
  readonly title: string;
  readonly command: string;
  readonly specifier: string;
}

/** The imports of a database client that has not been generated. */
export function findMissingClients(compiler: Compiler): MissingClient[] {
  return GENERATED_DATABASES.flatMap(({ library, ...rest }) =>
    findImportsOfMissingClient(compiler, library).map(({ text = "" }) => ({
      ...rest,
      specifier: text,
    })),
  );
}
