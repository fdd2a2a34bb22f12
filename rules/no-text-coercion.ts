import { confirmTest, type Test } from "../src/analysis/core/escapes.js";
import { getStatesAt, type LintedFile, listLibraries } from "../src/analysis/core/file.js";
import { getPlace } from "../src/analysis/flags/defaults.js";
import { findFalseOption } from "../src/analysis/text/elements.js";
import { listSampleFlags } from "../src/analysis/text/env-samples.js";
import { isOnlyPassedThrough } from "../src/analysis/truthiness/harmless.js";
import { isAssignedByTest } from "../src/analysis/truthiness/rewrite.js";
import { binary, type Code, compare, unary } from "../src/fixes/code.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { TEXT_STORES } from "../src/libraries/index.js";
import { resolveValue } from "../src/libraries/queries.js";
import { createRule } from "../src/plugin/create-rule.js";
import { getReachedRanges, listGuards } from "../src/syntax/branches.js";
import {
  asMethodCall,
  getDestinationName,
  getFinalName,
  getLiteralState,
  type Node,
  type Range,
  unwrap,
} from "../src/syntax/nodes.js";
import { getPrefixes, getRoot, isSpeltAlike } from "../src/syntax/references.js";
import type { Source } from "../src/syntax/source.js";
import { findTestCandidates, type TestCandidate } from "../src/syntax/truthiness.js";

const messages = {
  schema:
    'This turns any text but `""` into `true`, and so `"false"` and `"0"` too. Parse the text instead.',
  test: '`{{expression}}` can be `"false"`, as {{place}} shows, and that is truthy. Write `{{code}}`.',
  named: '`{{expression}}` is named like a flag, and `"false"` is truthy. Write `{{code}}`.',
};

type Check = "shown" | "all";
type Found = Finding<keyof typeof messages>;

const NAMES_PRESENCE =
  /^has(?:Answered|Decided|Responded|Choice|Chosen|Stored|Saved|Value|Preference)|^is(?:Set|Stored|Saved)$/;
const SPEAKS_OF_ABSENCE = /\bthrow\b|\bexit\(|["'`].*(?:missing|required|not (?:set|defined))/i;
const NAMES_A_FLAG =
  /(?:^|_)(?:ALLOW|(?:DIS|EN)ABLED?|IS|SKIP|USE)(?:_|$)|^(?:is|has|enable|disable)[A-Z]|(?:En|Dis)abled$/;

const NAMES_A_STORE = new RegExp(
  TEXT_STORES.flatMap(({ names, decorator }) => [...names, decorator ?? []].flat()).join("|"),
);

/** By syntax alone: it is read from a store, or comes from a call or an import that may be. */
function mayReadKey(source: Source, node: Node): boolean {
  const value = node.type === "AwaitExpression" ? unwrap(node.argument) : node;
  const method = asMethodCall(value)?.name;
  if (value.type === "LogicalExpression") return mayReadKey(source, unwrap(value.left));
  if (value.type === "ConditionalExpression")
    return [value.consequent, value.alternate].some((it) => mayReadKey(source, unwrap(it)));
  if (value.type === "MemberExpression" && getFinalName(value) === "value")
    return mayReadKey(source, resolveValue(source, value.object));
  if (value.type === "CallExpression")
    return method === undefined || /^(?:get|read|load)/.test(method);
  const root = getRoot(value);
  const names = getPrefixes(value).map(getFinalName);
  if (TEXT_STORES.some((it) => it.names.some((name) => names.includes(name)))) return true;
  const definition =
    root.type === "Identifier" ? source.variable(root.name, root)?.defs[0] : undefined;
  if (definition?.type === "ImportBinding") return true;
  // It is taken out of a store, or is a parameter that is given one.
  const declaration = definition?.type === "Parameter" ? definition.node : definition?.parent;
  const end = definition?.type === "Parameter" ? definition.name.range[1] : declaration?.range[1];
  return declaration ? NAMES_A_STORE.test(source.text.slice(declaration.range[0], end)) : false;
}

/** The text has been compared with a word on the way here, so this asks only if there is any. */
function isParsedFirst({ source }: LintedFile, { operand }: Test): boolean {
  const isSubject = (it: Node): boolean => isSpeltAlike(source, it, operand);
  return listGuards(operand).some(([{ range }]) =>
    source
      .within("BinaryExpression", range)
      .some(
        ({ left, right }) => isSubject(left) && /^["'](?:true|false)/.test(source.textOf(right)),
      ),
  );
}

/** The branch goes on to parse or use the text, or the other one supplies it or gives up. */
function asksForPresence(file: LintedFile, test: Test, read: Node): boolean {
  const { source } = file;
  const { operand, outer, negated } = test;
  const isAgain = (range: Range): boolean =>
    [operand, read].some((own) =>
      source
        .within(unwrap(own).type, range)
        .some((it) => it.range[0] >= outer.range[1] && isSpeltAlike(source, it, unwrap(own))),
    );
  const handlesAbsence = (range: Range): boolean =>
    SPEAKS_OF_ABSENCE.test(source.text.slice(...range)) ||
    source.within("CallExpression", range).some(
      ({ arguments: [first, value] }) =>
        first &&
        // `save(true)` and `setAsking(true)` are for someone who has not chosen yet.
        (value
          ? source.textOf(read).includes(`(${source.textOf(first)})`)
          : getLiteralState(first) === "true"),
    );
  const isPassedThrough = isOnlyPassedThrough(file, test);
  return (
    isPassedThrough ||
    // A banner asks those who have not answered, and not those who declined.
    (negated && /consent/i.test(source.textOf(read))) ||
    NAMES_PRESENCE.test(getDestinationName(outer) ?? "") ||
    isParsedFirst(file, test) ||
    getReachedRanges(outer, !negated).some(isAgain) ||
    getReachedRanges(outer, negated)
      .slice(-1)
      .some((it) => negated && handlesAbsence(it))
  );
}

/** Where other words than "true" can be there, such as "1", they stay on. */
function buildParse(
  { source, rewriter }: LintedFile,
  { operand, negated }: Test,
  text: Node,
  hasTwoWords: boolean,
): [Code, effect: string] {
  const isOnByDefault =
    operand.type === "LogicalExpression" && /true/.test(source.textOf(operand.right));
  const whole = rewriter.copy(operand);
  if (hasTwoWords && !isOnByDefault)
    return [compare(whole, rewriter.string("true"), !negated), 'only `"true"` is on'];
  const isFalse = compare(
    isOnByDefault ? rewriter.copy(text) : whole,
    rewriter.string("false"),
    negated,
  );
  if (isOnByDefault) return [isFalse, 'only `"false"` is off'];
  const isEmpty = unary("!", whole);
  return [
    negated ? binary(isEmpty, "||", isFalse) : binary(unary("!", isEmpty), "&&", isFalse),
    '`"false"` is off too',
  ];
}

function judgeTest(file: LintedFile, candidate: TestCandidate, check: Check): Found | undefined {
  const { source, types, rewriter } = file;
  const { operand } = candidate;
  if (!getStatesAt(file, operand).has("string")) return undefined;
  const text = operand.type === "LogicalExpression" ? operand.left : operand;
  const read = resolveValue(source, text);
  const key = mayReadKey(source, read) ? types.textKeyAt(text) : undefined;
  const option = key ? undefined : findFalseOption(file, read);
  const proof =
    key?.proof ?? (key?.kind === "environment" ? listSampleFlags(file).get(key.name) : undefined);
  const isNamed = check === "all" && key !== undefined && NAMES_A_FLAG.test(key.name);
  const test = isNamed || (proof ?? option) ? confirmTest(file, candidate) : undefined;
  if (!test || isAssignedByTest(test) || asksForPresence(file, test, read)) return undefined;
  const [code, effect] = buildParse(file, test, text, !key || key.hasTwoWords === true);
  const place = proof ? getPlace(file, proof) : option && "its element";
  return {
    node: operand,
    messageId: place === undefined ? "named" : "test",
    data: { expression: brief(source.textOf(operand)), place: place ?? "", code: brief(code) },
    suggestions: [rewrite(code, effect, rewriter.replace(test.outer, code))],
  };
}

export default createRule({
  name: "no-text-coercion",
  meta: {
    type: "problem",
    recommended: "warn",
    description: 'Disallow turning text into a boolean where it can be `"false"`',
    messages,
    checks: ["shown", "all"],
  },
  asks: (source) => findTestCandidates(source).map(({ operand }) => operand),
  findings: (file, check) => [
    ...listLibraries(file)
      .flatMap((library) => library.findCoercions?.(file) ?? [])
      .map(({ node, repair }): Found => ({
        node,
        messageId: "schema",
        data: {},
        suggestions: [repair && { ...repair, effect: 'reads `"false"` as `false`' }],
      })),
    ...findTestCandidates(file.source).flatMap(
      (candidate) => judgeTest(file, candidate, check) ?? [],
    ),
  ],
});
