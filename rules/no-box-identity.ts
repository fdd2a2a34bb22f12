import { getBox } from "../src/analysis/boxes/classify.js";
import { findIdentitySites, type IdentitySite } from "../src/analysis/boxes/identity.js";
import {
  getPayloadAt,
  getPresentBoxAt,
  getValueBoxAt,
  isOptionalBool,
  isPayloadNarrowed,
  isToken,
} from "../src/analysis/boxes/payloads.js";
import { getElementStates } from "../src/analysis/core/escapes.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { narrowsLaterCode } from "../src/analysis/core/narrowing.js";
import { spellOut } from "../src/analysis/core/spell-out.js";
import { access, arrow, atom, call, type Code, compare, unary } from "../src/fixes/code.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { describeEffect } from "../src/model/comparisons.js";
import { getObjects, isNullable, NULLISH, within } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { getGuardedRange } from "../src/syntax/branches.js";
import { getFinalName, isEquality, isNullishLiteral, type Node } from "../src/syntax/nodes.js";
import { getReferenceKey, isMentionedIn } from "../src/syntax/references.js";

const messages = {
  identity: "`{{expression}}` is compared by identity, not by what it holds. Write `{{code}}`.",
  neverNullish:
    "`{{expression}}` is a box and is never `null` itself, whatever it holds. Write `{{code}}`.",
  neverEmpty:
    "Neither `{{expression}}` nor what it holds can be `null`. Remove this test, or test `{{code}}`.",
};

type Found = Finding<keyof typeof messages>;
type Site<Kind> = Extract<IdentitySite, { kind: Kind }>;

const BY_PAYLOAD = "compares what the boxes hold";

function describeIdentity(file: LintedFile, node: Node, subject: Node, code: Code): Found {
  const data = { expression: brief(file.source.textOf(subject)), code: brief(code) };
  return { node, messageId: "identity", data };
}

/** Nobody else can make one, so equal values are presumably one object. */
function isInterned({ types }: LintedFile, node: Node): boolean {
  return getObjects(types.typeOf(node)).every((object) => types.hasPrivateConstructor(object));
}

/** `a === b || a.value === b.value`, and the same with an early return. */
function isFastPath({ source }: LintedFile, site: Site<"pair">): boolean {
  const slowPath = getGuardedRange(site.node, !site.equal);
  if (!slowPath) return false;
  const range = [site.node.range[1], slowPath[1]] as const;
  const comparisons = [
    ...source.within("BinaryExpression", range).filter(isEquality),
    ...source
      .within("CallExpression", range)
      .filter(({ callee }) => /^(?:is|\w*equals?)$/i.test(getFinalName(callee) ?? "")),
  ];
  return comparisons.some(
    (it) => isMentionedIn(source, site.subject, it) && isMentionedIn(source, site.other, it),
  );
}

function judgeNullTest(file: LintedFile, site: Site<"pair">): Found | undefined {
  const { node, subject, equal } = site;
  const box = getPresentBoxAt(file, subject);
  if (box?.kind !== "value") return undefined;
  const payload = getPayloadAt(file, subject, box);
  const [third] = within(box.payload, NULLISH);
  if (third === undefined)
    return { ...describeIdentity(file, node, subject, payload), messageId: "neverEmpty" };
  const comparison = { states: new Set([third]), equal };
  const code = spellOut(file, payload, comparison, node);
  const repair = rewrite(
    code,
    describeEffect(comparison, box.payload),
    file.rewriter.replace(node, code),
  );
  return {
    ...describeIdentity(file, node, subject, code),
    messageId: "neverNullish",
    suggestions: isPayloadNarrowed(file, subject, box) ? [] : [repair],
  };
}

function judgePair(file: LintedFile, site: Site<"pair">): Found | undefined {
  const { rewriter, source } = file;
  const { node, subject, other, equal } = site;
  if (node.type === "CallExpression" && !source.isGlobal("Object", node)) return undefined;
  if (isNullishLiteral(other)) return judgeNullTest(file, site);

  const isRaw = (side: Node): boolean =>
    [...getStatesAt(file, side)].every((state) => ["true", "false", ...NULLISH].includes(state));
  const boxed = isRaw(subject) ? other : subject;
  const box = getValueBoxAt(file, boxed);
  if (!box) return undefined;
  const rest = boxed === subject ? other : subject;
  const restBox = getValueBoxAt(file, rest);
  const isLoose = node.type === "BinaryExpression" && node.operator.length === 2;
  // `==` reads through `followValue` when the other side is no object.
  const coerces = isLoose && (box.read === "valueOf()" || isOptionalBool(file, boxed));
  const isNeverBoolean =
    !getStatesAt(file, rest).has("true") && !getStatesAt(file, rest).has("false");
  if (!restBox && (coerces || !isRaw(rest) || isNeverBoolean)) return undefined;
  if (isInterned(file, boxed) || isFastPath(file, site)) return undefined;
  if (isToken(file, subject) || isToken(file, other)) return undefined;

  const sides = [subject, other].sort((a, b) => a.range[0] - b.range[0]) as [Node, Node];
  const [left, right] = sides.map((side) => {
    const own = getValueBoxAt(file, side);
    return own ? getPayloadAt(file, side, own) : rewriter.copy(side);
  }) as [Code, Code];
  const hasEquals =
    isOptionalBool(file, sides[0]) &&
    (!restBox || isOptionalBool(file, sides[1])) &&
    !sides.some((side) => isNullable(getStatesAt(file, side)));
  const equals = call(access(rewriter.copy(sides[0]), "equals"), rewriter.copy(sides[1]));
  const code = hasEquals ? (equal ? equals : unary("!", equals)) : compare(left, right, equal);
  const losesNarrowing =
    sides.every((side) => isNullable(getStatesAt(file, side))) || !restBox
      ? sides.some((side) => narrowsLaterCode(file, node, side))
      : false;
  const suggestions =
    losesNarrowing || sides.some((side) => isPayloadNarrowed(file, side, box))
      ? []
      : [rewrite(code, BY_PAYLOAD, rewriter.replace(node, code))];
  return { ...describeIdentity(file, node, boxed, code), suggestions };
}

function judgeSearch(file: LintedFile, { method, subject }: Site<"search">): Found | undefined {
  const { rewriter, source, types } = file;
  const box = getValueBoxAt(file, subject);
  const elements = box && getElementStates(file, method.receiver);
  if (!elements || isInterned(file, subject) || isToken(file, subject)) return undefined;
  const [list] = getObjects(types.typeOf(method.receiver));
  const element = list && types.elementType(list);
  if (!element || getBox(types, element, file.settings)?.read !== box.read) return undefined;

  const item = source.named("item", subject.range).length > 0 ? source.freshName("item") : "item";
  const matches =
    isOptionalBool(file, subject) &&
    !isNullable(elements) &&
    !isNullable(getStatesAt(file, subject))
      ? call(access(atom(item), "equals"), rewriter.copy(subject))
      : compare(
          access(atom(item), box.read, isNullable(elements)),
          getPayloadAt(file, subject, box),
          true,
        );
  const name = { includes: "some", indexOf: "findIndex" }[method.name] ?? "findLastIndex";
  const search = access(rewriter.copy(method.receiver), name, method.callee.optional);
  const code = call(search, arrow(item, matches));
  // The argument moves into a callback, where it runs for each element and loses its narrowing.
  const canMove =
    method.call.arguments.length === 1 &&
    types.propertyType(list, name) !== undefined &&
    (subject.type === "NewExpression"
      ? subject.arguments.every(({ type }) => type === "Literal")
      : getReferenceKey(subject) !== undefined &&
        types.declaredTypeOf(subject) === types.typeOf(subject));
  const suggestions = canMove
    ? [rewrite(code, BY_PAYLOAD, rewriter.replace(method.call, code))]
    : [];
  return { ...describeIdentity(file, method.call, subject, code), suggestions };
}

function judgeSwitch(file: LintedFile, { node, subject }: Site<"switch">): Found | undefined {
  const box = getValueBoxAt(file, subject);
  if (!box || isInterned(file, subject)) return undefined;
  const tests = node.cases.flatMap(({ test }) => test ?? []);
  const edits = [subject, ...tests].flatMap((it) => {
    const own = getValueBoxAt(file, it);
    return own ? file.rewriter.replace(it, getPayloadAt(file, it, own)) : [];
  });
  if (edits.length === 1) return undefined;
  const code = atom(`switch (${getPayloadAt(file, subject, box).text})`);
  const isWhole = edits.length === tests.length + 1 && !isNullable(getStatesAt(file, subject));
  const suggestions = isWhole ? [rewrite(code, BY_PAYLOAD, ...edits)] : [];
  return { ...describeIdentity(file, subject, subject, code), suggestions };
}

function isPresenceTest(file: LintedFile, site: IdentitySite): boolean {
  return (
    site.kind === "pair" &&
    isNullishLiteral(site.other) &&
    isNullable(getStatesAt(file, site.subject))
  );
}

function judge(file: LintedFile, site: IdentitySite): Found | undefined {
  if (site.kind === "pair") return judgePair(file, site);
  return site.kind === "search" ? judgeSearch(file, site) : judgeSwitch(file, site);
}

export default createRule({
  name: "no-box-identity",
  meta: {
    type: "problem",
    recommended: "error",
    description: "Disallow comparing boxed booleans by identity",
    messages,
  },
  asks: (source) => findIdentitySites(source).map(({ subject }) => subject),
  findings: (file) =>
    findIdentitySites(file.source)
      .filter((site) => !isPresenceTest(file, site))
      .flatMap((site) => judge(file, site) ?? []),
});
