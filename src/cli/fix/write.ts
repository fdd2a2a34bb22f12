import type { ESLint } from "eslint";
import { setImmediate } from "node:timers/promises";
import { showPath } from "../../projects/paths.js";
import { SetupError } from "../../util/errors.js";
import { replaceSource } from "../inputs/files.js";
import { formatCount } from "../inputs/summary.js";
import { notify } from "../output/terminal.js";
import type { Fixed, Linted } from "./rounds.js";

export interface Written {
  readonly results: ESLint.LintResult[];
  /** Every file that had a fix was written. */
  readonly isWhole: boolean;
}

/** The whole new text of a file, and what is left to report in it. */
function getFixedFile(
  fixed: Fixed,
  file: Linted,
): (ESLint.LintResult & { output: string }) | undefined {
  const [text, result] = [fixed.texts.get(file), fixed.results.get(file)];
  // The linter's parser rejects some code that the compiler takes.
  if (text === undefined || !result || result.fatalErrorCount > 0) return undefined;
  return {
    ...result,
    source: undefined,
    output: file.source.text === file.text ? text : `\uFEFF${text}`,
  };
}

/** A signal that has a listener waits for the event loop, and so cannot fall in the middle of a write. */
function deferSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.once(signal, () => process.kill(process.pid, signal));
}

/** A file that cannot be written is named and keeps its reports, and the others are still fixed. */
export async function writeFixes(files: readonly Linted[], fixed: Fixed): Promise<Written> {
  const results: ESLint.LintResult[] = [];
  let [isWhole, longForms] = [true, 0];
  deferSignals();
  for (const file of files) {
    const result = getFixedFile(fixed, file);
    try {
      if (result) replaceSource(file.file, file.source, result.output);
      longForms += result ? (fixed.longForms.get(file) ?? 0) : 0;
      results.push(result ?? file.result);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      notify(error.reason);
      isWhole = false;
      results.push(file.result);
    }
    if (result) await setImmediate();
  }
  if (longForms > 0) {
    notify(
      `wrote ${formatCount(longForms, "long form")}, such as \`x ?? false\`, where a value may not match its type. ` +
        "If yours do, `--trust types` writes plain comparisons.",
    );
  }
  return { results, isWhole };
}

/** What `writeFixes` would change, as a patch that `git apply` takes. */
export async function formatDiff(files: readonly Linted[], fixed: Fixed): Promise<string> {
  const { createTwoFilesPatch } = await import("diff");
  return files
    .flatMap((file) => {
      const output = getFixedFile(fixed, file)?.output;
      const name = showPath(file.file);
      if (output === undefined) return [];
      return createTwoFilesPatch(
        `a/${name}`,
        `b/${name}`,
        file.source.text,
        output,
        undefined,
        undefined,
        { context: 3 },
      ).replace(/^=+\n/, "");
    })
    .join("");
}
