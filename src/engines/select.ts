import type { ParserServices, TSESLint } from "@typescript-eslint/utils";
import path from "node:path";
import { SetupError } from "../errors.js";
import type { EngineChoice } from "../settings.js";
import { isLinterConfig, SOURCE_EXTENSION } from "../source-files.js";
import { answersFor } from "./answers.js";
import type { Types } from "./facts.js";
import { expectNative, hasNative, openNative } from "./native/index.js";
import { INSTALL_NATIVE } from "./native/install.js";
import { openInProgram } from "./program.js";

const HOW_TO_GET_TYPES = `Lint only files that a tsconfig includes, and give them types in eslint.config.js:

  export default defineConfig({
    files: ["src/**/*.{ts,tsx}"],
    extends: [tristate.configs.typed, tristate.configs.recommended],
  });

With a parser set-up of your own, add \`languageOptions: { parserOptions: { projectService: true } }\`.
`;

export type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

/** Lets the native engine start on a file. Call it first: oxlint builds a tree only on demand. */
export function expectFile({ sourceCode, filename, cwd }: Context): void {
  const services = sourceCode.parserServices as ParserServices | undefined;
  if (!services?.program) expectNative(path.resolve(cwd, filename));
}

/** The types of the file being linted; nothing for the linter's own config, if it has none. */
export function openTypes(
  { sourceCode, filename, cwd }: Context,
  engine: EngineChoice,
): Types | undefined {
  const file = path.resolve(cwd, filename);
  const services = sourceCode.parserServices as ParserServices | undefined;
  if (services?.program && engine !== "native") return answersFor(openInProgram(services, file));
  if (isLinterConfig(file)) return undefined;

  const lacksTypes = (why: string, more = ""): SetupError =>
    new SetupError(`no type information for ${file}: ${why}.\n${HOW_TO_GET_TYPES}${more}`);
  if (engine === "program") throw lacksTypes("the parser gave no program");
  if (!SOURCE_EXTENSION.test(file)) {
    throw lacksTypes("the native engine reads only TypeScript and JavaScript files");
  }
  if (engine === "auto" && !hasNative(file)) {
    const alternative = `Or install TypeScript 7 for the native engine:\n\n  ${INSTALL_NATIVE}\n`;
    throw lacksTypes("the parser gave no program", alternative);
  }
  const types = openNative(file, sourceCode.text);
  if (!types) throw lacksTypes("it is in no tsconfig");
  return types;
}
