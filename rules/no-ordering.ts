import { getPayloadAt, getValueBoxAt } from "../src/analysis/boxes/payloads.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { atom, binary, call, type Code, compare } from "../src/fixes/code.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { classifyBoolean, isNullable, type States } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { findCallsTo } from "../src/syntax/calls.js";
import { getLiteralState, getSoleArgument, needsType, type Node } from "../src/syntax/nodes.js";
import type { Source } from "../src/syntax/source.js";
import { memoizeInPass } from "../src/util/memo.js";

const messages = {
  box: "`{{expression}}` is a box, which has no order or number of its own. Write `{{code}}`.",
  tristate:
    "As a number, `{{expression}}` is 0 for both `false` and `null`. " +
    "Write `{{code}}` to say where `null` goes.",
};

interface Site {
  readonly node: Node;
  readonly operands: readonly Node[];
}

/** TypeScript rejects `a < b` on nullable operands, so people write `a! < b!`. */
function withoutBang(node: Node): Node {
  return node.type === "TSNonNullExpression" ? node.expression : node;
}

const findOrderings = memoizeInPass((source: Source): Site[] => [
  ...source
    .all("BinaryExpression")
    .filter(({ operator }) => /^[<>]=?$/.test(operator))
    .map((node) => ({ node, operands: [node.left, node.right].map(withoutBang) })),
  ...source
    .all("UnaryExpression")
    .filter(({ operator }) => operator === "+")
    .map((node) => ({ node, operands: [withoutBang(node.argument)] })),
  ...findCallsTo(source, "Number").flatMap((node) => {
    const argument = getSoleArgument(node, "Number");
    return argument ? [{ node, operands: [withoutBang(argument)] }] : [];
  }),
]);

/** The operand whose type can rule a site out. A number on the other side does so by itself. */
function getWitness({ operands }: Site): Node[] {
  const isArithmetic = operands.some((it) => !needsType(it) && getLiteralState(it) === undefined);
  return isArithmetic ? [] : operands.filter(needsType).slice(0, 1);
}

function isNumeric(file: LintedFile, node: Node): boolean {
  return file.types.typeOf(node).members.some(({ kind }) => kind === "number" || kind === "string");
}

interface Ordered {
  readonly value: Code;
  readonly states: States;
  readonly isBox: boolean;
}

function getOrderedAt(file: LintedFile, node: Node): Ordered | undefined {
  const box = getValueBoxAt(file, node);
  if (box) {
    const states = new Set([
      ...box.payload,
      ...(isNullable(getStatesAt(file, node)) ? ["undefined"] : []),
    ]);
    return { value: getPayloadAt(file, node, box), states, isBox: true };
  }
  const states = getStatesAt(file, node);
  const isDeclared =
    classifyBoolean(states, file.settings.markers) === "tristate" &&
    !file.types.hasLeakedNull(node);
  return isDeclared ? { value: file.rewriter.copy(node), states, isBox: false } : undefined;
}

const RANKINGS = [
  {
    effect: "`null` is -1, before `false` and `true`",
    rank: (value: Code): Code => binary(value, "??", atom("-1")),
  },
  {
    effect: "`null` is 0, like `false`",
    rank: (value: Code): Code => compare(value, atom("true"), true),
  },
];

/** A number that is subtracted or compared is a rank. Any other is more likely a count. */
function getRankingsFor(node: Node): typeof RANKINGS {
  const isRank = [node, node.parent].some(
    (it) => it?.type === "BinaryExpression" && /^[-<>]/.test(it.operator),
  );
  return isRank ? RANKINGS : RANKINGS.toReversed();
}

function judge(file: LintedFile, site: Site): Finding<keyof typeof messages> | undefined {
  const { rewriter, source } = file;
  const { node, operands } = site;
  const ordered = operands.map((operand) => getOrderedAt(file, operand));
  const index = ordered.findIndex((it) => it !== undefined);
  const [subject, first] = [operands[index], ordered[index]];
  if (!subject || !first) return undefined;
  const hasNumber = source.isGlobal("Number", node);
  if (node.type === "CallExpression" && !hasNumber) return undefined;

  const hasThirdState = ordered.some((it) => it && isNullable(it.states));
  const rankings = hasThirdState
    ? getRankingsFor(node)
    : [{ effect: "uses what the box holds", rank: (it: Code) => it }];
  const suggestions = rankings.map(({ effect, rank }) => {
    const [left, right] = operands.map((operand, position) => {
      const it = ordered[position];
      const value = it?.value ?? rewriter.copy(operand);
      return call(atom("Number"), it && isNullable(it.states) ? rank(value) : value);
    }) as [Code, Code?];
    const code =
      right && node.type === "BinaryExpression" ? binary(left, node.operator, right) : left;
    return rewrite(code, effect, rewriter.replace(node, code));
  });
  return {
    node,
    messageId: first.isBox ? "box" : "tristate",
    data: { expression: brief(source.textOf(subject)), code: suggestions[0]?.code ?? "" },
    suggestions: hasNumber ? suggestions : [],
  };
}

export default createRule({
  name: "no-ordering",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow ordering a tri-state or a box, or turning one into a number",
    messages,
  },
  asks: (source) => findOrderings(source).flatMap(getWitness),
  findings: (file) =>
    findOrderings(file.source)
      .filter((site) => getWitness(site).some((witness) => !isNumeric(file, witness)))
      .flatMap((site) => judge(file, site) ?? []),
});
