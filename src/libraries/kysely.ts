import { atom, type Code, compare, conditional } from "../fixes/code.js";
import { insertAt } from "../fixes/rewriter.js";
import type { ObjectMember } from "../model/facts.js";
import { getStates, getWord, union } from "../model/states.js";
import { getFinalName, isNullishLiteral, type Node } from "../syntax/nodes.js";
import { getReferenceKey } from "../syntax/references.js";
import { type Call, getString, readChains } from "./chains.js";
import { getNameIn, type Library, type TypedFile } from "./library.js";
import { findPropertyType, listObjects, readEntries, readPlainEntry } from "./object-filters.js";
import {
  type Column,
  type ColumnTest,
  type Condition,
  createRepair,
  describeColumn,
  type Query,
  type Repair,
  type Repairs,
  resolveValue,
} from "./queries.js";

const PACKAGE = "kysely";

const OPERATORS: Readonly<Record<string, ColumnTest["operator"]>> = {
  "=": "=",
  "==": "=",
  in: "=",
  "!=": "!=",
  "<>": "!=",
  "not in": "!=",
  is: "null",
  "is not": "null",
};

/** The builder of `query.where(…)` or `eb(…)`, whose type arguments are the schema and the tables in use. */
function getBuilder({ callee }: Call): Node {
  const isMethod = /^(?:where|on|having|and|or)$/.test(getFinalName(callee) ?? "");
  return isMethod && callee.type === "MemberExpression" ? callee.object : callee;
}

function findColumn(file: TypedFile, builder: ObjectMember, reference: string): Column | undefined {
  const { types } = file;
  const [schema, inUse] = types.typeArgumentsOf(builder);
  const [name = "", table] = reference.split(".").reverse();
  const tables =
    table === undefined
      ? [...(inUse ? getStates(inUse) : [])].flatMap((it) => getWord(it) ?? [])
      : [table];
  const getRow = (it: string): ObjectMember | undefined =>
    listObjects(file, findPropertyType(file, schema, it)).find((row) =>
      types.propertyType(row, name),
    );
  const owner = tables.find(getRow);
  const row = owner === undefined ? undefined : getRow(owner);
  const type = row && types.propertyType(row, name);
  if (!type || owner === undefined) return undefined;
  // `Generated<T>` and `ColumnType<T>` hold what a read gives.
  const selected = findPropertyType(file, type, "__select__");
  const states = union(getStates(type), selected ? getStates(selected) : []);
  return describeColumn(name, states, {
    table: owner,
    isKey: false,
    findFlag: () => types.fieldOf(row, name),
  });
}

function getRepairs(file: TypedFile, node: Call, operator: ColumnTest["operator"]): Repairs {
  const { source, rewriter } = file;
  const [column, written, value] = node.arguments as [Node, Node, Node];
  const word = (text: string): Code => rewriter.string(text);
  const compareBy = (next: Code, other = rewriter.copy(value)): Repair =>
    createRepair(
      `${source.textOf(column)}, ${next.text}, ${other.text}`,
      rewriter.replace(written, next),
      rewriter.replace(value, other),
    );
  const [isMethod, end] = [
    /^(?:where|on|having)$/.test(getFinalName(node.callee) ?? ""),
    node.range[1],
  ];
  const nullTest = (is: string): string => `(${source.textOf(column)}, ${word(is).text}, null)`;
  return {
    equal: (other) => compareBy(word("="), other),
    joinNull(kind) {
      const isAll = kind === "all";
      if (!isMethod || isAll) {
        const added = `.${isMethod ? (getFinalName(node.callee) ?? "") : isAll ? "and" : "or"}${nullTest(isAll ? "is not" : "is")}`;
        return createRepair(added, insertAt(end, added));
      }
      const eb = source.named("eb", node.range).length > 0 ? source.freshName("eb") : "eb";
      const added = `).or${nullTest("is")}`;
      return createRepair(
        `${eb}(…${added}`,
        insertAt(column.range[0], `(${eb}) => ${eb}(`),
        insertAt(value.range[1], added),
      );
    },
    matchNull() {
      const is = word(operator === "=" ? "is" : "is not");
      if (isNullishLiteral(value)) return compareBy(is);
      if (getReferenceKey(value) === undefined) return undefined;
      return compareBy(
        conditional(compare(rewriter.copy(value), atom("null"), true), is, rewriter.copy(written)),
      );
    },
  };
}

function readTest(file: TypedFile, node: Call, builder: ObjectMember): Condition[] {
  const [reference, written, value] = node.arguments;
  const [name, operator] = [getString(reference), OPERATORS[getString(written) ?? ""]];
  if (name === undefined || !operator) return [];
  const column = findColumn(file, builder, name);
  const test: ColumnTest = {
    kind: "test",
    node,
    place: written,
    column,
    operator,
    value,
    absent: "sent",
    repairs: getRepairs(file, node, operator),
  };
  const isNegated =
    node.parent.type === "CallExpression" && getFinalName(node.parent.callee) === "not";
  return [isNegated ? { kind: "not", parts: [test] } : test];
}

/** `eb.and({ id })` leaves out each `undefined`, and with none left holds for every row. */
function readObject(file: TypedFile, node: Call, builder: ObjectMember): Condition[] {
  const [given] = node.arguments;
  if (!given || resolveValue(file.source, given).type !== "ObjectExpression") return [];
  const readName = (name: string): Pick<ColumnTest, "column" | "operator" | "absent"> => ({
    column: findColumn(file, builder, name),
    operator: "=",
    absent: "dropped",
  });
  return [readEntries(file, given, (entry) => readPlainEntry(file, entry, readName), readName)];
}

function findQueries(file: TypedFile): Query[] {
  const isObjectTest = (it: Call): boolean =>
    it.arguments.length === 1 && getFinalName(it.callee) === "and";
  const isTest = ({ arguments: given }: Call): boolean =>
    given.length === 3 && getString(given[1]) !== undefined;
  const calls = file.source.all("CallExpression").filter((it) => isTest(it) || isObjectTest(it));
  return readChains(file, calls, {
    library: kysely,
    getBuilder,
    read: (_, it, builder) => (isObjectTest(it) ? readObject : readTest)(file, it, builder),
    writes: /\b(?:deleteFrom|updateTable|(?:Delete|Update)QueryBuilder)\b/,
    findsOne: /executeTakeFirst/,
  });
}

export const kysely: Library = {
  package: PACKAGE,
  versions: /^0\.2[6-9]\./,
  tables: {
    sign: /\b(?:ColumnType|Generated)</,
    head: /^(?:export )?(?:interface|type) (\w+)\s*=?\s*\{/,
  },
  findQueries,
  isUpdate: (file, { callee }) =>
    /^(?:set|doUpdateSet|onDuplicateKeyUpdate)$/.test(getFinalName(callee) ?? "") &&
    getNameIn(file, callee, PACKAGE) !== undefined,
};
