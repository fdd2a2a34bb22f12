import { memoize } from "../../memo.js";
import type { Compiler, CompilerNode } from "../compiler.js";
import { calledFunction, initialValues, referentsOf } from "./definitions.js";
import { isFunction } from "../trees.js";
import { factsAt } from "../describe.js";

/** Tells a `null` that someone wrote from one that `guard && test` let through. */
class LeakFinder {
  readonly #compiler: Compiler;
  readonly #verdicts = new Map<CompilerNode, boolean>();

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  isLeaked(node: CompilerNode): boolean {
    return this.#hasNull(node) && !this.#meansNull(node);
  }

  returnsLeaked(callable: CompilerNode): boolean {
    const { checker, enums } = this.#compiler;
    const type = checker.getTypeAtLocation(callable);
    const [signature] = checker.getSignaturesOfType(type, enums.SignatureKind.Call);
    const fn = signature && this.#compiler.declarationOfSignature(signature);
    return fn !== undefined && !this.#declarationMeansNull(fn);
  }

  #hasNull(node: CompilerNode): boolean {
    return factsAt(this.#compiler, node).members.some(({ kind }) => kind === "null");
  }

  #meansNull(node: CompilerNode | undefined): boolean {
    if (!node || !this.#hasNull(node)) return false;
    const { SyntaxKind } = this.#compiler.enums;
    switch (node.kind) {
      case SyntaxKind.ParenthesizedExpression:
      case SyntaxKind.SatisfiesExpression:
        return !this.isLeaked(node.expression ?? node);
      case SyntaxKind.AwaitExpression:
        return node.expression?.kind === SyntaxKind.CallExpression
          ? this.#callMeansNull(node.expression)
          : !this.isLeaked(node.expression ?? node);
      case SyntaxKind.ConditionalExpression:
        return this.#meansNull(node.whenTrue) || this.#meansNull(node.whenFalse);
      case SyntaxKind.BinaryExpression:
        return (
          this.#meansNull(node.right) ||
          (node.operatorToken?.kind === SyntaxKind.AmpersandAmpersandToken &&
            this.#guardMeansNull(node.left))
        );
      case SyntaxKind.CallExpression:
        return this.#callMeansNull(node);
      case SyntaxKind.Identifier:
      case SyntaxKind.PropertyAccessExpression:
        return this.#referentMeansNull(node);
      default:
        return true;
    }
  }

  #guardMeansNull(guard: CompilerNode | undefined): boolean {
    const isBoolean =
      guard !== undefined &&
      factsAt(this.#compiler, guard).members.every(({ kind }) =>
        ["true", "false", "null", "undefined"].includes(kind),
      );
    return isBoolean && this.#meansNull(guard);
  }

  #callMeansNull(call: CompilerNode): boolean {
    const { enums } = this.#compiler;
    // `useMemo(() => user && user.isAdmin)` passes its callback's inferred type on.
    const callback = call.typeArguments ? undefined : call.arguments?.[0];
    if (callback && isFunction(callback, enums) && !this.#declarationMeansNull(callback)) {
      return false;
    }
    const fn = calledFunction(this.#compiler, call);
    return !fn || this.#declarationMeansNull(fn);
  }

  #referentMeansNull(node: CompilerNode): boolean {
    const declarations = referentsOf(this.#compiler, node).map(
      (symbol) => symbol && this.#compiler.declarationsOf(symbol)[0],
    );
    return (
      declarations.length === 0 ||
      declarations.some((declaration) => !declaration || this.#declarationMeansNull(declaration))
    );
  }

  #declarationMeansNull(declaration: CompilerNode): boolean {
    let verdict = this.#verdicts.get(declaration);
    if (verdict === undefined) {
      // A recursive function adds no `null` by calling itself.
      this.#verdicts.set(declaration, false);
      verdict = this.#judge(declaration);
      this.#verdicts.set(declaration, verdict);
    }
    return verdict;
  }

  #judge(declaration: CompilerNode): boolean {
    const { enums } = this.#compiler;
    if (this.#compiler.isAnnotated(declaration)) return true;
    if (declaration.kind === enums.SyntaxKind.BindingElement) {
      return this.#referentMeansNull(declaration);
    }
    const values = initialValues(declaration, enums).filter((value) => this.#hasNull(value));
    return values.length === 0 || values.some((value) => this.#meansNull(value));
  }
}

export const leakFinderOf = memoize((compiler: Compiler) => new LeakFinder(compiler));
