import type { TSESTree } from "@typescript-eslint/utils";
import { atom, binary, type Code, compare, compose, conditional } from "../fixes/code.js";
import type { TypeFacts } from "../model/facts.js";
import { getObjects, getStates } from "../model/states.js";
import { findCallsTo } from "../syntax/calls.js";
import { asMethodCall, getLiteralState, type MethodCall, type Node } from "../syntax/nodes.js";
import { getReferenceKey } from "../syntax/references.js";
import type { Library, TypedFile } from "./library.js";
import {
  type Entry,
  findEntry,
  findPropertyType,
  getEntryName,
  isKeyTaken,
  listBranches,
  listObjects,
  readEntries,
  replaceValue,
} from "./object-filters.js";
import {
  type Column,
  type ColumnTest,
  type Condition,
  createRepair,
  createUnknown,
  describeColumn,
  negateCondition,
  type Purpose,
  type Query,
  readOptional,
  type Repair,
  type Repairs,
  resolveValue,
} from "./queries.js";

const PACKAGE = "@prisma/client";
// With an `output`, the older generator puts a copy of the runtime beside the client.
const RUNTIME = /\/runtime\/(?:library|client)\.d\.m?ts$/;

const PURPOSES: Readonly<Record<string, Purpose>> = {
  delete: "write",
  deleteMany: "write",
  update: "write",
  updateMany: "write",
  updateManyAndReturn: "write",
  upsert: "write",
  findFirst: "one",
  findFirstOrThrow: "one",
  findUnique: "one",
  findUniqueOrThrow: "one",
  aggregate: "list",
  count: "list",
  findMany: "list",
  groupBy: "list",
};
const NEEDS_UNIQUE = /^(?:delete|update|upsert|findUnique\w*)$/;
const IS_TYPED =
  /^(?:find(?:First|Unique|Many)|create|delete|update|upsert|count$|aggregate$|groupBy$)/;

const OPERATORS: Readonly<Record<string, ColumnTest["operator"]>> = {
  equals: "=",
  in: "=",
  not: "!=",
  notIn: "!=",
};

/** The generated type of one model's filter. */
interface Model {
  readonly type: TypeFacts | undefined;
  readonly name: string;
  readonly uniqueColumns: readonly string[];
}

function findTypeName(
  file: TypedFile,
  type: TypeFacts | undefined,
  pattern: RegExp,
): string | undefined {
  const names = listObjects(file, type).flatMap((it) => file.types.namesOf(it));
  return names.map(({ name }) => pattern.exec(name)?.[1]).find((it) => it !== undefined);
}

/** The model whose method is called. Plain, extended and transaction clients all have its `fields`. */
function findModelName(file: TypedFile, { receiver }: MethodCall): string | undefined {
  const fields = findPropertyType(file, file.types.typeOf(receiver), "fields");
  return findTypeName(file, fields, /^(\w+)FieldRefs$/);
}

/** A method's argument is `T extends Args`, which is all that shows what it takes. */
function findArguments({ types }: TypedFile, method: TypeFacts | undefined): TypeFacts | undefined {
  const [callable] = method ? getObjects(method) : [];
  return callable && types.constraintOf(callable);
}

/** The filter of `findUnique` is a union, with one member for each unique column, which it requires. */
function listUniqueColumns(file: TypedFile, delegate: TypeFacts): string[] {
  const args = findArguments(file, findPropertyType(file, delegate, "findUnique"));
  return listObjects(file, findPropertyType(file, args, "where"))
    .flatMap((it) => file.types.propertiesOf(it))
    .flatMap(({ name, isOptional }) => (isOptional ? [] : [name]));
}

/** Puts a condition where a property stands, unless the filter may have its key already. */
function replaceEntry(file: TypedFile, entry: Entry, key: string, value: Code): Repair | undefined {
  if (isKeyTaken(file, entry, key)) return undefined;
  const code = compose("primary", `${key}: `, value);
  return createRepair(code, file.rewriter.overwrite(entry, code));
}

function getRepairs(file: TypedFile, entry: Entry, { name }: Column, value?: Node): Repairs {
  const own = { ...atom(file.source.textOf(entry)), copied: [entry.range] };
  const states = value ? getStates(file.types.typeOf(value)) : undefined;
  // With `undefined` there is no condition today, and so must be none afterwards.
  const unlessAbsent = (code: Code): Code =>
    value && states?.has("undefined") === true
      ? conditional(
          compare(file.rewriter.copy(value), atom("undefined"), true),
          atom("undefined"),
          code,
        )
      : code;
  return {
    equal: (other) => replaceEntry(file, entry, name, other),
    joinNull(kind) {
      if (value && states?.has("undefined") === true && getReferenceKey(value) === undefined)
        return undefined;
      const other = kind === "all" ? "{ not: null }" : "null";
      const list = compose("primary", "[{ ", own, ` }, { ${name}: ${other} }]`);
      return kind === "all"
        ? replaceEntry(file, entry, "AND", unlessAbsent(list))
        : (replaceEntry(file, entry, "OR", unlessAbsent(list)) ??
            replaceEntry(
              file,
              entry,
              "AND",
              unlessAbsent(compose("primary", "{ OR: ", list, " }")),
            ));
    },
  };
}

function describeField(
  file: TypedFile,
  name: string,
  type: TypeFacts,
  model: Model,
): { column: Column; absent: ColumnTest["absent"] } {
  const column = describeColumn(name, getStates(type), {
    table: model.name,
    isKey: model.uniqueColumns.includes(name),
    findFlag: () => file.types.findColumn(model.name, name),
  });
  // Under `strictUndefinedChecks`, every column also takes `Prisma.skip`, and `undefined` throws.
  return {
    column,
    absent: findTypeName(file, type, /^(Skip)$/) === undefined ? "dropped" : undefined,
  };
}

function readColumn(file: TypedFile, entry: Entry, type: TypeFacts, model: Model): Condition {
  const { source, rewriter } = file;
  const { column, absent } = describeField(file, getEntryName(entry), type, model);
  const readValue = (given: Node, key: string): Condition =>
    readOptional(source, given, (value) => {
      const operator = getLiteralState(value) === "null" ? "null" : (OPERATORS[key] ?? "other");
      const matchNull = (): Repair =>
        replaceValue(file, value, binary(rewriter.copy(value), "??", atom("null")));
      const repairs = {
        ...getRepairs(file, entry, column, value),
        ...(key === "equals" && { matchNull }),
      };
      return { kind: "test", node: entry, column, operator, value, absent, repairs };
    });
  return readOptional(source, entry.value, (value) =>
    resolveValue(source, value).type === "ObjectExpression"
      ? readEntries(file, value, (it) =>
          getEntryName(it) === "mode"
            ? { kind: "all", parts: [] }
            : readValue(it.value, getEntryName(it)),
        )
      : readValue(value, "equals"),
  );
}

function readFilter(file: TypedFile, filter: Node, model: Model, isInAnd = false): Condition {
  const readName = (name: string): Partial<ColumnTest> | undefined => {
    const type = findPropertyType(file, model.type, name);
    return type && { ...describeField(file, name, type, model), operator: "=" };
  };
  const readEntry = (entry: Entry): Condition => {
    const key = getEntryName(entry);
    if (key === "AND" || key === "OR" || key === "NOT") {
      const branches = listBranches(file.source, entry.value);
      const parts = branches.map((it) => readFilter(file, it, model, key === "AND"));
      const [only, other] = parts;
      // An empty `OR` matches nothing at the top of a filter, and is dropped from an `AND`.
      if (key === "OR") return { kind: "any", parts, ...(isInAnd && { isDroppedWhenEmpty: true }) };
      if (key === "AND") return { kind: "all", parts };
      return only && !other
        ? negateCondition(entry, only, (column, value) => getRepairs(file, entry, column, value))
        : { kind: "all", parts: parts.map((it) => ({ kind: "not", parts: [it] })) };
    }
    const type = findPropertyType(file, model.type, key);
    // These hold where no row matches, so a condition that goes missing makes them narrower.
    if (!type || /^(?:none|isNot|every)$/.test(key)) return createUnknown(entry);
    const related = ["is", "some"].map((it) => findPropertyType(file, type, it)).find((it) => it);
    const inner = key === "is" || key === "some" ? type : related;
    const name = findTypeName(file, inner, /^(\w+)WhereInput$/);
    if (name === undefined) return readColumn(file, entry, type, model);
    const parts = [readFilter(file, entry.value, { type, name, uniqueColumns: [] })];
    return { kind: key === "some" ? "exists" : "joined", parts };
  };
  return readEntries(file, filter, readEntry, readName);
}

/** The filters on related rows, as in `include: { notes: { where } }` and `data: { notes: { deleteMany } }`. */
function readNested(
  file: TypedFile,
  call: Node,
  outer: Node,
  getType: () => TypeFacts | undefined,
  holder = "",
): Query[] {
  const object = resolveValue(file.source, outer);
  return (object.type === "ObjectExpression" ? object.properties : []).flatMap((entry): Query[] => {
    if (entry.type !== "Property") return [];
    const key = getEntryName(entry);
    const getOwnType = (): TypeFacts | undefined => findPropertyType(file, getType(), key);
    if (key !== "where" && key !== "deleteMany")
      return readNested(file, call, entry.value, getOwnType, key);
    const type = holder === "" ? undefined : getOwnType();
    const name = findTypeName(file, type, /^(\w+?)(?:Scalar)?WhereInput$/);
    if (name === undefined) return [];
    const purpose = key === "deleteMany" || holder === "updateMany" ? "write" : "list";
    return [
      { call, purpose, filter: readFilter(file, entry.value, { type, name, uniqueColumns: [] }) },
    ];
  });
}

function readQuery(file: TypedFile, method: MethodCall, where: Node, name: string): Query {
  const delegate = file.types.typeOf(method.receiver);
  const type = findPropertyType(
    file,
    findArguments(file, findPropertyType(file, delegate, "findFirst")),
    "where",
  );
  const uniqueColumns = listUniqueColumns(file, delegate);
  const filter = readFilter(file, where, { type, name, uniqueColumns });
  // The whole filter can be `undefined` too.
  const canBeDropped = filter.kind === "test" && findTypeName(file, type, /^(Skip)$/) === undefined;
  return {
    call: method.call,
    purpose: PURPOSES[method.name] ?? "list",
    filter: canBeDropped ? { ...filter, value: where, absent: "dropped" } : filter,
    uniqueColumns: NEEDS_UNIQUE.test(method.name) ? uniqueColumns : undefined,
  };
}

function readCall(file: TypedFile, call: TSESTree.CallExpression): Query[] {
  const method = asMethodCall(call);
  const given = call.arguments[0] && resolveValue(file.source, call.arguments[0]);
  const name =
    method && given?.type === "ObjectExpression" ? findModelName(file, method) : undefined;
  if (!method || !given || name === undefined) return [];
  const where = findEntry(given, "where")?.value;
  const getType = (): TypeFacts | undefined =>
    findArguments(file, file.types.typeOf(method.callee));
  // Only the client for MongoDB has `findRaw`.
  const isForDocuments =
    findPropertyType(file, file.types.typeOf(method.receiver), "findRaw") !== undefined;
  return [
    ...(where ? [readQuery(file, method, where, name)] : []),
    ...readNested(file, call, given, getType),
  ].map((it) => ({ ...it, isForDocuments }));
}

export const prisma: Library = {
  package: PACKAGE,
  copies: RUNTIME,
  versions: /^[567]\./,
  generatedExport: "PrismaClient",
  tables: {
    sign: /type \$\w+Payload</,
    head: /^export type \$(\w+)Payload</,
    mention: /\w+(?=\s*\.(?:find|update|create|upsert|delete|groupBy))|\w+?(?=(?:Get)?Payload)/,
    columnsAt: "scalars",
    relationsAt: "objects",
    provedColumn: /:\s*boolean\b/,
  },
  assertsField: /compute(?=\s*[:(])/g,
  nulls: ["DbNull", "JsonNull"],
  needsValues: /\.(?:findUnique\w*|create|upsert)$/,
  rawQuery: /\$queryRaw/,
  findQueries: (file) =>
    findCallsTo(file.source, ...Object.keys(PURPOSES)).flatMap((it) => readCall(file, it)),
  isUpdate(file, call, keys) {
    const method = asMethodCall(call);
    const isUpdating = method?.name.startsWith("update") === true || keys.includes("update");
    const isData =
      keys.some((it) => it === "data" || it === "update") &&
      !keys.some((it) => /^(?:create|where|connect)/.test(it));
    return (
      method !== undefined && isUpdating && isData && findModelName(file, method) !== undefined
    );
  },
  provesResult: ({ name, result }) =>
    IS_TYPED.test(name) &&
    /^(?:PrismaPromise|Prisma__\w+Client|DynamicModelExtension\w+)$/.test(result),
};
