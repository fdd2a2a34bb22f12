import { getObjects, getStates, isSubset, NULLISH } from "../../model/states.js";
import {
  closest,
  contains,
  getFinalName,
  isFunction,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import {
  findMentions,
  getPrefixes,
  getRoot,
  isSameReference,
  isWritten,
} from "../../syntax/references.js";
import { getStatesAt, type LintedFile } from "./file.js";
import { findLaterReads, findLostMembers, isRespelt, MOST_MENTIONS } from "./later-reads.js";
import { findInferringFunction, findNarrowedBy, getFlowScope, getReach } from "./reach.js";

/** Whether the test is the result of a function whose parameter it could narrow for callers. */
export function mayInferPredicate(file: LintedFile, test: Node, operand: Node): boolean {
  const fn = findInferringFunction(file.source, test);
  if (!fn) return false;
  return findNarrowedBy(file.source, operand).some(
    (reference) =>
      getRoot(reference) === unwrap(reference) &&
      fn.params.some((it) =>
        isSameReference(it.type === "AssignmentPattern" ? it.left : it, reference),
      ) &&
      file.types.typeOf(reference).members.length > 1,
  );
}

function isNarrowedLater(file: LintedFile, test: Node, reference: Node): boolean {
  const reads = findLaterReads(file, test, reference);
  return reads?.some((read) => findLostMembers(file, reference, read).length > 0) ?? true;
}

/** Whether later code has a narrower type, perhaps thanks to this test. */
export function narrowsLaterCode(file: LintedFile, test: Node, operand: Node): boolean {
  return findNarrowedBy(file.source, operand).some((reference) =>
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
  const [owner] = getPrefixes(operand);
  if (!owner) {
    return findNarrowedBy(file.source, operand).some(
      (it) => !isSameReference(it, operand) && isNarrowedLater(file, test, it),
    );
  }
  const name = getFinalName(operand);
  const objects = getObjects(types.typeOf(owner));
  const hasEmptyMember = objects.some((member) => {
    // A constant key can stand for any of the properties.
    if (name === undefined) return objects.length > 1;
    const type = types.propertyType(member, name);
    return (
      type !== undefined &&
      getStates(type).size === NULLISH.size &&
      isSubset(getStates(type), NULLISH)
    );
  });
  return hasEmptyMember && isNarrowingUsed(file, test, operand);
}

/** Whether a test of a constant tells the members of a union apart through an optional chain. */
export function narrowsThroughAliasedChain(file: LintedFile, test: Node, operand: Node): boolean {
  const isChained = (node: Node): boolean =>
    closest(node, ({ type }) => type === "ChainExpression") !== undefined;
  return findNarrowedBy(file.source, operand).some(
    (it) =>
      !contains(operand.range, it.range) &&
      isChained(it) &&
      getObjects(file.types.typeOf(it)).length > 1 &&
      (isNarrowedLater(file, test, it) || mayInferPredicate(file, test, operand)),
  );
}

/**
 * With `const { user, token } = auth`, a bare test of `user?.on` narrows `token` and `auth` too.
 * Nothing else that is done with the chain does.
 */
export function narrowsThroughChainRoot(file: LintedFile, test: Node, operand: Node): boolean {
  let root = getRoot(operand);
  while (root.type === "CallExpression") root = getRoot(root.callee);
  if (operand.type !== "ChainExpression" || root.type !== "Identifier") return false;
  const isUnion = (node: Node): boolean => getObjects(file.types.typeOf(node)).length > 1;
  const isPartOfUnion = (node: Node): boolean =>
    isFunction(node.parent) ||
    isUnion(node) ||
    closest(node, (it) => /^(?:Array|Object)Pattern$/.test(it.type) && isUnion(it)) !== undefined;
  return findNarrowedBy(file.source, root).some(
    (it) => !isSameReference(it, root) && isPartOfUnion(it) && isNarrowedLater(file, test, it),
  );
}

/** The later reads that would get a narrower type if this test began to narrow. */
export function findReadsInReach(file: LintedFile, test: Node, operand: Node): Node[] {
  return findNarrowedBy(file.source, operand)
    .filter((reference) => file.types.typeOf(reference).members.length > 1)
    .flatMap((reference) => findLaterReads(file, test, reference) ?? [reference]);
}

/**
 * The left of `&&=` and `||=` always has its declared type. Whether code before it may have
 * narrowed it, so that it is no tri-state there.
 */
export function mayBeNarrowedTarget(file: LintedFile, target: Node): boolean {
  const before = [getFlowScope(target)?.range[0] ?? 0, target.range[0]] as const;
  const states = getStatesAt(file, target);
  const narrows = (mention: Node): boolean => {
    const { parent } = mention;
    if (parent?.type === "VariableDeclarator" && parent.id === mention) {
      return parent.init !== null && !isSubset(states, getStatesAt(file, parent.init));
    }
    if (parent?.type === "AssignmentExpression" && parent.left === mention) {
      return parent.operator !== "=" || !isSubset(states, getStatesAt(file, parent.right));
    }
    if (parent?.type === "CallExpression") {
      return (
        file.types.assertedIndex(parent) !== undefined || getStatesAt(file, parent).has("true")
      );
    }
    const isInspected = parent?.type === "SwitchStatement" || parent?.type === "UnaryExpression";
    return (
      isInspected || isWritten(mention) || getReach(file.source, mention)[1] >= target.range[1]
    );
  };
  if (isRespelt(file, target, before)) return true;
  return findMentions(file.source, target, before, MOST_MENTIONS)?.some(narrows) ?? true;
}
