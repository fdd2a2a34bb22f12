import type { TSESTree } from "@typescript-eslint/utils";
import type { SourceFile } from "@typescript/native/ast";
import type { CompilerNode } from "../../compiler/compiler.js";
import { cached } from "../../util/memo.js";
import { findPartitionPoint } from "../../util/sorted.js";
import { loadNativeClient } from "./client.js";

/**
 * A tree as the checker sends it: a table with a row for each node or list, parents first. This is
 * not public, but the client is bundled, and every rule's tests go through it.
 */
interface EncodedTree {
  readonly view: DataView;
  readonly _offsetNodes: number;
  readonly nodes: readonly unknown[];
  readonly index: number;
  getOrCreateNodeAtIndex(row: number): CompilerNode;
}

const BYTES_IN_ROW = 28;
const [KIND, POS, END, NEXT, PARENT] = [0, 4, 8, 12, 16];
const LIST = -1;

/**
 * Finds the compiler's node for one of the linter's, by position. It reads the table, since
 * `forEachChild` would build every sibling on the way, and the client keeps them all.
 */
export class Locator {
  readonly #tree: EncodedTree;
  readonly #children = new Map<number, number[]>();
  /** The rows down to the last node found. The next is usually near it. */
  readonly #path: number[];

  constructor(root: SourceFile) {
    this.#tree = root as unknown as EncodedTree;
    this.#path = [this.#tree.index];
  }

  #read(row: number, column: number): number {
    return this.#tree.view.getInt32(this.#tree._offsetNodes + row * BYTES_IN_ROW + column, true);
  }

  #firstIn(row: number): number {
    return row + 1 < this.#tree.nodes.length && this.#read(row + 1, PARENT) === row ? row + 1 : 0;
  }

  #childrenOf(parent: number): number[] {
    const jsDoc: number = loadNativeClient().SyntaxKind.JSDoc;
    const children: number[] = [];
    const last = this.#read(parent, END);
    let end = this.#read(parent, POS);
    const takeFrom = (holder: number): void => {
      for (let row = this.#firstIn(holder); row !== 0; row = this.#read(row, NEXT)) {
        const kind = this.#read(row, KIND);
        if (kind === LIST) takeFrom(row);
        // Types from JSDoc are children too, though they stand elsewhere in the text.
        else if (kind !== jsDoc && this.#read(row, POS) >= end && this.#read(row, END) <= last) {
          end = this.#read(row, END);
          children.push(row);
        }
      }
    };
    takeFrom(parent);
    return children;
  }

  #childAround(row: number, start: number, end: number): number | undefined {
    const children = cached(this.#children, row, () => this.#childrenOf(row));
    const child = children[findPartitionPoint(children, (it) => this.#read(it, END) < end)];
    return child !== undefined && this.#read(child, POS) <= start ? child : undefined;
  }

  locate({ type, range }: TSESTree.Node): CompilerNode | undefined {
    const start = range[0];
    // The linter's identifier takes in its type annotation, and the compiler's does not.
    const end = type === "Identifier" ? start + 1 : range[1];
    const path = this.#path;
    const isOutside = (it: number): boolean =>
      this.#read(it, POS) > start || this.#read(it, END) < end;
    while (path.length > 1 && isOutside(path.at(-1) ?? 0)) path.pop();
    let row = path.at(-1);
    while (row !== undefined && (row = this.#childAround(row, start, end)) !== undefined) {
      path.push(row);
    }
    return path.length > 1 ? this.#tree.getOrCreateNodeAtIndex(path.at(-1) ?? 0) : undefined;
  }
}
