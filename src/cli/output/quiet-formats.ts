import type { ESLint } from "eslint";

type Format = (results: readonly ESLint.LintResult[]) => string;

/** What ESLint's usual formatters print when there is no message, so that it need not be loaded. */
export const QUIET_FORMATS: ReadonlyMap<string, Format> = new Map<string, Format>([
  ["stylish", () => ""],
  [
    "json",
    (results) => JSON.stringify(results.toSorted((a, b) => (a.filePath < b.filePath ? -1 : 1))),
  ],
]);
