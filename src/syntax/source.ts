import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { cached, groupBy } from "../memo.js";
import { partitionPoint } from "../sorted.js";
import type { Node, NodeOf, NodeType, Range } from "./nodes.js";

export type Variable = TSESLint.Scope.Variable;

type Children = Record<string, Node | (Node | null)[] | null>;

/** A walk nearly always meets nodes in this order, and a check is quicker than a sort. */
function inTextOrder(nodes: Node[]): Node[] {
  let previous = 0;
  for (const { range } of nodes) {
    if (range[0] < previous) return nodes.sort((a, b) => a.range[0] - b.range[0]);
    previous = range[0];
  }
  return nodes;
}

function firstAtOrAfter(nodes: readonly Node[], position: number): number {
  return partitionPoint(nodes, ({ range }) => range[0] < position);
}

function slice<Found extends Node>(nodes: Found[], range: Range, limit: number): Found[] {
  const first = firstAtOrAfter(nodes, range[0]);
  return nodes.slice(first, Math.min(first + limit, firstAtOrAfter(nodes, range[1])));
}

/** A place where no name can be declared. */
function isPlainUse({ parent }: TSESTree.Identifier): boolean {
  return parent.type === "CallExpression" || parent.type === "MemberExpression";
}

// An index of names costs about as much as this many searches of a whole file.
const SEARCHES_FOR_INDEX = 4;

/** One file's syntax, walked once for all rules. */
export class Source {
  readonly #byType = new Map<string, { keys: string[]; nodes: Node[] }>();
  readonly #inOrder = new Map<string, Node[]>();
  #byName: Map<string, TSESTree.Identifier[]> | undefined;
  #searched = 0;

  constructor(
    readonly code: Readonly<TSESLint.SourceCode>,
    readonly fileName: string,
    /** Gives a bare parser's node what a linter's has already, such as its parent. */
    private readonly complete?: (node: Node, parent: Node) => void,
  ) {
    const pending: (Node | null | undefined)[] = [code.ast];
    while (pending.length > 0) {
      const node = pending.pop();
      if (node) this.#index(node, pending);
    }
  }

  // The hottest code in the plugin. It counts backwards, so that the first child is popped first.
  #index(node: Node, pending: (Node | null | undefined)[]): void {
    let group = this.#byType.get(node.type);
    if (!group) {
      // Copied, since a frozen list is slow to read.
      group = { keys: [...(this.code.visitorKeys[node.type] ?? [])], nodes: [] };
      this.#byType.set(node.type, group);
    }
    const { keys, nodes } = group;
    nodes.push(node);
    const first = pending.length;
    for (let key = keys.length - 1; key >= 0; key--) {
      const child = (node as unknown as Children)[keys[key] ?? ""];
      if (!child) continue;
      if (!Array.isArray(child)) pending.push(child);
      else for (let item = child.length - 1; item >= 0; item--) pending.push(child[item]);
    }
    if (!this.complete) return;
    for (let index = first; index < pending.length; index++) {
      const child = pending[index];
      if (child) this.complete(child, node);
    }
  }

  childrenOf(node: Node): Node[] {
    const keys = this.code.visitorKeys[node.type] ?? [];
    return keys.flatMap((key) => (node as unknown as Children)[key]).filter((it) => !!it);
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
    return cached(this.#inOrder, type, () => inTextOrder(this.#byType.get(type)?.nodes ?? []));
  }

  within<Type extends NodeType>(type: Type, range: Range, limit = Infinity): NodeOf<Type>[] {
    return slice(this.all(type), range, limit);
  }

  /** The identifiers with a name, be they variables, properties or types. */
  named(name: string, range: Range = [0, Infinity], limit = Infinity): TSESTree.Identifier[] {
    const all = this.all("Identifier");
    // Most files see a few short searches, which cost less than an index.
    if (this.#searched < all.length) {
      const near = slice(all, range, Infinity);
      this.#searched += near.length / SEARCHES_FOR_INDEX;
      return near.filter((it) => it.name === name).slice(0, limit);
    }
    this.#byName ??= groupBy(all, (it) => it.name);
    return slice(this.#byName.get(name) ?? [], range, limit);
  }

  textOf(node: Node): string {
    return this.code.text.slice(node.range[0], node.range[1]);
  }

  /** Scopes are costly under oxlint, so rules ask for them last. */
  variable(name: string, at: Node): Variable | undefined {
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
