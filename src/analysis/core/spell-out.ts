import { atom, binary, call, type Code, compare, unary } from "../../fixes/code.js";
import type { Comparison } from "../../model/comparisons.js";
import { getWord, isSentinel, isSubset, NULLISH, type State } from "../../model/states.js";
import { type Node, takesDefault, unwrap } from "../../syntax/nodes.js";
import { getStatesAt, type LintedFile } from "./file.js";
import { isNarrowingUsed, needsLooseDiscriminant } from "./narrowing.js";
import { narrowsIndirectly } from "./reach.js";

/**
 * What a second read of an expression costs: `nothing`; nothing as far as its type says
 * (`declared`), though a getter could stand behind it; or `effects`.
 */
export type RereadCost = "nothing" | "declared" | "effects";

export function getRereadCost(file: LintedFile, outer: Node): RereadCost {
  const node = unwrap(outer);
  if (["Identifier", "Literal", "MetaProperty", "ThisExpression"].includes(node.type))
    return "nothing";
  if (node.type !== "MemberExpression") return "effects";
  const storage = file.types.storageOf(node);
  const costs = [node.object, ...(node.computed ? [node.property] : [])].map((part) =>
    getRereadCost(file, part),
  );
  if (storage === "accessor" || costs.includes("effects")) return "effects";
  return storage === "field" && !costs.includes("declared") ? "nothing" : "declared";
}

/** The name by which a sentinel's value can be read at a node, if there is one. */
export function findSentinelName(file: LintedFile, state: State, at: Node): string | undefined {
  const name = state.slice(1);
  const binding = file.source.variable(name, at)?.defs[0];
  const isTypeOnly = [binding?.node, binding?.parent].some(
    (node) => node && "importKind" in node && node.importKind === "type",
  );
  return binding && !isTypeOnly && getStatesAt(file, binding.name).has(state) ? name : undefined;
}

export function compareWith(
  file: LintedFile,
  value: Code,
  state: State,
  equal: boolean,
  at: Node,
): Code {
  const { rewriter } = file;
  const word = getWord(state);
  if (word !== undefined) return compare(value, rewriter.string(word), equal);
  if (state === "undefined") return compare(value, rewriter.undefinedAt(at), equal);
  const name = isSentinel(state) ? findSentinelName(file, state, at) : state;
  return name === undefined
    ? compare(unary("typeof ", value), rewriter.string("symbol"), equal)
    : compare(value, atom(name), equal);
}

/** One comparison for each state, joined by `||` or `&&`. */
export function spellOut(file: LintedFile, value: Code, comparison: Comparison, at: Node): Code {
  const { states, equal } = comparison;
  return [...states]
    .map((state) => compareWith(file, value, state, equal, at))
    .reduce((left, right) => binary(left, equal ? "||" : "&&", right));
}

export function undefinedAsNull(value: Code): Code {
  return binary(value, "??", atom("null"));
}

export interface Condition {
  readonly code: Code;
  /** The end of its label. Empty if it is fit for a safe fix: plain, and with no getter or call run twice. */
  readonly caveat: string;
}

/** A comparison as code that can stand for `test`; nothing if it cannot keep effects and narrowing. */
export function buildCondition(
  file: LintedFile,
  test: Node,
  operand: Node,
  comparison: Comparison,
): Condition | undefined {
  const value = file.rewriter.copy(operand);
  const spelt = (): Code => spellOut(file, value, comparison, operand);
  if (comparison.states.size === 1) return { code: spelt(), caveat: "" };
  if (needsLooseDiscriminant(file, test, operand)) return undefined;
  if (narrowsIndirectly(test) && isNarrowingUsed(file, test, operand)) return undefined;
  const cost = getRereadCost(file, operand);
  if (cost !== "effects") return { code: spelt(), caveat: "" };
  const isMerged = isSubset(comparison.states, NULLISH) && takesDefault(operand);
  if (isMerged && !isNarrowingUsed(file, test, operand)) {
    return {
      code: readOnce(file, value, comparison, operand),
      caveat: ", and reads the value once",
    };
  }
  return unwrap(operand).type === "MemberExpression" && !/[(=]/.test(value.text)
    ? { code: spelt(), caveat: ", and runs the getter twice" }
    : undefined;
}

/** A comparison for a message to advise. It never repeats a call or a getter. */
export function buildAdvice(file: LintedFile, operand: Node, comparison: Comparison): Code {
  const value = file.rewriter.copy(operand);
  const isRepeatable = getRereadCost(file, operand) !== "effects";
  return isRepeatable
    ? spellOut(file, value, comparison, operand)
    : readOnce(file, value, comparison, operand);
}

export function readOnce(file: LintedFile, value: Code, comparison: Comparison, at: Node): Code {
  const { states, equal } = comparison;
  if (states.size === 1) return spellOut(file, value, comparison, at);
  if (isSubset(states, NULLISH)) return compare(undefinedAsNull(value), atom("null"), equal);
  const list = [...states].map((state) => (isSentinel(state) ? state.slice(1) : state));
  const isListed = call(atom(`[${list.join(", ")}].includes`), value);
  return equal ? isListed : unary("!", isListed);
}
