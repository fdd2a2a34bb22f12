import type { ESLint, Linter } from "eslint";
import { findRepositoryRoot } from "../../projects/git.js";
import { relativePath } from "../../projects/paths.js";
import { packageName, version } from "../../util/package.js";

/** In a message, braces would be a placeholder and `[a](b)` a link. */
function asMessage(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^\]]*)\](?=\()/g, "\\[$1\\]") };
}

function describeResult(
  uri: string,
  { ruleId, severity, message, ...place }: Linter.LintMessage,
): object {
  const { line, column, endLine, endColumn } = place;
  const region = {
    startLine: Math.max(1, line || 1),
    startColumn: Math.max(1, column || 1),
    endLine,
    endColumn,
  };
  return {
    ruleId: ruleId ?? "parse-error",
    level: severity === 2 ? "error" : "warning",
    message: asMessage(message),
    locations: [
      { physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region } },
    ],
  };
}

/** SARIF 2.1.0, with paths from the repository's root, where GitHub looks for them. */
export function formatAsSarif(
  results: readonly ESLint.LintResult[],
  { cwd, rulesMeta }: ESLint.LintResultData,
): string {
  const root = findRepositoryRoot(cwd) ?? process.env.GITHUB_WORKSPACE ?? cwd;
  const described = Object.entries(rulesMeta).map(([id, meta]) => {
    const description = meta.docs?.description ?? id;
    const sentence = `${description}.`;
    // The rule's own link leads into this machine's `node_modules`.
    const explain = `For examples and options, run \`npx ${packageName} --explain ${id}\`.`;
    return {
      id,
      shortDescription: asMessage(description),
      fullDescription: asMessage(sentence),
      help: asMessage(`${sentence} ${explain}`),
    };
  });
  const run = {
    tool: { driver: { name: packageName, version, rules: described } },
    columnKind: "utf16CodeUnits",
    results: results.flatMap(({ filePath, messages }) => {
      const uri = relativePath(root, filePath).split("/").map(encodeURIComponent).join("/");
      return messages.map((it) => describeResult(uri, it));
    }),
  };
  return JSON.stringify(
    { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] },
    null,
    2,
  );
}
