import path from "node:path";
import type { ESLint, Linter } from "eslint";
import type { Engine } from "../../compiler/engine.js";
import plugin from "../../index.js";
import { createTypes } from "../../plugin/answers.js";
import { COMPONENT_PARSERS } from "../../plugin/component-parsers.js";
import type { Services } from "../../plugin/open-types.js";
import { loadParser, type Parse, wrapParser } from "../../plugin/parser.js";
import { getFrameworkName } from "../../projects/frameworks.js";
import { getMessage } from "../../util/errors.js";
import type { Config } from "../config/config.js";
import { loadESLint } from "../config/eslint-config.js";
import type { Subject } from "../inputs/subjects.js";
import { Prefilter } from "./prefilter.js";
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

function* passAll<Each>(groups: Iterable<readonly Each[]>): Iterable<[Each, false]> {
  for (const group of groups) for (const subject of group) yield [subject, false];
}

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

function lintInESLint(subject: Subject, { rules, settings, prefix }: Config): ESLint.LintResult {
  const { file, text, source } = subject;
  // ESLint passes over a file outside its working folder, as one on another drive always is.
  const linter = new (loadESLint().Linter)({ cwd: path.dirname(file) });
  const config = {
    files: [() => true],
    plugins: { tristate: plugin },
    rules,
    languageOptions: { parser: wrapParser(withPrefix(createParser(subject), prefix)) },
    // The directives of other rules look unused here.
    linterOptions: { reportUnusedDisableDirectives: "off" },
    settings: { tristate: settings },
  } as unknown as Linter.Config;
  const options = {
    filename: file,
    ruleFilter: ({ ruleId }: { ruleId: string }) => isOurs(ruleId),
  };
  try {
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
  } catch (error) {
    if (!getMessage(error).includes("call stack size")) throw error;
    return createResult(file, [TOO_DEEP]);
  }
}

/** Gives a result for each file of one project. */
export type Lint = <Each extends Subject>(
  groups: Iterable<readonly Each[]>,
) => Iterable<[Each, ESLint.LintResult]>;

/** ESLint sees only the files that the prefilter does not clear. */
export function createLint(getConfig: GetConfig, { opensAnyTree }: Engine): Lint {
  const prefilter =
    opensAnyTree && process.env.TRISTATE_SCREEN !== "off" ? new Prefilter(getConfig) : undefined;
  return function* (groups) {
    for (const [subject, isClean] of prefilter?.sift(groups) ?? passAll(groups)) {
      yield [
        subject,
        isClean ? createResult(subject.file) : lintInESLint(subject, getConfig(subject)),
      ];
    }
  };
}
