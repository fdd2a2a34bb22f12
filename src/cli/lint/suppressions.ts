import fs from "node:fs";
import path from "node:path";
import type { ESLint, Linter } from "eslint";
import { findRepositoryRoot, runGit } from "../../projects/git.js";
import { foldersUpFrom, isWithin, relativePath, showPath } from "../../projects/paths.js";
import { withoutBom } from "../../projects/source-files.js";
import { cached, groupBy } from "../../util/memo.js";
import type { Config } from "../config/config.js";
import type { Options } from "../config/options.js";
import { formatCount } from "../inputs/summary.js";
import { notify } from "../output/terminal.js";
import { type Baseline, readBaseline, updateBaseline } from "./baseline-file.js";
import { isOurs, withMessages } from "./results.js";

const NAME = "eslint-suppressions.json";

/** The nearest above a folder, within its repository. With none, that of the working folder. */
function findBaseline(folder: string): string {
  const top = findRepositoryRoot(folder);
  const folders = foldersUpFrom(folder);
  const last = folders.findIndex((it) => isWithin(it, top ?? process.cwd()));
  const files = folders.slice(0, last + 1).map((it) => path.join(it, NAME));
  return files.find(fs.existsSync) ?? path.resolve(NAME);
}

function groupErrors({ messages }: ESLint.LintResult): Map<string, Linter.LintMessage[]> {
  const errors = messages.filter(({ severity, ruleId }) => severity === 2 && ruleId !== null);
  return groupBy(errors, ({ ruleId }) => ruleId ?? "");
}

/** A baseline has only counts, so the last commit tells which of a file's errors it was made for. */
function sortOldestFirst(
  { filePath, source = "" }: ESLint.LintResult,
  errors: readonly Linter.LintMessage[],
): Linter.LintMessage[] {
  const split = (text: string): string[] => withoutBom(text).split(/\r?\n/);
  const shown = runGit(path.dirname(filePath), ["show", `HEAD:./${path.basename(filePath)}`]);
  const [lines, old] = [split(source), split(shown.status === 0 ? shown.stdout : "")];
  const isNew = ({ line }: Linter.LintMessage): boolean => !old.includes(lines[line - 1] ?? "");
  return errors.toSorted((a, b) => Number(isNew(a)) - Number(isNew(b)));
}

/** One baseline as it was read, with what a run has to say about it. */
interface Ledger {
  readonly file: string;
  readonly recorded: Baseline;
  readonly changes: Baseline;
  unused: number;
}

/** The baselines of a run's files. */
export class Suppressions {
  readonly #getConfig: (file: string) => Config;
  readonly #byFolder = new Map<string, Ledger>();
  readonly #ledgers = new Map<string, Ledger>();

  /** Reads them all, so that a fault shows before the work is done. */
  constructor(files: readonly string[], getConfig: (file: string) => Config) {
    this.#getConfig = getConfig;
    for (const file of [path.resolve(NAME), ...files]) this.#ledgerOf(file);
  }

  get isEmpty(): boolean {
    return [...this.#ledgers.values()].every(({ recorded }) => Object.keys(recorded).length === 0);
  }

  #ledgerOf(source: string): Ledger {
    return cached(this.#byFolder, path.dirname(source), () => {
      const file = findBaseline(path.dirname(source));
      const open = (): Ledger => ({ file, recorded: readBaseline(file), changes: {}, unused: 0 });
      return cached(this.#ledgers, file, open);
    });
  }

  /** ESLint records a rule under the name that the config gives the plugin. */
  #entryOf(source: string, rule: string): { allowed: number; record: (count: number) => void } {
    const { file, recorded, changes } = this.#ledgerOf(source);
    const name = relativePath(path.dirname(file), source);
    const key = rule.replace(/^tristate/, this.#getConfig(source).prefix);
    return {
      allowed: (recorded[name]?.[key] ?? recorded[name]?.[rule])?.count ?? 0,
      record: (count) =>
        (changes[name] = { ...changes[name], [rule]: { count: 0 }, [key]: { count } }),
    };
  }

  /** The errors that the baseline stands for. To fix one would leave an unused entry, at which ESLint fails. */
  findRecorded(result: ESLint.LintResult): Linter.LintMessage[] {
    return [...groupErrors(result)].flatMap(([rule, errors]) => {
      const { allowed } = this.#entryOf(result.filePath, rule);
      const isMixed = allowed > 0 && errors.length > allowed;
      return (isMixed ? sortOldestFirst(result, errors) : errors).slice(0, allowed);
    });
  }

  /** Hides the errors of a rule in a file, unless there are more than were recorded. */
  #filter(result: ESLint.LintResult, hasTypes: boolean, options: Options): ESLint.LintResult {
    const { "suppress-all": records, "prune-suppressions": prunes } = options;
    const { filePath, messages, fatalErrorCount, suppressedMessages } = result;
    const errors = groupErrors(result);
    const whole = hasTypes && fatalErrorCount === 0 ? this.#getConfig(filePath).whole : [];
    const hidden = [...new Set([...whole, ...errors.keys()])].flatMap((rule) => {
      const { allowed, record } = this.#entryOf(filePath, rule);
      const own = errors.get(rule) ?? [];
      // A warning here is an error under `--bugs`, and so still needs its entry.
      const found = messages.filter(({ ruleId }) => ruleId === rule).length;
      const isSpare = found < allowed && whole.includes(rule);
      if (records && own.length > allowed) record(own.length);
      else if (isSpare && (prunes || (records && found > 0))) record(found);
      else if (isSpare) this.#ledgerOf(filePath).unused += allowed - found;
      return records || own.length <= allowed ? own : [];
    });
    if (hidden.length === 0) return result;
    const suppressions = [{ kind: "file", justification: "" }];
    const marked = hidden.map((it) => ({ ...it, suppressions }));
    const shown = messages.filter((it) => !hidden.includes(it));
    return withMessages(result, shown, [...suppressedMessages, ...marked]);
  }

  /** What is left to report. It also records or prunes, where the options ask. */
  async apply(
    results: readonly ESLint.LintResult[],
    hasTypes: (file: string) => boolean,
    options: Options,
  ): Promise<ESLint.LintResult[]> {
    const { "suppress-all": records, "prune-suppressions": prunes } = options;
    const filtered = results.map((it) => this.#filter(it, hasTypes(it.filePath), options));
    for (const { file, recorded, changes, unused } of this.#ledgers.values()) {
      const entries = prunes ? Object.entries(recorded) : [];
      for (const [name, counts] of entries) {
        const source = path.resolve(path.dirname(file), name);
        const rules = Object.keys(counts).filter(isOurs);
        if (!fs.existsSync(source))
          changes[name] = Object.fromEntries(rules.map((it) => [it, { count: 0 }]));
        else if (rules.length > 0 && !hasTypes(source))
          notify(`kept the entries of ${showPath(source)}, since an import did not resolve.`);
      }
      if (Object.keys(changes).length > 0 || (records && this.#ledgers.size === 1))
        await updateBaseline(file, changes);
      if (unused > 0)
        notify(
          `${showPath(file)} allows for ${formatCount(unused, "error")} more than there are. Run with --prune-suppressions.`,
        );
    }
    return filtered;
  }
}
