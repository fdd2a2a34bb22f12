import type { Code } from "../fixes/code.js";
import { brief, type Rewrite } from "../fixes/findings.js";
import type { Edit } from "../fixes/rewriter.js";
import type { Flag, Types } from "../model/facts.js";
import type { States } from "../model/states.js";
import { getFinalName, getLiteralState, type Node, unwrap } from "../syntax/nodes.js";
import { findConstant } from "../syntax/references.js";
import type { Source } from "../syntax/source.js";

// A query, in the same terms for every database library.

export interface Column {
  readonly name: string;
  /** Tells it from a column of the same name that a join or a relation brings in. */
  readonly table: string;
  readonly isNullable: boolean;
  readonly isBoolean: boolean;
  /** It is declared as an id, as unique or as a foreign key. */
  readonly isKey: boolean;
  readonly findFlag: () => Flag | undefined;
}

/** New code, and the edits that put it in place. */
export type Repair = Omit<Rewrite, "effect">;

/** How a library spells the changes to one condition. Each gives nothing where that would not compile. */
export interface Repairs {
  /** In its place, a test that the column has this value. */
  readonly equal?: (value: Code) => Repair | undefined;
  /** The condition and "is not NULL", or else the condition or "is NULL". */
  readonly joinNull?: (kind: "all" | "any") => Repair | undefined;
  /** The same condition, in which an absent value stands for NULL. */
  readonly matchNull?: () => Repair | undefined;
}

export interface ColumnTest {
  readonly kind: "test";
  readonly node: Node;
  /** Where to report it, if `node` is a whole chain of calls. */
  readonly place?: Node;
  readonly column?: Column | undefined;
  /** `in` and `not in` count as `=` and `!=`. `null` is any test for NULL. */
  readonly operator: "=" | "!=" | "null" | "other";
  readonly value?: Node | undefined;
  /** What the library does with an `undefined` value: leave the condition out, send it as NULL, or match where the field is unset. */
  readonly absent?: "dropped" | "sent" | "unset" | undefined;
  /** For a part of what a helper returns, whose own type is the same for every call. */
  readonly isMissing?: boolean;
  readonly repairs?: Repairs;
}

interface ConditionGroup {
  /** `joined` is about one related row, and `exists` asks whether there is any. */
  readonly kind: "all" | "any" | "not" | "joined" | "exists";
  readonly parts: readonly Condition[];
  /** An `any` with no parts left then takes every row, and not none. */
  readonly isDroppedWhenEmpty?: true;
}

/** A condition that the code itself leaves out at times, as in `id ? { id } : undefined`. */
export interface OptionalCondition {
  readonly kind: "optional";
  readonly node: Node;
  /** It is left out when `test` is this. */
  readonly unless?: { readonly test: Node; readonly isTruthy: boolean } | undefined;
  readonly parts: readonly [Condition];
}

export type Condition = ColumnTest | ConditionGroup | OptionalCondition;

/** What a call is for: to change or delete rows, to find one, or to list or count. */
export type Purpose = "write" | "one" | "list";

export interface Query {
  readonly call: Node;
  readonly purpose: Purpose;
  readonly filter: Condition;
  /** It is built here and used elsewhere, perhaps in a write. */
  readonly isLoose?: true;
  /** Its database has no SQL, and so none of SQL's NULL. */
  readonly isForDocuments?: boolean;
  /** It throws where no condition at all is left. */
  readonly refusesEmpty?: boolean;
  /** It throws unless one of these columns is left. */
  readonly uniqueColumns?: readonly string[] | undefined;
}

export function createUnknown(node: Node): ColumnTest {
  return { kind: "test", node, operator: "other" };
}

/** A condition that a helper returns, or leaves out for want of an argument. */
export function readReturned(
  types: Types,
  call: Node,
  readEntry: (name: string) => Partial<ColumnTest> | undefined,
): Condition | undefined {
  const returned = call.type === "CallExpression" ? types.returnedBy(call) : undefined;
  if (!returned) return undefined;
  const test = { ...createUnknown(call), value: call };
  if (returned.canBeNothing) return { ...test, absent: "dropped", isMissing: true };
  const parts = returned.entries?.map(({ name, canBeMissing }) => ({
    ...test,
    isMissing: canBeMissing,
    ...readEntry(name),
  }));
  return parts && { kind: "all", parts };
}

export function createRepair(code: Code | string, ...edits: Edit[]): Repair {
  return { code: brief(code), edits };
}

export function describeColumn(
  name: string,
  states: States,
  rest: Pick<Column, "table" | "isKey" | "findFlag">,
): Column {
  return { name, isNullable: states.has("null"), isBoolean: states.has("true"), ...rest };
}

/** The negation of one test is a test too, which a repair can replace whole. */
export function negateCondition(
  node: Node,
  inner: Condition,
  getRepairs: (column: Column, value?: Node) => Repairs,
): Condition {
  const [only, other] = inner.kind === "all" ? inner.parts : [inner];
  if (only && !other && only.kind === "all") return negateCondition(node, only, getRepairs);
  if (other || only?.kind !== "test" || only.operator !== "=" || !only.column)
    return { kind: "not", parts: [inner] };
  return { ...only, node, operator: "!=", repairs: getRepairs(only.column, only.value) };
}

/** The value that a node has, through casts and constants. */
export function resolveValue(source: Source, outer: Node, depth = 0): Node {
  const node = unwrap(outer);
  const value = depth < 5 ? findConstant(source, node)?.init : undefined;
  return value ? resolveValue(source, value, depth + 1) : node;
}

function isNothing(outer: Node): boolean {
  const node = unwrap(outer);
  const isEmpty = node.type === "ObjectExpression" && node.properties.length === 0;
  const isSkip = node.type === "MemberExpression" && getFinalName(node) === "skip";
  return isEmpty || isSkip || getLiteralState(node) === "undefined";
}

/** Reads a condition that may spell out its own absence: `a ? b : undefined`, `a && b` or `a ?? undefined`. */
export function readOptional(
  source: Source,
  outer: Node,
  read: (node: Node) => Condition,
): Condition {
  const node = resolveValue(source, outer);
  const optional = (kept: Node, test: Node, isTruthy: boolean): Condition => ({
    kind: "optional",
    node: outer,
    unless: { test, isTruthy },
    parts: [readOptional(source, kept, read)],
  });
  if (isNothing(node) && node.type !== "ObjectExpression")
    return { kind: "optional", node: outer, parts: [{ kind: "all", parts: [] }] };
  if (node.type === "ConditionalExpression") {
    if (isNothing(node.alternate)) return optional(node.consequent, node.test, false);
    if (isNothing(node.consequent)) return optional(node.alternate, node.test, true);
    // Either may be the filter, and neither makes up for the other.
    return {
      kind: "any",
      parts: [node.consequent, node.alternate].map((it) => readOptional(source, it, read)),
    };
  }
  if (node.type !== "LogicalExpression") return read(outer);
  if (node.operator === "&&" && outer.parent?.type === "SpreadElement")
    return optional(node.right, node.left, false);
  return isNothing(node.right) ? optional(node.left, node.left, false) : read(outer);
}
