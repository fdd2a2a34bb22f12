import type { TSESTree } from "@typescript-eslint/utils";
import { getVisibleNullish } from "../src/analysis/absence/nullish.js";
import { keepsNarrowing } from "../src/analysis/core/assignability.js";
import { getStatesAt, getTrustedOrigin, type LintedFile } from "../src/analysis/core/file.js";
import { isNarrowingUsed, narrowsLaterCode } from "../src/analysis/core/narrowing.js";
import {
  buildAdvice,
  buildCondition,
  spellOut,
  undefinedAsNull,
} from "../src/analysis/core/spell-out.js";
import { describeDeclaration, describeDoubt } from "../src/analysis/flags/defaults.js";
import { type Code, compare } from "../src/fixes/code.js";
import { brief, type Finding, type Rewrite, rewrite } from "../src/fixes/findings.js";
import { type Comparison, describeEffect, holdsFor } from "../src/model/comparisons.js";
import {
  classifyBoolean,
  getExtraStates,
  getWord,
  isNullable,
  isSubset,
  listStates,
  NULLISH,
  type States,
  union,
  within,
} from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import {
  getLiteralState,
  isNullishLiteral,
  needsType,
  type Node,
  takesDefault,
  unwrap,
} from "../src/syntax/nodes.js";
import type { Source } from "../src/syntax/source.js";
import { memoizeInPass } from "../src/util/memo.js";

const messages = {
  loose:
    "`{{operator}}` treats `null` and `undefined` alike in `{{expression}}`. Write `{{code}}`.{{note}}",
  coerces:
    "`{{operator}}` coerces `{{expression}}`, which can be {{states}}. Write `{{code}}`.{{note}}",
  neverNullish:
    "`{{expression}}` is never `null` or `undefined`: its third state is {{states}}. " +
    "Write `{{code}}`.",
};

type Check = "declared" | "all";
type Found = Finding<keyof typeof messages>;
type Binary = TSESTree.BinaryExpression;

const findLooseComparisons = memoizeInPass((source: Source) =>
  source.all("BinaryExpression").filter(({ operator }) => operator === "==" || operator === "!="),
);

function isChecked(file: LintedFile, node: Node, other: Node, check: Check): boolean {
  if (!needsType(node)) return false;
  const states = getStatesAt(file, node);
  const kind = classifyBoolean(states, file.settings.markers);
  if (kind === "tristate" || kind === "marked") return true;
  const hasBoth = isSubset(NULLISH, states) && states.size > NULLISH.size;
  return check === "all" && (kind === "optional" || (hasBoth && isNullishLiteral(other)));
}

/** The nullish values that a node can really have, whatever its type says. */
function getNullishAt(file: LintedFile, node: Node): States {
  const literal = getLiteralState(node);
  if (literal !== undefined) return within(NULLISH, new Set([literal]));
  if (!needsType(unwrap(node))) return within(NULLISH, getStatesAt(file, unwrap(node)));
  const { hiddenNull, isInType, isProved } = getTrustedOrigin(file, node);
  if (!isInType) return NULLISH;
  const hidden = [isProved ? "" : "undefined", hiddenNull ? "null" : ""];
  return within(NULLISH, union(getStatesAt(file, node), hidden));
}

function makeOperatorStrict(file: LintedFile, node: Binary, effect: string): Rewrite {
  const { rewriter } = file;
  const code = compare(rewriter.copy(node.left), rewriter.copy(node.right), node.operator === "==");
  return rewrite(code, effect, { range: rewriter.operatorOf(node), text: `${node.operator}=` });
}

function judgeNullTest(file: LintedFile, node: Binary, subject: Node, other: Node): Found {
  const { rewriter, source } = file;
  const equal = node.operator === "==";
  const nullish = getNullishAt(file, subject);
  const states = union(getStatesAt(file, subject), nullish);
  const before = holdsFor({ states: NULLISH, equal }, states);
  const data = {
    operator: node.operator,
    expression: brief(source.textOf(subject)),
    note:
      (isSubset(nullish, getStatesAt(file, subject)) ? "" : describeDoubt(file, subject)) +
      describeDeclaration(file, subject),
  };

  const rewriteTo = (comparison: Comparison, code: Code, caveat = ""): Rewrite => {
    const effect = describeEffect(comparison, states) + caveat;
    const isSameLiteral =
      comparison.states.size === 1 && comparison.states.has(getLiteralState(other) ?? "");
    return isSameLiteral
      ? makeOperatorStrict(file, node, effect)
      : rewrite(code, effect, rewriter.replace(node, code));
  };
  const spelt = (comparison: Comparison): Code =>
    spellOut(file, rewriter.copy(subject), comparison, subject);
  const only = (state: string): Rewrite | undefined => {
    const comparison = { states: new Set([state]), equal };
    const shift = { test: node, operand: subject, before, after: holdsFor(comparison, states) };
    return keepsNarrowing(file, shift) ? rewriteTo(comparison, spelt(comparison)) : undefined;
  };

  if (getVisibleNullish(file, subject).size === 0) {
    const markers = getExtraStates(states);
    const code = brief(buildAdvice(file, subject, { states: markers, equal }));
    return {
      node,
      messageId: "neverNullish",
      data: { ...data, states: listStates(markers, "or"), code },
      suggestions: [...markers].map(only),
    };
  }
  const comparison = { states: nullish, equal };
  const condition = buildCondition(file, node, subject, comparison);
  const same = condition && rewriteTo(comparison, condition.code, condition.caveat);
  // Where the form for both reads badly, the user may know that the type is true.
  const [declared, more] = within(NULLISH, getStatesAt(file, subject));
  const plain = declared !== undefined && more === undefined ? only(declared) : undefined;
  return {
    node,
    messageId: "loose",
    data: {
      ...data,
      code:
        (condition?.caveat === "" ? same?.code : undefined) ??
        brief(buildAdvice(file, subject, comparison)),
    },
    ...(condition?.caveat === "" ? { fix: same } : { suggestions: [same, plain] }),
  };
}

function isBooleanLike(file: LintedFile, node: Node): boolean {
  if (getLiteralState(node) !== undefined) return true;
  // `void f()` is no boolean, and TypeScript rejects a `??` after it.
  if (!needsType(unwrap(node)) && isNullable(getStatesAt(file, unwrap(node)))) return false;
  const states = getStatesAt(file, node);
  const isBooleanOrNullish = states.size > 0 && getExtraStates(states).size === 0;
  return isBooleanOrNullish || classifyBoolean(states, file.settings.markers) !== undefined;
}

/** `1 == true`, and so does a marker that reads as that number. */
function mayCoerce(file: LintedFile, node: Node): boolean {
  if (!needsType(node)) return false;
  const words = [...getStatesAt(file, node)].flatMap((state) => getWord(state) ?? []);
  return (
    words.some((word) => !Number.isNaN(Number(word))) || !getTrustedOrigin(file, node).isInType
  );
}

function judgeComparison(file: LintedFile, node: Binary, subject: Node): Found {
  const { rewriter, source } = file;
  const sides = [node.left, node.right] as const;
  const [left, right] = [getNullishAt(file, node.left), getNullishAt(file, node.right)];
  const canMeet = (a: States, b: States): boolean => a.has("null") && b.has("undefined");
  const isMerging = canMeet(left, right) || canMeet(right, left);
  const isSafe = !sides.some((side) => mayCoerce(file, side));
  // Only a comparison with a single value can make a type predicate.
  const isUsed = sides.some((side) => getStatesAt(file, side).size === 1)
    ? isNarrowingUsed
    : narrowsLaterCode;
  const rejectsDefault = [left, right].some(
    (nullish, index) => nullish.has("undefined") && !takesDefault(sides[index] ?? node),
  );
  const cannotMerge =
    isMerging && (rejectsDefault || sides.some((side) => isUsed(file, node, side)));

  const side = (operand: Node, nullish: States): Code =>
    nullish.has("undefined") ? undefinedAsNull(rewriter.copy(operand)) : rewriter.copy(operand);
  const code = compare(side(node.left, left), side(node.right, right), node.operator === "==");
  const strict = makeOperatorStrict(file, node, "compares without coercion");
  const merging = rewrite(code, "`null` and `undefined` stay equal", rewriter.replace(node, code));
  const same = isMerging ? merging : strict;
  const offered = cannotMerge ? undefined : same;
  const states = getStatesAt(file, subject);
  return {
    node,
    messageId: isMerging ? "loose" : "coerces",
    data: {
      operator: node.operator,
      expression: brief(source.textOf(isMerging ? node : subject)),
      states: listStates(
        isNullable(states) ? within(states, NULLISH) : getExtraStates(states),
        "or",
      ),
      code: same.code,
      note: describeDeclaration(file, subject),
    },
    ...(isSafe ? { fix: offered } : { suggestions: [offered] }),
  };
}

export default createRule({
  name: "no-loose-equality",
  meta: {
    type: "problem",
    recommended: "error",
    description: "Disallow `==` and `!=` on a tri-state",
    messages,
    checks: ["declared", "all"],
    discipline: ["loose", "coerces"],
    yieldsTo: [
      "no-ambiguous-lookup",
      "no-merged-nullish",
      "no-premature-decision",
      "no-wrong-nullish",
      "prefer-sentinel",
    ],
  },
  asks: (source) =>
    findLooseComparisons(source)
      .flatMap(({ left, right }) => [left, right])
      .filter(needsType),
  *findings(file, check) {
    for (const node of findLooseComparisons(file.source)) {
      const { left, right } = node;
      const [subject, other] = isChecked(file, left, right, check) ? [left, right] : [right, left];
      if (!isChecked(file, subject, other, check)) continue;
      if (!isNullishLiteral(other)) {
        if (isBooleanLike(file, other)) yield judgeComparison(file, node, subject);
      } else if (other.type !== "Identifier" || file.source.isGlobal(other.name, other)) {
        yield judgeNullTest(file, node, subject, other);
      }
    }
  },
});
