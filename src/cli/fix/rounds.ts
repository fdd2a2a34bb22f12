import type { ESLint, Linter, Rule } from "eslint";
import type { Edit } from "../../fixes/rewriter.js";
import { isSamePath, showPath } from "../../projects/paths.js";
import { groupBy } from "../../util/memo.js";
import { splitIntoGroups } from "../inputs/subjects.js";
import type { Visit } from "../inputs/survey.js";
import type { Lint } from "../lint/runner.js";
import { showProgress } from "../output/terminal.js";
import { CompileCheck, type NewError, type Place, type Texts } from "./compile-check.js";

/** A file with the result of linting it as it is on disk. */
export interface Linted extends Visit {
  readonly result: ESLint.LintResult;
}

interface Fix extends Rule.Fix {
  readonly target: Linted;
  readonly message: Linter.LintMessage;
}

export interface Fixed {
  readonly texts: ReadonlyMap<Linted, string>;
  /** What is left to report in the files that changed. */
  readonly results: ReadonlyMap<Linted, ESLint.LintResult>;
  /** One note for each fix that was left out. */
  readonly refusals: readonly string[];
}

// Fixes that overlap take a round each, as do a file's sentinels.
const MOST_ROUNDS = 25;

function getKey({ target, message, text }: Fix): string {
  return JSON.stringify([target.file, message.line, message.column, text]);
}

function findFixesIn(target: Linted, { messages }: ESLint.LintResult): Fix[] {
  if (!target.source.isUtf8) return [];
  return messages
    .flatMap((message) => (message.fix ? [{ ...message.fix, target, message }] : []))
    .sort((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1]);
}

/** As in ESLint, a fix that touches an earlier one waits for the next round. */
function dropOverlapping(fixes: readonly Fix[]): Fix[] {
  let end = -1;
  return fixes.filter(({ range }) => {
    if (range[0] <= end) return false;
    end = range[1];
    return true;
  });
}

export function applyEdits(before: string, edits: readonly Edit[]): string {
  let [after, end] = ["", 0];
  for (const { range, text } of edits.toSorted((a, b) => a.range[0] - b.range[0])) {
    after += before.slice(end, range[0]) + text;
    end = range[1];
  }
  return after + before.slice(end);
}

function applyFixes(
  texts: ReadonlyMap<Linted, string>,
  fixes: readonly Fix[],
): Map<Linted, string> {
  const next = new Map(texts);
  for (const [target, own] of groupBy(fixes, (it) => it.target))
    next.set(target, applyEdits(texts.get(target) ?? target.text, own));
  return next;
}

/** One try at fixing every file, in rounds that share a snapshot. Nothing is written. */
class Attempt {
  texts = new Map<Linted, string>();
  readonly results = new Map<Linted, ESLint.LintResult>();
  readonly #refused = new Map<string, NewError>();
  readonly #check: CompileCheck;
  /** The files that an earlier try broke. Each round's fixes are held to them. */
  readonly #fragile: readonly Place[];

  constructor(check: CompileCheck, fragile: readonly Place[]) {
    this.#check = check;
    this.#fragile = fragile;
  }

  #pending(target: Linted): Fix[] {
    return findFixesIn(target, this.results.get(target) ?? target.result);
  }

  run(files: readonly Linted[], lint: Lint): void {
    for (let round = 1; round <= MOST_ROUNDS; round++) {
      const offered = files.flatMap((it) =>
        dropOverlapping(this.#pending(it).filter((fix) => !this.#refused.has(getKey(fix)))),
      );
      if (offered.length === 0) return;
      const fixes = this.#withoutCulprits(offered);
      this.texts = applyFixes(this.texts, fixes);
      for (const [batch, own] of groupBy(fixes, ({ target }) => target.batch)) {
        const project = this.#check.view(batch, this.texts);
        const subjects = [...new Set(own.map((it) => it.target))].map((target) => {
          const { file, spellings } = target;
          const text = this.texts.get(target) ?? "";
          return { target, project, compiler: project.compiler, file, spellings, text };
        });
        for (const [{ target }, result] of lint(splitIntoGroups(subjects))) {
          showProgress(`Fixing, round ${round}: ${showPath(target.file)}`);
          this.results.set(target, result);
        }
      }
    }
  }

  #withoutCulprits(offered: readonly Fix[]): Fix[] {
    const remaining = (): Fix[] => offered.filter((it) => !this.#refused.has(getKey(it)));
    const broken = this.#check.newErrors(applyFixes(this.texts, offered), this.#fragile);
    if (broken.length === 0) return remaining();
    // The culprit nearly always stands in the file that it breaks, which spares a search of all.
    for (const [file, errors] of groupBy(broken, (it) => it.file)) {
      const own = remaining().filter(({ target }) => isSamePath(target.file, file));
      this.#sift([], own, errors.slice(0, 1));
    }
    return this.#sift([], remaining(), this.#fragile);
  }

  /** Adds to `kept` the candidates that break nothing, by halving. */
  #sift(kept: readonly Fix[], candidates: readonly Fix[], places: readonly Place[]): Fix[] {
    const [first, second] = candidates;
    const all = [...kept, ...candidates];
    if (!first) return all;
    const [error] = this.#check.newErrors(applyFixes(this.texts, all), places);
    if (!error) return all;
    if (!second) {
      this.#refused.set(getKey(first), error);
      return [...kept];
    }
    const middle = candidates.length >> 1;
    const early = this.#sift(kept, candidates.slice(0, middle), places);
    return this.#sift(early, candidates.slice(middle), places);
  }

  refusalsIn(target: Linted): string[] {
    return this.#pending(target).flatMap((fix) => {
      const error = this.#refused.get(getKey(fix));
      const { line, column, ruleId } = fix.message;
      if (!error) return [];
      return (
        `left out the fix of ${ruleId ?? ""} at ${showPath(target.file)}:${line}:${column}, ` +
        `which would add an error to ${showPath(error.file)}: TS${error.code} ${error.text}`
      );
    });
  }
}

/** The fixed texts, in which no fix adds a compile error. Most runs compile once. */
export function fixInMemory(files: readonly Linted[], lint: Lint): Fixed {
  const check = new CompileCheck([...new Set(files.map(({ batch }) => batch))]);
  const fragile: Place[] = [];
  for (;;) {
    const attempt = new Attempt(check, fragile);
    attempt.run(files, lint);
    const texts: Texts = attempt.texts;
    showProgress("Compiling the fixed files");
    const errors = check.newErrors(texts, check.placesReachedBy(texts));
    if (errors.length === 0) {
      const refusals = files.flatMap((it) => attempt.refusalsIn(it));
      return {
        texts: attempt.texts,
        results: attempt.results,
        refusals,
      };
    }
    const isKnown = ({ batch, file }: Place): boolean =>
      fragile.some((it) => it.batch === batch && it.file === file);
    const [error] = errors;
    if (error && errors.every(isKnown)) {
      const refusal = `wrote no fix, since together they add an error to ${showPath(error.file)}: ${error.text}`;
      return { texts: new Map(), results: new Map(), refusals: [refusal] };
    }
    for (const it of errors) if (!isKnown(it)) fragile.push(it);
  }
}
