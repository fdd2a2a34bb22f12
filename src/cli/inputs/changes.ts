import path from "node:path";
import { runGit, splitNames } from "../../projects/git.js";
import { pathKey } from "../../projects/paths.js";
import { isLintable } from "../../projects/source-files.js";
import { SetupError } from "../../util/errors.js";
import type { Options } from "../config/options.js";
import { decodeSource, type SourceText } from "./files.js";

const DIFF = ["diff", "-z", "--name-only", "--no-relative"];

function askGit(flag: string, args: readonly string[], encoding?: BufferEncoding): string {
  const { status, stdout, stderr, error } = runGit(process.cwd(), args, encoding);
  if (status === 0) return stdout;
  throw new SetupError(
    `${flag} cannot ask git: ${error?.message ?? stderr.trim().split("\n")[0] ?? ""}`,
  );
}

function listFromGit(flag: string, ...args: string[]): string[] {
  return splitNames(askGit(flag, args));
}

function findTop(flag: string): string {
  return askGit(flag, ["rev-parse", "--show-toplevel"]).trimEnd();
}

/** By its key, the text in the index of each source file that has another on disk. */
export function readIndex(): Map<string, SourceText> {
  const top = findTop("--staged");
  const names = listFromGit("--staged", ...DIFF, "--diff-filter=M").filter(isLintable);
  return new Map(
    names.map((name) => {
      const content = askGit("--staged", ["cat-file", "blob", `:0:${name}`], "latin1");
      return [pathKey(path.resolve(top, name)), decodeSource(Buffer.from(content, "latin1"))];
    }),
  );
}

/** The files that `--staged` or `--changed` leaves; nothing without those flags. */
export function findChangedFiles({ staged, changed }: Options): string[] | undefined {
  if (!staged && changed === undefined) return undefined;
  const flag = staged ? "--staged" : "--changed";
  const top = findTop(flag);
  const diff = [...DIFF, "--diff-filter=d"];
  const names =
    changed === undefined
      ? listFromGit(flag, ...diff, "--cached")
      : [
          ...listFromGit(flag, ...diff, "--merge-base", "--end-of-options", changed, "--"),
          ...listFromGit(
            flag,
            "ls-files",
            "-z",
            "--others",
            "--exclude-standard",
            "--full-name",
            ":/",
          ),
        ];
  return names.map((name) => path.resolve(top, name));
}
