import type { ObjectMember } from "../model/facts.js";
import { getObjects, getStates } from "../model/states.js";
import { findCallsTo } from "../syntax/calls.js";
import { asMethodCall, getFinalName, getLiteralState, type Node } from "../syntax/nodes.js";
import { type Call, getString, readChains } from "./chains.js";
import { getNameIn, isLibraryFile, type Library, type TypedFile } from "./library.js";
import { readEntries, readPlainEntry } from "./object-filters.js";
import {
  type Column,
  type ColumnTest,
  type Condition,
  createRepair,
  createUnknown,
  describeColumn,
  type Query,
  type Repair,
  type Repairs,
} from "./queries.js";

const PACKAGE = "@supabase/postgrest-js";
// Before 2.99.3, `match()` sends the word "undefined".
const DROPS_UNDEFINED = /^2\.(?:99\.[3-9]|1\d\d\.)/;
const RETYPES = /\.(?:returns|overrideTypes|rpc|from|select|single|maybeSingle)<|\.rpc\(/;

const OPERATORS: Readonly<Record<string, ColumnTest["operator"]>> = {
  eq: "=",
  in: "=",
  neq: "!=",
  "not eq": "!=",
  is: "null",
  "not is": "null",
};
const OTHERS = "gt gte lt lte like ilike contains containedBy overlaps textSearch or".split(" ");

/** The row is among the builder's type arguments, at a place that depends on the version. */
function findColumn({ types }: TypedFile, builder: ObjectMember, name: string): Column {
  const rows = types.typeArgumentsOf(builder).flatMap(getObjects);
  const row = rows.find((it) => types.propertyType(it, name));
  const type = row && types.propertyType(row, name);
  return describeColumn(name, type ? getStates(type) : new Set(), {
    table: "",
    isKey: false,
    findFlag: () => row && types.fieldOf(row, name),
  });
}

function getRepairs({ source, rewriter }: TypedFile, call: Call, value: Node): Repairs {
  const { property } = call.callee.type === "MemberExpression" ? call.callee : { property: call };
  const column = source.textOf(call.arguments[0] ?? call);
  const replaceBy = (text: string): Repair =>
    createRepair(text, { range: [property.range[0], call.range[1]], text });
  const isNot = (it: string): string => `not(${column}, ${rewriter.string("is").text}, ${it})`;
  const literal = getLiteralState(value);
  return {
    equal: (other) => replaceBy(`eq(${column}, ${other.text})`),
    joinNull(kind) {
      const today = source.text.slice(property.range[0], call.range[1]);
      if (kind === "all") return replaceBy(`${today}.${isNot("null")}`);
      return literal === "true" || literal === "false" ? replaceBy(isNot(literal)) : undefined;
    },
  };
}

function read(file: TypedFile, node: Call, builder: ObjectMember): Condition[] {
  const method = getFinalName(node.callee) ?? "";
  const [first, second, third] = node.arguments;
  if (first && method === "match") {
    const drops = file.types.versionsOf(supabase).some((it) => DROPS_UNDEFINED.test(it));
    const readName = (name: string): Partial<ColumnTest> => ({
      column: findColumn(file, builder, name),
      operator: "=",
      absent: "dropped",
    });
    const readAll = (): Condition =>
      readEntries(file, first, (it) => readPlainEntry(file, it, readName), readName);
    return [drops ? readAll() : createUnknown(node)];
  }
  const written = third ? `${method} ${getString(second) ?? ""}`.replace("filter ", "") : method;
  const [name, operator, value] = [getString(first), OPERATORS[written], third ?? second];
  if (name === undefined || !operator || !value) return [createUnknown(node)];
  const column = findColumn(file, builder, name);
  const repairs = getRepairs(file, node, value);
  return [{ kind: "test", node, place: first, column, operator, value, repairs }];
}

function findQueries(file: TypedFile): Query[] {
  const names = ["eq", "neq", "in", "is", "not", "filter", "match", ...OTHERS];
  const calls = findCallsTo(file.source, ...names).filter(
    (it) => getString(it.arguments[0]) !== undefined || getFinalName(it.callee) === "match",
  );
  // Supabase refuses a write that has no filter at all.
  return readChains(file, calls, {
    library: supabase,
    getBuilder: (it) => asMethodCall(it)?.receiver ?? it,
    read,
    writes: /\.(?:delete|update)\(|,"(?:DELETE|PATCH)"/,
    findsOne: /\.(?:maybeS|s)ingle\(/,
  }).map((it) => ({ ...it, refusesEmpty: it.purpose === "write" }));
}

export const supabase: Library = {
  package: PACKAGE,
  versions: /^[12]\./,
  tables: {
    sign: /\bTables: \{/,
    head: /^(?:export )?(?:interface|type) (Database)\b/,
    tablesAt: ["Tables", "Views"],
    mention: /(?<=\.from\(["'])\w+|(?<=Tables(?:<|"\]\[)["'])\w+/,
    columnsAt: "Row",
    provedColumn: /:\s*boolean\b/,
  },
  rawQuery: RETYPES,
  findQueries,
  isUpdate: (file, { callee }) =>
    getFinalName(callee) === "update" && getNameIn(file, callee, PACKAGE) !== undefined,
  provesResult: ({ file, text }) => isLibraryFile(file, supabase) && !RETYPES.test(text),
};
