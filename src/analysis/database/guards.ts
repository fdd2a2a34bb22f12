import { resolveValue } from "../../libraries/queries.js";
import { getReachedRanges } from "../../syntax/branches.js";
import {
  closest,
  contains,
  getEnclosingFunction,
  getFinalName,
  isFunction,
  type Node,
  type Range,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import { findMentions } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { getPredicateCall } from "../../syntax/truthiness.js";
import { findEmptyTests } from "../absence/emptiness.js";
import type { LintedFile } from "../core/file.js";
import { MOST_MENTIONS } from "../core/later-reads.js";

/** In `session?.user?.id`, a test of `session.user` settles the whole. */
function findLastOptionalOwner(node: Node): Node | undefined {
  const inner = unwrap(node);
  if (inner.type !== "MemberExpression") return undefined;
  return inner.optional ? inner.object : findLastOptionalOwner(inner.object);
}

/** The test that a read is in, and the outcome that shows its value to be there. */
function findPresenceTest(source: Source, read: Node): [test: Node, outcome: boolean] | undefined {
  const [test] = findEmptyTests(source, [withWrappers(read)]);
  if (test) return test.form === "fallback" ? undefined : [test.node, !test.whenEmpty];
  const side = read.parent?.type === "UnaryExpression" ? read.parent : read;
  const { parent } = side;
  if (parent?.type !== "BinaryExpression") return [read, true];
  // `typeof id === "string"`, `kind === "a"` and `list.length > 0`, but not `list.length === 0`.
  const isForNone =
    getFinalName(read) === "length" &&
    /^(?:===?\s*0|<)/.test(source.text.slice(read.range[1], parent.range[1]).trim());
  return [
    parent,
    isForNone ? false : getFinalName(read) === "length" || !parent.operator.startsWith("!"),
  ];
}

/** The code after a test that TypeScript does not take for a branch: a call ends the flow, or a callback follows. */
function findSequel(
  { source, types }: LintedFile,
  test: Node,
  outcome: boolean,
): Range | undefined {
  const statement = closest(test, ({ type }) => type.endsWith("Statement"));
  const rest = statement?.parent && ([statement.range[1], statement.parent.range[1]] as const);
  const call = closest(test, (it) => it.type === "CallExpression");
  if (call && outcome && contains(statement?.range ?? call.range, call.range)) {
    if (types.assertedIndex(call) !== undefined) return rest;
    // `query.$if(id !== null, (it) => …)`
    if (isFunction(call.arguments[1])) return call.arguments[1].range;
  }
  const callback = getEnclosingFunction(test);
  const filter = outcome && callback && getPredicateCall(callback)?.call;
  if (filter) return filter.parent.parent?.range;
  const [otherwise] =
    statement?.type === "IfStatement" ? getReachedRanges(test, !outcome).slice(-1) : [];
  const ends = (it: Node): boolean =>
    it.parent?.type === "ExpressionStatement" && types.typeOf(it).members.length === 0;
  return otherwise && source.within("CallExpression", otherwise).some(ends) ? rest : undefined;
}

/**
 * Whether the code has tested a value on the way to a place, though its type there does not show it.
 * TypeScript drops a narrowing in a callback, and makes none from `if (!id && !slug) throw`.
 */
export function isTestedBefore(file: LintedFile, value: Node, place: Node): boolean {
  const { source } = file;
  const start = source.outermostRangeAround(place)[0];
  return [value, findLastOptionalOwner(resolveValue(source, value))]
    .flatMap((it) => (it && findMentions(source, it, [start, place.range[1]], MOST_MENTIONS)) ?? [])
    .filter((it) => it.parent?.type !== "MemberExpression")
    .some((mention) => {
      const [test, outcome = true] = findPresenceTest(source, mention) ?? [];
      const ranges = test
        ? [...getReachedRanges(test, outcome), findSequel(file, test, outcome)]
        : [];
      return ranges.some((it) => it !== undefined && contains(it, place.range));
    });
}
