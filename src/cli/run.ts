import fs from "node:fs";
import path from "node:path";
import type { ESLint, Linter } from "eslint";
import type { Engine } from "../compiler/engine.js";
import { LostMapper, MAPPER_STOPPED } from "../engines/native/unmapped.js";
import { isComponent } from "../projects/frameworks.js";
import { isWithin, pathKey, showPath } from "../projects/paths.js";
import { getDocumentationUrl } from "../util/package.js";
import { audit } from "./audit/collect.js";
import { writeTags } from "./audit/tags.js";
import { type Config, findRuleName, resolveConfig } from "./config/config.js";
import { readConfigs } from "./config/eslint-config.js";
import type { Options } from "./config/options.js";
import { tuneChecker, tuneNode } from "./config/tuning.js";
import { type Fixed, fixInMemory, type Linted } from "./fix/rounds.js";
import { formatDiff, listChanges, writeFixes } from "./fix/write.js";
import type { Member } from "./inputs/plan.js";
import { exclude, findSources, type Sources } from "./inputs/sources.js";
import { chooseEngine, Survey } from "./inputs/survey.js";
import { withMessages } from "./lint/results.js";
import { createLint, type Lint } from "./lint/runner.js";
import { Suppressions } from "./lint/suppressions.js";
import { loadFormatter, printResults } from "./output/formatters.js";
import { notify, print, showProgress } from "./output/terminal.js";

/** Every file with its result. Projects stay loaded where fixes are to follow. */
function lintAll(
  survey: Survey,
  lint: Lint,
  keepsProjects: boolean,
): { results: ESLint.LintResult[]; files: Linted[] } {
  const [results, files]: [ESLint.LintResult[], Linted[]] = [[], []];
  for (const groups of survey.projects(keepsProjects)) {
    for (const [visit, result] of lint(groups)) {
      if (!visit.source.isUtf8)
        notify(`${visit.file} is not valid UTF-8, so it is never rewritten.`);
      if (result.fatalErrorCount > 0) survey.noteUnparsed(visit.file);
      if (keepsProjects) files.push({ ...visit, result });
      results.push(result);
    }
  }
  return { results, files };
}

/** Takes the fix off each report that is to be left alone. */
function withholdFixes(
  result: ESLint.LintResult,
  held: readonly Linter.LintMessage[],
): ESLint.LintResult {
  const messages = result.messages.map((it) =>
    held.includes(it) ? { ...it, fix: undefined } : it,
  );
  return held.length > 0 ? withMessages(result, messages) : result;
}

/** With no mapper there is no fix, since what it does to a component could not be checked. */
function fixAll(survey: Survey, files: readonly Linted[], lint: Lint): Fixed {
  try {
    if (survey.hasMapper) return fixInMemory(files, lint);
  } catch (error) {
    if (!(error instanceof LostMapper)) throw error;
    survey.noteLostMapper();
  }
  return { texts: new Map(), results: new Map(), refusals: [] };
}

async function report(
  survey: Survey,
  engine: Engine,
  sources: Sources,
  configs: ReadonlyMap<string, Config>,
  options: Options,
): Promise<number> {
  const preset = resolveConfig(options);
  const getConfig = (file: string): Config => configs.get(file) ?? preset;
  // A fault in either must show before the work is done.
  const format = await loadFormatter(options.format);
  const suppressions = new Suppressions([...configs.keys()], getConfig);
  const isFixing = options.fix || options.diff;
  const lint = createLint(({ spellings }) => getConfig(spellings[0]), engine);
  const linted = lintAll(survey, lint, isFixing);
  const isUnstaged = ({ spellings }: Member): boolean => sources.indexed.has(pathKey(spellings[0]));
  const hold = (member: Member, result: ESLint.LintResult): ESLint.LintResult => {
    const prunes = options["prune-suppressions"] && survey.hasTypes(member.file);
    return withholdFixes(result, [
      // Under `--quiet`, ESLint does not fix what it does not report.
      ...result.messages.filter((it) => isUnstaged(member) || (options.quiet && it.severity < 2)),
      ...(prunes ? [] : suppressions.findRecorded(result)),
    ]);
  };
  for (const { file } of linted.files.filter(isUnstaged))
    notify(`${showPath(file)} differs from the index, so it is not fixed.`);
  const files = linted.files.map((it) => ({ ...it, result: hold(it, it.result) }));
  const fixed = fixAll(survey, files, function* (groups) {
    for (const [subject, result] of lint(groups)) yield [subject, hold(subject, result)];
  });
  fixed.refusals.forEach(notify);
  showProgress();
  if (options.diff) {
    const diff = await formatDiff(listChanges(files, fixed));
    print(diff, options["output-file"]);
    return survey.conclude()
      ? Number(diff !== "" || linted.results.some((it) => it.fatalErrorCount > 0))
      : 2;
  }
  const written = options.fix ? await writeFixes(files, fixed) : { ...linted, isWhole: true };
  const results = await suppressions.apply(written.results, survey.hasTypes, options);
  const unstaged = options.staged ? results.filter(({ output }) => output !== undefined) : [];
  for (const { filePath } of unstaged) notify(`fixed ${showPath(filePath)}. Stage it again.`);

  const { maxWarnings } = options;
  const foundWarnings = results.reduce((sum, { warningCount }) => sum + warningCount, 0);
  const isOverLimit = foundWarnings > maxWarnings;
  if (results.length > 0 || sources.files.length === 0 || options.isLenient) {
    await printResults(
      results,
      format,
      options,
      isOverLimit ? { maxWarnings, foundWarnings } : undefined,
    );
  }
  if (!survey.conclude() || !written.isWhole) return 2;
  if (isOverLimit) notify(`found ${foundWarnings} warnings, and the limit is ${maxWarnings}.`);
  return isOverLimit || unstaged.length > 0 || results.some(({ errorCount }) => errorCount > 0)
    ? 1
    : 0;
}

export function explainRule(name: string): string {
  const page = fs.readFileSync(new URL(getDocumentationUrl(`rules/${findRuleName(name)}`)), "utf8");
  return page.replace(/^<!--.*-->\n+/gm, "");
}

/** A tag speaks for every read, so the whole working folder is heard, whichever files are to be written. */
function withAllReaders(given: Sources, options: Options): Sources {
  const targets = options.paths.map((it) => path.resolve(it));
  const isWhole = targets.includes(process.cwd()) && options.changed === undefined;
  if (isWhole || given.files.length === 0 || !targets.every((it) => isWithin(process.cwd(), it)))
    return given;
  return findSources({ ...options, paths: [".", ...options.paths], changed: undefined });
}

/** Does what the options ask, and gives the exit code. */
export async function run(given: Sources, options: Options): Promise<number> {
  const isTagging = options.audit && (options.fix || options.diff);
  const found = isTagging ? withAllReaders(given, options) : given;
  const configs = await readConfigs(
    found.files.map(([file]) => file),
    options,
  );
  const configured = exclude(found, "config", (file) => !configs.has(file));
  tuneChecker(options.fix || options.diff);
  tuneNode();
  const attempt = async (mayRestart: boolean): Promise<number> => {
    const engine = chooseEngine(options.settings, configured.files.flat());
    const sources =
      engine.name === "native" ? configured : exclude(configured, "program", isComponent);
    try {
      const survey = new Survey(engine, sources, options, mayRestart);
      if (isTagging) {
        const wanted = new Set(given.files.map(([file]) => file));
        return await writeTags(survey, engine, configs, wanted, options);
      }
      return options.audit
        ? audit(survey, configs, options)
        : await report(survey, engine, sources, configs, options);
    } catch (error) {
      const explained = engine.explain(error);
      if (!mayRestart || !(explained instanceof LostMapper)) throw explained;
      // No report has been printed yet, and no file written.
      notify(`${MAPPER_STOPPED}, so the run starts again.`);
      return attempt(false);
    }
  };
  return attempt(true);
}
