import {
  collectTestedReads,
  type EmptyTest,
  findEmptyTests,
  getEmptyPath,
} from "../src/analysis/absence/emptiness.js";
import {
  findValueBehind,
  getStatesTakenForEmpty,
  getUnspeltValues,
  isComputed,
} from "../src/analysis/absence/stored-values.js";
import { getStatesAt, getTrustedOrigin, type LintedFile } from "../src/analysis/core/file.js";
import {
  type Fill,
  findEmptyDeclarations,
  findLazyFills,
  findNullDefaults,
  getName,
  getSlot,
  getSlotAt,
  outlivesCall,
  type Slot,
} from "../src/analysis/sentinels/find.js";
import { isInstanceExposed, mayBeReadEarly } from "../src/analysis/sentinels/instances.js";
import { isComparedWithValue, rewriteSlot } from "../src/analysis/sentinels/rewrite.js";
import { type SlotSurvey, surveySlot } from "../src/analysis/sentinels/survey.js";
import { brief, type Finding } from "../src/fixes/findings.js";
import { classifyBoolean, getStates, isSubset, listStates } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { getGuardedRange } from "../src/syntax/branches.js";
import {
  contains,
  getEnclosingFunction,
  getFinalName,
  isNullishLiteral,
  type Node,
  type Range,
} from "../src/syntax/nodes.js";
import { findMentions, isSameReference, isWritten } from "../src/syntax/references.js";
import { addTo } from "../src/util/memo.js";

const messages = {
  lazySlot:
    "`{{expression}}` can be filled with {{states}}, and is then computed again each time. Start from a sentinel.",
  nullDefault:
    '`null` in `{{expression}}` means "omitted", so a real `null` never reaches `{{destination}}`. Default to a sentinel.',
  unnamedState:
    '`null` in `{{expression}}` only means "not set yet", but is falsy like `false`. Name that state with a sentinel.',
};

type Found = Finding<keyof typeof messages>;

function groupFillsBySlot(file: LintedFile): Map<Slot, Fill[]> {
  const fills = new Map<Slot, Fill[]>();
  for (const fill of findLazyFills(file.source)) {
    const slot = getSlotAt(file.source, fill.write.left);
    if (slot && outlivesCall(slot, fill.write)) addTo(fills, slot, fill);
  }
  return fills;
}

function isAmbiguous(file: LintedFile, { write, test }: Fill): boolean {
  if (getStatesTakenForEmpty(file, write.right, test).size === 0 || !isComputed(file, write.right))
    return false;
  const value = findValueBehind(file, write.right);
  // An author who writes the `null` out, or who reads the page, means to try again.
  return (
    getUnspeltValues(value).some((it) => getStatesTakenForEmpty(file, it, test).size > 0) &&
    !file.types.readsHostState(value)
  );
}

/** An empty result that is thrown out as an error never stays in the slot as a value. */
function isRejected({ source }: LintedFile, { write }: Fill, { tests }: SlotSurvey): boolean {
  const throws = (range: Range): boolean => source.within("ThrowStatement", range, 1).length > 0;
  return tests.some(
    (test) =>
      test.node.range[0] > write.range[1] &&
      getEnclosingFunction(test.node) === getEnclosingFunction(write) &&
      getEmptyPath(test).some(throws),
  );
}

function judgeLazySlot(file: LintedFile, slot: Slot, fills: readonly Fill[]): Found | undefined {
  const { source } = file;
  const ambiguous = fills.filter((fill) => isAmbiguous(file, fill));
  if (ambiguous.length === 0) return undefined;
  // A test that only leads to a reset is no guard.
  const guarded = fills.filter(({ write }) => !isNullishLiteral(write.right));
  const survey = surveySlot(file, slot, ({ value }) =>
    guarded.some(({ test }) => test.value === value),
  );
  const fill = ambiguous.find(({ test }) => test.empty.has(survey.initial));
  if (!fill || survey.declared.has("opaque") || isRejected(file, fill, survey)) return undefined;
  const { test, write } = fill;
  return {
    node: test.form === "fallback" ? test.value : test.node,
    messageId: "lazySlot",
    data: {
      expression: brief(source.textOf(write.left)),
      states: listStates(getStatesTakenForEmpty(file, write.right, test), "or"),
    },
    // The rewrite changes the tests of the slot, and not those of a copy.
    suggestions: slot.mentions.includes(test.value) ? [rewriteSlot(file, survey)?.rewrite] : [],
  };
}

/** The place that takes a value and would take `null` as well. */
function findNullAcceptingPlace({ types }: LintedFile, value: Node): Node | undefined {
  const { parent } = value;
  let place: Node | undefined;
  if (parent?.type === "CallExpression" && parent.callee !== value) place = parent.callee;
  if (parent?.type === "AssignmentExpression" && parent.left.type === "MemberExpression")
    place = parent.left;
  const expected = place && types.expectedTypeOf(value);
  return expected && getStates(expected).has("null") ? place : undefined;
}

function findPlaceBehind(
  file: LintedFile,
  test: EmptyTest,
  reads: readonly Node[],
): Node | undefined {
  if (!test.empty.has("null") || test.empty.has("false")) return undefined;
  if (test.form === "fallback") {
    const place = findNullAcceptingPlace(file, test.node);
    return place && isSameReference(place, test.fallback) ? place : undefined;
  }
  // With an `else`, `null` is handled as a value.
  const { parent } = test.node;
  if (
    parent?.type === "ConditionalExpression" ||
    (parent?.type === "IfStatement" && parent.alternate)
  )
    return undefined;
  const given = getGuardedRange(test.node, !test.whenEmpty);
  return reads
    .filter((read) => given !== undefined && contains(given, read.range))
    .map((read) => findNullAcceptingPlace(file, read))
    .find((place) => place !== undefined);
}

function* judgeNullDefaults(file: LintedFile): Iterable<Found> {
  const { source } = file;
  for (const parameter of findNullDefaults(source)) {
    const reads =
      findMentions(source, parameter.left, [
        parameter.range[1],
        getEnclosingFunction(parameter)?.range[1] ?? 0,
      ]) ?? [];
    const places = findEmptyTests(source, reads).map((test) => findPlaceBehind(file, test, reads));
    const place = places.find((it) => it !== undefined);
    if (!place || reads.some(isWritten)) continue;
    const slot = getSlot(parameter, source);
    const survey = surveySlot(
      file,
      slot,
      (test) => findPlaceBehind(file, test, slot.mentions) !== undefined,
    );
    if (survey.guards.size === 0 || survey.declared.has("opaque")) continue;
    yield {
      node: parameter,
      messageId: "nullDefault",
      data: {
        expression: getFinalName(parameter.left) ?? "",
        destination: brief(source.textOf(place)),
      },
      suggestions: [rewriteSlot(file, survey)?.rewrite],
    };
  }
}

const BOOLEAN = new Set(["true", "false"]);

/** Only booleans are stored, and `null` is seen by nothing but tests for it. */
function keepsNullToItself(file: LintedFile, { slot, tests, stores }: SlotSurvey): boolean {
  const nullTests = tests.filter(({ empty }) => !empty.has("false"));
  const tested = collectTestedReads(nullTests);
  return (
    slot.isContained &&
    stores.length > 0 &&
    nullTests.some(({ value }) => outlivesCall(slot, value)) &&
    stores.every(
      ({ right, operator }) => operator !== "||=" && isSubset(getStatesAt(file, right), BOOLEAN),
    ) &&
    slot.mentions.every(
      (it) =>
        tested.has(it) ||
        isWritten(it) ||
        isComparedWithValue(it) ||
        !getStatesAt(file, it).has("null"),
    )
  );
}

function judgeUnnamedState(file: LintedFile, slot: Slot): Found | undefined {
  const { source } = file;
  const survey = surveySlot(file, slot, () => false);
  if (!keepsNullToItself(file, survey)) return undefined;
  const repair = rewriteSlot(file, survey);
  const { declaration, initializer } = slot;
  const isSafe =
    repair?.keepsBehaviour === true &&
    source.isModule &&
    source.isTypeScript &&
    initializer !== undefined &&
    // With the cast in `null as Empty` could go the only use of a type.
    [initializer, ...survey.resets].every(
      (it) => source.within("TSTypeReference", it.range, 1).length === 0,
    ) &&
    !(declaration.type === "VariableDeclarator" && declaration.parent.kind === "var") &&
    !isInstanceExposed(file, slot) &&
    !mayBeReadEarly(file, slot) &&
    survey.stores
      .map(({ right }) => getTrustedOrigin(file, right))
      .every(({ isProved, hiddenNull }) => isProved && !hiddenNull);
  return {
    node: slot.name,
    messageId: "unnamedState",
    data: { expression: brief(source.textOf(slot.mentions[0] ?? slot.name)) },
    ...(isSafe ? { fix: repair.rewrite } : { suggestions: [repair?.rewrite] }),
  };
}

export default createRule({
  name: "prefer-sentinel",
  meta: {
    type: "problem",
    recommended: "warn",
    description:
      'Require a sentinel where `null` or `undefined` means both "nothing yet" and a value',
    messages,
    checks: ["ambiguous", "all"],
    discipline: ["unnamedState"],
  },
  asks: (source) => findLazyFills(source).map(({ write }) => write.right),
  *findings(file, check) {
    const { source, settings, types } = file;
    const reported = new Set<Slot>();
    // Slots are found through scopes, which most files can do without.
    if (findLazyFills(source).some((fill) => isAmbiguous(file, fill))) {
      for (const [slot, fills] of groupFillsBySlot(file)) {
        const finding = judgeLazySlot(file, slot, fills);
        if (!finding) continue;
        reported.add(slot);
        yield finding;
      }
    }
    yield* judgeNullDefaults(file);
    if (check !== "all") return;
    const declarations = findEmptyDeclarations(source);
    types.prefetch(declarations.map(getName));
    for (const declaration of declarations) {
      const states = getStatesAt(file, getName(declaration));
      if (classifyBoolean(states, settings.markers) !== "tristate" || states.has("undefined"))
        continue;
      const slot = getSlot(declaration, source);
      const finding = reported.has(slot) ? undefined : judgeUnnamedState(file, slot);
      if (finding) yield finding;
    }
  },
});
