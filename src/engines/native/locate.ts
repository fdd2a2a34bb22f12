import type { TSESTree } from "@typescript-eslint/utils";
import type { CompilerNode } from "../compiler.js";

/** Finds the compiler's node for one of the linter's, by position. */
export class Locator {
  readonly #children = new Map<CompilerNode, CompilerNode[]>();
  /** The path to the last node found. The next is usually near it. */
  readonly #path: CompilerNode[];

  constructor(root: CompilerNode) {
    this.#path = [root];
  }

  #childrenOf(node: CompilerNode): CompilerNode[] {
    let children = this.#children.get(node);
    if (!children) {
      const found: CompilerNode[] = (children = []);
      let end = node.pos;
      node.forEachChild((child) => {
        // Types from JSDoc are children too, though they stand elsewhere in the text.
        if (child.pos < end || child.end > node.end) return;
        end = child.end;
        found.push(child);
      });
      this.#children.set(node, children);
    }
    return children;
  }

  #childAround(node: CompilerNode, start: number, end: number): CompilerNode | undefined {
    const children = this.#childrenOf(node);
    let low = 0;
    let high = children.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((children[middle]?.end ?? end) < end) low = middle + 1;
      else high = middle;
    }
    const child = children[low];
    return child && child.pos <= start ? child : undefined;
  }

  locate({ type, range }: TSESTree.Node): CompilerNode | undefined {
    const start = range[0];
    // The linter's identifier takes in its type annotation, and the compiler's does not.
    const end = type === "Identifier" ? start + 1 : range[1];
    const path = this.#path;
    let node = path.at(-1);
    while (node && path.length > 1 && (node.pos > start || node.end < end)) {
      path.pop();
      node = path.at(-1);
    }
    while (node && (node = this.#childAround(node, start, end))) path.push(node);
    return path.length > 1 ? path.at(-1) : undefined;
  }
}
