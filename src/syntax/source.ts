import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { cached, groupBy } from "../util/memo.js";
import { findPartitionPoint } from "../util/sorted.js";
import { type Children, indexNodes, type NodeIndex, type VisitorKeys } from "./node-index.js";
import {
  closest,
  contains,
  getEnclosingFunction,
  isFunction,
  type Node,
  type NodeOf,
  type NodeType,
  type Range,
} from "./nodes.js";
import { getTemplateTokens, getVueTemplate, isLocalToTemplate, VUE_KEYS } from "./templates.js";

export type Variable = TSESLint.Scope.Variable;

type Tokens = Pick<
  TSESLint.SourceCode,
  "getCommentsBefore" | "getCommentsInside" | "getLastToken" | "getTokenAfter" | "getTokenBefore"
>;

function findFirstFrom(nodes: readonly Node[], position: number): number {
  return findPartitionPoint(nodes, ({ range }) => range[0] < position);
}

function slice<Found extends Node>(nodes: Found[], range: Range, limit: number): Found[] {
  const first = findFirstFrom(nodes, range[0]);
  return nodes.slice(first, Math.min(first + limit, findFirstFrom(nodes, range[1])));
}

/** A place where no name can be declared. */
function isPlainUse({ parent }: TSESTree.Identifier): boolean {
  return parent.type === "CallExpression" || parent.type === "MemberExpression";
}

const EXPRESSIONS = [
  "ChainExpression",
  "MemberExpression",
  "CallExpression",
  "TSNonNullExpression",
  "ArrayExpression",
  "ArrowFunctionExpression",
  "Identifier",
] as const;

const WHOLE: Range = [0, Infinity];

/** One file's syntax, walked once for all rules. */
export class Source {
  readonly #all = new Map<string, Node[]>();
  readonly #template: Node | undefined;
  readonly #keys: VisitorKeys;
  readonly #index: NodeIndex;
  #byName: Map<string, TSESTree.Identifier[]> | undefined;
  #hasScriptSetup: boolean | undefined;

  constructor(
    readonly code: Readonly<TSESLint.SourceCode>,
    readonly fileName: string,
    index?: NodeIndex,
  ) {
    const template = (this.#template = getVueTemplate(code.ast));
    this.#keys = template ? { ...code.visitorKeys, ...VUE_KEYS } : code.visitorKeys;
    this.#index = index ?? indexNodes(template ? [code.ast, template] : [code.ast], this.#keys);
  }

  childrenOf(node: Node): Node[] {
    const keys = this.#keys[node.type] ?? [];
    return keys.flatMap((key) => (node as unknown as Children)[key]).filter((it) => !!it);
  }

  isInVueTemplate({ range }: { readonly range: Range }): boolean {
    return this.#template !== undefined && contains(this.#template.range, range);
  }

  /** The program, or the Vue template that a node stands in. */
  topOf(node: Node): Node {
    return (this.isInVueTemplate(node) ? this.#template : undefined) ?? this.code.ast;
  }

  /** The text of the function around a node, or else of its program or template. */
  rangeAround(node: Node): Range {
    return (getEnclosingFunction(node) ?? this.topOf(node)).range;
  }

  /** The same, out to the function that stands in no other. */
  outermostRangeAround(node: Node): Range {
    const outermost = closest(node, (it) => isFunction(it) && !getEnclosingFunction(it));
    return (outermost ?? this.topOf(node)).range;
  }

  tokensAround(node: Node): Tokens {
    return this.isInVueTemplate(node) ? (getTemplateTokens(this.code) as Tokens) : this.code;
  }

  get text(): string {
    return this.code.text;
  }

  /** Whether it is an ES module, whose top-level names are its own. */
  get isModule(): boolean {
    return this.code.ast.body.some(({ type }) => /^(?:Import|Export)/.test(type));
  }

  /** Whether a fix may write TypeScript syntax here. */
  get isTypeScript(): boolean {
    if (/\.[cm]?[jt]sx?$/i.test(this.fileName)) return /\.[cm]?tsx?$/i.test(this.fileName);
    return /<script\b[^>]*\blang=["']?tsx?\b/.test(this.code.text);
  }

  /** Every node of a type, in the order of the text. */
  all<Type extends NodeType>(type: Type): NodeOf<Type>[] {
    return this.ofParser(type) as NodeOf<Type>[];
  }

  /** The same, for a type that only a framework's parser knows. */
  ofParser(type: string): Node[] {
    return cached(this.#all, type, () =>
      (this.#index.get(type) ?? []).sort((a, b) => a.range[0] - b.range[0]),
    );
  }

  within<Type extends NodeType>(type: Type, range: Range, limit = Infinity): NodeOf<Type>[] {
    return slice(this.all(type), range, limit);
  }

  /** The outermost expression that has just this text. */
  at(range: Range): Node | undefined {
    return EXPRESSIONS.flatMap((type): Node[] => this.within(type, [range[0], range[0] + 1])).find(
      (it) => it.range[1] === range[1],
    );
  }

  /** The identifiers with a name, be they variables, properties or types. */
  named(name: string, range = WHOLE, limit = Infinity): TSESTree.Identifier[] {
    this.#byName ??= groupBy(this.all("Identifier"), (it) => it.name);
    return slice(this.#byName.get(name) ?? [], range, limit);
  }

  textOf(node: Node): string {
    return this.code.text.slice(node.range[0], node.range[1]);
  }

  /** Scopes are costly under oxlint, so rules ask for them last. */
  variable(name: string, at: Node): Variable | undefined {
    if (this.isInVueTemplate(at)) {
      this.#hasScriptSetup ??= /<script\b[^>]*\ssetup\b/.test(this.text);
      return this.#hasScriptSetup && !isLocalToTemplate(name, at, this.text)
        ? this.code.scopeManager?.acquire(this.code.ast, true)?.set.get(name)
        : undefined;
    }
    let scope: TSESLint.Scope.Scope | null = this.code.getScope(at);
    for (; scope; scope = scope.upper) {
      const variable = scope.set.get(name);
      if (variable && variable.defs.length > 0) return variable;
    }
    return undefined;
  }

  isGlobal(name: string, at: Node): boolean {
    return this.named(name).every(isPlainUse) || this.variable(name, at) === undefined;
  }

  /** A name that nothing in the file uses: `base`, or failing that `base2` and so on. */
  freshName(base: string): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? base : `${base}${count}`;
      if (this.named(name, undefined, 1).length === 0) return name;
    }
  }
}
