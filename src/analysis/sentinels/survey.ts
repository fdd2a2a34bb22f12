import type { TSESTree } from "@typescript-eslint/utils";
import { getStates, NULLISH, type States, without } from "../../model/states.js";
import {
  closest,
  contains,
  getEnclosingFunction,
  getLiteralState,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { type EmptyTest, findEmptyTests, getEmptyPath, isOnPath } from "../absence/emptiness.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { getInitialState, type Slot } from "./find.js";
import type { SlotUses } from "./states-at-reads.js";

export type Write = TSESTree.AssignmentExpression;

/** How a slot is used, and what it can hold once its sentinel stands for "nothing yet". */
export interface SlotSurvey extends SlotUses {
  readonly declared: States;
  /** The writes of real values. */
  readonly stores: readonly Write[];
  readonly held: States;
}

/** In `try { slot = find() } catch { slot = null }`, `null` is the result. After one, it is a reset. */
function isAnswer(write: Write, guard: EmptyTest, writes: readonly Write[]): boolean {
  const isFilling = (it: Write): boolean => isOnPath(getEmptyPath(guard), it);
  const isCleanUp = closest(
    write,
    (it) => it.parent?.type === "TryStatement" && it.parent.finalizer === it,
  );
  const follows = ({ parent, range }: Write): boolean =>
    range[0] < write.range[0] &&
    parent.parent !== undefined &&
    parent.parent.type !== "IfStatement" &&
    contains(parent.parent.range, write.range);
  return (
    isFilling(write) &&
    getEnclosingFunction(write) === getEnclosingFunction(guard.node) &&
    !isCleanUp &&
    !writes.filter(isFilling).some(follows)
  );
}

export function surveySlot(
  file: LintedFile,
  slot: Slot,
  isGuard: (test: EmptyTest) => boolean,
): SlotSurvey {
  const declared = getStates(file.types.declaredTypeOf(slot.mentions[0] ?? slot.name));
  const initial = getInitialState(slot, declared);
  const tests = findEmptyTests(file.source, slot.mentions);
  const guards = new Set(tests.filter((test) => test.empty.has(initial) && isGuard(test)));
  const writes = slot.mentions.flatMap((it) =>
    it.parent?.type === "AssignmentExpression" && it.parent.left === it ? [it.parent] : [],
  );
  const isReset = (write: Write): boolean => {
    const state = write.operator === "=" ? getLiteralState(unwrap(write.right)) : undefined;
    const empties = state === initial || [...guards].some(({ empty }) => empty.has(state ?? ""));
    return (
      NULLISH.has(state ?? "") && empties && ![...guards].some((it) => isAnswer(write, it, writes))
    );
  };
  const stores = writes.filter((write) => !isReset(write));
  const stored = new Set(stores.flatMap(({ right }) => [...getStatesAt(file, right)]));
  const isParameter = slot.declaration.type === "AssignmentPattern";
  const dropped = isParameter || stored.has("opaque") ? [] : without(NULLISH, stored);
  const resets = new Set<Node>(writes.filter(isReset));
  return {
    slot,
    declared,
    initial,
    tests,
    guards,
    resets,
    stores,
    held: without(declared, dropped),
  };
}
