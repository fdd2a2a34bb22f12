import { retested } from "../conditions/intent.js";
import type { Evidence, Position } from "../engines/facts.js";
import type { LintedFile } from "../file.js";
import type { Test } from "../flow/escapes.js";
import { groupBy, memoizeInPass } from "../memo.js";
import { isInPackage, isSamePath, relativePath } from "../projects/paths.js";
import { isNot } from "../states/comparisons.js";
import { finalName, keyName, type Node, unwrap } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";

/** A place in a few words: a line of this file, or a path from the linter's folder or a package. */
export function placeOf({ source, cwd }: LintedFile, { file, line }: Position): string {
  if (isSamePath(file, source.fileName)) return `line ${line}`;
  const path = relativePath(cwd, file);
  return `${isInPackage(file) ? path.replace(/^.*node_modules\//, "") : path}:${line}`;
}

export function describeEvidence(file: LintedFile, { kind, position }: Evidence): string {
  const what = {
    comment: "is documented as on",
    declaration: "defaults to on",
    read: "is read as on",
  };
  return `${what[kind]} at ${placeOf(file, position)}`;
}

/** For each local name, the names that it is destructured or copied from. */
const renamings = memoizeInPass((source: Source) =>
  groupBy(
    [
      ...source
        .all("VariableDeclarator")
        .map(({ id, init }) => [finalName(id), init && finalName(init)]),
      ...source
        .all("ObjectPattern")
        .flatMap(({ properties }) => properties)
        .flatMap((it) =>
          it.type === "Property" && !it.shorthand
            ? [
                [
                  finalName(it.value.type === "AssignmentPattern" ? it.value.left : it.value),
                  keyName(it.key, it.computed),
                ],
              ]
            : [],
        ),
    ].filter(([, original]) => typeof original === "string"),
    ([local]) => local,
  ),
);

/** The names that the flag behind a read could be declared under, by syntax alone. */
export function possibleNames(source: Source, read: Node): string[] {
  const names = new Set([finalName(read)]);
  if (unwrap(read).type === "Identifier") {
    for (const name of names) {
      for (const [, original] of renamings(source).get(name) ?? [])
        names.add(original ?? undefined);
    }
  }
  return [...names].filter((name) => name !== undefined);
}

/** What shows that a tested flag is on when it is absent. The text of the project is asked first. */
export function evidenceAgainst({ source, types }: LintedFile, read: Node): Evidence | undefined {
  if (!possibleNames(source, read).some((name) => types.mayHaveDefault(name))) return undefined;
  const evidence = types.evidenceAt(read);
  return evidence && types.readingAt(read) === "off" ? evidence : undefined;
}

/** The repairs of a truthiness test of a flag that is on when it is absent. */
export function readAsOn(file: LintedFile, test: Test): ReturnType<typeof retested> {
  return retested(file, test, isNot("false"));
}
