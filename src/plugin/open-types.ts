import type { ParserServices, TSESLint } from "@typescript-eslint/utils";
import path from "node:path";
import { findNativeObstacle } from "../engines/native/binary.js";
import { openNative } from "../engines/native/index.js";
import { openInProgram } from "../engines/program/adapter.js";
import type { Types } from "../model/facts.js";
import type { EngineChoice } from "../model/settings.js";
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

function openWithoutProgram(context: Context, file: string, engine: EngineChoice): Types | NoTypes {
  const useProgram = isOxlint(context)
    ? "Run `eslint-plugin-tristate` or ESLint, which can use the program engine."
    : "Add `tristate.configs.typed` to eslint.config.js.";
  if (engine === "program") return { cause: "the parser gave no program", remedy: useProgram };
  const obstacle = cached(obstacles, context.cwd, () => findNativeObstacle(context.cwd));
  if (obstacle !== undefined) return { cause: obstacle, remedy: useProgram };
  const ignoreIt = isOxlint(context)
    ? "add this file to `ignorePatterns` in oxlint's config"
    : "add this file to `ignores` in eslint.config.js";
  try {
    const opened = openNative(file, context.sourceCode.text);
    return opened
      ? createTypes(opened)
      : { cause: "it is in no tsconfig", remedy: `Include it in one, or ${ignoreIt}.` };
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
  const isExpectedToHaveTypes = TYPESCRIPT_EXTENSION.test(file) && !isVirtual;
  if (services?.program && engine !== "native") {
    const { noResolve, configFilePath } = services.program.getCompilerOptions();
    const isIsolated = noResolve === true && configFilePath === undefined;
    if (!isIsolated) return createTypes(openInProgram(services, file));
    // It does so under `project: false` too, where no program was wanted.
    if (languageOptions.parserOptions.project !== false) {
      return isExpectedToHaveTypes ? SINGLE_RUN : undefined;
    }
  }
  if (isVirtual || isLinterConfig(file) || !SOURCE_EXTENSION.test(file)) return undefined;
  // typescript-eslint's `disableTypeChecked` leaves this mark.
  const isOptedOut = engine === "auto" && languageOptions.parserOptions.program === null;
  if (isOptedOut && !isExpectedToHaveTypes) return undefined;
  const opened = openWithoutProgram(context, file, engine);
  return "cause" in opened && !isExpectedToHaveTypes ? undefined : opened;
}
