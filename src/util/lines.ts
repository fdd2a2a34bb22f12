import { once } from "./memo.js";
import { findPartitionPoint } from "./sorted.js";

const LINE_BREAK = /\r\n|[\r\n\u2028\u2029]/g;

/** As in ESLint, lines count from 1 and columns from 0. */
export type Locate = (offset: number) => { line: number; column: number };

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
