import type { TSESTree } from "@typescript-eslint/utils";
import { atom, call, type Code, compose } from "../fixes/code.js";
import { insertAt, mergeInsertions } from "../fixes/rewriter.js";
import { type Binding, importName } from "../fixes/top-of-file.js";
import { getStates, union } from "../model/states.js";
import { findCallsTo } from "../syntax/calls.js";
import { asMethodCall, getFinalName, isFunction, type Node } from "../syntax/nodes.js";
import { findConstant, findMentions } from "../syntax/references.js";
import { getNameIn, isLibraryFile, type Library, type TypedFile } from "./library.js";
import { findEntry, findPropertyType } from "./object-filters.js";
import {
  type Column,
  type ColumnTest,
  type Condition,
  createRepair,
  createUnknown,
  describeColumn,
  negateCondition,
  type Query,
  readOptional,
  readReturned,
  type Repair,
  type Repairs,
  resolveValue,
} from "./queries.js";

const PACKAGE = "drizzle-orm";

const OPERATORS: Readonly<Record<string, ColumnTest["operator"]>> = {
  eq: "=",
  inArray: "=",
  ne: "!=",
  notInArray: "!=",
  isNull: "null",
  isNotNull: "null",
};
const HELPERS = ["and", "or", "not", ...Object.keys(OPERATORS)];
const ENDS_QUERY =
  /^(?:from|where|limit|offset|orderBy|groupBy|having|for|\w+Join|returning|findFirst|findMany|all|get|execute)$/;
// Nothing checks the type that raw SQL is given, and SQLite answers it with 0 and 1.
const HAS_RAW_RESULT = /\bsql\s*<|\bextras\b|\.(?:all|get|execute)\s*(?:<|\([^)])/;

/** Another helper from wherever this one comes from: an import, an object or a callback's parameter. */
function findSibling({ source }: TypedFile, callee: Node, name: string): Binding | undefined {
  if (callee.type === "MemberExpression")
    return { name: `${source.textOf(callee.object)}.${name}`, edits: [] };
  const definition = source.variable(source.textOf(callee), callee)?.defs[0];
  if (definition?.parent?.type === "ImportDeclaration")
    return importName(source, { name, from: definition.parent.source.value }, [callee]);
  const entry = definition?.name.parent;
  if (entry?.type !== "Property") return undefined;
  const known = source.variable(name, callee)?.defs[0];
  if (!known) return { name, edits: [insertAt(entry.range[1], `, ${name}`)] };
  return known.name.parent.parent === entry.parent || known.parent?.type === "ImportDeclaration"
    ? { name, edits: [] }
    : undefined;
}

function getRepairs(file: TypedFile, node: TSESTree.CallExpression, column: Node): Repairs {
  const { rewriter } = file;
  const replace = (
    names: readonly string[],
    build: (...helpers: Code[]) => Code,
  ): Repair | undefined => {
    const helpers = names.flatMap((it) => findSibling(file, node.callee, it) ?? []);
    if (helpers.length < names.length) return undefined;
    const code = build(...helpers.map(({ name }) => atom(name)));
    return createRepair(
      code,
      ...mergeInsertions(helpers.flatMap(({ edits }) => edits)),
      rewriter.replace(node, code),
    );
  };
  // `and` and `or` may give `undefined`, which not every place takes.
  const takesGroup = (): boolean => {
    const expected = file.types.expectedTypeOf(node);
    return !expected || getStates(expected).has("undefined");
  };
  return {
    equal: (value) => replace(["eq"], (eq) => call(eq, rewriter.copy(column), value)),
    joinNull: (kind) =>
      replace(kind === "all" ? ["and", "isNotNull"] : ["or", "isNull"], (join, test) => {
        const joined = call(join, rewriter.copy(node), call(test, rewriter.copy(column)));
        return takesGroup() || !file.source.isTypeScript ? joined : compose("primary", joined, "!");
      }),
  };
}

function findColumn(file: TypedFile, node: Node): Column | undefined {
  const config = findPropertyType(file, file.types.typeOf(node), "_");
  const [notNull, data, table] = ["notNull", "data", "tableName"].map((it) =>
    findPropertyType(file, config, it),
  );
  if (!notNull || !data) return undefined;
  const states = union(getStates(data), getStates(notNull).has("true") ? [] : ["null"]);
  return describeColumn(getFinalName(node) ?? "", states, {
    table: [...(table ? getStates(table) : [])].join(),
    isKey: false,
    findFlag: () => file.types.flagAt(node),
  });
}

/** The conditions in a constant list, with those that are pushed onto it. */
function readList(file: TypedFile, name: Node, read: (node: Node) => Condition): Condition[] {
  const { source } = file;
  const list = resolveValue(source, name);
  if (list.type !== "ArrayExpression") return [createUnknown(name)];
  const block = findConstant(source, name)?.parent.parent;
  const pushes = (block ? (findMentions(source, name, block.range) ?? []) : []).flatMap(
    ({ parent }) => {
      const method = parent?.parent && asMethodCall(parent.parent);
      return method?.name === "push" ? [method.call] : [];
    },
  );
  const pushed = pushes.flatMap((push) => {
    const statement = push.parent;
    const holder =
      statement.parent?.type === "BlockStatement" ? statement.parent.parent : statement.parent;
    const isOptional =
      statement.parent !== block &&
      holder?.type === "IfStatement" &&
      !holder.alternate &&
      holder.parent.type !== "IfStatement";
    return push.arguments.map(read).map((it): Condition =>
      isOptional
        ? {
            kind: "optional",
            node: name,
            unless: { test: holder.test, isTruthy: false },
            parts: [it],
          }
        : it,
    );
  });
  return [...list.elements.flatMap((it) => (it ? read(it) : [])), ...pushed];
}

function readCondition(file: TypedFile, outer: Node, seen: Set<Node>): Condition {
  const { source } = file;
  const read = (it: Node): Condition => readCondition(file, it, seen);
  return readOptional(source, outer, (given) => {
    const node = resolveValue(source, given);
    if (isFunction(node))
      return node.body.type === "BlockStatement" ? createUnknown(node) : read(node.body);
    if (node.type === "LogicalExpression" && node.operator === "&&") {
      const kept = read(node.right);
      return kept.kind === "test" ? { ...kept, value: node.left, absent: "dropped" } : kept;
    }
    if (
      node.type === "TaggedTemplateExpression" &&
      /\b(?:null|coalesce|distinct)\b/i.test(source.textOf(node))
    ) {
      const tests = node.quasi.expressions.map((it): Condition => ({
        kind: "test",
        node,
        operator: "null",
        column: findColumn(file, it),
      }));
      return { kind: "all", parts: [createUnknown(node), ...tests] };
    }
    if (node.type !== "CallExpression") {
      // The type of `and()` has `undefined` too, so only a parameter's own `?` shows that one can be missing.
      const name = source.variable(source.textOf(node), node)?.defs[0]?.name;
      const isOptional = name?.type === "Identifier" && name.optional;
      return isOptional
        ? { ...createUnknown(given), value: given, absent: "dropped" }
        : createUnknown(given);
    }
    seen.add(node);
    const name = getNameIn(file, node.callee, PACKAGE) ?? "";
    const [first, value] = node.arguments;
    if (name === "and" || name === "or") {
      const parts = node.arguments.flatMap((it) =>
        it.type === "SpreadElement" ? readList(file, it.argument, read) : read(it),
      );
      return { kind: name === "and" ? "all" : "any", parts, isDroppedWhenEmpty: true };
    }
    if (name === "not" && first) {
      const bare = findColumn(file, first);
      const inner: Condition = bare
        ? { kind: "test", node: first, operator: "=", column: bare }
        : read(first);
      const [column = first] =
        inner.kind === "test" && inner.node.type === "CallExpression" ? inner.node.arguments : [];
      return negateCondition(node, inner, () => getRepairs(file, node, column));
    }
    const operator = OPERATORS[name];
    if (name === "") return readReturned(file.types, node, () => undefined) ?? createUnknown(node);
    if (!first || !operator) return createUnknown(node);
    return {
      kind: "test",
      node,
      column: findColumn(file, first),
      operator,
      value,
      absent: "sent",
      repairs: getRepairs(file, node, first),
    };
  });
}

function findQueries(file: TypedFile): Query[] {
  const { source, types } = file;
  const seen = new Set<Node>();
  const queries = findCallsTo(source, "where", "findFirst", "findMany").flatMap((call): Query[] => {
    const method = asMethodCall(call);
    const [given] = call.arguments;
    const filter =
      given && method?.name !== "where"
        ? findEntry(resolveValue(source, given), "where")?.value
        : given;
    if (!method || !filter || getNameIn(file, call.callee, PACKAGE) === undefined) return [];
    const isWrite = types
      .declarationAt(call.callee)
      ?.files.some((it) => /\/(?:delete|update)\.d\.c?ts$/.test(it));
    const purpose = isWrite === true ? "write" : method.name === "findFirst" ? "one" : "list";
    return [{ call, purpose, filter: readCondition(file, filter, seen) }];
  });
  // A condition may be built for a join, or for a query elsewhere. The outermost comes first.
  for (const call of findCallsTo(source, ...HELPERS)) {
    if (!seen.has(call))
      queries.push({
        call,
        purpose: "list",
        isLoose: true,
        filter: readCondition(file, call, seen),
      });
  }
  return queries;
}

export const drizzle: Library = {
  package: PACKAGE,
  versions: /^0\.[34]\d\./,
  tables: {
    sign: /drizzle-orm\/\w+-core/,
    head: /^(\w+)\s*(?:=\s*[\w.]*table\w*\s*\(|:[^=;]*TableWithColumns<)/i,
    mention: /\w+(?=\s*\.(?:find|\$infer))|(?<=typeof (?:\w+\.)?)\w+/,
    provedColumn: /\bboolean\(|mode:\s*["']boolean|dataType: "boolean"/,
  },
  assertsField: /\$type(?=<)/g,
  rawQuery: HAS_RAW_RESULT,
  findQueries,
  isUpdate(file, { callee }, keys) {
    const name = getFinalName(callee) ?? "";
    const isSet =
      name === "set" ||
      (/^on(?:ConflictDo|DuplicateKey)Update$/.test(name) && keys.includes("set"));
    return isSet && getNameIn(file, callee, PACKAGE) !== undefined;
  },
  provesResult: ({ name, file, text }) =>
    isLibraryFile(file, drizzle) && ENDS_QUERY.test(name) && !HAS_RAW_RESULT.test(text),
};
