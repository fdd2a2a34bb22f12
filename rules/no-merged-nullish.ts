import { onlyUndefined, questionText, retest } from "../src/analysis/absence/repairs.js";
import { createRule } from "../src/plugin/create-rule.js";
import type { ObjectMember } from "../src/model/facts.js";
import { type LintedFile, statesAt } from "../src/analysis/core/file.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { toleratesAll } from "../src/analysis/core/assignability.js";
import {
  type Conversion,
  conversionsInUpdates,
  goesIntoUpdate,
} from "../src/analysis/absence/update-calls.js";
import { isSubset, NULLISH, objectsOf, statesOf } from "../src/model/states.js";
import { closest, finalName, type Node, unwrap } from "../src/syntax/nodes.js";
import { isSameReference, prefixesOf } from "../src/syntax/references.js";
import type { Source } from "../src/syntax/source.js";
import { isOneRequirement } from "../src/syntax/truthiness.js";
import {
  handlesNullApart,
  hasNewTarget,
  nullishUpdates,
  spreadsAround,
  type Update,
} from "../src/analysis/absence/updates.js";

const messages = {
  cannotClear:
    "This treats `null` like `undefined`, so `null` can never clear `{{name}}`. Test `{{code}}` instead.",
  leaveClears:
    "An update that leaves out `{{name}}` clears it here, though other fields are left. Write `{{code}}`.",
  clearLeaves:
    "This turns `null` into `undefined`, so the update can never clear `{{name}}`. Write `{{code}}`.",
};

type Found = Finding<keyof typeof messages>;

const EFFECT = "`null` clears the field, and `undefined` leaves it";

/** The source must mean something by both: an `undefined` from `?.` does not count. */
function hasBothMeanings(file: LintedFile, { test }: Update): boolean {
  const states = statesAt(file, test.value);
  if (!isSubset(NULLISH, states) || states.size === NULLISH.size) return false;
  return isSubset(NULLISH, statesOf(file.types.declaredTypeOf(test.value)));
}

function canBeCleared({ types }: LintedFile, { test, written, kept }: Update): boolean {
  const expected = types.expectedTypeOf(written);
  const place = expected && statesOf(expected);
  if (place && !place.has("null") && !(kept && place.has("opaque"))) return false;
  if (!kept) {
    const holdsNull = (object: ObjectMember): boolean =>
      types
        .propertyType(object, finalName(test.value) ?? "")
        ?.members.some(({ kind }) => kind === "null") ?? false;
    return (
      (place !== undefined && (written.parent?.type !== "Property" || goesIntoUpdate(written))) ||
      spreadsAround(written).some((it) => objectsOf(types.typeOf(it)).some(holdsNull))
    );
  }
  const old = statesOf(types.declaredTypeOf(kept));
  const { parent } = written;
  const isInPlace = parent?.type === "AssignmentExpression" && isSameReference(parent.left, kept);
  // Two values that can both be absent make a chain of fallbacks.
  return old.has("null") && (isInPlace || !old.has("undefined"));
}

/** Truthiness guards and `?.` stand everywhere, so they count only on a field of something mostly optional. */
function isFromPatch({ source, types }: LintedFile, { test }: Update): boolean {
  const [owner] = prefixesOf(test.value);
  const name = owner
    ? undefined
    : source.variable(finalName(test.value) ?? "", test.value)?.defs[0]?.name;
  const pattern = name && closest(name, ({ type }) => type === "ObjectPattern");
  const holder = owner ?? pattern;
  const properties = holder
    ? objectsOf(types.typeOf(holder)).flatMap((it) => types.propertiesOf(it))
    : [];
  const required = properties.filter(({ isOptional }) => !isOptional);
  return properties.length > 0 && required.length <= Math.max(1, properties.length / 3);
}

/** A row that may be absent, a default and a setting are inherited from, and not updated. */
function isEarlierValue(source: Source, kept: Node): boolean {
  return (
    kept.type !== "ChainExpression" &&
    !/config|default|parent|setting|template/i.test(source.textOf(prefixesOf(kept)[0] ?? kept))
  );
}

function judgeUpdate(file: LintedFile, update: Update): Found | undefined {
  const { source } = file;
  const { test, kept } = update;
  if (kept && !isEarlierValue(source, kept)) return undefined;
  if (!hasBothMeanings(file, update) || !canBeCleared(file, update)) return undefined;
  const isCommonForm = test.empty.has("false") || test.value.type === "ChainExpression";
  if (isCommonForm && !isFromPatch(file, update)) return undefined;
  if (!kept && test.form === "truthiness" && isOneRequirement(test.value)) return undefined;
  if (hasNewTarget(source, update) || handlesNullApart(source, update)) return undefined;
  const repair = onlyUndefined(file, test, EFFECT);
  return {
    node: test.node,
    messageId: "cannotClear",
    data: { name: finalName(test.value) ?? "", code: brief(questionText(test, repair)) },
    suggestions: [retest(file, test, repair)],
  };
}

function judgeConversion(file: LintedFile, { node, to, siblings }: Conversion): Found | undefined {
  const { types, rewriter } = file;
  const isOptional = (value: Node): boolean =>
    statesOf(types.declaredTypeOf(unwrap(value))).has("undefined");
  const states = statesAt(file, node.left);
  const lost = to === "null" ? "undefined" : "null";
  if (!states.has(lost) || !isOptional(node.left) || !siblings.some(isOptional)) return undefined;
  const expected = types.expectedTypeOf(node);
  if (!expected || !isSubset(NULLISH, statesOf(expected))) return undefined;
  const value = rewriter.copy(node.left);
  const repair = rewrite(value, EFFECT, rewriter.replace(node, value));
  return {
    node,
    messageId: to === "null" ? "leaveClears" : "clearLeaves",
    data: { name: finalName(node.left) ?? "", code: repair.code },
    suggestions: toleratesAll(file, node, states) ? [repair] : [],
  };
}

export default createRule({
  name: "no-merged-nullish",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow an update that confuses clearing a field with leaving it",
    messages,
  },
  asks: (source) => nullishUpdates(source).map(({ test }) => test.value),
  findings: (file) => [
    ...nullishUpdates(file.source).flatMap((update) => judgeUpdate(file, update) ?? []),
    ...conversionsInUpdates(file.source).flatMap((site) => judgeConversion(file, site) ?? []),
  ],
});
