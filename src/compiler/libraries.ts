import { LIBRARIES } from "../libraries/index.js";
import { isLibraryFile, type Library } from "../libraries/library.js";
import type { Flow } from "../libraries/rows.js";
import type { LibraryPlace, TypeName } from "../model/facts.js";
import { isInstalledFrom, readVersionAround } from "../projects/packages.js";
import { isInPackage } from "../projects/paths.js";
import { isLibFile, isOwnCode } from "../projects/source-files.js";
import { cached, memoize, memoizeBy } from "../util/memo.js";
import type { Compiler, CompilerNode } from "./compiler.js";
import { getDescriber, OPAQUE } from "./describe.js";
import { getReferents } from "./symbols.js";
import { getText } from "./text.js";
import { getFile, getLastName } from "./trees.js";

const getVersionCache = memoize<Compiler, [], Map<LibraryPlace, string[]>>(() => new Map());

export function findVersions(compiler: Compiler, library: LibraryPlace): string[] {
  return cached(getVersionCache(compiler), library, () => {
    const files = compiler
      .fileNames()
      .filter(
        (it) =>
          (it.includes(library.package) && isInstalledFrom(it, library.package)) ||
          (library.copies?.test(it) ?? false),
      );
    const oneEach = new Map(files.map((it) => [it.replace(/(.*node_modules\/).*/, "$1"), it]));
    return [...new Set([...oneEach.values()].flatMap((it) => readVersionAround(it) ?? []))];
  });
}

function isKnown(compiler: Compiler, library: Library): boolean {
  return findVersions(compiler, library).some((it) => library.versions?.test(it) ?? true);
}

/** The libraries that a project takes in only at versions whose behaviour is not known. */
export function findUnknownVersions(compiler: Compiler): string[] {
  return LIBRARIES.filter((it) => it.findQueries && !isKnown(compiler, it)).flatMap((it) =>
    findVersions(compiler, { package: it.package }).map((version) => `${it.package} ${version}`),
  );
}

/** Whether an import finds a library whose client has not been generated. */
export function lacksGeneratedClient(compiler: Compiler, specifier: CompilerNode): boolean {
  const { checker } = compiler;
  const name = LIBRARIES.find((it) => it.package === specifier.text)?.generatedExport;
  const module = name === undefined ? undefined : checker.getSymbolAtLocation(specifier);
  if (!module || name === undefined) return false;
  return (
    getDescriber(compiler).factsOf(compiler.propertyType(checker.getTypeOfSymbol(module), name)) ===
    OPAQUE
  );
}

/** The library that vouches for the values in a call's result, as by a typed query or a parse. */
export function findProvingLibrary(
  compiler: Compiler,
  call: CompilerNode,
  fn: CompilerNode,
): Library | undefined {
  const type = compiler.checker.getTypeAtLocation(call);
  const libraries = LIBRARIES.filter((it) => it.provesResult && isKnown(compiler, it));
  if (libraries.length === 0 || call.typeArguments) return undefined;
  const resolved = {
    name: getLastName(call.expression, compiler.enums) ?? "",
    file: getFile(fn).fileName,
    result: (compiler.aliasOf(type) ?? type.getSymbol())?.name ?? "",
    text: getText(call),
  };
  return libraries.find((it) => it.provesResult?.(resolved) ?? false);
}

/** Whether a library's function gives a value that nothing has held to its type. */
export function isDoubtedByLibrary(compiler: Compiler, { expression }: CompilerNode): boolean {
  const files = expression ? findNames(compiler, expression).flatMap((it) => it.files) : [];
  return (
    findRows(compiler, expression, ({ unchecked: names }) => names && [{ names }]).length > 0 ||
    LIBRARIES.some((it) => it.uncheckedResults && files.some((file) => isLibraryFile(file, it)))
  );
}

/** What an imported, destructured or accessed name refers to. */
export function findDeclaredName(compiler: Compiler, node: CompilerNode): TypeName | undefined {
  const { SymbolFlags, SyntaxKind } = compiler.enums;
  const [own] = getReferents(compiler, node);
  const isLocal = own && own.flags & SymbolFlags.Variable && compiler.filesOf(own).some(isOwnCode);
  const [element] = isLocal === true ? compiler.declarationsOf(own) : [];
  const [symbol] =
    element?.kind === SyntaxKind.BindingElement ? getReferents(compiler, element) : [own];
  return symbol && { name: symbol.name, files: compiler.filesOf(symbol) };
}

/** That name, and then the name of its type, as a hook's result has. */
const findNames = memoizeBy((compiler: Compiler, node: CompilerNode): TypeName[] => {
  const declared = findDeclaredName(compiler, node);
  // A name that a framework imports for its users is declared in the project, with the library's type.
  if (declared?.files.some((it) => isInPackage(it) || isLibFile(it)) === true) return [declared];
  const type = compiler.checker.getTypeAtLocation(node);
  const symbol = compiler.aliasOf(type) ?? type.getSymbol();
  return symbol ? [{ name: symbol.name, files: compiler.filesOf(symbol) }] : [];
});

/** The rows of the library that declares what a node refers to, under its name. */
export function findRows<Row extends { readonly names: readonly string[] }>(
  compiler: Compiler,
  node: CompilerNode | undefined,
  listRows: (library: Library) => readonly Row[] | undefined,
): Row[] {
  return (node ? findNames(compiler, node) : []).flatMap(({ name, files }) =>
    LIBRARIES.flatMap((library) =>
      (listRows(library) ?? []).filter(
        ({ names }) => names.includes(name) && files.some((it) => isLibraryFile(it, library)),
      ),
    ),
  );
}

export const findFlows = memoizeBy((compiler: Compiler, { expression }: CompilerNode): Flow[] => {
  // In `create<State>()(init)`, the first call only takes the type.
  const callee = expression?.arguments?.length === 0 ? expression.expression : expression;
  return findRows(compiler, callee, ({ flows }) => flows);
});
