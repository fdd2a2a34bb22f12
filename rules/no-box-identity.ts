import { boxOf } from "../src/analysis/boxes/classify.js";
import { type IdentitySite, identitySites } from "../src/analysis/boxes/identity.js";
import {
  isOptionalBool,
  isPayloadNarrowed,
  isToken,
  payloadAt,
  presentBoxAt,
  valueBoxAt,
} from "../src/analysis/boxes/payloads.js";
import { elementStates } from "../src/analysis/core/escapes.js";
import { type LintedFile, statesAt } from "../src/analysis/core/file.js";
import { narrowsLaterCode } from "../src/analysis/core/narrowing.js";
import { spellOut } from "../src/analysis/core/spell-out.js";
import { access, arrow, atom, call, type Code, compare, unary } from "../src/fixes/code.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { effectOf } from "../src/model/comparisons.js";
import { isNullable, NULLISH, objectsOf, within } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { guardedBy } from "../src/syntax/branches.js";
import { finalName, isEquality, isNullishLiteral, type Node } from "../src/syntax/nodes.js";
import { isMentionedIn, referenceKey } from "../src/syntax/references.js";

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

function found(file: LintedFile, node: Node, subject: Node, code: Code): Found {
  const data = { expression: brief(file.source.textOf(subject)), code: brief(code) };
  return { node, messageId: "identity", data };
}

/** Nobody else can make one, so equal values are presumably one object. */
function isInterned({ types }: LintedFile, node: Node): boolean {
  return objectsOf(types.typeOf(node)).every((object) => types.hasPrivateConstructor(object));
}

/** `a === b || a.value === b.value`, and the same with an early return. */
function isFastPath({ source }: LintedFile, site: Site<"pair">): boolean {
  const slowPath = guardedBy(site.node, !site.equal);
  if (!slowPath) return false;
  const range = [site.node.range[1], slowPath[1]] as const;
  const comparisons = [
    ...source.within("BinaryExpression", range).filter(isEquality),
    ...source
      .within("CallExpression", range)
      .filter(({ callee }) => /^(?:is|\w*equals?)$/i.test(finalName(callee) ?? "")),
  ];
  return comparisons.some(
    (it) => isMentionedIn(source, site.subject, it) && isMentionedIn(source, site.other, it),
  );
}

function judgeNullTest(file: LintedFile, site: Site<"pair">): Found | undefined {
  const { node, subject, equal } = site;
  const box = presentBoxAt(file, subject);
  if (box?.kind !== "value") return undefined;
  const payload = payloadAt(file, subject, box);
  const [third] = within(box.payload, NULLISH);
  if (third === undefined)
    return { ...found(file, node, subject, payload), messageId: "neverEmpty" };
  const comparison = { states: new Set([third]), equal };
  const code = spellOut(file, payload, comparison, node);
  const repair = rewrite(
    code,
    effectOf(comparison, box.payload),
    file.rewriter.replace(node, code),
  );
  return {
    ...found(file, node, subject, code),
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
    [...statesAt(file, side)].every((state) => ["true", "false", ...NULLISH].includes(state));
  const boxed = isRaw(subject) ? other : subject;
  const box = valueBoxAt(file, boxed);
  if (!box) return undefined;
  const rest = boxed === subject ? other : subject;
  const restBox = valueBoxAt(file, rest);
  const isLoose = node.type === "BinaryExpression" && node.operator.length === 2;
  // `==` reads through `valueOf` when the other side is no object.
  const coerces = isLoose && (box.read === "valueOf()" || isOptionalBool(file, boxed));
  const isNeverBoolean = !statesAt(file, rest).has("true") && !statesAt(file, rest).has("false");
  if (!restBox && (coerces || !isRaw(rest) || isNeverBoolean)) return undefined;
  if (isInterned(file, boxed) || isFastPath(file, site)) return undefined;
  if (isToken(file, subject) || isToken(file, other)) return undefined;

  const sides = [subject, other].sort((a, b) => a.range[0] - b.range[0]) as [Node, Node];
  const [left, right] = sides.map((side) => {
    const own = valueBoxAt(file, side);
    return own ? payloadAt(file, side, own) : rewriter.copy(side);
  }) as [Code, Code];
  const hasEquals =
    isOptionalBool(file, sides[0]) &&
    (!restBox || isOptionalBool(file, sides[1])) &&
    !sides.some((side) => isNullable(statesAt(file, side)));
  const equals = call(access(rewriter.copy(sides[0]), "equals"), rewriter.copy(sides[1]));
  const code = hasEquals ? (equal ? equals : unary("!", equals)) : compare(left, right, equal);
  const losesNarrowing =
    sides.every((side) => isNullable(statesAt(file, side))) || !restBox
      ? sides.some((side) => narrowsLaterCode(file, node, side))
      : false;
  const suggestions =
    losesNarrowing || sides.some((side) => isPayloadNarrowed(file, side, box))
      ? []
      : [rewrite(code, BY_PAYLOAD, rewriter.replace(node, code))];
  return { ...found(file, node, boxed, code), suggestions };
}

function judgeSearch(file: LintedFile, { method, subject }: Site<"search">): Found | undefined {
  const { rewriter, source, types } = file;
  const box = valueBoxAt(file, subject);
  const elements = box && elementStates(file, method.receiver);
  if (!elements || isInterned(file, subject) || isToken(file, subject)) return undefined;
  const [list] = objectsOf(types.typeOf(method.receiver));
  const element = list && types.elementType(list);
  if (!element || boxOf(types, element, file.settings)?.read !== box.read) return undefined;

  const item = source.named("item", subject.range).length > 0 ? source.freshName("item") : "item";
  const matches =
    isOptionalBool(file, subject) && !isNullable(elements) && !isNullable(statesAt(file, subject))
      ? call(access(atom(item), "equals"), rewriter.copy(subject))
      : compare(
          access(atom(item), box.read, isNullable(elements)),
          payloadAt(file, subject, box),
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
      : referenceKey(subject) !== undefined &&
        types.declaredTypeOf(subject) === types.typeOf(subject));
  const suggestions = canMove
    ? [rewrite(code, BY_PAYLOAD, rewriter.replace(method.call, code))]
    : [];
  return { ...found(file, method.call, subject, code), suggestions };
}

function judgeSwitch(file: LintedFile, { node, subject }: Site<"switch">): Found | undefined {
  const box = valueBoxAt(file, subject);
  if (!box || isInterned(file, subject)) return undefined;
  const tests = node.cases.flatMap(({ test }) => test ?? []);
  const edits = [subject, ...tests].flatMap((it) => {
    const own = valueBoxAt(file, it);
    return own ? file.rewriter.replace(it, payloadAt(file, it, own)) : [];
  });
  if (edits.length === 1) return undefined;
  const code = atom(`switch (${payloadAt(file, subject, box).text})`);
  const isWhole = edits.length === tests.length + 1 && !isNullable(statesAt(file, subject));
  const suggestions = isWhole ? [rewrite(code, BY_PAYLOAD, ...edits)] : [];
  return { ...found(file, subject, subject, code), suggestions };
}

function isPresenceTest(file: LintedFile, site: IdentitySite): boolean {
  return (
    site.kind === "pair" && isNullishLiteral(site.other) && isNullable(statesAt(file, site.subject))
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
  asks: (source) => identitySites(source).map(({ subject }) => subject),
  findings: (file) =>
    identitySites(file.source)
      .filter((site) => !isPresenceTest(file, site))
      .flatMap((site) => judge(file, site) ?? []),
});
