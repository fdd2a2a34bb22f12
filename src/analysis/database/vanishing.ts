import { binary, type Code, unary } from "../../fixes/code.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { insertStatementBefore } from "../../fixes/statements.js";
import { quote } from "../../fixes/style.js";
import {
  type Column,
  type ColumnTest,
  type Condition,
  type OptionalCondition,
  type Query,
  resolveValue,
} from "../../libraries/queries.js";
import type { Position } from "../../model/facts.js";
import { getStates, type States } from "../../model/states.js";
import { isEquality, needsType, type Node } from "../../syntax/nodes.js";
import { findMentions, getPrefixes, isSameReference } from "../../syntax/references.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { spellOut } from "../core/spell-out.js";
import { isTestedBefore } from "./guards.js";
import { listTests, type PlacedTest } from "./queries.js";

const UNDEFINED: States = new Set(["undefined"]);
const NAMES_A_SECRET = /token|secret|password|hash|email|(?:key|code)$/i;
const NAMES_A_KEY = /^(?:_?id|uuid|token)$|[a-z\d](?:Id|ID|Token)$|_(?:id|token)$/;

/** What makes a condition go missing: a value that is `undefined`, or the code's own choice. */
type Gap = (ColumnTest & { readonly value: Node }) | OptionalCondition;

export interface Loss {
  readonly kind: "key" | "filter" | "unset";
  /** All that must go missing together. */
  readonly gaps: readonly [Gap, ...Gap[]];
}

/** The code has tested what a helper gives, or something that it passes to it. */
function isHelperGuarded(file: LintedFile, helper: Node, call: Node): boolean {
  const { source } = file;
  const given = helper.type === "CallExpression" ? helper.arguments : [];
  const parts = source
    .within("MemberExpression", [source.outermostRangeAround(call)[0], call.range[0]])
    .filter((it) =>
      given.some((argument) => getPrefixes(it).some((owner) => isSameReference(owner, argument))),
    );
  const name = helper.parent?.type === "VariableDeclarator" ? [helper.parent.id] : [];
  return [...name, ...parts].some((it) => isTestedBefore(file, it, call));
}

/** `const row = await find(token); if (row) …` has a token wherever it has a row. */
function listLookupsBy({ source }: LintedFile, value: Node, call: Node): Node[] {
  const before = [source.outermostRangeAround(call)[0], call.range[0]] as const;
  return (findMentions(source, value, before, 50) ?? []).flatMap(({ parent }) => {
    const result = parent?.parent?.type === "AwaitExpression" ? parent.parent : parent;
    return parent?.type === "CallExpression" && result?.parent?.type === "VariableDeclarator"
      ? [result.parent.id]
      : [];
  });
}

/** The request's body that a value comes from, where only that shows that it can be missing. */
export function findBody(file: LintedFile, gap: Gap | ColumnTest): Position | undefined {
  const value = gap.kind === "test" && gap.isMissing === undefined ? gap.value : undefined;
  return value && !getStatesAt(file, value).has("undefined") ? file.types.bodyAt(value) : undefined;
}

function canBeMissing(file: LintedFile, test: ColumnTest, query: Query): test is Gap & ColumnTest {
  const { value, isMissing } = test;
  const { call, purpose } = query;
  if (value && isMissing !== undefined) return isMissing && !isHelperGuarded(file, value, call);
  if (!value || !needsType(value)) return false;
  const isInDoubt = (): boolean =>
    purpose !== "list" &&
    !throwsOn(query, { kind: "key", gaps: [{ ...test, value }] }) &&
    findBody(file, test) !== undefined;
  return (
    (getStatesAt(file, value).has("undefined") || isInDoubt()) &&
    ![call, value].some((place) => isTestedBefore(file, value, place)) &&
    !listLookupsBy(file, value, call).some((it) => isTestedBefore(file, it, call))
  );
}

function canVanish(file: LintedFile, test: ColumnTest, query: Query): test is Gap & ColumnTest {
  return test.absent === "dropped" && canBeMissing(file, test, query);
}

/** A query by a unique column fails when it has none left. */
export function throwsOn(query: Query, { gaps, kind }: Loss): boolean {
  const { filter, uniqueColumns, refusesEmpty } = query;
  const kept = listTests(filter).filter(({ test }) => !gaps.some((it) => it.node === test.node));
  if (refusesEmpty === true) return kind === "filter" || kept.length === 0;
  return (
    uniqueColumns !== undefined &&
    !kept.some(
      ({ test, within }) =>
        !within.some((it) => /optional|joined|exists/.test(it)) &&
        (!test.column || uniqueColumns.includes(test.column.name)),
    )
  );
}

function isSwitchTested(
  file: LintedFile,
  { node, unless }: OptionalCondition,
  { call }: Query,
): boolean {
  const compared = unless && isEquality(unless.test) ? unless.test.left : unless?.test;
  // For a list of conditions, as in `if (conditions.length === 0) throw`.
  const lengths = file.source
    .named("length", [0, call.range[1]])
    .flatMap(({ parent }) =>
      parent.type === "MemberExpression" && isSameReference(parent.object, node) ? [parent] : [],
    );
  return [compared, node, ...lengths].some((it) => it && isTestedBefore(file, it, call));
}

/** The gaps through which nothing is left of a condition; nothing if some of it always stays. */
function findGaps(file: LintedFile, condition: Condition, query: Query): Gap[] | undefined {
  if (condition.kind === "test") return canVanish(file, condition, query) ? [condition] : undefined;
  if (condition.kind === "optional")
    return isSwitchTested(file, condition, query) ? undefined : [condition];
  if (condition.kind === "any" && !condition.isDroppedWhenEmpty) return undefined;
  const gaps: Gap[] = [];
  for (const part of condition.parts) {
    const own = findGaps(file, part, query);
    if (!own) return undefined;
    gaps.push(...own);
  }
  return gaps;
}

export function isKeyColumn({ isKey, name }: Column): boolean {
  return isKey || NAMES_A_KEY.test(name);
}

/** A match of NULL would let anyone in who has no such secret, or pick one of many rows. */
export function mayMatchNull({ purpose, isLoose }: Query, column: Column | undefined): boolean {
  return (
    purpose !== "write" &&
    !isLoose &&
    column !== undefined &&
    !column.isKey &&
    !NAMES_A_SECRET.test(column.name)
  );
}

function isKey({ test: { column, operator }, within }: PlacedTest): boolean {
  const isRequired = within.every(
    (kind) => kind === "all" || kind === "joined" || kind === "exists",
  );
  return isRequired && operator === "=" && column !== undefined && isKeyColumn(column);
}

/** `session?.user?.id`: the key is always there, but its owner may not be. */
function vanishesWithOwner({ source, types }: LintedFile, { value }: ColumnTest): boolean {
  const chain = value && resolveValue(source, value);
  return (
    chain?.parent?.type === "ChainExpression" &&
    !getStates(types.declaredTypeOf(chain)).has("undefined")
  );
}

/** The ways in which a query can take more rows than it is meant to. */
export function findLosses(file: LintedFile, query: Query): Loss[] {
  const { purpose, filter } = query;
  const tests = listTests(filter);
  // No parent is a thing to ask for, but no token is not.
  const unset = tests.flatMap(({ test }): Loss[] => {
    const { absent, column } = test;
    const isNamed = column && (isKeyColumn(column) || NAMES_A_SECRET.test(column.name));
    const isSought = absent === "unset" && isNamed === true && !/parent/i.test(column.name);
    return isSought && (purpose !== "list" || tests.length === 1) && canBeMissing(file, test, query)
      ? [{ kind: "unset", gaps: [test] }]
      : [];
  });
  if (unset.length > 0) return unset;
  const keys = tests
    .filter(isKey)
    .map(({ test }) => test)
    // In a search, most conditions are optional on purpose.
    .filter((it) => purpose !== "list" || tests.length === 1 || vanishesWithOwner(file, it))
    .flatMap((it): Loss[] => (canVanish(file, it, query) ? [{ kind: "key", gaps: [it] }] : []));
  if (keys.length > 0 && tests.length > 1) return keys;
  const [first, ...others] =
    (purpose === "list" && keys.length === 0 ? [] : findGaps(file, filter, query)) ?? [];
  if (!first) return keys;
  // To spell out `undefined` is to mean it, unless that empties a table.
  const isMeant = purpose !== "write" && [first, ...others].some(({ kind }) => kind === "optional");
  return isMeant ? keys : [{ kind: "filter", gaps: [first, ...others] }];
}

function buildGapTest(file: LintedFile, gap: Gap, states: States): Code | undefined {
  const { rewriter } = file;
  const subject = gap.kind === "test" ? gap.value : gap.unless?.test;
  const hasEffects = (["AwaitExpression", "CallExpression", "AssignmentExpression"] as const).some(
    (type) => subject && file.source.within(type, subject.range, 1).length > 0,
  );
  if (!subject || hasEffects) return undefined;
  const code = rewriter.copy(subject);
  if (gap.kind === "test") return spellOut(file, code, { states, equal: true }, subject);
  return gap.unless?.isTruthy === true ? code : unary("!", code);
}

/** A statement before the query that throws where it would lose its conditions. */
export function buildGuard(
  file: LintedFile,
  { gaps }: Pick<Loss, "gaps">,
  query: Pick<Query, "call">,
  states = UNDEFINED,
): Rewrite | undefined {
  const { source } = file;
  const [gap, other] = gaps;
  // A query that several statements build gets its guard where the condition is added.
  const isSpread = /^(?:Block|If|Program)/.test(query.call.type);
  const call = isSpread ? gap.node : query.call;
  if (isSpread && other) return undefined;
  const tests = gaps
    .filter((it) => it.kind === "test" || it.unless)
    .map((it) => buildGapTest(file, it, states));
  if (tests.length === 0 || !tests.every((it) => it !== undefined)) return undefined;
  // A constant's filter may be written in another function, whose names mean nothing at the call.
  const isInScope = (node: Node): boolean =>
    source
      .within("Identifier", node.range)
      .every((it) => source.variable(it.name, it) === source.variable(it.name, call));
  if (!gaps.every((it) => isInScope((it.kind === "test" ? it.value : it.unless?.test) ?? call)))
    return undefined;
  const name = gap.kind === "test" && !other ? gap.column?.name : undefined;
  const test = tests.reduce((left, right) => binary(left, "&&", right));
  const statement = `if (${test.text}) throw new Error(${quote(source, name === undefined ? "The filter is empty" : `${name} is missing`)})`;
  const edits = insertStatementBefore(source, call, statement);
  return edits && rewrite(`if (${test.text}) throw …`, "stops before the query runs", ...edits);
}
