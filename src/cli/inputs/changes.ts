import path from "node:path";
import { runGit, splitNames } from "../../projects/git.js";
import { SetupError } from "../../util/errors.js";
import type { Options } from "../config/options.js";

function listFromGit(flag: string, ...args: string[]): string[] {
  const { status, stdout, stderr, error } = runGit(process.cwd(), args);
  if (status === 0) return splitNames(stdout);
  throw new SetupError(
    `${flag} cannot ask git: ${error?.message ?? stderr.trim().split("\n")[0] ?? ""}`,
  );
}

/** The files that `--staged` or `--changed` leaves; nothing without those flags. */
export function findChangedFiles({ staged, changed }: Options): string[] | undefined {
  if (!staged && changed === undefined) return undefined;
  const flag = staged ? "--staged" : "--changed";
  const [top = ""] = listFromGit(flag, "rev-parse", "--show-toplevel");
  const diff = ["diff", "-z", "--name-only", "--no-relative", "--diff-filter=d"];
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
  return names.map((name) => path.resolve(top.trimEnd(), name));
}
