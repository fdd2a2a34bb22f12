import type { Linter, SourceCode } from "eslint";
import { createRequire } from "node:module";
import { once } from "../../util/memo.js";

/** This entry leaves out the half of ESLint that finds files and configs. */
export const loadLinter = once(
  () => (createRequire(import.meta.url)("eslint/universal") as { Linter: typeof Linter }).Linter,
);

/** That entry does not export it, but any lint leaves one behind. */
export const loadSourceCode = once(() => {
  const linter = new (loadLinter())();
  linter.verify("", {});
  return linter.getSourceCode().constructor as typeof SourceCode;
});
