import { atom, binary, unary } from "../../fixes/code.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { describeEffect, is, negate } from "../../model/comparisons.js";
import { getObjects, isNullable } from "../../model/states.js";
import { type Node, takesDefault } from "../../syntax/nodes.js";
import { isSameReference } from "../../syntax/references.js";
import { getCoercion } from "../../syntax/truthiness.js";
import { findMissTests } from "../absence/lookups.js";
import { falsyValueEscapes, type Test, truthyValueEscapes } from "../core/escapes.js";
import { getStatesAt, getTrustedOrigin, type LintedFile } from "../core/file.js";
import { findLaterReads, findLostMembers } from "../core/later-reads.js";
import { mayInferPredicate, narrowsThroughChainRoot } from "../core/narrowing.js";
import { findNarrowedBy, findRejoin } from "../core/reach.js";
import { isCopiedAsBoolean } from "./intent.js";
import {
  findChoiceOfBooleans,
  findDefaultToFalse,
  findNewlyNarrowed,
  isAssignedByTest,
  keepResultType,
} from "./rewrite.js";

/**
 * `x ?? false` narrows nothing where it holds, and where it fails TypeScript takes `x` for `null`.
 * It can stand only where no later code minds either.
 */
function isIndifferentToNarrowing(file: LintedFile, { outer, operand }: Test): boolean {
  const { source, types } = file;
  if (operand.parent?.type === "CallExpression") return true;
  if (outer !== operand && mayInferPredicate(file, outer, operand)) return false;
  if (narrowsThroughChainRoot(file, outer, operand)) return false;
  // The type of `!read` is `true` or `false` where that of `read` is narrow enough.
  const isOnlyTested = (read: Node): boolean => {
    const { outer: whole, converted } = getCoercion(source, read);
    return converted || (!falsyValueEscapes(whole, file) && !truthyValueEscapes(whole, file));
  };
  return findNarrowedBy(source, operand).every((reference) => {
    const reads = findLaterReads(file, outer, reference);
    const isSubject =
      isSameReference(reference, operand) || operand.type === "AssignmentExpression";
    const end = findRejoin(file, outer, reference);
    const mayBeMisjudged = isSubject || getObjects(types.typeOf(reference)).length !== 1;
    if (!reads) return false;
    return reads.every(
      (read) =>
        isOnlyTested(read) ||
        (findLostMembers(file, reference, read).length === 0 &&
          !(mayBeMisjudged && read.range[0] < end)),
    );
  });
}

/** `Boolean(x ?? false)` and `(x ?? false) || false` say one thing twice. */
function isAlreadyConverted({ source }: LintedFile, test: Test): boolean {
  let whole = test.operand;
  while (whole.parent?.type === "LogicalExpression" || whole.parent?.type === "UnaryExpression") {
    const { outer, converted } = getCoercion(source, whole);
    if (converted || (outer !== whole && outer !== whole.parent)) return true;
    whole = whole.parent;
  }
  return (
    getCoercion(source, whole).converted ||
    (findDefaultToFalse(test) ?? findChoiceOfBooleans(test)) !== undefined
  );
}

/** The form that does the same for every value, 0 and 1 included. */
function buildDefaultedTest(file: LintedFile, test: Test): Rewrite | undefined {
  const { rewriter, source } = file;
  const { operand, negated } = test;
  // It would hide the finding of another rule, which knows the short form.
  const isMissTest = findMissTests(source).some((it) => it.test.value === operand);
  if (isAssignedByTest(test) || isMissTest || !takesDefault(operand)) return undefined;
  if (isAlreadyConverted(file, test) || !isIndifferentToNarrowing(file, test)) return undefined;
  const code = binary(rewriter.copy(operand), "??", atom("false"));
  const effect = describeEffect(negate(is("true"), negated), getStatesAt(file, operand));
  return rewrite(negated ? unary("!", code) : code, effect, rewriter.replace(operand, code));
}

/** `on: !!row.on` in a generic call, whose inference hides whether that `on` takes `null`. */
function mayLoseNull(file: LintedFile, test: Test): boolean {
  return isCopiedAsBoolean(file, test) && file.types.isInferredPlace(test.outer);
}

/** In `on || read()`, a generic `read` takes its type from `on`, the `null` included. */
function typesFallback(file: LintedFile, { outer, operand }: Test): boolean {
  if (outer !== operand || !truthyValueEscapes(operand, file)) return false;
  let left = operand;
  for (let { parent } = left; parent?.type === "LogicalExpression"; { parent } = left) {
    const { right } = parent;
    const isFallback = parent.left === left && parent.operator !== "&&";
    const hasCall = isFallback && file.source.within("CallExpression", right.range, 1).length > 0;
    if (hasCall && isNullable(getStatesAt(file, right))) return !file.types.expectedTypeOf(parent);
    left = parent;
  }
  return false;
}

/** Whether a test of its truth is a test for `true`. */
export function isProvedBoolean(file: LintedFile, operand: Node): boolean {
  return (
    (file.settings.trust === "proved" && file.types.isProvedColumn(operand)) ||
    getTrustedOrigin(file, operand).isInType
  );
}

/** The rewrite that leaves every value, effect and type as it was. `short` compares with `true`. */
export function buildSafeFix(
  file: LintedFile,
  test: Test,
  short: Rewrite | undefined,
): Rewrite | undefined {
  const { operand } = test;
  if (falsyValueEscapes(operand, file) || mayLoseNull(file, test) || typesFallback(file, test))
    return undefined;
  if (file.settings.trust === "none") return buildDefaultedTest(file, test);
  if (!isProvedBoolean(file, operand)) return undefined;
  // The `|| false` must then stay, and `x === true || false` says one thing twice.
  if (findDefaultToFalse(test) && mayInferPredicate(file, test.outer, operand)) return undefined;
  const keepsTypes =
    findNewlyNarrowed(file, test).length === 0 && keepResultType(file, test) !== undefined;
  return keepsTypes ? short : undefined;
}
