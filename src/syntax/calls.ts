import type { TSESTree } from "@typescript-eslint/utils";
import { groupBy, memoizeInPass } from "../util/memo.js";
import { finalName } from "./nodes.js";
import type { Source } from "./source.js";

const callsByName = memoizeInPass((source: Source) =>
  groupBy(source.all("CallExpression"), ({ callee }) => finalName(callee)),
);

/** The calls of a function or method with one of these names, in the order of the text. */
export function callsTo(source: Source, ...names: readonly string[]): TSESTree.CallExpression[] {
  const calls = callsByName(source);
  return names
    .flatMap((name) => calls.get(name) ?? [])
    .sort((a, b) => a.range[0] - b.range[0] || b.range[1] - a.range[1]);
}
