import type * as ESLintModule from "eslint";
import type { ESLint, Linter } from "eslint";
import { createRequire } from "node:module";
import path from "node:path";
import type { Engine, Project } from "../../compiler/engine.js";
import plugin from "../../index.js";
import { createTypes } from "../../plugin/answers.js";
import type { Services } from "../../plugin/open-types.js";
import { loadParser, type Parse, wrapParser } from "../../plugin/parser.js";
import { foldersUpFrom, isWithin } from "../../projects/paths.js";
import { SetupError } from "../../util/errors.js";
import { once } from "../../util/memo.js";
import type { Config } from "../config/config.js";
import type { Subject } from "../inputs/subjects.js";
import { Prefilter } from "./prefilter.js";

const loadESLint = once(() => createRequire(import.meta.url)("eslint") as typeof ESLintModule);

function isOurs(ruleId: string | null): boolean {
  return ruleId?.startsWith("tristate/") ?? false;
}

/** ESLint ignores files outside its working folder. */
function findBaseFolder(files: readonly string[]): string {
  const folders = [process.cwd(), ...foldersUpFrom(path.dirname(files[0] ?? "."))];
  return folders.find((folder) => files.every((file) => isWithin(folder, file))) ?? process.cwd();
}

/** Comments that configure other rules are for the project's own ESLint to judge. */
function withoutForeignMessages(result: ESLint.LintResult): ESLint.LintResult {
  const messages = result.messages.filter(
    ({ ruleId, message }) => isOurs(ruleId) || message.startsWith("Parsing error"),
  );
  const count = (severity: number): number =>
    messages.filter((message) => message.severity === severity).length;
  return {
    ...result,
    // ESLint gives the text only of a file that has messages.
    source: messages.length > 0 ? result.source : undefined,
    messages,
    suppressedMessages: result.suppressedMessages.filter(({ ruleId }) => isOurs(ruleId)),
    errorCount: count(2),
    warningCount: count(1),
    fatalErrorCount: messages.filter(({ fatal }) => fatal === true).length,
  };
}

function createCleanResult(filePath: string): ESLint.LintResult {
  return {
    filePath,
    messages: [],
    suppressedMessages: [],
    errorCount: 0,
    fatalErrorCount: 0,
    warningCount: 0,
    fixableErrorCount: 0,
    fixableWarningCount: 0,
    usedDeprecatedRules: [],
  };
}

function* passAll<Each>(groups: Iterable<readonly Each[]>): Iterable<[Each, false]> {
  for (const group of groups) for (const subject of group) yield [subject, false];
}

/** Lints texts with the types of a project that is already loaded. */
export class Runner {
  readonly #eslint: () => ESLint;
  #current: { readonly project: Project; readonly file: string } | undefined;

  readonly #prefilter: Prefilter | undefined;

  constructor(files: readonly string[], config: Config, { opensAnyTree }: Engine) {
    const { rules, settings } = config;
    const canPrefilter = opensAnyTree && process.env.TRISTATE_SCREEN !== "off";
    this.#prefilter = canPrefilter ? new Prefilter(config) : undefined;
    this.#eslint = once(
      () =>
        new (loadESLint().ESLint)({
          cwd: findBaseFolder(files),
          overrideConfigFile: true,
          overrideConfig: [
            { ignores: ["!**/node_modules/"] },

            {
              files: ["**/*.{js,jsx,cjs,mjs,ts,tsx,cts,mts}"],
              plugins: { tristate: plugin },
              rules,
              languageOptions: { parser: wrapParser(this.#parse) },
              // The directives of other rules look unused here.
              linterOptions: { reportUnusedDisableDirectives: "off" },
              settings: { tristate: settings },
            } satisfies Linter.Config,
          ],
          ruleFilter: ({ ruleId }) => isOurs(ruleId),
        }),
    );
  }

  readonly #parse: Parse = (code, options) => {
    if (!this.#current) throw new RangeError("ESLint parsed a file that it was not given.");
    const { project, file } = this.#current;
    const own = { tsconfigRootDir: process.cwd(), ...project.parserOptions };
    const parsed = loadParser().parseForESLint(code, { ...options, ...own });
    const services: Services = {
      ...parsed.services,
      tristateTypes() {
        const opened = project.open(file, parsed.services);
        return opened && createTypes(opened);
      },
    };
    return { ...parsed, services };
  };

  async loadFormatter(format: string): Promise<ESLint.Formatter> {
    const isPath = /[\\/]/.test(format) && !format.startsWith("@");
    try {
      return await this.#eslint().loadFormatter(isPath ? path.resolve(format) : format);
    } catch (error) {
      throw new SetupError(`cannot load the formatter "${format}". See --help.`, { cause: error });
    }
  }

  /** A result for each file of one project, from ESLint only where the prefilter does not clear it. */
  async *lintGroups<Each extends Subject>(
    groups: Iterable<readonly Each[]>,
  ): AsyncIterable<[Each, ESLint.LintResult]> {
    for (const [subject, isClean] of this.#prefilter?.sift(groups) ?? passAll(groups)) {
      yield [subject, isClean ? createCleanResult(subject.file) : await this.#lint(subject)];
    }
  }

  async #lint({ project, file, text, source }: Subject): Promise<ESLint.LintResult> {
    this.#current = { project, file };
    const [result] = await this.#eslint().lintText(source?.text ?? text, { filePath: file });
    if (!result) throw new SetupError(`ESLint would not lint ${file}.`);
    return withoutForeignMessages(result);
  }
}
