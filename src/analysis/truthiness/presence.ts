import { getStates } from "../../model/states.js";
import { getGuardedRange, getReachedRanges } from "../../syntax/branches.js";
import {
  contains,
  getDestinationName,
  getFinalName,
  getLiteralState,
  isNamed,
  type Node,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import { findConstant, findMentions, isSameReference, isWritten } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { getReturningFunction } from "../../syntax/truthiness.js";
import { falsyValueEscapes, type Test, truthyValueEscapes } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";

// A presence test guards a few lines. A longer branch is about the flag being on.
const MOST_GUARDED = 50;

/** The reads that run only when the test holds, before anything else is stored there. */
export function findGuardedReads({ source }: LintedFile, test: Test): Node[] {
  const { operand, outer, negated } = test;
  const readsOn = (outcome: boolean): Node[] => {
    const branch = getGuardedRange(outer, outcome);
    const mentions = (branch && findMentions(source, operand, branch, MOST_GUARDED)) ?? [];
    const firstWrite = mentions.findIndex(isWritten);
    return (firstWrite < 0 ? mentions : mentions.slice(0, firstWrite)).map(withWrappers);
  };
  // Where the other branch copies the value too, the test keeps nothing back.
  return readsOn(negated).some((it) => isCopiedUnderOwnName(source, test, it))
    ? []
    : readsOn(!negated);
}

/** A hook's list of dependencies hands nothing on. */
function isHookCall(node: Node): boolean {
  return node.type === "CallExpression" && /^use[A-Z]/.test(getFinalName(node.callee) ?? "");
}

/** `open && <Dialog open={open} />` shows a thing only while it is on, as it means to. */
function isMountedBy(value: Node): boolean {
  return /^(?:is)?(?:open|show|visible)/i.test(getFinalName(value) ?? "");
}

/** Whether a value is returned, or handed to something that would take `false` as well. */
export function isPassedOn(file: LintedFile, value: Node): boolean {
  const { parent } = value;
  if (parent?.type === "TemplateLiteral" || parent?.type === "MemberExpression") return true;
  if (!truthyValueEscapes(value, file) && !falsyValueEscapes(value, file)) return false;
  if (parent?.type === "ConditionalExpression" || getReturningFunction(value)) return true;
  const isArgument = parent?.type === "CallExpression" || parent?.type === "NewExpression";
  const isCopied =
    parent?.type === "AssignmentExpression" ||
    parent?.type === "Property" ||
    (parent?.type === "ArrayExpression" && !isHookCall(parent.parent)) ||
    (parent?.parent?.type === "JSXAttribute" && !isMountedBy(value));
  if (!isArgument && !isCopied) return false;
  const expected = file.types.expectedTypeOf(value);
  const states = expected && getStates(expected);
  return !states || ["false", "opaque", "generic"].some((state) => states.has(state));
}

/** The `key` of `change[key]`, of a constant that holds that, or of the pair `[key, value]`. */
function findComputedKey(source: Source, read: Node): Node | undefined {
  const value = unwrap(findConstant(source, read)?.init ?? read);
  if (value.type === "MemberExpression") return value.computed ? value.property : undefined;
  const pair =
    read.type === "Identifier" ? source.variable(read.name, read)?.defs[0]?.name.parent : undefined;
  return pair?.type === "ArrayPattern" &&
    isNamed(pair.elements[1] ?? undefined, source.textOf(read))
    ? (pair.elements[0] ?? undefined)
    : undefined;
}

export function isCopiedUnderOwnName(source: Source, { operand }: Test, value: Node): boolean {
  const { parent } = value;
  const name = getDestinationName(value);
  if (name !== undefined)
    return name === getFinalName(operand) && parent?.type !== "VariableDeclarator";
  const target =
    parent?.type === "AssignmentExpression" && parent.right === value
      ? unwrap(parent.left)
      : parent;
  const key =
    target?.type === "Property"
      ? target.key
      : target !== parent && target?.type === "MemberExpression"
        ? target.property
        : undefined;
  const own = key && findComputedKey(source, operand);
  return key !== undefined && own !== undefined && isSameReference(key, own);
}

const WORK = [
  "ExpressionStatement",
  "VariableDeclaration",
  "ThrowStatement",
  "ReturnStatement",
  "JSXElement",
] as const;

/** In `x ? x : false`, a `false` comes out as it went in. */
function fallsBackToFalse({ source }: LintedFile, { outer, negated }: Test): boolean {
  const other = getGuardedRange(outer, negated);
  return (
    other !== undefined &&
    /^[\s{]*(?:return\s+|[\w$.]+\s*=\s*)?false[\s;}]*$/.test(source.text.slice(...other))
  );
}

/** Whether all that a test guards is the handing on of its value. If it gates other work, it is about the flag being on. */
export function onlyHandsOn(file: LintedFile, test: Test): boolean {
  const { source } = file;
  const branch = getGuardedRange(test.outer, !test.negated);
  if (!branch || fallsBackToFalse(file, test)) return false;
  // A guard that throws may well mean to keep `false` out.
  const other = getGuardedRange(test.outer, test.negated);
  if (other && source.within("ThrowStatement", other, 1).length > 0) return false;
  const reads = findGuardedReads(file, test);
  const spread = source
    .within("ObjectExpression", branch, 1)
    .filter(({ range }) => range[0] === branch[0] && range[1] === branch[1]);
  const isIdle = (it: Node): boolean =>
    it.type === "ReturnStatement" && !/[(<]/.test(source.textOf(it));
  return [
    ...WORK.flatMap((type): Node[] => source.within(type, branch, MOST_GUARDED)),
    ...spread.flatMap((it) => it.properties),
  ].every((it) => isIdle(it) || reads.some((read) => contains(it.range, read.range)));
}

/** `if (hit) { log(hit); return; }` acts on a finding and stops, which is more than a copy. */
export function bailsOut({ source }: LintedFile, { outer, negated }: Test): boolean {
  const branch = negated ? undefined : getGuardedRange(outer, true);
  return (
    branch !== undefined &&
    source.within("ExpressionStatement", branch, 1).length > 0 &&
    source.within("ReturnStatement", branch, 1).some((it) => it.argument?.type !== "Identifier")
  );
}

function isSpread(node: Node | undefined): boolean {
  return node !== undefined && withWrappers(node).parent?.type === "SpreadElement";
}

/** `if (filter.on) query.on = filter.on`, or `...(on && { is_on: on })`. */
export function guardsOnlyItsCopy(file: LintedFile, test: Test): boolean {
  const branch = getGuardedRange(test.outer, !test.negated);
  const isCopy = (it: Node): boolean =>
    isCopiedUnderOwnName(file.source, test, it) ||
    (it.parent?.type === "Property" &&
      it.parent.parent.parent === test.outer.parent &&
      isSpread(test.outer.parent));
  return (
    branch !== undefined &&
    // An attribute that is left out is off.
    test.outer.parent?.parent?.type !== "JSXSpreadAttribute" &&
    findGuardedReads(file, test).some(isCopy) &&
    (["IfStatement", "JSXElement"] as const).every(
      (type) => file.source.within(type, branch, 1).length === 0,
    ) &&
    onlyHandsOn(file, test)
  );
}

/** The `true` of `if (sold) filter.sold = true`, where that is all that the test guards. */
export function findTrueForCopy(file: LintedFile, test: Test): Node | undefined {
  const { source, types } = file;
  const branch = getGuardedRange(test.outer, !test.negated);
  const isAll =
    branch && /^[\s{]*[\w$.]+\s*[=:]\s*true[\s;,}]*$/.test(source.text.slice(...branch));
  const other = getGuardedRange(test.outer, test.negated);
  const isAlone = !other || /^(?:\{\s*\}|undefined|null)$/.test(source.text.slice(...other));
  const literal = isAll === true && isAlone ? source.within("Literal", branch)[0] : undefined;
  if (!literal || !isCopiedUnderOwnName(source, test, literal)) return undefined;
  const expected = types.expectedTypeOf(literal);
  return !expected || ["false", "opaque"].some((it) => getStates(expected).has(it))
    ? literal
    : undefined;
}

/** `if (!seen) seen = true` on a `let` records that something has happened, and is no default. */
export function isLatch({ source }: LintedFile, target: Node, value: Node): boolean {
  const definition =
    target.type === "Identifier" ? source.variable(target.name, target)?.defs[0] : undefined;
  return definition?.type === "Variable" && getLiteralState(value) === "true";
}

/** `if (!x) x = fallback` overwrites a `false` that someone chose. */
export function fillsGap(file: LintedFile, { operand, outer, negated }: Test): boolean {
  const { source } = file;
  const canTurnOn = (value: Node): boolean =>
    getStatesAt(file, value).has("true") || getStatesAt(file, value).has("opaque");
  const writesIn = (outcome: boolean): (Node & { right: Node })[] =>
    getReachedRanges(outer, outcome)
      .flatMap((range) => findMentions(source, operand, range, MOST_GUARDED) ?? [])
      .flatMap((it) =>
        it.parent?.type === "AssignmentExpression" && it.parent.left === it ? [it.parent] : [],
      );
  const [fill] = writesIn(negated);
  // A write on both sides is a toggle.
  if (!fill || !canTurnOn(fill.right) || writesIn(!negated).length > 0) return false;
  if (isLatch(file, operand, fill.right)) return false;
  // `if (!done) { work(); done = true }` is a latch, in which `false` means "not yet" too.
  const path = getReachedRanges(outer, negated);
  const statements = path.flatMap((range) => source.within("ExpressionStatement", range, 2));
  return (
    getLiteralState(fill.right) !== "true" ||
    statements.every((it) => contains(it.range, fill.range))
  );
}
