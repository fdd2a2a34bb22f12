import { formatQuestion, retest, retestForUndefined } from "../src/analysis/absence/repairs.js";
import {
  type Conversion,
  findConversions,
  goesIntoStoredRow,
  goesIntoUpdate,
} from "../src/analysis/absence/update-calls.js";
import {
  findNullishUpdates,
  findSpreadsAround,
  goesIntoLoosePatch,
  handlesNullApart,
  hasNewTarget,
  type Update,
} from "../src/analysis/absence/updates.js";
import { acceptsAll } from "../src/analysis/core/assignability.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { compareWith } from "../src/analysis/core/spell-out.js";
import { atom, type Code, conditional } from "../src/fixes/code.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import type { ObjectMember } from "../src/model/facts.js";
import { classifyBoolean, getObjects, getStates, isSubset, NULLISH } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { closest, getFinalName, getLiteralState, type Node, unwrap } from "../src/syntax/nodes.js";
import { getPrefixes, isSameReference } from "../src/syntax/references.js";
import type { Source } from "../src/syntax/source.js";
import { isOneRequirement } from "../src/syntax/truthiness.js";

const messages = {
  cannotClear:
    "This treats `null` like `undefined`, so `null` can never clear `{{name}}`. Test `{{code}}` instead.",
  leaveClears:
    "An update that leaves out `{{name}}` clears it here, though other fields are left. Write `{{code}}`.",
  leaveTurnsOff:
    "An update that leaves out `{{name}}` turns it off here, though other fields are left. Write `{{code}}`.",
  clearLeaves:
    "This turns `null` into `undefined`, so the update can never clear `{{name}}`. Write `{{code}}`.",
};

type Found = Finding<keyof typeof messages>;

const EFFECT = "`null` clears the field, and `undefined` leaves it";

/** The source must mean something by both: an `undefined` from `?.` does not count. */
function hasBothMeanings(file: LintedFile, { test }: Update): boolean {
  const states = getStatesAt(file, test.value);
  if (!isSubset(NULLISH, states) || states.size === NULLISH.size) return false;
  return isSubset(NULLISH, getStates(file.types.declaredTypeOf(test.value)));
}

function canBeCleared({ types }: LintedFile, { test, written, kept }: Update): boolean {
  const expected = types.expectedTypeOf(written);
  const place = expected && getStates(expected);
  if (place && !place.has("null") && !(kept && place.has("opaque"))) return false;
  if (!kept) {
    const holdsNull = (object: ObjectMember): boolean =>
      types
        .propertyType(object, getFinalName(test.value) ?? "")
        ?.members.some(({ kind }) => kind === "null") ?? false;
    return (
      (place !== undefined && (written.parent?.type !== "Property" || goesIntoUpdate(written))) ||
      findSpreadsAround(written).some((it) => getObjects(types.typeOf(it)).some(holdsNull))
    );
  }
  const old = getStates(types.declaredTypeOf(kept));
  const { parent } = written;
  const isInPlace = parent?.type === "AssignmentExpression" && isSameReference(parent.left, kept);
  // Two values that can both be absent make a chain of fallbacks.
  return old.has("null") && (isInPlace || !old.has("undefined"));
}

/** Truthiness guards and `?.` stand everywhere, so they count only on a field of something mostly optional. */
function isFromPatch({ source, types }: LintedFile, { test }: Update): boolean {
  const [owner] = getPrefixes(test.value);
  const name = owner
    ? undefined
    : source.variable(getFinalName(test.value) ?? "", test.value)?.defs[0]?.name;
  const pattern = name && closest(name, ({ type }) => type === "ObjectPattern");
  const holder = owner ?? pattern;
  const properties = holder
    ? getObjects(types.typeOf(holder)).flatMap((it) => types.propertiesOf(it))
    : [];
  const required = properties.filter(({ isOptional }) => !isOptional);
  return properties.length > 0 && required.length <= Math.max(1, properties.length / 3);
}

/** A row that may be absent, a default and a setting are inherited from, and not updated. */
function isEarlierValue(source: Source, kept: Node): boolean {
  return (
    kept.type !== "ChainExpression" &&
    !/config|default|parent|setting|template/i.test(source.textOf(getPrefixes(kept)[0] ?? kept))
  );
}

function judgeUpdate(file: LintedFile, update: Update): Found | undefined {
  const { source } = file;
  const { test, kept } = update;
  if (kept && !isEarlierValue(source, kept)) return undefined;
  if (!hasBothMeanings(file, update)) return undefined;
  const isLoose = !kept && goesIntoLoosePatch(source, update);
  if (!isLoose && (!canBeCleared(file, update) || hasNewTarget(source, update))) return undefined;
  const isCommonForm = test.empty.has("false") || test.value.type === "ChainExpression";
  if (isCommonForm && !isFromPatch(file, update)) return undefined;
  if (!kept && test.form === "truthiness" && isOneRequirement(test.value)) return undefined;
  if (handlesNullApart(source, update)) return undefined;
  const repair = retestForUndefined(file, test, EFFECT);
  return {
    node: test.node,
    messageId: "cannotClear",
    data: { name: getFinalName(test.value) ?? "", code: brief(formatQuestion(test, repair)) },
    suggestions: [retest(file, test, repair)],
  };
}

/** The value as it is, or with only the lost state let through: `text || null` must still store no `""`. */
function buildPassing(
  file: LintedFile,
  { node, value, to, takesFalsy }: Conversion,
  lost: string,
  takesNull: boolean,
): Code {
  const code = file.rewriter.copy(value);
  const converted = [
    ...(takesNull || to === "undefined" ? [] : ["null"]),
    ...(takesFalsy && to !== "false" ? ["string", "number", '""', "0"] : []),
  ];
  if (!converted.some((it) => getStatesAt(file, value).has(it))) return code;
  return conditional(
    compareWith(file, code, lost, true, value),
    atom(lost),
    file.rewriter.copy(node),
  );
}

function judgeConversion(file: LintedFile, conversion: Conversion): Found | undefined {
  const { types, rewriter } = file;
  const { node, value, to, takesFalsy, siblings } = conversion;
  const isStored = goesIntoStoredRow(file, node);
  // A function that is only named like an update shows less.
  if (!isStored && (takesFalsy || to === "false" || !goesIntoUpdate(node))) return undefined;
  const isOptional = (it: Node): boolean =>
    getStates(types.declaredTypeOf(unwrap(it))).has("undefined");
  const passesOptional = (it: Node): boolean =>
    it.parent?.type === "SpreadElement"
      ? getObjects(types.typeOf(it))
          .flatMap((object) => types.propertiesOf(object))
          .some((field) => field.isOptional && field.name !== getFinalName(value))
      : isOptional(it);
  const states = getStatesAt(file, value);
  const lost = to === "undefined" ? "null" : "undefined";
  if (!states.has(lost) || !isOptional(value) || !siblings.some(passesOptional)) return undefined;
  if (to === "false" && !classifyBoolean(states, [])) return undefined;
  const expected = types.expectedTypeOf(node);
  const takes = (state: string): boolean =>
    expected
      ? getStates(expected).has(state) || (isStored && getStates(expected).has("opaque"))
      : isStored && state === "undefined";
  if (!takes(lost) || (!isStored && !takes(to))) return undefined;
  // A column that wants `Prisma.DbNull` takes no plain `null`.
  const hasPlainNull = node.type === "LogicalExpression" && getLiteralState(node.right) === "null";
  const code = buildPassing(file, conversion, lost, hasPlainNull || takes("null"));
  const repair = rewrite(
    code,
    to === "false" ? "`undefined` leaves the field" : EFFECT,
    rewriter.replace(node, code),
  );
  return {
    node,
    messageId: ({ null: "leaveClears", false: "leaveTurnsOff" } as const)[to] ?? "clearLeaves",
    data: { name: getFinalName(value) ?? "", code: repair.code },
    suggestions: isStored || acceptsAll(file, node, states) ? [repair] : [],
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
  asks: (source) => findNullishUpdates(source).map(({ test }) => test.value),
  findings: (file) => [
    ...findNullishUpdates(file.source).flatMap((update) => judgeUpdate(file, update) ?? []),
    ...findConversions(file.source).flatMap((site) => judgeConversion(file, site) ?? []),
  ],
});
