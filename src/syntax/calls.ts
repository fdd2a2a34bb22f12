import type { TSESTree } from "@typescript-eslint/utils";
import { getMemoizeInPass, groupBy } from "../util/memo.js";
import { getFinalName } from "./nodes.js";
import type { Source } from "./source.js";

const indexCalls = getMemoizeInPass((source: Source) =>
  groupBy(source.all("CallExpression"), ({ callee }) => getFinalName(callee)),
);

/** The calls of a function or method with one of these names, in the order of the text. */
export function findCallsTo(
  source: Source,
  ...names: readonly string[]
): TSESTree.CallExpression[] {
  const calls = indexCalls(source);
  return names
    .flatMap((name) => calls.get(name) ?? [])
    .sort((a, b) => a.range[0] - b.range[0] || b.range[1] - a.range[1]);
}
