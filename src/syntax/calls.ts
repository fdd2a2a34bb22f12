import type { TSESTree } from "@typescript-eslint/utils";
import { groupBy, memoizeInPass } from "../util/memo.js";
import { getFinalName, getKeyName } from "./nodes.js";
import type { Source } from "./source.js";

/** A function that is imported under another name is filed under its own. */
const indexCalls = memoizeInPass((source: Source) => {
  const exported = new Map<string | undefined, string | undefined>(
    source
      .all("ImportSpecifier")
      .map(({ local, imported }) => [local.name, getKeyName(imported, false)]),
  );
  return groupBy(source.all("CallExpression"), ({ callee }) => {
    const name = getFinalName(callee);
    return callee.type === "Identifier" ? (exported.get(name) ?? name) : name;
  });
});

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
