import fs from "node:fs";
import path from "node:path";
import type { Position } from "../../model/facts.js";
import { getStats } from "../../projects/disk.js";
import { findRepositoryRoot } from "../../projects/git.js";
import { foldersUpFrom, isWithin } from "../../projects/paths.js";
import { memoizeInPass } from "../../util/memo.js";
import type { LintedFile } from "../core/file.js";

// Any other `.env` file may hold secrets, and differs from one machine to the next.
const SAMPLES = [".env.example", ".env.sample", ".env.template"];
const SETS_BOOLEAN = /^\s*(?:export\s+)?(\w+)\s*=\s*(["']?)(?:true|false)\2\s*(?:#.*)?$/;

/** The keys that the samples in a file's folder and above set to `true` or `false`. The nearest counts. */
export const listSampleFlags = memoizeInPass(({ source, cwd }: LintedFile) => {
  const folder = path.dirname(source.fileName);
  const root = findRepositoryRoot(folder) ?? cwd;
  const files = foldersUpFrom(folder)
    .filter((it) => isWithin(root, it))
    .flatMap((it) => SAMPLES.map((name) => path.join(it, name)))
    .filter((it) => getStats(it)?.isFile() === true);
  const flags = new Map<string | undefined, Position>();
  for (const file of files.reverse()) {
    for (const [index, line] of fs
      .readFileSync(file, "utf8")
      .split(/\r\n?|\n/)
      .entries())
      flags.set(SETS_BOOLEAN.exec(line)?.[1], { file, line: index + 1, column: 1 });
  }
  return flags;
});
