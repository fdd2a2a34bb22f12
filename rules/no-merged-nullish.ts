import { onlyUndefined, questionText, retest } from "../src/absence/repairs.js";
import { createRule } from "../src/plugin/create-rule.js";
import type { ObjectMember } from "../src/engines/facts.js";
import { type LintedFile, statesAt } from "../src/file.js";
import { brief } from "../src/fixes/findings.js";
import { isSubset, NULLISH, objectsOf, statesOf } from "../src/states/states.js";
import { enclosingFunction, finalName } from "../src/syntax/nodes.js";
import { isSameReference } from "../src/syntax/references.js";
import {
  handlesNullApart,
  nullishUpdates,
  spreadsAround,
  type Update,
} from "../src/absence/updates.js";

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
      place !== undefined ||
      spreadsAround(written).some((it) => objectsOf(types.typeOf(it)).some(holdsNull))
    );
  }
  const old = statesOf(types.declaredTypeOf(kept));
  const { parent } = written;
  const isInPlace = parent?.type === "AssignmentExpression" && isSameReference(parent.left, kept);
  // Two values that can both be absent make a chain of fallbacks.
  return old.has("null") && (isInPlace || !old.has("undefined"));
}

/** A constructor has no earlier value to clear. */
function isInConstructor({ written }: Update): boolean {
  const owner = enclosingFunction(written)?.parent;
  return owner?.type === "MethodDefinition" && owner.kind === "constructor";
}

export default createRule({
  name: "no-merged-nullish",
  meta: {
    type: "problem",
    description: "Disallow an update in which `null` cannot clear a field",
    messages: {
      cannotClear:
        "This treats `null` and `undefined` in `{{expression}}` alike, so `null` can never clear " +
        "`{{name}}`. Test `{{code}}` instead.",
    },
  },
  slowAsks: (source) => nullishUpdates(source).map(({ test }) => test.value),
  *findings(file) {
    for (const update of nullishUpdates(file.source)) {
      if (!hasBothMeanings(file, update) || !canBeCleared(file, update)) continue;
      if (isInConstructor(update) || handlesNullApart(file.source, update)) continue;
      const { test } = update;
      const repair = onlyUndefined(
        file,
        test,
        "`null` clears the field, and `undefined` leaves it",
      );
      yield {
        node: test.node,
        messageId: "cannotClear",
        data: {
          expression: brief(file.source.textOf(test.value)),
          name: finalName(test.value) ?? "",
          code: brief(questionText(test, repair)),
        },
        suggestions: [retest(file, test, repair)],
      };
    }
  },
});
