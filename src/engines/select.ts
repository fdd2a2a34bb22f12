import type { ParserServices, TSESLint } from "@typescript-eslint/utils";
import { SetupError } from "../errors.js";
import type { EngineChoice } from "../settings.js";
import { answersFor } from "./answers.js";
import type { Types } from "./facts.js";
import { openInProgram } from "./program.js";

const TYPED_CONFIG = `Add the \`typed\` config to eslint.config.js:

  export default defineConfig(tristate.configs.typed, tristate.configs.recommended);

or give your own parser set-up \`languageOptions: { parserOptions: { projectService: true } }\`.
To leave this file out, limit these rules with \`files\`.
`;

export function openTypes(
  { sourceCode, filename }: Readonly<TSESLint.RuleContext<string, readonly unknown[]>>,
  _engine: EngineChoice,
): Types {
  const services = sourceCode.parserServices as ParserServices | undefined;
  if (services?.program) return answersFor(openInProgram(services, filename));
  throw new SetupError(`no type information for ${filename}. ${TYPED_CONFIG}`);
}
