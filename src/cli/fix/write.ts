import type { ESLint } from "eslint";
import { setImmediate } from "node:timers/promises";
import { UNPROVED_NOTE } from "../../fixes/findings.js";
import { showPath } from "../../projects/paths.js";
import { SetupError } from "../../util/errors.js";
import { replaceSource, type SourceText } from "../inputs/files.js";
import { formatCount } from "../inputs/summary.js";
import { notify } from "../output/terminal.js";
import type { Fixed, Linted } from "./rounds.js";

export interface Written {
  readonly results: ESLint.LintResult[];
  /** Every file that had a fix was written. */
  readonly isWhole: boolean;
}

/** The whole new text of a file. */
export interface Change {
  readonly file: string;
  readonly source: SourceText;
  readonly output: string;
}

export function createChange(file: string, source: SourceText, text: string): Change {
  return { file, source, output: source.text.startsWith("\uFEFF") ? `\uFEFF${text}` : text };
}

export function listChanges(files: readonly Linted[], fixed: Fixed): Change[] {
  return files.flatMap((it) => {
    const text = fixed.texts.get(it);
    // The linter's parser rejects some code that the compiler takes.
    const isParsed = fixed.results.get(it)?.fatalErrorCount === 0;
    return text !== undefined && isParsed ? createChange(it.file, it.source, text) : [];
  });
}

/** A signal that has a listener waits for the event loop, and so cannot fall in the middle of a write. */
function deferSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.once(signal, () => process.kill(process.pid, signal));
}

/** Gives those that were written. A file that cannot be is named, and the others are still written. */
export async function writeChanges(changes: readonly Change[]): Promise<Change[]> {
  const written: Change[] = [];
  deferSignals();
  for (const change of changes) {
    try {
      replaceSource(change.file, change.source, change.output);
      written.push(change);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      notify(error.reason);
    }
    await setImmediate();
  }
  return written;
}

/** A file that is not written keeps its reports. */
export async function writeFixes(files: readonly Linted[], fixed: Fixed): Promise<Written> {
  const changes = listChanges(files, fixed);
  const outputs = new Map((await writeChanges(changes)).map((it) => [it.file, it.output]));
  const results = files.map((it) => {
    const [output, result] = [outputs.get(it.file), fixed.results.get(it)];
    return output !== undefined && result ? { ...result, source: undefined, output } : it.result;
  });
  const unproved = results
    .flatMap(({ messages }) => messages)
    .filter(({ message, fix }) => !fix && message.includes(UNPROVED_NOTE));
  if (unproved.length > 0) {
    notify(
      `left ${formatCount(unproved.length, "test")} of a value that may not match its type. ` +
        "If yours do, add `--trust types`. Or settle each flag with a tag: `--audit --fix`.",
    );
  }
  return { results, isWhole: outputs.size === changes.length };
}

/** As a patch that `git apply` takes. */
export async function formatDiff(changes: readonly Change[]): Promise<string> {
  const { createTwoFilesPatch } = await import("diff");
  return changes
    .map(({ file, source, output }) => {
      const [old, changed] = [`a/${showPath(file)}`, `b/${showPath(file)}`];
      return createTwoFilesPatch(old, changed, source.text, output, undefined, undefined, {
        context: 3,
      }).replace(/^=+\n/, "");
    })
    .join("");
}
