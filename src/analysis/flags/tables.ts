import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { findProperties, getDeclarations } from "../../compiler/symbols.js";
import { getTextIndex } from "../../compiler/text-index.js";
import { getText } from "../../compiler/text.js";
import { encloses, getFile, getLastName } from "../../compiler/trees.js";
import { LIBRARIES } from "../../libraries/index.js";
import type { TableShape } from "../../libraries/library.js";
import { explore } from "../../provenance/origins.js";
import { groupBy, memoize } from "../../util/memo.js";

// The type of a row is worked out from its table, and its properties often lose their declarations on the way.
// The table is then found again by the names that the row has.

interface Table {
  readonly name: string;
  readonly shape: TableShape;
  readonly declaration: CompilerNode;
}

function listDeclarations(holder: CompilerNode): CompilerNode[] {
  return [...(holder.statements ?? [])].flatMap((it) => {
    if (it.declarationList) return [...(it.declarationList.declarations ?? [])];
    return it.body?.statements && !it.parameters ? listDeclarations(it.body) : [it];
  });
}

const listTables = memoize((compiler: Compiler): Table[] =>
  LIBRARIES.flatMap(({ tables: shape }) => {
    if (!shape) return [];
    return (getTextIndex(compiler).signs.get(shape.sign) ?? [])
      .flatMap((file) => compiler.sourceFile(file) ?? [])
      .flatMap(listDeclarations)
      .flatMap((declaration) => {
        const name = shape.head.exec(getText(declaration))?.[1];
        if (name === undefined) return [];
        if (!shape.tablesAt) return [{ name, shape, declaration }];
        return listMembers(declaration)
          .flatMap((schema) => shape.tablesAt?.flatMap((key) => listMembers(schema, key)) ?? [])
          .map((it) => ({ name: it.name?.text ?? "", shape, declaration: it }));
      });
  }),
);

/** The members of a type that is written out, or of the one under a key of it. */
function listMembers(declaration: CompilerNode | undefined, key?: string): CompilerNode[] {
  const { type, members: own } = declaration ?? {};
  const members = [...(own ?? type?.members ?? type?.typeArguments?.[0]?.members ?? [])];
  return key === undefined ? members : listMembers(members.find(({ name }) => name?.text === key));
}

function findColumn(
  compiler: Compiler,
  { declaration, shape }: Table,
  name: string,
): CompilerNode | undefined {
  if (declaration.kind !== compiler.enums.SyntaxKind.VariableDeclaration) {
    return listMembers(declaration, shape.columnsAt).find((it) => it.name?.text === name);
  }
  const type = compiler.checker.getTypeAtLocation(declaration.name ?? declaration);
  return getDeclarations(compiler, findProperties(compiler, type, name))[0];
}

function listRelations({ declaration, shape }: Table): CompilerNode[] {
  return shape.relationsAt === undefined ? [] : listMembers(declaration, shape.relationsAt);
}

export function findColumnOfTable(
  compiler: Compiler,
  table: string,
  name: string,
): CompilerNode | undefined {
  const found = listTables(compiler).find((it) => it.name === table);
  return found && findColumn(compiler, found, name);
}

export function findTableOf(compiler: Compiler, column: CompilerNode): Table | undefined {
  const file = getFile(column);
  return listTables(compiler).find(
    (it) => getFile(it.declaration) === file && encloses(it.declaration, column),
  );
}

export function isColumn(compiler: Compiler, declaration: CompilerNode): boolean {
  return findTableOf(compiler, declaration) !== undefined;
}

const NAMES_A_TABLE = new RegExp(
  LIBRARIES.flatMap(({ tables }) => tables?.mention?.source ?? []).join("|"),
  "g",
);

/** Names that may be a row's table, the surest first: relations on the way, queries and types, then the row's own. */
function listNamesBehind(compiler: Compiler, read: CompilerNode, owner: CompilerNode): string[] {
  const [keys, sources]: [string[], string[]] = [[], []];
  explore(compiler, read.name && !read.expression ? read.name : read, [], ({ node, path }) => {
    keys.push(...path.slice(0, -1).reverse());
    for (const part of [node.type, node.arguments && node.expression]) {
      sources.push(...((part && getText(part).match(NAMES_A_TABLE)) ?? []));
    }
    return true;
  });
  return [...new Set([...keys, ...sources, getLastName(owner, compiler.enums) ?? ""])];
}

function isCalled(compiler: Compiler, table: Table, name: string): boolean {
  const plain = (word: string): string => word.toLowerCase().replace(/s?(?:table)?$/, "");
  const isRelation = (it: CompilerNode): boolean =>
    it.name?.text === name && getText(it).match(NAMES_A_TABLE)?.includes(table.name) === true;
  return (
    plain(table.name) === plain(name) ||
    listTables(compiler).flatMap(listRelations).some(isRelation)
  );
}

function keepBest<Item>(items: readonly Item[], score: (item: Item) => number): Item[] {
  const scores = items.map(score);
  return items.filter((_, index) => scores[index] === Math.max(...scores));
}

/** The columns that a property with no declaration may be: nearly always one or none. */
export function findColumnsBehind(
  compiler: Compiler,
  read: CompilerNode,
  name: string,
): CompilerNode[] {
  const { checker, enums } = compiler;
  const owner = read.kind === enums.SyntaxKind.BindingElement ? read.parent : read.expression;
  const tables = listTables(compiler).filter((it) => findColumn(compiler, it, name));
  if (!owner || tables.length === 0) return [];
  const names = checker
    .getPropertiesOfType(checker.getNonNullableType(checker.getTypeAtLocation(owner)))
    .flatMap((it) => (compiler.filesOf(it).length > 0 ? [] : [it.name]));
  const countShared = (table: Table): number =>
    names.filter(
      (it) =>
        findColumn(compiler, table, it) ??
        listRelations(table).find((own) => own.name?.text === it),
    ).length;
  // The rest can be relations and counts.
  const alike = keepBest(tables, countShared).filter((it) => countShared(it) * 2 >= names.length);
  const hints = alike.length > 1 ? listNamesBehind(compiler, read, owner) : [];
  const named = hints
    .map((hint) => alike.filter((it) => isCalled(compiler, it, hint)))
    .find((it) => it.length > 0);
  // One schema can be generated for several clients.
  return [...groupBy(named ?? alike, (it) => it.name).values()].flatMap(
    ([first]) => (first && findColumn(compiler, first, name)) ?? [],
  );
}
