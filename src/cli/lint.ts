import { ESLint, type Linter } from "eslint";
import path from "node:path";
import { loadParser, NATIVE_OPTIONS, nativeParser } from "../engines/parser.js";
import plugin from "../index.js";
import { readSource, replaceSource } from "./files.js";
import type { Options } from "./options.js";
import type { Route } from "./plan.js";

function isOurs(ruleId: string | null): boolean {
  return ruleId?.startsWith("tristate/") ?? false;
}

/** ESLint ignores files outside its working folder, or in a `node_modules` below it. */
function baseFolder(files: readonly string[]): string {
  const covers = (folder: string): boolean =>
    files.every((file) => !path.relative(folder, file).split(path.sep).includes(".."));
  if (covers(process.cwd())) return process.cwd();
  let folder = path.dirname(files[0] ?? ".");
  while (!covers(folder) && folder !== path.dirname(folder)) folder = path.dirname(folder);
  return folder;
}

function configFor(routes: ReadonlyMap<string, Route>, options: Options): Linter.Config[] {
  const keyOf = (route: Route | undefined): string => JSON.stringify(route ?? null);
  const distinct = new Map([...routes.values()].map((route) => [keyOf(route), route]));
  return [
    { ignores: ["!**/node_modules/"] },
    plugin.configs[options.strict ? "strict" : "recommended"],
    // The directives of other rules look unused here, and `--fix` would remove them.
    { linterOptions: { reportUnusedDisableDirectives: "off" } },
    ...[...distinct].map(([key, route]): Linter.Config => {
      const typed =
        "project" in route
          ? { project: route.project, disallowAutomaticSingleRunInference: true }
          : route.engine === "native"
            ? NATIVE_OPTIONS
            : { projectService: true };
      return {
        files: [(file: string): boolean => keyOf(routes.get(path.resolve(file))) === key] as never,
        languageOptions: {
          parser: route.engine === "native" ? nativeParser() : loadParser(),
          parserOptions: { ...typed, tsconfigRootDir: process.cwd() },
        },
        settings: { tristate: { ...options.settings, engine: route.engine } },
      };
    }),
  ];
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
    messages,
    suppressedMessages: result.suppressedMessages.filter(({ ruleId }) => isOurs(ruleId)),
    errorCount: count(2),
    warningCount: count(1),
    fatalErrorCount: messages.filter(({ fatal }) => fatal === true).length,
  };
}

export class Runner {
  readonly #eslint: ESLint;
  readonly #options: Options;
  readonly #notify: (note: string) => void;
  #mayFix = false;

  constructor(
    routes: ReadonlyMap<string, Route>,
    options: Options,
    notify: (note: string) => void,
  ) {
    this.#options = options;
    this.#notify = notify;
    this.#eslint = new ESLint({
      cwd: baseFolder([...routes.keys()]),
      overrideConfigFile: true,
      overrideConfig: configFor(routes, options),
      ruleFilter: ({ ruleId }) => isOurs(ruleId),
      fix: options.fix && (() => this.#mayFix),
    });
  }

  loadFormatter(): Promise<ESLint.Formatter> {
    const { format } = this.#options;
    const isPath = /[\\/]/.test(format) && !format.startsWith("@");
    return this.#eslint.loadFormatter(isPath ? path.resolve(format) : format);
  }

  async lint(file: string): Promise<ESLint.LintResult[]> {
    const source = readSource(file);
    this.#mayFix = source.isUtf8;
    if (!source.isUtf8) this.#notify(`${file} is not valid UTF-8, so it is never rewritten.`);
    const results = await this.#eslint.lintText(source.text, { filePath: file });
    const [{ output, messages } = { messages: [] }] = results;
    // ESLint would write a fix even if it no longer parses.
    const parses = !messages.some(({ message }) => message.startsWith("Parsing error"));
    if (output !== undefined && parses) replaceSource(file, source, output);
    return results.map(withoutForeignMessages);
  }
}
