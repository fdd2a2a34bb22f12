import { confirmTest } from "../src/analysis/core/escapes.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import {
  type Default,
  disagrees,
  findDefault,
  findDeclaredDefault,
} from "../src/analysis/flags/defaults.js";
import { findExplicitReads, reverseRead } from "../src/analysis/flags/explicit-reads.js";
import { findHandOffs, findReasonForOn } from "../src/analysis/flags/hand-offs.js";
import { buildRetest } from "../src/analysis/truthiness/intent.js";
import { atom, compare, unary } from "../src/fixes/code.js";
import { brief, type Finding, rewrite } from "../src/fixes/findings.js";
import { isNot } from "../src/model/comparisons.js";
import { NULL_AS_TAG, parseTagValue } from "../src/model/facts.js";
import { classifyBoolean } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import type { Node } from "../src/syntax/nodes.js";
import { findTestCandidates } from "../src/syntax/truthiness.js";

const messages = {
  conflict:
    "This reads an absent `{{expression}}` as {{taken}}, but it {{reason}}. Write `{{code}}`.",
  handOff: "This can be `undefined`, and then `{{name}}` {{reason}}. Write `{{code}}`.",
  badTag: "`@nullAs` takes `true` or `false`, but has {{given}}.",
};

type Found = Finding<keyof typeof messages>;

function describeConflict(
  { source }: LintedFile,
  read: Node,
  { value, reason }: Default,
  code: string,
): Found {
  const expression = brief(source.textOf(read.type === "Property" ? read.key : read));
  return {
    node: read,
    messageId: "conflict",
    data: { expression, taken: value ? "off" : "on", reason, code },
  };
}

function* judgeTests(file: LintedFile): Iterable<Found> {
  for (const candidate of findTestCandidates(file.source)) {
    const { operand } = candidate;
    const kind = classifyBoolean(getStatesAt(file, operand), file.settings.markers);
    const known =
      kind === "optional" || kind === "tristate" ? findDefault(file, operand) : undefined;
    const test =
      known?.value === true && disagrees(file, operand, known) && confirmTest(file, candidate);
    if (!test) continue;
    const { advice, repairs } = buildRetest(file, test, isNot("false"));
    // Against a tag, the explicit form of the test would be reported too.
    yield {
      ...describeConflict(file, operand, known, advice),
      suggestions: repairs.slice(0, known.isStated ? 1 : 2),
    };
  }
}

function* judgeExplicitReads(file: LintedFile): Iterable<Found> {
  for (const site of findExplicitReads(file.source)) {
    const stated = findDeclaredDefault(file, site.read);
    if (!stated || !disagrees(file, site.read, stated)) continue;
    const { repair, fits } = reverseRead(file, site);
    yield {
      ...describeConflict(file, site.read, stated, repair.code),
      suggestions: fits ? [repair] : [],
    };
  }
}

function* judgeHandOffs(file: LintedFile): Iterable<Found> {
  for (const handOff of findHandOffs(file.source)) {
    const { name, value } = handOff;
    const reason = findReasonForOn(file, handOff);
    if (reason === undefined) continue;
    const own = file.rewriter.copy(value);
    const code =
      value.type !== "LogicalExpression"
        ? compare(own, atom("true"), true)
        : unary("!", unary("!", own));
    const repair = rewrite(
      code,
      "a missing owner counts as off",
      file.rewriter.replace(value, code),
    );
    yield {
      node: value,
      messageId: "handOff",
      data: { name, reason, code: repair.code },
      suggestions: [repair],
    };
  }
}

function* judgeTags({ source }: LintedFile): Iterable<Found> {
  if (!source.text.includes("@nullAs")) return;
  for (const comment of source.code.getAllComments()) {
    const [, word] = NULL_AS_TAG.exec(comment.value) ?? [];
    if (word === undefined || parseTagValue(word) !== undefined) continue;
    const given = word === "" ? "no value" : `\`${brief(word)}\``;
    yield { node: comment, messageId: "badTag", data: { given } };
  }
}

export default createRule({
  name: "no-conflicting-default",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow reading an absent flag against its default",
    messages,
    yieldsTo: ["no-merged-nullish"],
  },
  asks: (source) => findTestCandidates(source).map(({ operand }) => operand),
  findings: (file) => [
    ...judgeTests(file),
    ...judgeExplicitReads(file),
    ...judgeHandOffs(file),
    ...judgeTags(file),
  ],
});
