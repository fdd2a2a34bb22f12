import type { TSESTree } from "@typescript-eslint/utils";
import type { Range } from "../../syntax/nodes.js";
import { once } from "../../util/memo.js";
import { findPartitionPoint } from "../../util/sorted.js";

const LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

export type Locate = (offset: number) => TSESTree.Position;

export function createLocator(text: string): Locate {
  const getStarts = once(() => [
    0,
    ...Array.from(text.matchAll(LINE_BREAK), (it) => it.index + it[0].length),
  ]);
  return (offset) => {
    const line = findPartitionPoint(getStarts(), (start) => start <= offset);
    return { line, column: offset - (getStarts()[line - 1] ?? 0) };
  };
}

/** The `loc` of a node, a token or a comment. Few are ever read, so lines are counted only then. */
export class Place implements TSESTree.SourceLocation {
  constructor(
    private readonly range: Range,
    private readonly locate: Locate,
  ) {}

  get start(): TSESTree.Position {
    return this.locate(this.range[0]);
  }

  get end(): TSESTree.Position {
    return this.locate(this.range[1]);
  }
}
