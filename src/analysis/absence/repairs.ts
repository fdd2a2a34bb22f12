import { compose } from "../../fixes/code.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import type { Edit } from "../../fixes/rewriter.js";
import { NULLISH, type States, union, within, without } from "../../model/states.js";
import type { Node } from "../../syntax/nodes.js";
import { getReferenceKey } from "../../syntax/references.js";
import { getReturningFunction } from "../../syntax/truthiness.js";
import { acceptsAll, acceptsStates, keepsNarrowing } from "../core/assignability.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { findLaterReads } from "../core/later-reads.js";
import { compareWith, getRereadCost } from "../core/spell-out.js";
import {
  answersTrueOnHit,
  type EmptyTest,
  getEmptyPath,
  getPresentPath,
  isOnPath,
} from "./emptiness.js";
import { type Question, replaceEmptyTest } from "./rewrite.js";

export interface Retest {
  readonly ask: Question;
  /** The states that the new question still narrows away. */
  readonly empty: States;
  readonly effect: string;
  /** There is no better repair, so a `!` is worth it. */
  readonly mayAssert?: boolean;
}

export function retestForUndefined(file: LintedFile, { value }: EmptyTest, effect: string): Retest {
  return {
    ask: (isEmpty) => compareWith(file, file.rewriter.copy(value), "undefined", isEmpty, value),
    empty: new Set(["undefined"]),
    effect,
  };
}

export function formatQuestion(test: EmptyTest, { ask }: Retest): string {
  return ask(test.form === "fallback" ? test.node.type === "AssignmentExpression" : test.whenEmpty)
    .text;
}

function compiles(file: LintedFile, test: EmptyTest, empty: States): boolean {
  const { node, value } = test;
  const states = getStatesAt(file, value);
  const mayWidenResult = empty.has("undefined");
  if (test.form === "fallback") {
    // The value is read twice now, and only a reference keeps its narrowing.
    const isReference = getReferenceKey(value) !== undefined;
    if (isReference && getRereadCost(file, value) === "effects") return false;
    // The target of `??=` has the type that it takes, and a read of it may have more.
    const isChecked = file.types.options.noUncheckedIndexedAccess === true;
    const read =
      isChecked && node.type === "AssignmentExpression" ? union(states, ["undefined"]) : states;
    const gained = without(read, union(getStatesAt(file, node), isReference ? empty : []));
    return acceptsStates(file, node, gained, mayWidenResult);
  }
  if (node === value && !acceptsStates(file, node, new Set(["false"]))) return false;
  if (empty.size === 0) {
    return (
      findLaterReads(file, node, value)?.every((read) => acceptsAll(file, read, states)) ?? false
    );
  }
  const [before, after] = [within(states, test.empty), within(states, empty)];
  return keepsNarrowing(file, { test: node, operand: value, before, after, mayWidenResult });
}

/** `has` does not narrow `get`, so what the old test narrowed needs a `!`. */
function withAssertions(file: LintedFile, test: EmptyTest, { ask }: Retest): Edit[] | undefined {
  const { source, rewriter } = file;
  const present = without(getStatesAt(file, test.value), [...NULLISH, "generic"]);
  const fits = (node: Node): boolean => acceptsAll(file, node, present);
  if (!source.isTypeScript) return undefined;
  if (test.form === "fallback") {
    const isPlain =
      test.node.type === "LogicalExpression" && getReferenceKey(test.value) === undefined;
    return isPlain && fits(test.node) ? replaceEmptyTest(source, test, ask, "!") : undefined;
  }
  const narrowed = findLaterReads(file, test.node, test.value)?.filter(
    (it) => !getStatesAt(file, it).has("undefined"),
  );
  // Only a value that is handed back may be a stored `null`. Any other use would throw on it.
  const hits = narrowed?.filter((it) => isOnPath(getPresentPath(test), it));
  if (!hits?.length || !hits.every((it) => getReturningFunction(it) !== undefined && fits(it)))
    return undefined;
  const merged = narrowed?.filter((it) => !hits.includes(it) && !isOnPath(getEmptyPath(test), it));
  if (merged?.length) return undefined;
  const assertions = hits.map((it) =>
    rewriter.replace(it, compose("primary", rewriter.copy(it), "!")),
  );
  return [...replaceEmptyTest(source, test, ask), ...assertions];
}

/** A test that takes fewer states for empty, if the code after it is still right and compiles. */
export function retest(file: LintedFile, test: EmptyTest, narrower: Retest): Rewrite | undefined {
  if (answersTrueOnHit(file.source, test)) return undefined;
  let edits: Edit[] | undefined;
  if (compiles(file, test, narrower.empty))
    edits = replaceEmptyTest(file.source, test, narrower.ask);
  else if (narrower.mayAssert === true) edits = withAssertions(file, test, narrower);
  return edits && rewrite(formatQuestion(test, narrower), narrower.effect, ...edits);
}
