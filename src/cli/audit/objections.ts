import type { ESLint, Linter } from "eslint";
import { rules } from "../../../rules/index.js";
import { OPEN_NOTE } from "../../fixes/findings.js";
import type { Position } from "../../model/facts.js";
import { getDefinition } from "../../plugin/create-rule.js";
import { isSamePath } from "../../projects/paths.js";
import { withoutBom } from "../../projects/source-files.js";
import type { Tally } from "./collect.js";

const DISCIPLINE = new Set(
  Object.entries(rules).flatMap(
    ([name, rule]) =>
      getDefinition(rule).meta.discipline?.map((it) => `tristate/${name} ${it}`) ?? [],
  ),
);

function mayShowBug({ ruleId, messageId, message }: Linter.LintMessage): boolean {
  return (
    ruleId !== null &&
    (!DISCIPLINE.has(`${ruleId} ${messageId ?? ""}`) || message.includes(OPEN_NOTE))
  );
}

function covers(report: Linter.LintMessage, { line, column }: Position): boolean {
  const { endLine = report.line, endColumn = report.column } = report;
  return (
    (line - report.line || column - report.column) >= 0 &&
    (line - endLine || column - endColumn) < 0
  );
}

/** The flags that have a report which a tag must not hide or bless, though a comment may have silenced it. */
export function findDisputed(
  tallies: readonly Tally[],
  results: readonly ESLint.LintResult[],
): Set<Tally> {
  return new Set(
    results.flatMap(({ filePath, messages, suppressedMessages, source = "" }) =>
      [...messages, ...suppressedMessages].filter(mayShowBug).flatMap((report) => {
        const read = tallies.filter(({ usages }) =>
          usages.some(
            ({ read }) =>
              read && covers(report, read.position) && isSamePath(read.position.file, filePath),
          ),
        );
        if (read.length > 0) return read;
        // A filter or a write is no read, and is known only by the names on its lines.
        const lines = withoutBom(source)
          .split("\n")
          .slice(report.line - 1, report.endLine);
        const names = new Set(lines.join().split(/[^\p{ID_Continue}$#]+/u));
        return tallies.filter(({ entry }) => names.has(entry.name));
      }),
    ),
  );
}
