import { type Compiler, type CompilerNode, type CompilerSymbol, hasModifier } from "../compiler.js";
import {
  calledFunction,
  containerOf,
  initialValues,
  isFunction,
  nearbyValues,
  referentsOf,
  writesTo,
} from "./definitions.js";
import { describerOf, factsAt, OPAQUE } from "../describe.js";
import type { Origin } from "../facts.js";

const HONEST: Origin = { hiddenUndefined: false, unchecked: false };
const MAYBE_ABSENT: Origin = { hiddenUndefined: true, unchecked: false };
export const UNCHECKED: Origin = { hiddenUndefined: true, unchecked: true };

const LONGEST_PIPELINE = 20;

function merge(...origins: Origin[]): Origin {
  if (origins.includes(UNCHECKED)) return UNCHECKED;
  return origins.includes(MAYBE_ABSENT) ? MAYBE_ABSENT : HONEST;
}

/** What remains of an origin once the value is known not to be `undefined`. */
function oncePresent(origin: Origin): Origin {
  return origin.unchecked ? UNCHECKED : HONEST;
}

/** Follows a value back through names and inferred types, to where its type may be untrue. */
export class OriginTracer {
  readonly #compiler: Compiler;
  readonly #origins = new Map<CompilerNode, Origin>();

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  trace(node: CompilerNode | undefined): Origin {
    if (!node) return HONEST;
    return this.#remember(node, () =>
      factsAt(this.#compiler, node) === OPAQUE ? UNCHECKED : this.#ofExpression(node),
    );
  }

  #remember(node: CompilerNode, find: () => Origin): Origin {
    let origin = this.#origins.get(node);
    if (!origin) {
      // A value that depends on itself learns nothing new on the way round.
      this.#origins.set(node, HONEST);
      origin = find();
      this.#origins.set(node, origin);
    }
    return origin;
  }

  #ofExpression(node: CompilerNode): Origin {
    const { SyntaxKind, NodeFlags } = this.#compiler.enums;
    // `rows[0]?.done` has no `undefined` in its type, since `rows[0]` has none.
    const chained = node.flags & NodeFlags.OptionalChain ? MAYBE_ABSENT : HONEST;
    switch (node.kind) {
      case SyntaxKind.ParenthesizedExpression:
        return node.flags & NodeFlags.JavaScriptFile && this.#changesType(node)
          ? this.#ofCast(node)
          : this.trace(node.expression);
      case SyntaxKind.SatisfiesExpression:
      case SyntaxKind.AwaitExpression:
      case SyntaxKind.SpreadElement:
        return this.trace(node.expression);
      case SyntaxKind.AsExpression:
      case SyntaxKind.TypeAssertionExpression:
        return this.#ofCast(node);
      case SyntaxKind.NonNullExpression:
        return merge(MAYBE_ABSENT, this.trace(node.expression));
      case SyntaxKind.ConditionalExpression:
        return merge(this.trace(node.whenTrue), this.trace(node.whenFalse));
      case SyntaxKind.BinaryExpression:
        return this.#ofBinary(node);
      case SyntaxKind.ArrayLiteralExpression:
        return merge(...(node.elements ?? []).map((element) => this.trace(element)));
      case SyntaxKind.CallExpression:
        return merge(chained, this.#ofCall(node));
      case SyntaxKind.PropertyAccessExpression:
      case SyntaxKind.ElementAccessExpression:
        return merge(
          chained,
          this.#ofReferents(node),
          oncePresent(this.trace(node.expression)),
          ...nearbyValues(node, this.#compiler.enums).map((value) => this.trace(value)),
        );
      case SyntaxKind.Identifier:
        return this.#ofReferents(node);
      default:
        return HONEST;
    }
  }

  #changesType(node: CompilerNode): boolean {
    return factsAt(this.#compiler, node) !== factsAt(this.#compiler, node.expression ?? node);
  }

  #ofCast({ type, expression }: CompilerNode): Origin {
    const { SyntaxKind } = this.#compiler.enums;
    const literals: number[] = [
      SyntaxKind.NullKeyword,
      SyntaxKind.TrueKeyword,
      SyntaxKind.FalseKeyword,
    ];
    // `null as boolean | null` only widens.
    const isHarmless = type?.typeName?.text === "const" || literals.includes(expression?.kind ?? 0);
    return isHarmless ? this.trace(expression) : UNCHECKED;
  }

  #ofBinary({ left, operatorToken, right }: CompilerNode): Origin {
    const { SyntaxKind } = this.#compiler.enums;
    switch (operatorToken?.kind) {
      case SyntaxKind.QuestionQuestionToken:
      case SyntaxKind.QuestionQuestionEqualsToken:
      case SyntaxKind.BarBarToken:
      case SyntaxKind.BarBarEqualsToken:
        return merge(oncePresent(this.trace(left)), this.trace(right));
      case SyntaxKind.AmpersandAmpersandToken:
      case SyntaxKind.AmpersandAmpersandEqualsToken:
        return merge(this.trace(left), this.trace(right));
      case SyntaxKind.CommaToken:
      case SyntaxKind.EqualsToken:
        return this.trace(right);
      default:
        return HONEST;
    }
  }

  #ofCall(call: CompilerNode): Origin {
    const { enums, checker } = this.#compiler;
    const fn = calledFunction(this.#compiler, call);
    // Any function at all can be passed for one that returns `void`.
    const type = checker.getTypeAtLocation(call);
    const parts = type.flags & enums.TypeFlags.Union ? this.#compiler.partsOf(type) : [];
    if (!fn?.body && parts.some(({ flags }) => flags & enums.TypeFlags.Void)) return UNCHECKED;
    // `useMemo(() => rows[0])` and `unref(rows[0])` may give back what they get.
    const passedOn = [...this.#callbackResults(call), ...(call.arguments ?? [])].filter(
      (value) => factsAt(this.#compiler, value) === factsAt(this.#compiler, call),
    );
    return merge(
      oncePresent(this.trace(this.#receiverOf(call))),
      fn ? this.#ofDeclaration(fn) : HONEST,
      ...passedOn.map((value) => this.trace(value)),
    );
  }

  #receiverOf(call: CompilerNode | undefined): CompilerNode | undefined {
    const { SyntaxKind } = this.#compiler.enums;
    const callee = call?.kind === SyntaxKind.CallExpression ? call.expression : undefined;
    return callee?.kind === SyntaxKind.PropertyAccessExpression ? callee.expression : undefined;
  }

  #callbackResults(call: CompilerNode): CompilerNode[] {
    const { enums } = this.#compiler;
    return [...(call.arguments ?? [])].flatMap((it) =>
      isFunction(it, enums) ? initialValues(it, enums) : [],
    );
  }

  /** The origin of what a list or a promise hands to a loop or a callback. */
  #ofContents(holder: CompilerNode | undefined, depth = 0): Origin {
    const { enums } = this.#compiler;
    if (!holder) return HONEST;
    if (holder.kind === enums.SyntaxKind.ArrayLiteralExpression) return this.trace(holder);
    const own = oncePresent(this.trace(holder));
    if (depth > LONGEST_PIPELINE) return merge(own, MAYBE_ABSENT);
    if (holder.kind === enums.SyntaxKind.Identifier) {
      const sources = referentsOf(this.#compiler, holder)
        .flatMap((symbol) => (symbol ? this.#compiler.declarationsOf(symbol) : []))
        .flatMap(({ initializer }) => initializer ?? []);
      return merge(own, ...sources.map((it) => this.#ofContents(it, depth + 1)));
    }
    const isMapped = ["map", "flatMap", "from", "then"].includes(
      holder.expression?.name?.text ?? "",
    );
    const sources = isMapped ? this.#callbackResults(holder).map((it) => this.trace(it)) : [];
    return merge(own, ...sources, this.#ofContents(this.#receiverOf(holder), depth + 1));
  }

  #ofReferents(node: CompilerNode): Origin {
    return merge(
      ...referentsOf(this.#compiler, node).flatMap((symbol) =>
        symbol
          ? this.#compiler
              .declarationsOf(symbol)
              .flatMap((it) => [this.#ofDeclaration(it), this.#ofStaleNarrowing(node, symbol, it)])
          : MAYBE_ABSENT,
      ),
    );
  }

  /** Narrowing outlasts a call that writes `undefined` back. */
  #ofStaleNarrowing(read: CompilerNode, symbol: CompilerSymbol, declaration: CompilerNode): Origin {
    const { checker, enums } = this.#compiler;
    const declared = describerOf(this.#compiler).factsOf(checker.getTypeOfSymbol(symbol));
    if (declared === OPAQUE) return UNCHECKED;
    if (!declared.members.some(({ kind }) => kind === "undefined")) return HONEST;
    if (read.kind === enums.SyntaxKind.BindingElement) return HONEST;
    if (read.kind !== enums.SyntaxKind.Identifier) return MAYBE_ABSENT;
    const container = containerOf(read, enums);
    const isWrittenElsewhere = writesTo(declaration, enums).some(
      ({ target }) => containerOf(target, enums) !== container,
    );
    return isWrittenElsewhere ? MAYBE_ABSENT : HONEST;
  }

  #ofDeclaration(declaration: CompilerNode): Origin {
    const { enums } = this.#compiler;
    const origin = this.#remember(declaration, () =>
      merge(
        this.#ofBinding(declaration),
        ...initialValues(declaration, enums).map((value) => this.trace(value)),
        ...writesTo(declaration, enums).map(({ value, isPart }) =>
          merge(this.trace(value), isPart ? MAYBE_ABSENT : HONEST),
        ),
      ),
    );
    // A written return type is a promise about the values, but `return table[key]` slips past it.
    const isPromised = isFunction(declaration, enums) && this.#compiler.isAnnotated(declaration);
    return isPromised && origin.unchecked ? MAYBE_ABSENT : origin;
  }

  /** What a name holds apart from its initializer and assignments. */
  #ofBinding(declaration: CompilerNode): Origin {
    const { SyntaxKind, NodeFlags } = this.#compiler.enums;
    const { parent, initializer } = declaration;
    const isAmbient = (node: CompilerNode | undefined): boolean =>
      node !== undefined &&
      (hasModifier(node, SyntaxKind.DeclareKeyword) || isAmbient(node.parent));
    switch (declaration.kind) {
      case SyntaxKind.BindingElement: {
        const part = declaration.dotDotDotToken ? HONEST : this.#ofReferents(declaration);
        const whole = parent?.parent ? this.#ofDeclaration(parent.parent) : HONEST;
        return merge(initializer ? oncePresent(part) : part, oncePresent(whole));
      }
      case SyntaxKind.VariableDeclaration: {
        const loop = parent?.parent;
        if (loop?.kind === SyntaxKind.ForOfStatement) return this.#ofContents(loop.expression);
        const flags = parent?.flags ?? 0;
        const startsFilled = flags & NodeFlags.Const || (flags & NodeFlags.Let && initializer);
        return startsFilled || isAmbient(declaration) ? HONEST : MAYBE_ABSENT;
      }
      case SyntaxKind.Parameter:
        return this.#ofContents(this.#receiverOf(parent?.parent));
      case SyntaxKind.PropertyDeclaration: {
        const token = declaration.exclamationToken ?? declaration.postfixToken;
        const isUnproven =
          token?.kind === SyntaxKind.ExclamationToken ||
          hasModifier(declaration, SyntaxKind.StaticKeyword) ||
          hasModifier(declaration, SyntaxKind.DeclareKeyword) ||
          !this.#compiler.strictPropertyInitialization;
        return isUnproven && !initializer ? MAYBE_ABSENT : HONEST;
      }
      default:
        return HONEST;
    }
  }
}
