import type { TSESTree } from "@typescript-eslint/utils";
import { closest, getLiteralState, isFunction, type Node } from "../../syntax/nodes.js";
import { isWritten } from "../../syntax/references.js";
import type { EmptyTest } from "../absence/emptiness.js";
import type { LintedFile } from "../core/file.js";
import { narrowsIndirectly } from "../core/reach.js";
import type { Slot } from "./find.js";

/**
 * What TypeScript will know of a slot at each use once it has a sentinel. The rewrite must predict
 * this exactly: a needless `=== UNSET` is as much a compile error as a missing one.
 */
export const UNSET = 1;
/** Any value of its type but the sentinel, which can be more than the old test let through. */
export const FILLED = 2;
/** The same values as before the rewrite. */
const AS_BEFORE = 4;
/** Other code has run since it was narrowed. */
export const INTERRUPTED = 8;
const UNREACHABLE = 0;
const UNKNOWN = UNSET | FILLED;

export interface SlotUses {
  readonly slot: Slot;
  readonly tests: readonly EmptyTest[];
  /** The tests that are to ask for the sentinel alone. */
  readonly guards: ReadonlySet<EmptyTest>;
  readonly resets: ReadonlySet<Node>;
  readonly initial: string;
}

type Branches = readonly [whenTrue: number, whenFalse: number];

function isContainer(node: Node): boolean {
  return isFunction(node) || ["Program", "PropertyDefinition", "StaticBlock"].includes(node.type);
}

function interrupted(state: number): number {
  return state && state | INTERRUPTED;
}

// The syntax that is known to run no code but its own parts.
const INERT =
  /^(?:TS\w+|(?:Private)?Identifier|Literal|TemplateElement|SwitchCase|CatchClause|VariableDeclaration|(?:Empty|Expression|Labeled)Statement|(?:Array|Chain|Object|Sequence|This)Expression)$/;

function isPrimitive({ types }: LintedFile, node: Node): boolean {
  return types
    .typeOf(node)
    .members.every(({ kind }) => !["generic", "object", "opaque"].includes(kind));
}

function mayRunCode(file: LintedFile, node: Node): boolean {
  const coerces = (...operands: Node[]): boolean => !operands.every((it) => isPrimitive(file, it));
  switch (node.type) {
    case "MemberExpression":
      return file.types.storageOf(node) !== "field";
    case "VariableDeclarator":
      return node.id.type !== "Identifier";
    case "AssignmentExpression":
      return (
        mayRunCode(file, node.left) || (node.operator !== "=" && coerces(node.left, node.right))
      );
    case "BinaryExpression":
      return !/^[=!]==$/.test(node.operator) && coerces(node.left, node.right);
    case "UnaryExpression":
    case "UpdateExpression":
      return !["typeof", "void"].includes(node.operator) && coerces(node.argument);
    case "TemplateLiteral":
      return coerces(...node.expressions);
    case "Property":
      return node.computed && coerces(node.key);
    case "BlockStatement":
      return node.body.some((it) => it.type === "VariableDeclaration" && it.kind.endsWith("using"));
    default:
      return !INERT.test(node.type);
  }
}

class FlowTracer {
  readonly states = new Map<Node, number>();
  isExact = true;
  readonly #file: LintedFile;
  readonly #uses: SlotUses;
  readonly #mentions: ReadonlySet<Node>;
  readonly #tests: ReadonlyMap<Node, EmptyTest>;
  #breaks = UNREACHABLE;
  #continues = UNREACHABLE;
  /** Every state since the innermost `try` began. */
  #passed = UNREACHABLE;

  constructor(file: LintedFile, uses: SlotUses) {
    this.#file = file;
    this.#uses = uses;
    this.#mentions = new Set(uses.slot.mentions);
    this.#tests = new Map(uses.tests.map((test) => [test.node, test]));
  }

  children(node: Node, entry: number): number {
    return this.#file.source.childrenOf(node).reduce((state, it) => this.#after(it, state), entry);
  }

  #record(mention: Node, state: number): void {
    this.states.set(mention, (this.states.get(mention) ?? UNREACHABLE) | state);
  }

  /** The states in which a test finds the slot empty, and not empty. */
  #split(test: EmptyTest, state: number): Branches {
    this.#record(test.value, state);
    const kept = state & INTERRUPTED;
    const hasValue = (state & (FILLED | AS_BEFORE)) !== 0;
    if (state & UNSET && this.#uses.guards.has(test))
      return [state && UNSET, hasValue ? FILLED : 0];
    const asBefore = hasValue ? AS_BEFORE | (state & UNSET ? 0 : kept) : UNREACHABLE;
    return test.empty.has(this.#uses.initial) ? [state, asBefore] : [asBefore, state];
  }

  #branches(node: Node, state: number): Branches {
    const test = this.#tests.get(node);
    if (test?.form === "fallback") {
      const [empty, present] = this.#split(test, state);
      const fallen = this.#after(test.fallback, empty);
      const end =
        present | (node.type === "AssignmentExpression" ? this.#write(node, fallen) : fallen);
      return [end, end];
    }
    if (test) {
      const [yes, no] = test.preceding ? this.#branches(test.preceding, state) : [state, state];
      const [empty, present] = this.#split(test, test.whenEmpty ? no : yes);
      const skipped = test.preceding ? (test.whenEmpty ? yes : no) : UNREACHABLE;
      return test.whenEmpty ? [empty | skipped, present] : [present, empty | skipped];
    }
    if (node.type === "UnaryExpression" && node.operator === "!") {
      const [yes, no] = this.#branches(node.argument, state);
      return [no, yes];
    }
    if (node.type === "LogicalExpression") {
      const [yes, no] = this.#branches(node.left, state);
      const isAnd = node.operator === "&&";
      const [rightYes, rightNo] = this.#branches(node.right, isAnd ? yes : no);
      // TypeScript narrows through `??` as through `||`, though `false` skips its right side.
      if (node.operator === "??" && (yes !== no || rightYes !== rightNo)) this.isExact = false;
      return isAnd ? [rightYes, no | rightNo] : [yes | rightYes, rightNo];
    }
    if (getLiteralState(node) === "true") return [state, UNREACHABLE];
    const end = this.#step(node, state);
    return [end, end];
  }

  #after(node: Node | null | undefined, state: number): number {
    if (!node) return state;
    const [yes, no] = this.#branches(node, state);
    if (yes !== no && narrowsIndirectly(node)) this.isExact = false;
    return yes | no;
  }

  #write(write: Node, state: number): number {
    const written = this.#uses.resets.has(write) ? UNSET : AS_BEFORE;
    this.#passed |= written;
    return state && written;
  }

  #step(node: Node, state: number): number {
    if (this.#mentions.has(node)) {
      this.#record(node, state);
      return state;
    }
    if (isContainer(node)) return state;
    if (node === this.#uses.slot.declaration)
      return node.type === "VariableDeclarator" ? UNSET : state;
    switch (node.type) {
      case "AssignmentExpression":
        if (!this.#mentions.has(node.left)) return this.#plain(node, state);
        return this.#write(node, this.#after(node.right, state));
      case "IfStatement":
      case "ConditionalExpression": {
        const [yes, no] = this.#branches(node.test, state);
        return this.#after(node.consequent, yes) | this.#after(node.alternate, no);
      }
      case "ReturnStatement":
      case "ThrowStatement":
        this.children(node, state);
        return UNREACHABLE;
      case "BreakStatement":
      case "ContinueStatement":
        if (node.label) this.isExact = false;
        if (node.type === "BreakStatement") this.#breaks |= state;
        else this.#continues |= state;
        return UNREACHABLE;
      case "DoWhileStatement":
      case "ForInStatement":
      case "ForOfStatement":
      case "ForStatement":
      case "WhileStatement":
        return this.#loop(node, state);
      case "SwitchStatement":
        return this.#switch(node, state);
      case "TryStatement":
        return this.#try(node, state);
      case "CallExpression":
        return interrupted(this.#call(node, state));
      default:
        return this.#plain(node, state);
    }
  }

  #plain(node: Node, state: number): number {
    // A pattern stands before its value, and runs after it.
    const end = this.children(node, node.type.endsWith("Pattern") ? interrupted(state) : state);
    // Only a reset can leak, which spares other slots these questions.
    return this.#uses.resets.size > 0 && mayRunCode(this.#file, node) ? interrupted(end) : end;
  }

  #call(call: TSESTree.CallExpression, state: number): number {
    const { types } = this.#file;
    if (call.parent.type !== "ExpressionStatement" || !(state & UNSET))
      return this.children(call, state);
    // Whether TypeScript ends the flow here depends on how the callee is declared.
    if (types.typeOf(call).members.length === 0) this.isExact = false;
    const asserted = types.assertedIndex(call);
    return call.arguments.reduce(
      (at, it, index) => (index === asserted ? this.#branches(it, at)[0] : this.#after(it, at)),
      this.#after(call.callee, state),
    );
  }

  #loop(loop: Node & { body: Node }, state: number): number {
    const [breaks, continues] = [this.#breaks, this.#continues];
    [this.#breaks, this.#continues] = [UNREACHABLE, UNREACHABLE];
    const part = (key: "init" | "right" | "test" | "update"): Node | undefined =>
      (loop as Partial<Record<typeof key, Node | null>>)[key] ?? undefined;
    const ask = (at: number): Branches => {
      const test = part("test");
      if (test) return this.#branches(test, at);
      return part("right") ? [interrupted(at), interrupted(at)] : [at, UNREACHABLE];
    };
    const runBody = (at: number): number => this.#after(loop.body, at) | this.#continues;
    let top = this.#after(part("init") ?? part("right"), state);
    for (;;) {
      const [yes, no] = ask(loop.type === "DoWhileStatement" ? runBody(top) : top);
      const next =
        loop.type === "DoWhileStatement" ? yes : this.#after(part("update"), runBody(yes));
      if ((top | next) === top) {
        const end = no | this.#breaks;
        [this.#breaks, this.#continues] = [breaks, continues];
        return end;
      }
      top |= next;
    }
  }

  #switch({ discriminant, cases }: TSESTree.SwitchStatement, state: number): number {
    const breaks = this.#breaks;
    this.#breaks = UNREACHABLE;
    const asked = this.#after(discriminant, state);
    // The test of a later case runs before the body of an earlier one.
    const entry = cases.every(({ test }) => !test || test.type === "Literal")
      ? asked
      : interrupted(asked);
    const last = cases.reduce((fallen, it) => this.children(it, entry | fallen), UNREACHABLE);
    const matched = last | this.#breaks;
    this.#breaks = breaks;
    if (cases.some(({ test }) => !test)) return matched;
    // Whether the cases are exhaustive would decide it.
    if (entry & UNSET && matched && !(matched & UNSET)) this.isExact = false;
    return matched | entry;
  }

  #try({ block, handler, finalizer }: TSESTree.TryStatement, state: number): number {
    const passed = this.#passed;
    this.#passed = state;
    const completed = this.#after(block, state);
    const caught = handler ? this.#after(handler, interrupted(this.#passed)) : UNREACHABLE;
    this.#after(finalizer, interrupted(this.#passed) | completed | caught);
    this.#passed |= passed;
    return this.#after(finalizer, completed | caught);
  }
}

/** The state of a slot at each of its reads; nothing if the flow is too tangled to be sure. */
export function traceSlot(file: LintedFile, uses: SlotUses): ReadonlyMap<Node, number> | undefined {
  const { declaration, mentions } = uses.slot;
  const nested = mentions.filter(
    (it) => closest(it, isContainer) !== closest(declaration, isContainer),
  );
  // A closure keeps the narrowing of a variable that no closure assigns.
  if (declaration.type !== "PropertyDefinition" && nested.length > 0 && !nested.some(isWritten))
    return undefined;
  const tracer = new FlowTracer(file, uses);
  for (const container of new Set(mentions.map((it) => closest(it, isContainer)))) {
    const { parent } = container ?? {};
    // TypeScript carries narrowing into a function that is called on the spot.
    if (!container || (parent?.type === "CallExpression" && parent.callee === container))
      return undefined;
    tracer.children(container, UNKNOWN);
  }
  // In unreachable code, TypeScript falls back to the declared type.
  const isReachable = ![...tracer.states.values()].includes(UNREACHABLE);
  return tracer.isExact && isReachable ? tracer.states : undefined;
}
