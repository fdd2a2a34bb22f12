import { assign, binary, type Code, compose } from "../../fixes/code.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { type Edit, insertAt } from "../../fixes/rewriter.js";
import { type Comparison, describeEffect, holdsFor, negate } from "../../model/comparisons.js";
import { FALSY, getObjects, type States, within, without } from "../../model/states.js";
import {
  type FunctionNode,
  getLiteralState,
  getSiblings,
  type Node,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import {
  findMentions,
  getReferenceKey,
  getRoot,
  isSameReference,
  isWritten,
} from "../../syntax/references.js";
import { isGivenToMarkup } from "../../syntax/templates.js";
import {
  getPredicateCall,
  getReturningFunction,
  getReturns,
  NARROWING_METHODS,
} from "../../syntax/truthiness.js";
import { getComparedStates, keepsNarrowing, typesWrittenVariable } from "../core/assignability.js";
import { falsyValueEscapes, type Test, truthyValueEscapes } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { findLaterReads, findLostMembers } from "../core/later-reads.js";
import {
  findReadsInReach,
  isNarrowingUsed,
  mayInferPredicate,
  narrowsThroughAliasedChain,
  narrowsThroughChainRoot,
} from "../core/narrowing.js";
import {
  findInferringFunction,
  findNarrowedBy,
  findRejoin,
  narrowsByValue,
} from "../core/reach.js";
import { buildCondition, getRereadCost } from "../core/spell-out.js";

function annotateAsBoolean({ source }: LintedFile, fn: FunctionNode): Edit[] {
  const last = fn.params.at(-1);
  const end = last && source.tokensAround(last).getTokenAfter(last, ({ value }) => value !== ",");
  if (!last || !end) return [];
  if (end.value === ")") return [insertAt(end.range[1], ": boolean")];
  return [insertAt(last.range[0], "("), insertAt(last.range[1], "): boolean")];
}

function mayRunOffItsEnd({ body }: FunctionNode): boolean {
  if (body.type !== "BlockStatement") return false;
  return !["ReturnStatement", "ThrowStatement"].includes(body.body.at(-1)?.type ?? "");
}

/**
 * `filter((x) => x === true)` narrows its result, which `filter((x) => x)` does not. These edits
 * prevent that; there are none to be had in JavaScript or beside other results.
 */
export function keepResultType(file: LintedFile, test: Test): Edit[] | undefined {
  const { outer, operand, converted } = test;
  const fn = findInferringFunction(file.source, outer);
  const name = fn && getPredicateCall(fn)?.name;
  const wasNoPredicate = converted || (outer === operand && NARROWING_METHODS.includes(name ?? ""));
  if (!fn || !wasNoPredicate) return [];
  // In `a || (b && a)`, the other operands can make one between them.
  const logic = file.source.within("LogicalExpression", fn.body.range);
  const others = new Set(logic.map((it) => it.operator)).size > 1 ? logic : [];
  if (![operand, ...others].some((it) => mayInferPredicate(file, outer, it))) return [];
  if (getReturns(file.source, fn).length > 1) return [];
  const isWholeResult = getReturningFunction(outer) === fn && !mayRunOffItsEnd(fn);
  return isWholeResult && file.source.isTypeScript ? annotateAsBoolean(file, fn) : undefined;
}

/** `x &&= y` has no place for a comparison, so it becomes an `if` or an `&&`. */
function expandAssignment(
  file: LintedFile,
  operand: Node,
  condition: (negated: boolean) => Code,
): Edit | undefined {
  const { rewriter } = file;
  const { parent } = operand;
  if (parent?.type !== "AssignmentExpression") return undefined;
  const write = assign(rewriter.copy(operand), rewriter.copy(parent.right));
  const statement = parent.parent;
  const isOwnStatement =
    statement.type === "ExpressionStatement" &&
    statement.range[0] === operand.range[0] &&
    getSiblings(statement) !== undefined;
  if (!isOwnStatement) {
    return rewriter.replace(parent, binary(condition(false), parent.operator.slice(0, 2), write));
  }
  const test = condition(parent.operator === "||=");
  return rewriter.overwrite(parent, compose("=", "if (", test, ") ", write));
}

export function isAssignedByTest({ operand }: Test): boolean {
  return operand.parent?.type === "AssignmentExpression" && operand.parent.left === operand;
}

function getTruthyStates(states: States, negated: boolean): States {
  return negated ? within(states, FALSY) : without(states, FALSY);
}

/** TypeScript narrows through these for a bare test, and not for a comparison. */
function losesNarrowing(file: LintedFile, { outer, operand }: Test): boolean {
  const inner = unwrap(operand);
  if (inner.type === "AssignmentExpression" && inner.operator === "=") {
    return isNarrowingUsed(file, outer, inner.right);
  }
  const isIndirect =
    ["AssignmentExpression", "LogicalExpression", "SequenceExpression"].includes(
      getRoot(inner).type,
    ) ||
    operand.type === "TSSatisfiesExpression" ||
    file.types.typeOf(operand).refined;
  return isIndirect
    ? isNarrowingUsed(file, outer, operand)
    : narrowsThroughAliasedChain(file, outer, operand) ||
        narrowsThroughChainRoot(file, outer, operand);
}

/** The `test || false` around a test. */
export function findDefaultToFalse({ outer: { parent } }: Test): Node | undefined {
  const isDefault =
    parent?.type === "LogicalExpression" &&
    parent.operator === "||" &&
    getLiteralState(parent.right) === "false";
  return isDefault ? parent : undefined;
}

/** `x ? true : false` or `x ? x : false`, which only spell the test again. */
export function findChoiceOfBooleans({ outer, operand, negated }: Test): Node | undefined {
  const { parent } = outer;
  if (parent?.type !== "ConditionalExpression" || parent.test !== outer || negated)
    return undefined;
  const isTrue =
    getLiteralState(parent.consequent) === "true" || isSameReference(parent.consequent, operand);
  return isTrue && getLiteralState(parent.alternate) === "false" ? parent : undefined;
}

function isUsedOnlyAsValue(node: Node): boolean {
  return (
    isGivenToMarkup(node) ||
    /^(?:ArrowFunctionExpression|Property|ReturnStatement)$/.test(node.parent?.type ?? "")
  );
}

/**
 * The reads that get a narrower type, since a comparison narrows where the old test did not:
 * through `Boolean()`, through a constant's `|| false`, and where an optional chain is falsy.
 */
export function findNewlyNarrowed(file: LintedFile, test: Test): Node[] {
  const { outer, operand, converted } = test;
  if (converted || (findDefaultToFalse(test) && narrowsByValue(outer)))
    return findReadsInReach(file, outer, operand);
  if (operand.type !== "ChainExpression") return [];
  const end = findRejoin(file, outer, operand);
  return (findLaterReads(file, outer, operand) ?? [operand]).filter(
    (read) =>
      read.range[0] < end &&
      getStatesAt(file, read).has("true") &&
      getStatesAt(file, read).size > 1,
  );
}

/** TypeScript rejects `??` after what can only be a comparison, though not after a call. */
function reachesLeftOfCoalescing(value: Node): boolean {
  const node = withWrappers(value);
  const { parent } = node;
  switch (parent?.type) {
    case "AssignmentExpression":
    case "LogicalExpression":
      return parent.left === node ? parent.operator === "??" : reachesLeftOfCoalescing(parent);
    case "ConditionalExpression":
      return parent.test !== node && reachesLeftOfCoalescing(parent);
    case "SequenceExpression":
      return reachesLeftOfCoalescing(parent);
    default:
      return false;
  }
}

/** The `true` of an inferred type widens to `boolean` where it is kept. That of a comparison does not. */
function losesWidening(file: LintedFile, { outer, operand }: Test): boolean {
  const { source, types } = file;
  if (outer !== operand || !truthyValueEscapes(operand, file)) return false;
  let whole = operand;
  while (
    whole.parent?.type === "LogicalExpression" &&
    (whole.parent.operator !== "&&" || whole.parent.right === whole)
  )
    whole = whole.parent;
  const isTakenAsItIs =
    isGivenToMarkup(whole) || getReturningFunction(whole)?.returnType !== undefined;
  if (whole === operand || isTakenAsItIs || getStatesAt(file, whole).has("false")) return false;
  const scope = source.rangeAround(operand);
  const isAssigned = findMentions(source, operand, scope)?.some(isWritten) ?? true;
  return (
    isAssigned || getReferenceKey(operand) === undefined || !types.isAnnotated(unwrap(operand))
  );
}

/** Whether a read, or a property of it, is used in a way that a narrower type would not allow. */
function needsWideType(file: LintedFile, read: Node): boolean {
  const { parent } = read;
  if (getComparedStates(file, read).size > 0 || typesWrittenVariable(file, read)) return true;
  if (parent?.type !== "MemberExpression") return false;
  const isUnion = getObjects(file.types.typeOf(read)).length > 1;
  return (isUnion && isWritten(parent)) || needsWideType(file, parent);
}

/** An owner that another test has narrowed too can be left with no member, and so no property. */
function mayBecomeNever(file: LintedFile, { operand }: Test, read: Node): boolean {
  const reference = findNarrowedBy(file.source, operand).find((it) => isSameReference(it, read));
  if (!reference || read.parent?.type !== "MemberExpression") return false;
  return findLostMembers(file, reference, read).some(({ kind }) => kind === "object");
}

function compiles(
  file: LintedFile,
  test: Test,
  comparison: Comparison,
  mayWidenResult: boolean,
): boolean {
  const { outer, operand, negated, converted } = test;
  const { refined } = file.types.typeOf(operand);
  if (refined && (truthyValueEscapes(operand, file) || falsyValueEscapes(operand, file))) {
    const isArgument = operand.parent?.type === "CallExpression";
    if (!isArgument) return false;
  }
  const isHarmed = (read: Node): boolean =>
    needsWideType(file, read) || mayBecomeNever(file, test, read);
  if (findNewlyNarrowed(file, test).some(isHarmed)) return false;
  if (losesWidening(file, test)) return false;
  // Without `Boolean<Flag>(x)`, a `Flag` may be left unused.
  const dropsType =
    file.source.within("TSTypeParameterInstantiation", [outer.range[0], operand.range[0]]).length >
    0;
  if (converted) return !dropsType && !reachesLeftOfCoalescing(outer);
  const states = getStatesAt(file, operand);
  const [before, after] = [getTruthyStates(states, negated), holdsFor(comparison, states)];
  return (
    !losesNarrowing(file, test) &&
    keepsNarrowing(file, { test: outer, operand, before, after, mayWidenResult })
  );
}

/** The test as an explicit comparison, if that compiles. A repair may let more into a result. */
export function buildExplicitTest(
  file: LintedFile,
  test: Test,
  comparison: Comparison,
  isRepair = false,
): Rewrite | undefined {
  const { outer, operand } = test;
  const condition = buildCondition(file, outer, operand, comparison);
  if (!condition || !compiles(file, test, comparison, isRepair)) return undefined;
  const effect = describeEffect(comparison, getStatesAt(file, operand)) + condition.caveat;
  if (!isAssignedByTest(test)) {
    const defaulted = findDefaultToFalse(test);
    const dropsDefault =
      defaulted !== undefined &&
      !reachesLeftOfCoalescing(defaulted) &&
      // Without it, the function would become a type predicate.
      !mayInferPredicate(file, outer, operand);
    const choice = findChoiceOfBooleans(test);
    // As a bare comparison, it would narrow where the choice did not.
    const dropsChoice =
      choice &&
      !narrowsByValue(choice) &&
      !mayInferPredicate(file, choice, operand) &&
      !reachesLeftOfCoalescing(choice) &&
      isUsedOnlyAsValue(choice) &&
      holdsFor(comparison, getStatesAt(file, operand)).size === 1;
    const edit = file.rewriter.replace(
      dropsDefault ? defaulted : dropsChoice === true ? choice : outer,
      condition.code,
    );
    return rewrite(condition.code, effect, ...(keepResultType(file, test) ?? []), edit);
  }
  const target = unwrap(operand);
  const parts = target.type === "MemberExpression" ? [target.object] : [];
  if (target.type === "MemberExpression" && target.computed) parts.push(target.property);
  if (parts.some((part) => getRereadCost(file, part) !== "nothing")) return undefined;
  const edit = expandAssignment(
    file,
    operand,
    (negated) =>
      buildCondition(file, outer, operand, negate(comparison, negated))?.code ?? condition.code,
  );
  return edit && rewrite(edit.text, `the test ${effect}`, edit);
}
