import type { TypeFacts } from "../../model/facts.js";
import {
  getStates,
  isSubset,
  NULLISH,
  type States,
  union,
  within,
  without,
} from "../../model/states.js";
import {
  contains,
  type FunctionNode,
  getEnclosingFunction,
  getFinalName,
  isEquality,
  type Node,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import { findMentions, isSameReference, isWritten } from "../../syntax/references.js";
import { getReturningFunction } from "../../syntax/truthiness.js";
import { falsyValueEscapes, truthyValueEscapes } from "./escapes.js";
import { getStatesAt, type LintedFile } from "./file.js";
import { findLaterReads, findLostMembers, MOST_MENTIONS } from "./later-reads.js";
import { mayInferPredicate } from "./narrowing.js";
import { findInferringFunction, findNarrowedBy } from "./reach.js";

function admits(type: TypeFacts, states: States): boolean {
  const known = getStates(type);
  // The members of a constraint are not assignable to its type parameter.
  if (type.refined && !(known.has("generic") && isSubset(states, NULLISH))) return false;
  const wide = (state: string): string => (state.startsWith('"') ? "string" : state);
  return known.has("opaque") || [...states].every((it) => known.has(it) || known.has(wide(it)));
}

/** The largest expression that takes its type, or a part of it, from a value. */
function getOutermostCarrier(value: Node): Node {
  let whole = value;
  while (
    whole.parent &&
    /^(?:Array|Conditional|Logical|Object|Property$|Spread)/.test(whole.parent.type)
  ) {
    whole = whole.parent;
  }
  return whole;
}

/** Whether a value only becomes part of an inferred result that nothing in this file reads. */
function onlyWidensResult(file: LintedFile, value: Node): boolean {
  const whole = getOutermostCarrier(value);
  const fn = getReturningFunction(whole);
  return (
    fn !== undefined &&
    !fn.returnType &&
    !file.types.expectedTypeOf(whole) &&
    !isUsedInFile(file, fn)
  );
}

/** An assignment narrows its target, and what reads that may count on it. */
function holderAccepts(
  file: LintedFile,
  value: Node,
  states: States,
  mayWidenResult: boolean,
): boolean {
  const { parent } = value;
  const isAssigned = parent?.type === "AssignmentExpression";
  if (!isAssigned && parent?.type !== "VariableDeclarator") return true;
  if (!isAssigned && parent.id.type !== "Identifier") return false;
  // Only forwards, or two variables that a loop swaps would never settle it.
  const reads = findLaterReads(file, value, isAssigned ? parent.left : parent.id);
  return (
    reads?.every(
      (read) => read.range[0] < value.range[0] || acceptsAll(file, read, states, mayWidenResult),
    ) ?? false
  );
}

/** Whether a read still compiles when its type is not narrower than these states. */
export function acceptsAll(
  file: LintedFile,
  read: Node,
  states: States,
  mayWidenResult = false,
): boolean {
  return acceptsStates(file, read, without(states, getStatesAt(file, read)), mayWidenResult);
}

/** Whether the place where an expression stands still compiles when it can also be these states. */
export function acceptsStates(
  file: LintedFile,
  node: Node,
  states: States,
  mayWidenResult = false,
): boolean {
  const { types } = file;
  const { parent } = node;
  if (!parent || states.size === 0 || isEquality(parent)) return true;
  if (isWritten(node)) return false;
  if (!falsyValueEscapes(node, file) && !truthyValueEscapes(node, file)) return true;
  switch (parent.type) {
    case "TemplateLiteral":
      return ![...states].some((state) => state.startsWith("@"));
    case "SwitchStatement":
      // Without a `default`, code may count on the cases being exhaustive.
      return parent.cases.some(({ test }) => !test);
    case "UnaryExpression":
      return parent.operator === "typeof";
    case "ChainExpression":
    case "ConditionalExpression":
    case "LogicalExpression": {
      const isDefaulted = parent.type === "LogicalExpression" && parent.operator === "??";
      const passed = isDefaulted && parent.left === node ? without(states, NULLISH) : states;
      return acceptsStates(
        file,
        parent,
        without(passed, getStatesAt(file, parent)),
        mayWidenResult,
      );
    }
    default: {
      const fn = getReturningFunction(node);
      const place = fn ? types.resultOf(fn) : types.expectedTypeOf(node);
      // In an object literal, `true` widens to `boolean` in any case.
      const isWidened = parent.type === "Property" && isSubset(states, new Set(["true", "false"]));
      const isAccepted = place
        ? admits(place, states)
        : isWidened || parent.type === "VariableDeclarator";
      return isAccepted
        ? holderAccepts(file, node, states, mayWidenResult)
        : mayWidenResult && onlyWidensResult(file, node);
    }
  }
}

/** The values that an expression is compared with, which must stay in its type. */
export function getComparedStates(file: LintedFile, mention: Node): States {
  const read = withWrappers(mention);
  const { parent } = read;
  let others: Node[] = [];
  if (parent && isEquality(parent)) others = [parent.left === read ? parent.right : parent.left];
  if (parent?.type === "SwitchStatement") others = parent.cases.flatMap(({ test }) => test ?? []);
  return without(new Set(others.flatMap((other) => [...getStatesAt(file, other)])), NULLISH);
}

/** `let copy = value` takes its type from the value, and a later write may need all of that type. */
export function typesWrittenVariable({ source }: LintedFile, value: Node): boolean {
  const { parent } = getOutermostCarrier(value);
  if (parent?.type !== "VariableDeclarator" || parent.id.typeAnnotation) return false;
  const isChanged = (use: Node): boolean =>
    isWritten(use) ||
    (use.parent?.type === "MemberExpression" &&
      (getFinalName(use.parent) === "push" || isChanged(use.parent)));
  return (
    parent.id.type === "Identifier" &&
    (findMentions(
      source,
      parent.id,
      [parent.range[1], getEnclosingFunction(parent)?.range[1] ?? Infinity],
      MOST_MENTIONS,
    )?.some(isChanged) ??
      true)
  );
}

/** Whether this file does more with a function than declare it. */
function isUsedInFile({ source }: LintedFile, fn: FunctionNode | undefined): boolean {
  const owner = fn?.id ? fn : fn?.parent;
  const name = owner && "id" in owner ? owner.id : owner && "key" in owner ? owner.key : undefined;
  return name?.type !== "Identifier" || source.named(name.name, undefined, 2).length > 1;
}

/** A test that is to hold for other states than it does. */
interface Shift {
  readonly test: Node;
  readonly operand: Node;
  readonly before: States;
  readonly after: States;
  /** The change is meant to let a value through, even into an inferred return type. */
  readonly mayWidenResult?: boolean;
}

function survives(file: LintedFile, read: Node, shift: Shift, moved: States): boolean {
  const all = getStatesAt(file, shift.operand);
  const here = getStatesAt(file, read);
  if (isSubset(all, here)) return true;
  const side = [shift.before, without(all, shift.before)].find((it) => isSubset(here, it));
  const lost = side ? within(here, moved) : new Set<string>();
  const gained = without(moved, side ?? here);
  const isGone = lost.size === here.size && gained.size === 0;
  return (
    within(getComparedStates(file, read), lost).size === 0 &&
    !(lost.size > 0 && typesWrittenVariable(file, read)) &&
    // Only `never` can be compared with anything.
    !(here.size === 0 && gained.size > 0 && !isSubset(getComparedStates(file, read), gained)) &&
    !(isGone && read.parent?.type === "MemberExpression") &&
    // A cast needs the two types to overlap.
    !(lost.size > 0 && /^TS(?:AsExpression|TypeAssertion)$/.test(read.parent?.type ?? "")) &&
    acceptsStates(file, read, gained, shift.mayWidenResult)
  );
}

/** Whether the code after a test still compiles when some states change sides. */
export function keepsNarrowing(file: LintedFile, shift: Shift): boolean {
  const { test, operand, before, after } = shift;
  const moved = union(without(before, after), without(after, before));
  if (moved.size === 0) return true;
  const wasPredicate = test !== operand && mayInferPredicate(file, test, operand);
  if (wasPredicate && isUsedInFile(file, findInferringFunction(file.source, test))) return false;
  const inner = unwrap(operand);
  const last = inner.type === "SequenceExpression" ? inner.expressions.at(-1) : undefined;
  const subject = inner.type === "AssignmentExpression" ? inner.left : (last ?? operand);
  return findNarrowedBy(file.source, operand).every((reference) => {
    const reads = findLaterReads(file, test, reference);
    if (!reads) return false;
    if (isSameReference(reference, subject)) {
      return reads.every((read) => survives(file, read, shift, moved));
    }
    // `job?.done` narrows `job` on whichever side lacks `undefined`.
    const keepsPresence = contains(operand.range, reference.range) && !moved.has("undefined");
    return reads.every((read) =>
      findLostMembers(file, reference, read).every(
        ({ kind }) => keepsPresence && NULLISH.has(kind),
      ),
    );
  });
}
