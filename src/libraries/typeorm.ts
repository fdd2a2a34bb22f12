import type { TSESTree } from "@typescript-eslint/utils";
import { atom, binary, call, type Code } from "../fixes/code.js";
import { type Edit, mergeInsertions } from "../fixes/rewriter.js";
import { importName } from "../fixes/top-of-file.js";
import type { TypeFacts } from "../model/facts.js";
import { getStates, union } from "../model/states.js";
import { findCallsTo } from "../syntax/calls.js";
import { getFinalName, type Node } from "../syntax/nodes.js";
import { getNameIn, type Library, type TypedFile } from "./library.js";
import {
  type Entry,
  findEntry,
  findPropertyType,
  getEntryName,
  listBranches,
  listObjects,
  readEntries,
  replaceValue,
} from "./object-filters.js";
import {
  type Column,
  type ColumnTest,
  type Condition,
  createUnknown,
  describeColumn,
  type Query,
  readOptional,
  type Repair,
  type Repairs,
  resolveValue,
} from "./queries.js";

const PACKAGE = "typeorm";
const SETTING = String.raw`invalidWhereValuesBehavior\s*:\s*\{`;
const IS_SET = new RegExp(SETTING);
const [SET_TO_THROW, SET_TO_IGNORE] = ["throw", "ignore"].map(
  (it) => new RegExp(String.raw`${SETTING}[^}]*undefined\s*:\s*["']${it}`),
) as [RegExp, RegExp];

const FINDERS = ["count", "exists", "find", "findAndCount", "findOne"].flatMap((it) => [
  it,
  `${it}By`,
]);
const READS = [...FINDERS, "findOneOrFail", "findOneByOrFail"];
// These send an absent value as NULL, where the reads leave its condition out.
const WRITES = ["decrement", "delete", "increment", "restore", "softDelete", "update"];
const IS_NULLABLE = /\bnullable:\s*true\b/;
const DECLARES_KEY = /@(?:Primary\w*|ObjectId)Column\b|\bunique:\s*true\b/;

function callHelper(
  file: TypedFile,
  at: Node,
  name: string,
  ...args: Code[]
): [Code, readonly Edit[]] {
  const { name: local, edits } = importName(file.source, { name, from: PACKAGE }, [at]);
  return [call(atom(local), ...args), edits];
}

function getRepairs(file: TypedFile, value: Node): Repairs {
  const own = file.rewriter.copy(value);
  const replace = (code: Code, ...edits: (readonly Edit[])[]): Repair =>
    replaceValue(file, value, code, ...mergeInsertions(edits.flat()));
  return {
    equal: replace,
    joinNull(kind) {
      const [isNull, nullEdits] = callHelper(file, value, "IsNull");
      const [other, notEdits] =
        kind === "all" ? callHelper(file, value, "Not", isNull) : [isNull, []];
      const [joined, edits] = callHelper(file, value, kind === "all" ? "And" : "Or", own, other);
      return replace(joined, edits, nullEdits, notEdits);
    },
    matchNull() {
      const [isNull, edits] = callHelper(file, value, "IsNull");
      return replace(binary(own, "??", isNull), edits);
    },
  };
}

/** `Not(…)`, `In(…)` and the like. A plain value is compared with `=`. */
function readOperator(
  file: TypedFile,
  outer: Node,
): Pick<ColumnTest, "operator" | "value"> | undefined {
  const node = resolveValue(file.source, outer);
  const name = node.type === "CallExpression" ? getNameIn(file, node.callee, PACKAGE) : undefined;
  if (node.type !== "CallExpression" || name === undefined) return undefined;
  const inner = node.arguments.map(
    (it) => readOperator(file, it) ?? { operator: "=" as const, value: it },
  );
  if (name === "IsNull" || inner.some(({ operator }) => operator === "null"))
    return { operator: "null" };
  const [first] = inner;
  if (name === "Not")
    return first?.operator === "=" ? { ...first, operator: "!=" } : { operator: "other" };
  return name === "Equal"
    ? { operator: "=", value: first?.value }
    : { operator: name === "In" ? "=" : "other" };
}

function findColumn(
  file: TypedFile,
  type: TypeFacts | undefined,
  name: string,
): Column | undefined {
  const field = listObjects(file, type)
    .map((it) => file.types.fieldOf(it, name))
    .find((it) => it);
  return (
    field &&
    describeColumn(
      name,
      union(getStates(field.type), IS_NULLABLE.test(field.text) ? ["null"] : []),
      {
        table: field.position.file,
        isKey: DECLARES_KEY.test(field.text),
        findFlag: () => field,
      },
    )
  );
}

function readFilter(
  file: TypedFile,
  filter: Node,
  type: TypeFacts | undefined,
  absent: ColumnTest["absent"],
): Condition {
  const { source } = file;
  if (resolveValue(source, filter).type === "ArrayExpression") {
    const branches = listBranches(source, filter).map((it) =>
      it === filter ? createUnknown(it) : readFilter(file, it, type, absent),
    );
    return { kind: "any", parts: branches };
  }
  const readEntry = (entry: Entry): Condition => {
    const name = getEntryName(entry);
    return readOptional(source, entry.value, (value) => {
      if (resolveValue(source, value).type === "ObjectExpression")
        return readFilter(file, value, findPropertyType(file, type, name), absent);
      const column = findColumn(file, type, name);
      const helper = readOperator(file, value);
      const repairs = getRepairs(file, value);
      return {
        kind: "test",
        node: entry,
        column,
        operator: "=",
        value,
        absent,
        repairs,
        ...(helper && { value: undefined, absent: "sent", ...helper }),
      };
    });
  };
  return readEntries(file, filter, readEntry, (name) => ({
    column: findColumn(file, type, name),
    operator: "=",
    absent,
  }));
}

function readQuery(file: TypedFile, call: TSESTree.CallExpression): Query[] {
  const { source, types } = file;
  const name = getFinalName(call.callee) ?? "";
  // An entity manager takes the entity first.
  const given = call.arguments
    .slice(0, 2)
    .find((it) => /^(?:Object|Array)Expression$/.test(resolveValue(source, it).type));
  const isWrite = WRITES.includes(name);
  if (!given || (isWrite && name === "update" && given === call.arguments.at(-1))) return [];
  const where =
    isWrite || name.includes("By") ? undefined : findEntry(resolveValue(source, given), "where");
  if (
    (!where && !isWrite && !name.includes("By")) ||
    getNameIn(file, call.callee, PACKAGE) === undefined
  )
    return [];
  const expected = types.expectedTypeOf(given);
  const isOld = types.versionsOf(typeorm).some((it) => it.startsWith("0."));
  const throws = types.hasText(SET_TO_THROW) || (!isOld && !types.hasText(SET_TO_IGNORE));
  // With any such setting, a write leaves a condition out as a read does.
  const absent = throws ? undefined : isWrite && !types.hasText(IS_SET) ? "sent" : "dropped";
  const filter = readFilter(
    file,
    where?.value ?? given,
    where ? findPropertyType(file, expected, "where") : expected,
    absent,
  );
  return [
    {
      call,
      filter,
      purpose: isWrite ? "write" : name.startsWith("findOne") ? "one" : "list",
      refusesEmpty: isWrite,
    },
  ];
}

export const typeorm: Library = {
  package: PACKAGE,
  versions: /^(?:0\.3|1)\./,
  nullableField: IS_NULLABLE,
  findQueries: (file) =>
    findCallsTo(file.source, ...READS, ...WRITES).flatMap((it) => readQuery(file, it)),
  isUpdate: (file, { callee }) =>
    /^(?:set|update)$/.test(getFinalName(callee) ?? "") &&
    getNameIn(file, callee, PACKAGE) !== undefined,
};
