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
import {
  contains,
  enclosingFunction,
  finalName,
  type FunctionNode,
  isEquality,
  type Node,
  unwrap,
} from "../syntax/nodes.js";
import {
  isSameReference,
  isWritten,
  mentionsOf,
  prefixesOf,
  rootOf,
} from "../syntax/references.js";
import { returnedFrom } from "../syntax/tests.js";
import { falsyValueEscapes, truthyValueEscapes } from "./tests.js";

// Past this many, a reference counts as relied on, which keeps the time per test bounded.
const MOST_MENTIONS = 200;

/** `x += 1` reads, and `x ??= 1` has the declared type whatever came before. */
function isRead(mention: Node): boolean {
  const { parent } = mention;
  const isCompound =
    parent?.type === "AssignmentExpression" && !/^(?:&&|\|\||\?\?)?=$/.test(parent.operator);
  return isCompound || parent?.type === "UpdateExpression" || !isWritten(mention);
}

/** `const { a } = row` and `typeof row.a` see how `row.a` was narrowed, without naming it. */
function seesProperties({ parent }: Node): boolean {
  if (parent?.type === "VariableDeclarator") return parent.id.type.endsWith("Pattern");
  if (parent?.type === "AssignmentExpression") return parent.left.type.endsWith("Pattern");
  return parent?.type === "TSQualifiedName";
}

/** The reads of a reference that a test can narrow; nothing if they cannot all be seen. */
export function laterReads(file: LintedFile, test: Node, reference: Node): Node[] | undefined {
  const { source, types } = file;
  const reach = reachOf(test);
  const owner = prefixesOf(reference)[0];
  if (owner && (mentionsOf(source, owner, reach, MOST_MENTIONS)?.some(seesProperties) ?? false)) {
    return undefined;
  }
  const reads = mentionsOf(source, reference, reach, MOST_MENTIONS)?.filter(isRead);
  if (reads?.length) types.prefetch([reference, ...reads]);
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

function isNarrowedLater(file: LintedFile, test: Node, reference: Node): boolean {
  const reads = laterReads(file, test, reference);
  return reads?.some((read) => membersLost(file, reference, read).length > 0) ?? true;
}

/** Whether later code has a narrower type, perhaps thanks to this test. */
export function narrowsLaterCode(file: LintedFile, test: Node, operand: Node): boolean {
  return narrowedBy(file.source, operand).some((reference) =>
    isNarrowedLater(file, test, reference),
  );
}

export function isNarrowingUsed(file: LintedFile, test: Node, operand: Node): boolean {
  return mayInferPredicate(file, test, operand) || narrowsLaterCode(file, test, operand);
}

/**
 * `!= null` rules out a union member whose discriminant is `null | undefined`. Neither half of
 * `!== null && !== undefined` does.
 */
export function needsLooseDiscriminant(file: LintedFile, test: Node, operand: Node): boolean {
  const { types } = file;
  const [owner] = prefixesOf(operand);
  if (!owner) {
    return narrowedBy(file.source, operand).some(
      (it) => !isSameReference(it, operand) && isNarrowedLater(file, test, it),
    );
  }
  const hasEmptyMember = types.typeOf(owner).members.some((member) => {
    const type =
      member.kind === "object" ? types.propertyType(member, finalName(operand) ?? "") : undefined;
    return (
      type !== undefined &&
      statesOf(type).size === NULLISH.size &&
      isSubset(statesOf(type), NULLISH)
    );
  });
  return hasEmptyMember && isNarrowingUsed(file, test, operand);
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

function admits(type: TypeFacts, states: States): boolean {
  const known = statesOf(type);
  // The members of a constraint are not assignable to its type parameter.
  if (type.refined && !(known.has("generic") && isSubset(states, NULLISH))) return false;
  const wide = (state: string): string => (state.startsWith('"') ? "string" : state);
  return known.has("opaque") || [...states].every((it) => known.has(it) || known.has(wide(it)));
}

/** Whether a value only becomes part of an inferred result that nothing in this file reads. */
function onlyWidensResult(file: LintedFile, value: Node): boolean {
  let whole = value;
  while (
    whole.parent &&
    /^(?:Array|Conditional|Logical|Object|Property$|Spread)/.test(whole.parent.type)
  ) {
    whole = whole.parent;
  }
  const fn = returnedFrom(whole);
  return (
    fn !== undefined &&
    !fn.returnType &&
    !file.types.expectedTypeOf(whole) &&
    !isUsedInFile(file, fn)
  );
}

/** An assignment narrows its target, and what reads that may count on it. */
function holderTolerates(file: LintedFile, value: Node, states: States): boolean {
  const { parent } = value;
  const isAssigned = parent?.type === "AssignmentExpression";
  if (!isAssigned && parent?.type !== "VariableDeclarator") return true;
  if (!isAssigned && parent.id.type !== "Identifier") return false;
  const reads = laterReads(file, value, isAssigned ? parent.left : parent.id);
  return (
    reads?.every((read) => toleratesStates(file, read, without(states, statesAt(file, read)))) ??
    false
  );
}

/** Whether the place where an expression stands still compiles when it can also be these states. */
export function toleratesStates(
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
      return true;
    case "UnaryExpression":
      return parent.operator === "typeof";
    case "ChainExpression":
    case "ConditionalExpression":
    case "LogicalExpression": {
      const isDefaulted = parent.type === "LogicalExpression" && parent.operator === "??";
      const passed = isDefaulted && parent.left === node ? without(states, NULLISH) : states;
      return toleratesStates(file, parent, without(passed, statesAt(file, parent)), mayWidenResult);
    }
    default: {
      const fn = returnedFrom(node);
      const place = fn ? types.resultOf(fn) : types.expectedTypeOf(node);
      // In an object literal, `true` widens to `boolean` in any case.
      const isWidened = parent.type === "Property" && isSubset(states, new Set(["true", "false"]));
      const isAccepted = place
        ? admits(place, states)
        : isWidened || parent.type === "VariableDeclarator";
      return isAccepted
        ? holderTolerates(file, node, states)
        : mayWidenResult && onlyWidensResult(file, node);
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

/** Whether this file does more with a function than declare it. */
function isUsedInFile({ source }: LintedFile, fn: FunctionNode | undefined): boolean {
  const owner = fn?.id ? fn : fn?.parent;
  const name = owner && "id" in owner ? owner.id : owner && "key" in owner ? owner.key : undefined;
  return name?.type !== "Identifier" || source.named(name.name, undefined, 2).length > 1;
}

/** A test that is to hold for other states than it does. */
export interface Shift {
  readonly test: Node;
  readonly operand: Node;
  readonly before: States;
  readonly after: States;
  /** The change is meant to let a value through, even into an inferred return type. */
  readonly mayWidenResult?: boolean;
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
    toleratesStates(file, read, gained, shift.mayWidenResult)
  );
}

/** Whether the code after a test still compiles when some states change sides. */
export function keepsNarrowing(file: LintedFile, shift: Shift): boolean {
  const { test, operand, before, after } = shift;
  const moved = union(without(before, after), without(after, before));
  if (moved.size === 0) return true;
  const wasPredicate = test !== operand && mayInferPredicate(file, test, operand);
  if (wasPredicate && isUsedInFile(file, inferringFunction(test))) return false;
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
