import { type Box, getBox, isBooleanOrCell } from "../src/analysis/boxes/classify.js";
import {
  getPayloadAt,
  getPresentBoxAt,
  isPayloadNarrowed,
} from "../src/analysis/boxes/payloads.js";
import { acceptsStates } from "../src/analysis/core/assignability.js";
import { confirmTest, type Test, truthyValueEscapes } from "../src/analysis/core/escapes.js";
import type { LintedFile } from "../src/analysis/core/file.js";
import { spellOut } from "../src/analysis/core/spell-out.js";
import { isOnlyPassedThrough } from "../src/analysis/truthiness/harmless.js";
import { findGuardedReads } from "../src/analysis/truthiness/presence.js";
import { isAssignedByTest } from "../src/analysis/truthiness/rewrite.js";
import { access, arrow, atom, type Code, unary } from "../src/fixes/code.js";
import { brief, type Finding, type Rewrite, rewrite } from "../src/fixes/findings.js";
import { type Comparison, describeEffect, is, isNot, negate } from "../src/model/comparisons.js";
import { classifyBoolean, getObjects, getStates, isNullable } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { isNamed } from "../src/syntax/nodes.js";
import { findMentions } from "../src/syntax/references.js";
import {
  findNamedPredicates,
  findTestCandidates,
  type NamedPredicate,
  type TestCandidate,
} from "../src/syntax/truthiness.js";

/** `box && box.value` is a needless guard, and no bug: the payload decides. */
function guardsItsPayload(
  { source }: LintedFile,
  { outer, operand, negated }: Test,
  box: Box,
): boolean {
  let whole = outer;
  const operator = negated ? "||" : "&&";
  while (whole.parent?.type === "LogicalExpression" && whole.parent.operator === operator) {
    whole = whole.parent;
  }
  const rest = [outer.range[1], whole.range[1]] as const;
  return (findMentions(source, operand, rest) ?? []).some(({ parent }) =>
    parent?.type === "MemberExpression"
      ? source.textOf(parent.property) === box.read.replace("()", "")
      : parent?.type === "CallExpression" && box.read === "()",
  );
}

/** In `box || fallback` the box itself is the result, and `box && x` has never been `false`. */
function canBeBoolean(file: LintedFile, test: Test): boolean {
  if (isAssignedByTest(test)) return false;
  let whole = test.operand;
  while (whole.parent?.type === "LogicalExpression") whole = whole.parent;
  const isBoxUsed = truthyValueEscapes(test.operand, file);
  if (whole === test.operand || acceptsStates(file, whole, new Set([isBoxUsed ? "true" : "false"])))
    return true;
  return (
    !isBoxUsed && whole.parent?.type !== "MemberExpression" && !file.types.expectedTypeOf(whole)
  );
}

function getRepairs(file: LintedFile, test: Test, box: Box): [Rewrite, ...Rewrite[]] {
  const { outer, operand, negated } = test;
  const payload = getPayloadAt(file, operand, box);
  const replace = (code: Code, effect: string): Rewrite =>
    rewrite(code, effect, file.rewriter.replace(outer, code));
  const kind = classifyBoolean(box.payload, file.settings.markers);
  if (kind === undefined || kind === "plain") {
    const isBare = !negated && (kind === "plain" || outer === operand);
    const tested = negated ? unary("!", payload) : unary("!", unary("!", payload));
    return [replace(isBare ? payload : tested, "tests what the box holds")];
  }
  const reading = (comparison: Comparison): Rewrite =>
    replace(spellOut(file, payload, comparison, operand), describeEffect(comparison, box.payload));
  return [reading(negate(is("true"), negated)), reading(negate(isNot("false"), negated))];
}

/** A test whose branch reads the value again only asks whether one was given. */
function testsBooleanOrCell(file: LintedFile, candidate: TestCandidate): boolean {
  const { types, settings } = file;
  const { operand } = candidate;
  const test =
    isBooleanOrCell(types, types.typeOf(operand), settings) && confirmTest(file, candidate);
  return !!test && findGuardedReads(file, test).length === 0 && !isOnlyPassedThrough(file, test);
}

/** `boxes.some(Boolean)`. */
function judgePredicate(
  file: LintedFile,
  site: NamedPredicate,
): Finding<"alwaysTruthy"> | undefined {
  const { source, types, rewriter, settings } = file;
  const { callback, method } = site;
  const [list, other] = isNamed(callback, "Boolean")
    ? getObjects(types.typeOf(method.receiver))
    : [];
  const element = list && !other ? types.elementType(list) : undefined;
  const box =
    element && !isNullable(getStates(element)) ? getBox(types, element, settings) : undefined;
  if (!box || !source.isGlobal("Boolean", callback)) return undefined;
  const payload = access(atom("box"), box.read);
  const isPlain = classifyBoolean(box.payload, settings.markers) === "plain";
  const code = arrow("box", isPlain ? payload : spellOut(file, payload, is("true"), callback));
  return {
    node: callback,
    messageId: "alwaysTruthy",
    data: { expression: brief(`${source.textOf(method.receiver)}[i]`), code: code.text },
    suggestions: [rewrite(code, "tests what each box holds", rewriter.replace(callback, code))],
  };
}

export default createRule({
  name: "no-box-truthiness",
  meta: {
    type: "problem",
    recommended: "error",
    description: "Disallow testing a box, ref or signal instead of the boolean in it",
    messages: {
      alwaysTruthy:
        "`{{expression}}` is an object, so it is truthy even when it holds `false`. Write `{{code}}`.",
      maybeCell:
        "`{{expression}}` can be a ref or signal, which is truthy even when it holds `false`. Unwrap it first.",
    },
  },
  asks: (source) => findTestCandidates(source).map(({ operand }) => operand),
  *findings(file) {
    yield* findNamedPredicates(file.source).flatMap((site) => judgePredicate(file, site) ?? []);
    for (const candidate of findTestCandidates(file.source)) {
      const { operand } = candidate;
      if (testsBooleanOrCell(file, candidate)) {
        yield {
          node: operand,
          messageId: "maybeCell",
          data: { expression: brief(file.source.textOf(operand)) },
        };
      }
      const box = getPresentBoxAt(file, operand);
      const test = box && confirmTest(file, candidate);
      if (!test || guardsItsPayload(file, test, box)) continue;
      const repairs = getRepairs(file, test, box);
      yield {
        node: operand,
        messageId: "alwaysTruthy",
        data: { expression: brief(file.source.textOf(operand)), code: repairs[0].code },
        suggestions:
          canBeBoolean(file, test) && !isPayloadNarrowed(file, operand, box) ? repairs : [],
      };
    }
  },
});
