import type { ESLint } from "eslint";
import { relativePath } from "../../projects/paths.js";

/** In a workflow command, these would end the message or the line; in a property, `:` and `,` would too. */
function escape(text: string, special = /[%\r\n]/g): string {
  return text.replace(special, encodeURIComponent);
}

/** Annotations, as workflow commands. GitHub takes their paths from the top of the checkout. */
export function formatForGitHub(
  results: readonly ESLint.LintResult[],
  { cwd }: ESLint.LintResultData,
): string {
  const lines = results.flatMap(({ filePath, messages }) =>
    messages.map(({ severity, ruleId, message, line, column, endLine, endColumn }) => {
      const file = relativePath(process.env.GITHUB_WORKSPACE ?? cwd, filePath);
      // A column goes only with a single line.
      const columns = (endLine ?? line) === line ? { col: column, endColumn } : {};
      const properties = Object.entries({
        file,
        line,
        endLine,
        ...columns,
        title: ruleId ?? undefined,
      })
        .filter(([, value]) => value !== undefined)
        .map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
      return `::${severity === 2 ? "error" : "warning"} ${properties.join(",")}::${escape(message)}`;
    }),
  );
  return lines.join("\n");
}
