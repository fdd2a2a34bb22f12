import path from "node:path";
import type { ESLint, Linter } from "eslint";
import type { LintedFile } from "../../analysis/core/file.js";
import type { Engine } from "../../compiler/engine.js";
import plugin from "../../index.js";
import { createTypes } from "../../plugin/answers.js";
import { COMPONENT_PARSERS } from "../../plugin/component-parsers.js";
import type { Services } from "../../plugin/open-types.js";
import { loadParser, type Parse, wrapParser } from "../../plugin/parser.js";
import { getFrameworkName } from "../../projects/frameworks.js";
import { getMessage } from "../../util/errors.js";
import type { Config } from "../config/config.js";
import type { Subject } from "../inputs/subjects.js";
import { loadLinter } from "./linter.js";
import { mayConfigureRules, prepareAll, type Prepared } from "./prefilter.js";
import { withPrefix } from "./prefixes.js";
import { createResult, isOurs } from "./results.js";

/** The config that a file is linted with. */
export type GetConfig = (subject: Subject) => Config;

const TOO_DEEP: Linter.LintMessage = {
  ruleId: null,
  fatal: true,
  severity: 2,
  message: "Parsing error: this file is nested too deeply to be linted.",
  line: 1,
  column: 1,
};

/** A config's options have been validated, and ESLint is slow to compile the schemas again. */
const WITHOUT_SCHEMAS = {
  rules: Object.fromEntries(
    Object.entries(plugin.rules).map(([name, rule]) => [
      name,
      { ...rule, meta: { ...rule.meta, schema: false } },
    ]),
  ),
};

/** A parser that hands the rules the types of a project which is already loaded. */
function createParser({ project, file }: Subject): Parse {
  return (code, options) => {
    const own = { tsconfigRootDir: process.cwd(), ...project.parserOptions };
    const name = getFrameworkName(file);
    const component = name && COMPONENT_PARSERS[name]();
    const parser = component?.parser ?? loadParser();
    const parsed = parser.parseForESLint(code, { ...options, ...own, ...component?.parserOptions });
    const services: Services = {
      ...parsed.services,
      tristateCwd: process.cwd(),
      tristateTypes() {
        const opened = project.open(file, parsed.services);
        return opened && createTypes(opened);
      },
    };
    return { ...parsed, services };
  };
}

/** The rules have their tree already. ESLint needs only its comments, and so has nothing to walk. */
function createHandOver(tristateFile: LintedFile): Parse {
  const { code } = tristateFile.source;
  const { type, range, loc } = code.ast;
  const ast = { type, range, loc, body: [], tokens: [], comments: code.getAllComments() };
  return () => ({ ast, services: { tristateFile } }) as never;
}

function lintInESLint(
  { file, text, source }: Subject,
  { rules, settings, prefix }: Config,
  parse: Parse,
): ESLint.LintResult {
  // ESLint passes over a file outside its working folder, as one on another drive always is.
  const linter = new (loadLinter())({ cwd: path.dirname(file) });
  const config = {
    files: [() => true],
    plugins: { tristate: mayConfigureRules(text) ? plugin : WITHOUT_SCHEMAS },
    rules,
    languageOptions: { parser: wrapParser(withPrefix(parse, prefix)) },
    // The directives of other rules look unused here.
    linterOptions: { reportUnusedDisableDirectives: "off" },
    settings: { tristate: settings },
  } as unknown as Linter.Config;
  const options = {
    filename: file,
    ruleFilter: ({ ruleId }: { ruleId: string }) => isOurs(ruleId),
  };
  // Comments that configure other rules are for the project's own ESLint to judge.
  const messages = linter
    .verify(text, config, options)
    .filter(({ ruleId, message }) => isOurs(ruleId) || message.startsWith("Parsing error"))
    .map((it) => (it.message.includes("call stack size") ? TOO_DEEP : it));
  const suppressed = (
    linter as Linter & { getSuppressedMessages(): Linter.SuppressedLintMessage[] }
  ).getSuppressedMessages();
  return createResult(
    file,
    messages,
    suppressed.filter(({ ruleId }) => isOurs(ruleId)),
    source?.text ?? text,
  );
}

function lintPrepared(subject: Subject, config: Config, file: LintedFile): ESLint.LintResult {
  // A directive may name a rule that does not exist, which ESLint reports.
  const isClean =
    !subject.text.includes("tristate/") &&
    config.active.every(({ name }) => file.findingsOf(name)?.length === 0);
  return isClean ? createResult(subject.file) : lintInESLint(subject, config, createHandOver(file));
}

function lintFile(subject: Subject, config: Config, prepared?: Prepared): ESLint.LintResult {
  try {
    return prepared
      ? prepared.inPass(() => lintPrepared(subject, config, prepared.file))
      : lintInESLint(subject, config, createParser(subject));
  } catch (error) {
    if (!getMessage(error).includes("call stack size")) throw error;
    return createResult(subject.file, [TOO_DEEP]);
  }
}

/** Gives a result for each file of one project. */
export type Lint = <Each extends Subject>(
  groups: Iterable<readonly Each[]>,
) => Iterable<[Each, ESLint.LintResult]>;

/** The rules run on oxc's tree where they can, and ESLint makes messages of what they find. */
export function createLint(getConfig: GetConfig, { opensAnyTree }: Engine): Lint {
  const usesOxc = opensAnyTree && process.env.TRISTATE_SCREEN !== "off";
  return function* (groups) {
    if (usesOxc) {
      for (const [it, prepared] of prepareAll(groups, getConfig))
        yield [it, lintFile(it, getConfig(it), prepared)];
    } else
      for (const group of groups) for (const it of group) yield [it, lintFile(it, getConfig(it))];
  };
}
