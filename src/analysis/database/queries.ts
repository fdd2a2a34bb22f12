import type { ColumnTest, Condition, Query } from "../../libraries/queries.js";
import { memoizeInPass } from "../../util/memo.js";
import { type LintedFile, listLibraries } from "../core/file.js";

export const findQueries = memoizeInPass((file: LintedFile): Query[] =>
  listLibraries(file).flatMap((library) => library.findQueries?.(file) ?? []),
);

/** A test, and the groups that it stands in, outermost first. */
export interface PlacedTest {
  readonly test: ColumnTest;
  readonly within: readonly Exclude<Condition["kind"], "test">[];
}

export function listTests(condition: Condition, within: PlacedTest["within"] = []): PlacedTest[] {
  if (condition.kind === "test") return [{ test: condition, within }];
  // One choice that is dropped when it is empty is a plain requirement.
  const isRequired =
    condition.kind === "any" && condition.isDroppedWhenEmpty && condition.parts.length === 1;
  return condition.parts.flatMap((it) =>
    listTests(it, [...within, isRequired === true ? "all" : condition.kind]),
  );
}
