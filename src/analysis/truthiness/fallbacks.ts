import { binary, type Code } from "../../fixes/code.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { getStates, isNullable } from "../../model/states.js";
import {
  getDestinationName,
  getFinalName,
  getLiteralState,
  getOperands,
  getSiblings,
  isNamesake,
  isNullishLiteral,
  type Node,
  takesDefault,
} from "../../syntax/nodes.js";
import { getReferenceKey, getRoot, isSameReference } from "../../syntax/references.js";
import { isGivenToMarkup } from "../../syntax/templates.js";
import { getCoercion } from "../../syntax/truthiness.js";
import { memoizeInPass } from "../../util/memo.js";
import { acceptsAll, acceptsStates } from "../core/assignability.js";
import { type Test, truthyValueEscapes } from "../core/escapes.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { findLaterReads } from "../core/later-reads.js";

const EFFECT = "keeps `false`, and fills in only a missing value";
const FALSE = new Set(["false"]);
const NAMES_A_DEFAULT = /default|setting|config|preference|fallback|(?:\b|_)env(?:\b|_)/i;
// A prop that takes over from a component's own state: `controlledOpen || isOpen`, `checked || internalChecked`.
const CONTROLS =
  /^controlled\w+ |^(?:\w+\.)?(?:is)?(checked|expanded|open|pressed|selected)(?:Prop)? (?:_|internal|uncontrolled)(?:is)?\1$/i;

/** `x || y`, `x ||= y` or `x ? x : y`: what stands in for `x` when it is `false` too. */
export interface Fallback {
  readonly whole: Node;
  readonly value: Node;
  /** In `x || y || z`, both `y` and `z`. */
  readonly values: readonly Node[];
}

const getWholeChain = memoizeInPass((node: Node): Node => {
  const { parent } = node;
  return parent?.type === "LogicalExpression" && parent.operator === "||"
    ? getWholeChain(parent)
    : node;
});

const getChainOperands = memoizeInPass((chain: Node) => getOperands(chain, "||"));
// A longer chain is a list of reasons, and no choice of a value.
const MOST_FALLBACKS = 4;

export function getFallback({ operand, outer, negated }: Test): Fallback | undefined {
  const { parent } = outer;
  if (parent?.type === "ConditionalExpression" && parent.test === outer) {
    const { consequent, alternate } = parent;
    const [kept, value] = negated ? [alternate, consequent] : [consequent, alternate];
    const isKept = isSameReference(kept, operand) || getLiteralState(kept) === "true";
    return isKept ? { whole: parent, value, values: [value] } : undefined;
  }
  if (outer !== operand) return undefined;
  if (
    parent?.type === "AssignmentExpression" &&
    parent.operator === "||=" &&
    parent.left === operand
  ) {
    return { whole: parent, value: parent.right, values: [parent.right] };
  }
  const chain = getWholeChain(operand);
  const isBefore =
    chain.type === "LogicalExpression" && chain !== operand && chain.right !== operand;
  if (!isBefore) return undefined;
  const operands = getChainOperands(chain);
  return {
    whole: chain,
    value: chain.right,
    values: operands.slice(operands.indexOf(operand) + 1).slice(0, MOST_FALLBACKS),
  };
}

/** `!!(x || y)` has the value of `x || y` where that is a boolean. */
function withConversion({ source }: LintedFile, node: Node): Node {
  const { outer, negated } = getCoercion(source, node);
  return negated ? node : outer;
}

/** In a test, `x || DEBUG` is a switch and no default. */
export function isUsedAsValue(file: LintedFile, { whole }: Fallback): boolean {
  return (
    whole.type === "AssignmentExpression" || truthyValueEscapes(withConversion(file, whole), file)
  );
}

/** The whole is then `true` whatever the tested value is. */
export function isAlwaysTrue(file: LintedFile, { operand }: Test, fallback: Fallback): boolean {
  const { value } = fallback;
  if (getLiteralState(value) === "true") return true;
  if (!isNullable(getStatesAt(file, operand)) || getReferenceKey(value) === undefined) return false;
  if (!isUsedAsValue(file, fallback)) return false;
  const states = getStates(file.types.declaredTypeOf(value));
  return states.size === 1 && states.has("true");
}

/** `defaults.grid` and `defaultGrid` are. `isDefault` and `settingsQuery.isLoading` only speak of one. */
function isNamedAsDefault({ source }: LintedFile, value: Node): boolean {
  const words = source.textOf(value.type === "CallExpression" ? value.callee : value);
  return (
    NAMES_A_DEFAULT.test(words.replace(/\b(?:is|has|can)[A-Z]\w*|defaultPrevented/g, "")) &&
    !/loading|pending|query/i.test(words)
  );
}

/** An optional flag is mostly off when absent, so its fallback must be a default by that very word, or of its own name. */
export function isItsDefault(file: LintedFile, test: Test, fallback: Fallback): boolean {
  const isOwn =
    findNamesake(file, test, fallback) !== undefined ||
    /default/i.test(file.source.textOf(fallback.value));
  return isOwn && isNamedDefault(file, fallback);
}

function findNamesake(file: LintedFile, { operand }: Test, { values }: Fallback): Node | undefined {
  return values.find(
    (value) =>
      isNamesake(getFinalName(operand), getFinalName(value)) &&
      !isSameReference(operand, value) &&
      getStatesAt(file, value).has("true"),
  );
}

/** `user.banned || team.banned` nearly always means "either", but may be an override that loses `false`. */
export function isEither(file: LintedFile, test: Test): boolean {
  const { operand } = test;
  const chain = getWholeChain(operand);
  const isOther = (it: Node): boolean =>
    it !== operand &&
    isNamesake(getFinalName(operand), getFinalName(it)) &&
    !isSameReference(operand, it);
  return (
    test.outer === operand &&
    getChainOperands(chain).some((it) => isOther(it) && getStatesAt(file, it).has("true"))
  );
}

/** `page.follow || SITE.follow` and `a.on ? a.on : b.on`: an override that cannot turn off what it overrides. */
export function isInherited(file: LintedFile, test: Test, fallback: Fallback): boolean {
  const { whole } = fallback;
  const value = findNamesake(file, test, fallback);
  const [own, other] = [test.operand, fallback.value].map((it) => file.source.textOf(it));
  if (CONTROLS.test(`${own ?? ""} ${other ?? ""}`)) return true;
  if (!value) return false;
  if (/^overrides?\b/.test(own ?? "")) return true;
  const isUpdate =
    getStatesAt(file, test.operand).has("null") &&
    isNamesake(getFinalName(value), getDestinationName(whole));
  if (isNullable(getStatesAt(file, value)) && !isUpdate) return false;
  return (
    whole.type !== "LogicalExpression" ||
    isNamedAsDefault(file, value) ||
    file.types.isModuleLiteral(getRoot(value))
  );
}

/** `a.on = b.on || a.on` beside `a.title = b.title || a.title`: an update, and no flag that accumulates. */
export function isPatchedLikeNeighbour(file: LintedFile, { whole, value }: Fallback): boolean {
  const getKept = (node: Node | undefined): Node | undefined => {
    const [given, kept] =
      node?.type === "ConditionalExpression"
        ? [node.consequent, node.alternate]
        : node?.type === "LogicalExpression" && node.operator !== "&&"
          ? [node.left, node.right]
          : [];
    if (!node || !given || !kept || !isNamesake(getFinalName(given), getFinalName(kept)))
      return undefined;
    const isPatch =
      node.parent?.type === "AssignmentExpression"
        ? isSameReference(node.parent.left, kept)
        : node.parent?.type === "Property" &&
          isNamesake(getDestinationName(node), getFinalName(kept));
    return isPatch ? kept : undefined;
  };
  const isFlag = (it: Node): boolean =>
    [it, it.parent ?? it].some((side) => getStatesAt(file, side).has("true"));
  const holder = whole.parent?.parent;
  if (!holder || getKept(whole) !== value || !isFlag(value)) return false;
  const others =
    holder.type === "ObjectExpression"
      ? holder.properties.map((it) => (it.type === "Property" ? it.value : undefined))
      : (getSiblings(holder) ?? []).map((it) =>
          it.type === "ExpressionStatement" && "right" in it.expression
            ? it.expression.right
            : undefined,
        );
  return others
    .flatMap((it) => getKept(it) ?? [])
    .some((it) => !isFlag(it) && isSameReference(getRoot(it), getRoot(value)));
}

/** A default, a setting or an environment value, going by its name or by its own `?? true`. */
export function isNamedDefault(file: LintedFile, fallback: Fallback): boolean {
  const isDefault = (value: Node): boolean =>
    (value.type === "LogicalExpression" && getLiteralState(value.right) === "true") ||
    isNamedAsDefault(file, value);
  return (
    fallback.values.some((it) => isDefault(it) && getStatesAt(file, it).has("true")) &&
    isUsedAsValue(file, fallback)
  );
}

/** In an attribute, `x || undefined` is the way to leave it out. */
export function storesAsAbsent(file: LintedFile, fallback: Fallback): boolean {
  const { whole, value } = fallback;
  if (!isNullishLiteral(value) || isGivenToMarkup(whole) || !isUsedAsValue(file, fallback))
    return false;
  // A place that takes no `false` has asked for just this.
  const expected = file.types.expectedTypeOf(whole);
  return !expected || ["false", "opaque"].some((state) => getStates(expected).has(state));
}

function rewriteChain(file: LintedFile, chain: Node, operand: Node): Code {
  const keepsFalse = (node: Node): boolean =>
    node === operand ||
    (isNullable(getStatesAt(file, node)) &&
      getStatesAt(file, node).has("false") &&
      takesDefault(node));
  return getOperands(chain, "||")
    .map((node) => ({ code: file.rewriter.copy(node), operator: keepsFalse(node) ? "??" : "||" }))
    .reduceRight((rest, { code, operator }) => ({
      code: binary(code, operator, rest.code),
      operator,
    })).code;
}

/** The same with `??`. */
export function buildKeepingFalse(
  file: LintedFile,
  { operand }: Test,
  { whole, value }: Fallback,
): Rewrite {
  const { rewriter } = file;
  if (whole.type === "AssignmentExpression") {
    const code = binary(rewriter.copy(operand), "??=", rewriter.copy(value));
    return rewrite(code, EFFECT, { range: rewriter.operatorOf(whole), text: "??=" });
  }
  const code =
    whole.type === "LogicalExpression"
      ? rewriteChain(file, whole, operand)
      : binary(rewriter.copy(operand), "??", rewriter.copy(value));
  return rewrite(code, EFFECT, rewriter.replace(whole, code));
}

/** Where only `true` is accepted, or later code counts on it, the repair would not compile. */
export function takesFalse(file: LintedFile, { operand }: Test, { whole }: Fallback): boolean {
  const { types } = file;
  if (!takesDefault(operand)) return false;
  if (getStatesAt(file, whole).has("false")) return true;
  const isKept =
    types.expectedTypeOf(whole) !== undefined || whole.parent?.type === "VariableDeclarator";
  if (isKept && !acceptsStates(file, whole, FALSE, true)) return false;
  const reads = whole.type === "AssignmentExpression" ? findLaterReads(file, whole, operand) : [];
  return reads?.every((it) => acceptsAll(file, it, FALSE, true)) ?? false;
}
