import type { ESLint } from "eslint";
import { setImmediate } from "node:timers/promises";
import { UNPROVED_NOTE } from "../../fixes/findings.js";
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
  let isWhole = true;
  deferSignals();
  for (const file of files) {
    const result = getFixedFile(fixed, file);
    try {
      if (result) replaceSource(file.file, file.source, result.output);
      results.push(result ?? file.result);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      notify(error.reason);
      isWhole = false;
      results.push(file.result);
    }
    if (result) await setImmediate();
  }
  const unproved = results
    .flatMap(({ messages }) => messages)
    .filter(({ message, fix }) => !fix && message.includes(UNPROVED_NOTE));
  if (unproved.length > 0) {
    notify(
      `left ${formatCount(unproved.length, "test")} of a value that may not match its type. ` +
        "If yours do, add `--trust types`. Or settle each flag with a tag: `--audit --fix`.",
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
