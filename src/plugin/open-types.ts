import type { ParserServices, TSESLint } from "@typescript-eslint/utils";
import path from "node:path";
import type { LintedFile } from "../analysis/core/file.js";
import { findNativeObstacle } from "../engines/native/binary.js";
import { openNative } from "../engines/native/index.js";
import { MAPPER_STOPPED } from "../engines/native/unmapped.js";
import { openInProgram } from "../engines/program/adapter.js";
import type { Types } from "../model/facts.js";
import type { EngineChoice } from "../model/settings.js";
import {
  describeMissing,
  findFramework,
  getFrameworkName,
  isComponent,
} from "../projects/frameworks.js";
import {
  isLinterConfig,
  SOURCE_EXTENSION,
  TYPESCRIPT_EXTENSION,
} from "../projects/source-files.js";
import { UnreadableConfig } from "../projects/tsconfig.js";
import { cached } from "../util/memo.js";
import { createTypes } from "./answers.js";

export type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

/** The command line loads projects itself, and hands over a file's types with its tree. */
export type Services = ParserServices & {
  readonly tristateTypes?: () => Types | undefined;
  readonly tristateCwd?: string;
  /** In place of those, a file on which it has begun to run the same rules. */
  readonly tristateFile?: LintedFile;
};

/** Why a file has no types, and what to do about it. */
export interface NoTypes {
  readonly cause: string;
  readonly remedy: string;
}

export function getServices({ sourceCode }: Context): Services | undefined {
  return sourceCode.parserServices as Services | undefined;
}

function isOxlint({ languageOptions }: Context): boolean {
  const parser = languageOptions.parser as { name?: unknown } | undefined;
  return parser?.name === "oxlint";
}

const obstacles = new Map<string, string | undefined>();

function findObstacle(cwd: string): string | undefined {
  return cached(obstacles, cwd, () => findNativeObstacle(cwd));
}

/** In the parser's options, where it outlasts the parser that a later config names. */
export const COMPONENT_MARK = { tristateComponent: true };

/** Null checks are then assumed. As a setting, this would override one that stands earlier in a config. */
export const NATIVE_MARK = { tristateNative: true };

/** oxlint and some processors hand over only a component's script, under the component's name. */
function isParsedWhole(services: object | undefined): boolean {
  return services !== undefined && ("getDocumentFragment" in services || "isSvelte" in services);
}

function openWithoutProgram(context: Context, file: string, engine: EngineChoice): Types | NoTypes {
  const useProgram = isOxlint(context)
    ? "Run `eslint-plugin-tristate` or ESLint, which can use the program engine."
    : "Add `tristate.configs.typed` to eslint.config.js.";
  if (engine === "program") return { cause: "the parser gave no program", remedy: useProgram };
  const obstacle = findObstacle(context.cwd);
  if (obstacle !== undefined) return { cause: obstacle, remedy: useProgram };
  const ignoreIt = isOxlint(context)
    ? "add this file to `ignorePatterns` in oxlint's config"
    : "add this file to `ignores` in eslint.config.js";
  const framework = getFrameworkName(file);
  if (framework && !findFramework(file))
    return { cause: describeMissing(framework), remedy: `Install it, or ${ignoreIt}.` };
  try {
    const opened = openNative(file, context.sourceCode.text);
    if (!opened)
      return { cause: "it is in no tsconfig", remedy: `Include it in one, or ${ignoreIt}.` };
    const cause = framework ? opened.compiler.findFaultOf?.(file) : undefined;
    if (cause === MAPPER_STOPPED) return { cause, remedy: "A later lint will start it again." };
    return cause === undefined
      ? createTypes(opened)
      : { cause, remedy: `Mend that, or ${ignoreIt}.` };
  } catch (error) {
    if (!(error instanceof UnreadableConfig)) throw error;
    return { cause: error.reason.replace(/\.$/, ""), remedy: `Mend that, or ${ignoreIt}.` };
  }
}

// On a second pass over a file, the parser then builds a program of that file alone, with no `lib`.
const SINGLE_RUN: NoTypes = {
  cause: "the parser took this run for a single pass",
  remedy: "Set `disallowAutomaticSingleRunInference: true` or `projectService` in `parserOptions`.",
};

/** The types of the file being linted, or why it has none. Nothing for a file to pass over. */
export function openTypes(context: Context, engine: EngineChoice): Types | NoTypes | undefined {
  const { filename, physicalFilename, cwd, languageOptions } = context;
  const file = path.resolve(cwd, filename);
  const services = getServices(context);
  if (services?.tristateTypes) return services.tristateTypes();
  const isVirtual = filename !== physicalFilename;
  const isMarked = isComponent(file) && "tristateComponent" in languageOptions.parserOptions;
  const isExpectedToHaveTypes = (TYPESCRIPT_EXTENSION.test(file) || isMarked) && !isVirtual;
  // A program that another config has asked for knows nothing of a Vue template.
  const prefersNative =
    engine === "native" || (engine === "auto" && isMarked && findObstacle(cwd) === undefined);
  if (services?.program && !prefersNative) {
    const { noResolve, configFilePath } = services.program.getCompilerOptions();
    const isIsolated = noResolve === true && configFilePath === undefined;
    if (!isIsolated) return createTypes(openInProgram(services, file));
    // It does so under `project: false` too, where no program was wanted.
    if (languageOptions.parserOptions.project !== false) {
      return isExpectedToHaveTypes ? SINGLE_RUN : undefined;
    }
  }
  const isWhole = SOURCE_EXTENSION.test(file) || (isComponent(file) && isParsedWhole(services));
  if (isVirtual || isLinterConfig(file) || !isWhole) return undefined;
  // typescript-eslint's `disableTypeChecked` leaves this mark.
  const isOptedOut = engine === "auto" && languageOptions.parserOptions.program === null;
  if (isOptedOut && !isExpectedToHaveTypes) return undefined;
  const opened = openWithoutProgram(context, file, engine);
  return "cause" in opened && !isExpectedToHaveTypes ? undefined : opened;
}
