import type { ESLint } from "eslint";
import path from "node:path";
import type { Engine } from "../compiler/engine.js";
import { SetupError } from "../util/errors.js";
import { once } from "../util/memo.js";
import { audit } from "./audit/collect.js";
import { resolveConfig } from "./config/config.js";
import type { Options } from "./config/options.js";
import { tuneChecker, tuneNode } from "./config/tuning.js";
import { fixInMemory, type Lint, type Linted } from "./fix/rounds.js";
import { replaceSource } from "./inputs/files.js";
import type { Sources } from "./inputs/sources.js";
import { formatCount } from "./inputs/summary.js";
import { chooseEngine, Survey } from "./inputs/survey.js";
import { Runner } from "./lint/runner.js";
import { QUIET_FORMATS } from "./output/quiet-formats.js";
import { notify, showProgress } from "./output/terminal.js";

interface Outcome {
  readonly results: ESLint.LintResult[];
  readonly isWhole: boolean;
}

/** A file that cannot be written is named and keeps its reports, and the others are still fixed. */
async function writeFixes(files: readonly Linted[], lint: Lint): Promise<Outcome> {
  const fixed = await fixInMemory(files, lint);
  fixed.refusals.forEach(notify);
  let isWhole = true;
  let longForms = 0;
  const results = files.map((it): ESLint.LintResult => {
    const [text, result] = [fixed.texts.get(it), fixed.results.get(it)];
    // The linter's parser rejects some code that the compiler takes.
    if (text === undefined || !result || result.fatalErrorCount > 0) return it.result;
    const output = it.source.text === it.text ? text : `\uFEFF${text}`;
    try {
      replaceSource(it.file, it.source, output);
      longForms += fixed.longForms.get(it) ?? 0;
      return { ...result, source: undefined, output };
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      notify(error.reason);
      isWhole = false;
      return it.result;
    }
  });
  if (longForms > 0) {
    notify(
      `wrote ${formatCount(longForms, "long form")}, such as \`x ?? false\`, where a value may not match its type. If yours do, \`--trust types\` writes plain comparisons.`,
    );
  }
  return { results, isWhole };
}

async function lintAll(survey: Survey, lint: Lint, { fix }: Options): Promise<Outcome> {
  const results: ESLint.LintResult[] = [];
  const linted: Linted[] = [];
  for (const groups of survey.projects(fix)) {
    for await (const [visit, result] of lint(groups)) {
      if (!visit.source.isUtf8)
        notify(`${visit.file} is not valid UTF-8, so it is never rewritten.`);
      if (fix) linted.push({ ...visit, result });
      else results.push(result);
    }
  }
  return fix ? writeFixes(linted, lint) : { results, isWhole: true };
}

async function report(engine: Engine, sources: Sources, options: Options): Promise<number> {
  const runner = new Runner(sources.files.flat(), resolveConfig(options), engine);
  const loadFormatter = once(() => runner.loadFormatter(options.format));
  const quietFormat = QUIET_FORMATS.get(options.format);
  // Any other may be missing, which must show before the work is done.
  if (!quietFormat) await loadFormatter();
  const survey = new Survey(engine, sources, options.settings);
  const { results, isWhole } = await lintAll(survey, runner.lintGroups.bind(runner), options);
  showProgress();

  const { maxWarnings } = options;
  const foundWarnings = results.reduce((sum, { warningCount }) => sum + warningCount, 0);
  const isOverLimit = foundWarnings > maxWarnings;
  const meta = isOverLimit ? { maxWarningsExceeded: { maxWarnings, foundWarnings } } : {};
  const isAllIgnored = sources.files.length === 0;
  if (results.length > 0 || isAllIgnored) {
    const isQuiet = results.every(({ messages }) => messages.length === 0);
    const text =
      quietFormat && isQuiet
        ? quietFormat(results)
        : await (await loadFormatter()).format(results, meta);
    if (text) process.stdout.write(`${text}\n`);
  }

  if (!survey.conclude() || !isWhole) return 2;
  if (isOverLimit) notify(`found ${foundWarnings} warnings, and the limit is ${maxWarnings}.`);
  return isOverLimit || results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
}

/** Does what the options ask, and gives the exit code. */
export async function run(sources: Sources, options: Options): Promise<number> {
  tuneChecker(options.fix);
  const folder = path.dirname(sources.files[0]?.[0] ?? ".");
  tuneNode();
  const engine = chooseEngine(options.settings, folder);
  try {
    return options.audit ? audit(engine, sources, options) : await report(engine, sources, options);
  } catch (error) {
    throw engine.explain(error);
  }
}
