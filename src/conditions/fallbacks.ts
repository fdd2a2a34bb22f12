import { type LintedFile, statesAt } from "../file.js";
import { binary } from "../fixes/code.js";
import { type Rewrite, rewrite } from "../fixes/findings.js";
import { memoizeInPass } from "../memo.js";
import { isNullable, statesOf } from "../states/states.js";
import { literalState, type Node, operandsOf } from "../syntax/nodes.js";
import { isSameReference, referenceKey } from "../syntax/references.js";
import { type Test, truthyValueEscapes } from "../flow/escapes.js";
import { toleratesStates } from "../flow/tolerance.js";

const EFFECT = "keeps `false`, and fills in only a missing value";
const FALSE = new Set(["false"]);

const wholeChain = memoizeInPass((node: Node): Node => {
  const { parent } = node;
  return parent?.type === "LogicalExpression" && parent.operator === "||"
    ? wholeChain(parent)
    : node;
});

function isTrue(file: LintedFile, { operand }: Test, fallback: Node, whole: Node): boolean {
  if (literalState(fallback) === "true") return true;
  if (!isNullable(statesAt(file, operand))) return false;
  // In a test, `x || DEBUG` is a switch and no default.
  if (referenceKey(fallback) === undefined || !truthyValueEscapes(whole, file)) return false;
  const states = statesOf(file.types.declaredTypeOf(fallback));
  return states.size === 1 && states.has("true");
}

export interface SwallowingDefault {
  readonly whole: Node;
  readonly repair: Rewrite | undefined;
}

function chainRepair(file: LintedFile, chain: Node, operand: Node): Rewrite {
  const { rewriter } = file;
  const keepsFalse = (node: Node): boolean =>
    node === operand || (isNullable(statesAt(file, node)) && statesAt(file, node).has("false"));
  const { code } = operandsOf(chain, "||")
    .map((node) => ({ code: rewriter.copy(node), operator: keepsFalse(node) ? "??" : "||" }))
    .reduceRight((rest, { code, operator }) => ({
      code: binary(code, operator, rest.code),
      operator,
    }));
  return rewrite(code, EFFECT, rewriter.replace(chain, code));
}

/** `x || true`, `x ||= true` and `x ? x : true`, which are `true` whatever `x` is. */
export function swallowingDefault(file: LintedFile, test: Test): SwallowingDefault | undefined {
  const { rewriter, types } = file;
  const { operand, outer, negated } = test;
  const { parent } = outer;
  // Where only `true` is accepted, the repair would not compile.
  const found = (whole: Node, repair: Rewrite): SwallowingDefault => {
    const isConstrained =
      types.expectedTypeOf(whole) !== undefined && !toleratesStates(file, whole, FALSE);
    return { whole, repair: isConstrained ? undefined : repair };
  };

  if (parent?.type === "ConditionalExpression" && parent.test === outer) {
    const { consequent, alternate } = parent;
    const [kept, fallback] = negated ? [alternate, consequent] : [consequent, alternate];
    if (!isSameReference(kept, operand) || !isTrue(file, test, fallback, parent)) return undefined;
    const code = binary(rewriter.copy(operand), "??", rewriter.copy(fallback));
    return found(parent, rewrite(code, EFFECT, rewriter.replace(parent, code)));
  }
  if (outer !== operand) return undefined;
  if (parent?.type === "AssignmentExpression" && parent.operator === "||=") {
    if (!isTrue(file, test, parent.right, parent.right)) return undefined;
    const code = binary(rewriter.copy(operand), "??=", rewriter.copy(parent.right));
    return found(
      parent,
      rewrite(code, EFFECT, { range: rewriter.operatorOf(parent), text: "??=" }),
    );
  }
  const chain = wholeChain(operand);
  if (chain.type !== "LogicalExpression" || chain === operand || chain.right === operand) {
    return undefined;
  }
  return isTrue(file, test, chain.right, chain)
    ? found(chain, chainRepair(file, chain, operand))
    : undefined;
}
