import { atom, binary, type Code, compare, conditional } from "../../fixes/code.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import type { Edit } from "../../fixes/rewriter.js";
import { isSubset, NULLISH, within, without } from "../../model/states.js";
import { SOURCE_EXTENSION } from "../../projects/source-files.js";
import {
  getEnclosingFunction,
  isEquality,
  isNullishLiteral,
  type Node,
  withWrappers,
} from "../../syntax/nodes.js";
import { isSameReference, isWritten } from "../../syntax/references.js";
import {
  answersTrueOnHit,
  collectTestedReads,
  type EmptyTest,
  getEmptyPath,
  isOnPath,
} from "../absence/emptiness.js";
import { replaceCondition, replaceEmptyTest } from "../absence/rewrite.js";
import { acceptsAll } from "../core/assignability.js";
import { falsyValueEscapes } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { spellOut } from "../core/spell-out.js";
import { getSentinelFor } from "./declare-sentinel.js";
import type { Slot } from "./find.js";
import { redeclareSlot } from "./redeclare.js";
import { FILLED, INTERRUPTED, traceSlot, UNSET } from "./states-at-reads.js";
import type { SlotSurvey, Write } from "./survey.js";

/** Collects the edits for one slot. Any use that it cannot keep compiling ends the attempt. */
class SlotRewriter {
  readonly edits: Edit[] = [];
  isPossible = true;
  /** Some read could see the sentinel where it saw `null`. */
  mayLeak = false;
  readonly #file: LintedFile;
  readonly #survey: SlotSurvey;
  readonly #sentinel: Code;
  /** Tested reads that something before them has narrowed, which may be a read that is rewritten. */
  readonly #narrowedTests: Node[] = [];

  constructor(file: LintedFile, survey: SlotSurvey, sentinel: string) {
    this.#file = file;
    this.#survey = survey;
    this.#sentinel = atom(sentinel);
  }

  #ask(read: Node, isUnset: boolean): Code {
    return compare(this.#file.rewriter.copy(read), this.#sentinel, isUnset);
  }

  #require(holds: boolean): void {
    if (!holds) this.isPossible = false;
  }

  #requireTolerance(node: Node): void {
    this.#require(acceptsAll(this.#file, node, this.#survey.held));
  }

  /** TypeScript lets `null` be compared with anything, but not a symbol. */
  #requireValues(read: Node): void {
    this.#require(!isSubset(getStatesAt(this.#file, read), NULLISH));
  }

  reset(write: Write): void {
    this.#require(!falsyValueEscapes(write, this.#file));
    this.edits.push(this.#file.rewriter.replace(write.right, this.#sentinel));
  }

  test(test: EmptyTest, state: number): void {
    const { source, rewriter } = this.#file;
    const { guards, held, initial } = this.#survey;
    if (!(state & UNSET)) {
      this.mayLeak ||= (state & INTERRUPTED) !== 0;
      return;
    }
    if (!isSubset(held, getStatesAt(this.#file, test.value))) this.#narrowedTests.push(test.value);
    if (!test.empty.has(initial)) return;
    this.#require(!(guards.has(test) && answersTrueOnHit(source, test)));
    // `x === true` is as false for the sentinel as it was for `null`.
    if (test.form === "comparison" && test.empty.has("false") && !guards.has(test)) {
      this.#requireValues(test.value);
      return;
    }
    const canHoldEmpty = ["generic", "opaque", "string", "number"].some(
      (it) => held.has(it) && (test.empty.has("false") || !["string", "number"].includes(it)),
    );
    if (guards.has(test) || (!canHoldEmpty && within(held, test.empty).size === 0)) {
      if (test.form === "fallback") this.#requireTolerance(test.node);
      if (test.node === test.value) this.#require(!falsyValueEscapes(test.node, this.#file));
      this.edits.push(
        ...replaceEmptyTest(source, test, (isUnset) => this.#ask(test.value, isUnset)),
      );
    } else if (test.form === "fallback") {
      this.#require(test.node.type === "LogicalExpression");
      this.read(test.value, state);
    } else {
      // Any other test keeps its meaning: the sentinel goes the way that `null` went.
      const comparison = { states: test.empty, equal: test.whenEmpty };
      const old = test.preceding
        ? spellOut(this.#file, rewriter.copy(test.value), comparison, test.value)
        : rewriter.copy(test.node);
      if (test.node === test.value) this.#require(!falsyValueEscapes(test.node, this.#file));
      const code = binary(this.#ask(test.value, test.whenEmpty), test.whenEmpty ? "||" : "&&", old);
      this.edits.push(replaceCondition(source, test, code));
    }
  }

  read(read: Node, state: number): void {
    const { rewriter } = this.#file;
    const { declared, initial } = this.#survey;
    if (!(state & UNSET)) {
      if (state & FILLED) this.#requireTolerance(read);
      this.mayLeak ||= (state & INTERRUPTED) !== 0;
      return;
    }
    if (isComparedWithValue(read)) {
      this.#requireValues(read);
      return;
    }
    this.#require(!needsReference(this.#survey.slot, read));
    const follows = (it: Node): boolean =>
      it.range[0] > read.range[0] && getEnclosingFunction(it) === getEnclosingFunction(read);
    this.#require(!this.#narrowedTests.some(follows));
    const isKnownEmpty = (state & ~INTERRUPTED) === UNSET;
    this.#require(isKnownEmpty || isSubset(declared, getStatesAt(this.#file, read)));
    const empty = initial === "null" ? atom("null") : rewriter.undefinedAt(read);
    this.edits.push(
      rewriter.replace(read, conditional(this.#ask(read, true), empty, rewriter.copy(read))),
    );
  }
}

/** `slot === false` gives the same answer for the sentinel as for `null`. */
export function isComparedWithValue({ parent }: Node): boolean {
  if (!parent || !isEquality(parent) || parent.operator.length === 2) return false;
  return [parent.left, parent.right].some((it) => it.type === "Literal" && !isNullishLiteral(it));
}

/** A method call takes its `this` from the reference, and a property of it can be narrowed. */
function needsReference({ mentions }: Slot, read: Node): boolean {
  const outer = withWrappers(read);
  const { parent } = outer;
  if (parent?.type === "CallExpression")
    return parent.callee === outer && read.type === "MemberExpression";
  const isTwin = (other: Node): boolean => {
    const { parent: member } = withWrappers(other);
    const isNear = other !== read && getEnclosingFunction(other) === getEnclosingFunction(read);
    return (
      isNear && parent !== undefined && member !== undefined && isSameReference(parent, member)
    );
  };
  return parent?.type === "MemberExpression" && mentions.some(isTwin);
}

function overlap(edits: readonly Edit[]): boolean {
  const ranges = edits.map(({ range }) => range).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return ranges.some(([start], index) => start < (ranges[index - 1]?.[1] ?? 0));
}

export interface SlotRewrite {
  readonly rewrite: Rewrite;
  /** No reset can run between a test and a read that trusts it, and no use before the sentinel is set. */
  readonly keepsBehaviour: boolean;
}

/** `Parameters<typeof f>` would take in the sentinel too. */
function isSignatureReused({ source }: LintedFile, { declaration }: Slot): boolean {
  const fn =
    declaration.type === "AssignmentPattern" ? getEnclosingFunction(declaration) : undefined;
  const owner = fn?.id ? fn : fn?.parent;
  const name = owner && ("id" in owner ? owner.id : "key" in owner ? owner.key : undefined);
  if (name?.type !== "Identifier") return false;
  return (
    source
      .named(name.name)
      .some(({ parent }) => /^TS(?:TypeQuery|QualifiedName)$/.test(parent.type)) ||
    source
      .all("TSLiteralType")
      .some(({ literal }) => "value" in literal && literal.value === name.name)
  );
}

/** One edit that gives a slot a sentinel: its declaration and type, its tests, resets and reads. */
export function rewriteSlot(file: LintedFile, survey: SlotSurvey): SlotRewrite | undefined {
  const { source, types } = file;
  const { slot, tests, resets, stores, declared, held, initial } = survey;
  const isPlainFile = SOURCE_EXTENSION.test(source.fileName);
  const isPlainWrite = ({ operator, right }: Write): boolean =>
    ["=", "??=", "||="].includes(operator) &&
    // `slot = other = null` and `slot = false` may be meant as resets.
    ![...survey.guards].some(
      (guard) =>
        isSubset(getStatesAt(file, right), guard.empty) && !isOnPath(getEmptyPath(guard), right),
    );
  const written = slot.mentions.filter(isWritten);
  if (!isPlainFile || !slot.isContained || !types.globalType("Symbol")) return undefined;
  if (isSignatureReused(file, slot)) return undefined;
  if (written.length !== stores.length + resets.size || !stores.every(isPlainWrite))
    return undefined;

  const sentinel = getSentinelFor(file, slot.declaration, slot.mentions);
  const states =
    sentinel && !declared.has(`@${sentinel.name}`) ? traceSlot(file, survey) : undefined;
  if (!sentinel || !states) return undefined;
  const declaration = redeclareSlot(source, slot, {
    sentinel: sentinel.name,
    dropped: without(declared, held),
    keepsUndefined: held.has("undefined"),
  });
  if (!declaration) return undefined;

  const rewriter = new SlotRewriter(file, survey, sentinel.name);
  const tested = collectTestedReads(tests);
  for (const test of tests) rewriter.test(test, states.get(test.value) ?? 0);
  for (const write of resets) rewriter.reset(write as Write);
  for (const read of slot.mentions) {
    if (!tested.has(read) && !isWritten(read)) rewriter.read(read, states.get(read) ?? 0);
  }
  const edits = [...sentinel.edits, ...declaration, ...rewriter.edits];
  if (!rewriter.isPossible || overlap(edits)) return undefined;
  const meaning = slot.declaration.type === "AssignmentPattern" ? "omitted" : "nothing yet";
  const effect = `the sentinel means "${meaning}", and \`${initial}\` no longer does`;
  const code = `${source.textOf(slot.name).replace(/\s*[:!?][^]*/, "")} = ${sentinel.name}`;
  const keepsBehaviour = sentinel.isReady && !(rewriter.mayLeak && resets.size > 0);
  return { rewrite: rewrite(code, effect, ...edits), keepsBehaviour };
}
