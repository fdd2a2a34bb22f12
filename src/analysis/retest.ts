import { type LintedFile, statesAt } from "../file.js";
import { type Question, replaceEmptyTest } from "../fixes/empty-tests.js";
import { type Rewrite, rewrite } from "../fixes/findings.js";
import { type States, union, within, without } from "../states/states.js";
import type { EmptyTest } from "../syntax/empty-tests.js";
import { referenceKey } from "../syntax/references.js";
import { compareWith, rereadCost } from "./conditions.js";
import { keepsNarrowing, toleratesStates } from "./narrowing.js";
import { falsyValueEscapes } from "./tests.js";

export interface Retest {
  readonly ask: Question;
  /** The states that the new question still narrows away. */
  readonly empty: States;
  readonly effect: string;
}

export function onlyUndefined(file: LintedFile, { value }: EmptyTest, effect: string): Retest {
  return {
    ask: (isEmpty) => compareWith(file, file.rewriter.copy(value), "undefined", isEmpty, value),
    empty: new Set(["undefined"]),
    effect,
  };
}

export function questionText(test: EmptyTest, { ask }: Retest): string {
  return ask(test.form !== "fallback" && test.whenEmpty).text;
}

function compiles(file: LintedFile, test: EmptyTest, empty: States): boolean {
  const { node, value } = test;
  const states = statesAt(file, value);
  if (test.form === "fallback") {
    // The value is read twice now, and only a reference keeps its narrowing.
    const isReference = referenceKey(value) !== undefined;
    if (isReference && rereadCost(file, value) === "effects") return false;
    const gained = without(states, union(statesAt(file, node), isReference ? empty : []));
    return toleratesStates(file, node, gained);
  }
  if (
    node === value &&
    falsyValueEscapes(node, file) &&
    !toleratesStates(file, node, new Set(["false"]))
  ) {
    return false;
  }
  const [before, after] = [within(states, test.empty), within(states, empty)];
  return keepsNarrowing(file, { test: node, operand: value, before, after });
}

/** A test that takes fewer states for empty, if the code after it still compiles. */
export function retest(file: LintedFile, test: EmptyTest, narrower: Retest): Rewrite | undefined {
  if (!compiles(file, test, narrower.empty)) return undefined;
  const edits = replaceEmptyTest(file.source, test, narrower.ask);
  return rewrite(questionText(test, narrower), narrower.effect, ...edits);
}
