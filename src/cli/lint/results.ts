import type { ESLint, Linter } from "eslint";

export function isOurs(ruleId: string | null): boolean {
  return ruleId?.startsWith("tristate/") ?? false;
}

/** A file's result, with ESLint's counts. */
export function createResult(
  filePath: string,
  messages: Linter.LintMessage[] = [],
  suppressedMessages: Linter.SuppressedLintMessage[] = [],
  source?: string,
): ESLint.LintResult {
  const count = (severity: number, among = messages): number =>
    among.filter((it) => it.severity === severity).length;
  const fixable = messages.filter(({ fix }) => fix);
  return {
    filePath,
    messages,
    suppressedMessages,
    errorCount: count(2),
    fatalErrorCount: messages.filter(({ fatal }) => fatal === true).length,
    warningCount: count(1),
    fixableErrorCount: count(2, fixable),
    fixableWarningCount: count(1, fixable),
    // ESLint gives the text only of a file that has messages.
    source: messages.length > 0 ? source : undefined,
    usedDeprecatedRules: [],
  };
}

export function withMessages(
  result: ESLint.LintResult,
  messages: Linter.LintMessage[],
  suppressed = result.suppressedMessages,
): ESLint.LintResult {
  return { ...result, ...createResult(result.filePath, messages, suppressed, result.source) };
}
