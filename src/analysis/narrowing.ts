import type { Member, TypeFacts } from "../engines/facts.js";
import { type LintedFile, statesAt } from "../file.js";
import {
  isSubset,
  NULLISH,
  stateOf,
  type States,
  statesOf,
  union,
  within,
  without,
} from "../states/states.js";
import { inferringFunction, narrowedBy, reachOf } from "../syntax/narrowing.js";
import { contains, enclosingFunction, isEquality, type Node, unwrap } from "../syntax/nodes.js";
import { isSameReference, isWritten, mentionsOf, rootOf } from "../syntax/references.js";
import { returnedFrom } from "../syntax/tests.js";
import { falsyValueEscapes, truthyValueEscapes } from "./tests.js";

// Past this many, a reference counts as relied on, which keeps the time per test bounded.
const MOST_MENTIONS = 200;

function laterReads(file: LintedFile, test: Node, reference: Node): Node[] | undefined {
  const reads = mentionsOf(file.source, reference, reachOf(test), MOST_MENTIONS)?.filter(
    (mention) => !isWritten(mention),
  );
  if (reads?.length) file.types.prefetch([reference, ...reads]);
  return reads;
}

/** The members that a reference has at the test and has lost by a later read. */
function membersLost({ types }: LintedFile, reference: Node, read: Node): Member[] {
  const identity = (member: Member): unknown =>
    member.kind === "object" ? member : stateOf(member);
  const later = new Set(types.typeOf(read).members.map(identity));
  return types.typeOf(reference).members.filter((member) => !later.has(identity(member)));
}

/** Whether the test is the result of a function whose parameter it could narrow for callers. */
export function mayInferPredicate(file: LintedFile, test: Node, operand: Node): boolean {
  const fn = inferringFunction(test);
  if (!fn) return false;
  return narrowedBy(file.source, operand).some(
    (reference) =>
      rootOf(reference) === unwrap(reference) &&
      fn.params.some((parameter) => isSameReference(parameter, reference)) &&
      file.types.typeOf(reference).members.length > 1,
  );
}

/** Whether later code has a narrower type, perhaps thanks to this test. */
export function narrowsLaterCode(file: LintedFile, test: Node, operand: Node): boolean {
  return narrowedBy(file.source, operand).some(
    (reference) =>
      laterReads(file, test, reference)?.some(
        (read) => membersLost(file, reference, read).length > 0,
      ) ?? true,
  );
}

export function isNarrowingUsed(file: LintedFile, test: Node, operand: Node): boolean {
  return mayInferPredicate(file, test, operand) || narrowsLaterCode(file, test, operand);
}

/** The later reads that would get a narrower type if this test began to narrow. */
export function readsInReach(file: LintedFile, test: Node, operand: Node): Node[] {
  return narrowedBy(file.source, operand)
    .filter((reference) => file.types.typeOf(reference).members.length > 1)
    .flatMap((reference) => laterReads(file, test, reference) ?? [reference]);
}

/**
 * The left of `&&=` and `||=` always has its declared type. Whether code before it may have
 * narrowed it, so that it is no tri-state there.
 */
export function mayBeNarrowedTarget(file: LintedFile, target: Node): boolean {
  const before = [enclosingFunction(target)?.range[0] ?? 0, target.range[0]] as const;
  const states = statesAt(file, target);
  const narrows = (mention: Node): boolean => {
    const { parent } = mention;
    if (parent?.type === "VariableDeclarator" && parent.id === mention) {
      return parent.init !== null && !isSubset(states, statesAt(file, parent.init));
    }
    if (parent?.type === "AssignmentExpression" && parent.left === mention) {
      return parent.operator !== "=" || !isSubset(states, statesAt(file, parent.right));
    }
    if (parent?.type === "CallExpression") {
      return file.types.assertedIndex(parent) !== undefined || statesAt(file, parent).has("true");
    }
    const isInspected = parent?.type === "SwitchStatement" || parent?.type === "UnaryExpression";
    return isInspected || isWritten(mention) || reachOf(mention)[1] >= target.range[1];
  };
  return mentionsOf(file.source, target, before, MOST_MENTIONS)?.some(narrows) ?? true;
}

function admits(type: TypeFacts | undefined, states: States): boolean {
  if (!type || type.refined) return false;
  const known = statesOf(type);
  const wide = (state: string): string => (state.startsWith('"') ? "string" : state);
  return known.has("opaque") || [...states].every((it) => known.has(it) || known.has(wide(it)));
}

/** Whether the place where an expression stands still compiles when it can also be these states. */
export function toleratesStates(file: LintedFile, node: Node, states: States): boolean {
  const { types } = file;
  const { parent } = node;
  if (!parent || states.size === 0 || isEquality(parent)) return true;
  if (!falsyValueEscapes(node, file) && !truthyValueEscapes(node, file)) return true;
  switch (parent.type) {
    case "TemplateLiteral":
      return ![...states].some((state) => state.startsWith("@"));
    case "SwitchStatement":
      return true;
    case "UnaryExpression":
      return parent.operator === "typeof";
    case "ChainExpression":
    case "ConditionalExpression":
    case "LogicalExpression": {
      const isDefaulted = parent.type === "LogicalExpression" && parent.operator === "??";
      const passed = isDefaulted && parent.left === node ? without(states, NULLISH) : states;
      return toleratesStates(file, parent, without(passed, statesAt(file, parent)));
    }
    default: {
      const fn = returnedFrom(node);
      return admits(fn ? types.resultOf(fn) : types.expectedTypeOf(node), states);
    }
  }
}

/** The values that an expression is compared with, which must stay in its type. */
export function comparedStates(file: LintedFile, read: Node): States {
  const { parent } = read;
  let others: Node[] = [];
  if (parent && isEquality(parent)) others = [parent.left === read ? parent.right : parent.left];
  if (parent?.type === "SwitchStatement") others = parent.cases.flatMap(({ test }) => test ?? []);
  return without(new Set(others.flatMap((other) => [...statesAt(file, other)])), NULLISH);
}

/** A test that is to hold for other states than it does. */
export interface Shift {
  readonly test: Node;
  readonly operand: Node;
  readonly before: States;
  readonly after: States;
}

function survives(file: LintedFile, read: Node, shift: Shift, moved: States): boolean {
  const all = statesAt(file, shift.operand);
  const here = statesAt(file, read);
  if (isSubset(all, here)) return true;
  const side = [shift.before, without(all, shift.before)].find((it) => isSubset(here, it));
  const lost = side ? within(here, moved) : new Set<string>();
  const gained = without(moved, side ?? here);
  const isGone = lost.size === here.size && gained.size === 0;
  return (
    within(comparedStates(file, read), lost).size === 0 &&
    !(isGone && read.parent?.type === "MemberExpression") &&
    toleratesStates(file, read, gained)
  );
}

/** Whether the code after a test still compiles when some states change sides. */
export function keepsNarrowing(file: LintedFile, shift: Shift): boolean {
  const { test, operand, before, after } = shift;
  const moved = union(without(before, after), without(after, before));
  if (moved.size === 0) return true;
  const inner = unwrap(operand);
  const subject = inner.type === "AssignmentExpression" ? inner.left : operand;
  return narrowedBy(file.source, operand).every((reference) => {
    const reads = laterReads(file, test, reference);
    if (!reads) return false;
    if (isSameReference(reference, subject)) {
      return reads.every((read) => survives(file, read, shift, moved));
    }
    // `job?.done` narrows `job` on whichever side lacks `undefined`.
    const keepsPresence = contains(operand.range, reference.range) && !moved.has("undefined");
    return reads.every((read) =>
      membersLost(file, reference, read).every(({ kind }) => keepsPresence && NULLISH.has(kind)),
    );
  });
}
