import fs from "node:fs";
import type { ESLint } from "eslint";
import { showPath } from "../../projects/paths.js";
import { withoutBom } from "../../projects/source-files.js";
import { getMessage, SetupError } from "../../util/errors.js";
import { groupBy } from "../../util/memo.js";
import type { Options } from "../config/options.js";
import { readSource, replaceSource } from "../inputs/files.js";
import { formatCount } from "../inputs/summary.js";
import { notify } from "../output/terminal.js";
import { isOurs, withMessages } from "./results.js";

// ESLint's own file, in its own format. ESLint exposes no way to write it, or to apply it to results from elsewhere.
const FILE = "eslint-suppressions.json";

type Counts = Partial<Record<string, { count: number }>>;
type Suppressions = Record<string, Counts>;

function isCounts(value: unknown): boolean {
  const isCount = (it: unknown): boolean =>
    typeof (it as Counts[string] | null)?.count === "number";
  return typeof value === "object" && value !== null && Object.values(value).every(isCount);
}

export function readSuppressions(): Suppressions {
  if (!fs.existsSync(FILE)) return {};
  try {
    const parsed: unknown = JSON.parse(withoutBom(fs.readFileSync(FILE, "utf8")));
    const isValid =
      typeof parsed === "object" &&
      parsed !== null &&
      !Array.isArray(parsed) &&
      Object.values(parsed).every(isCounts);
    if (isValid) return parsed as Suppressions;
    throw new Error("it must give a count for each file and rule");
  } catch (error) {
    throw new SetupError(`cannot read ${FILE}: ${getMessage(error)}`, { cause: error });
  }
}

function sortKeys<Value>(record: Readonly<Record<string, Value>>): [string, Value][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}

function writeSuppressions(suppressions: Suppressions): void {
  const files = sortKeys(suppressions)
    .map(([file, counts]) => [file, sortKeys(counts).filter(([, it]) => it?.count !== 0)] as const)
    .flatMap(([file, counts]) =>
      counts.length > 0 ? [[file, Object.fromEntries(counts)] as const] : [],
    );
  if (!fs.existsSync(FILE)) fs.writeFileSync(FILE, "{}");
  replaceSource(FILE, readSource(FILE), JSON.stringify(Object.fromEntries(files), null, 2));
}

/**
 * Hides the errors of a rule in a file, unless there are more than were recorded. Entries are recorded or pruned
 * only for the rules that `listRules` says ran in full on that file.
 */
export function applySuppressions(
  results: readonly ESLint.LintResult[],
  suppressions: Suppressions,
  listRules: (file: string) => readonly string[],
  options: Options,
): ESLint.LintResult[] {
  const { "suppress-all": records, "prune-suppressions": prunes } = options;
  let unused = 0;
  const filtered = results.map((result) => {
    const counts = (suppressions[showPath(result.filePath)] ??= {});
    const errors = groupBy(
      result.messages.filter(({ severity }) => severity === 2),
      ({ ruleId }) => ruleId,
    );
    const ran = result.fatalErrorCount > 0 ? [] : listRules(result.filePath);
    for (const rule of new Set([...ran, ...errors.keys()].filter((it) => it !== null))) {
      const [found, allowed] = [errors.get(rule)?.length ?? 0, counts[rule]?.count ?? 0];
      const isSpare = found < allowed && ran.includes(rule);
      if (found > allowed ? records : isSpare && (prunes || (records && found > 0)))
        counts[rule] = { count: found };
      else if (isSpare) unused += allowed - found;
    }
    const hidden = [...errors].flatMap(([rule, own]) =>
      own.length <= (counts[rule ?? ""]?.count ?? 0) ? own : [],
    );
    const marked = hidden.map((it) => ({
      ...it,
      suppressions: [{ kind: "file", justification: "" }],
    }));
    const shown = result.messages.filter((it) => !hidden.includes(it));
    return hidden.length > 0
      ? withMessages(result, shown, [...result.suppressedMessages, ...marked])
      : result;
  });
  for (const [file, counts] of prunes ? Object.entries(suppressions) : []) {
    if (!fs.existsSync(file))
      for (const rule of Object.keys(counts).filter(isOurs)) counts[rule] = { count: 0 };
  }
  if (records || (prunes && fs.existsSync(FILE))) writeSuppressions(suppressions);
  if (unused > 0)
    notify(
      `${FILE} allows for ${formatCount(unused, "error")} more than there are. Run with --prune-suppressions.`,
    );
  return filtered;
}
