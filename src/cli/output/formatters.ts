import path from "node:path";
import type { ESLint } from "eslint";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { rules } from "../../../rules/index.js";
import { findPackage } from "../../projects/packages.js";
import { SetupError } from "../../util/errors.js";
import type { Options } from "../config/options.js";
import { withMessages } from "../lint/results.js";
import { formatForGitHub } from "./github.js";
import { formatAsSarif } from "./sarif.js";
import { print } from "./terminal.js";

// ESLint's own loader looks in one folder for formatters and for files, and would load all of ESLint for a clean run.

export type Format = (
  results: ESLint.LintResult[],
  data: ESLint.LintResultData,
) => string | Promise<string>;

const OWN_FORMATS = new Map<string, Format>([
  ["github", formatForGitHub],
  ["sarif", formatAsSarif],
]);

/** As in ESLint, `pretty` is `eslint-formatter-pretty`, and `@acme` is `@acme/eslint-formatter`. */
function getPackageName(name: string): string {
  const [, scope = "", rest = ""] = /^(@[^/]+\/?)?(.*)$/s.exec(name) ?? [];
  const base = /^eslint-formatter(?:-|$)/.test(rest)
    ? rest
    : ["eslint-formatter", rest].filter((it) => it !== "").join("-");
  return scope === "" ? base : `${scope.replace(/\/$/, "")}/${base}`;
}

function findFormatter(name: string): string | Format {
  if (/[\\/]/.test(name) && !name.startsWith("@")) return path.resolve(name);
  try {
    return createRequire(path.resolve("_")).resolve(getPackageName(name));
  } catch {
    return (
      OWN_FORMATS.get(name) ??
      path.join(findPackage("eslint")?.folder ?? "", `lib/cli-engine/formatters/${name}.js`)
    );
  }
}

export async function loadFormatter(name: string): Promise<Format> {
  const found = findFormatter(name);
  if (typeof found !== "string") return found;
  try {
    const { default: format } = (await import(pathToFileURL(found).href)) as { default: unknown };
    if (typeof format === "function") return format as Format;
    throw new TypeError("It exports no function.");
  } catch (error) {
    throw new SetupError(`cannot load the formatter "${name}". See --help.`, { cause: error });
  }
}

export async function printResults(
  all: readonly ESLint.LintResult[],
  format: Format,
  { quiet, "output-file": file }: Options,
  maxWarningsExceeded: ESLint.MaxWarningsExceeded | undefined,
): Promise<void> {
  const errors = (): ESLint.LintResult[] =>
    all
      .filter((it) => it.errorCount > 0)
      .map((it) =>
        withMessages(
          it,
          it.messages.filter(({ severity }) => severity === 2),
        ),
      );
  const results = (quiet ? errors() : all).toSorted((a, b) => (a.filePath < b.filePath ? -1 : 1));
  const rulesMeta = Object.fromEntries(
    Object.entries(rules).map(([name, { meta = {} }]) => [`tristate/${name}`, meta]),
  );
  const data = {
    cwd: process.cwd(),
    rulesMeta,
    maxWarningsExceeded,
    ...(file !== undefined && { color: false }),
  };
  const text = await format(results, data);
  print(text && `${text}\n`, file);
}
