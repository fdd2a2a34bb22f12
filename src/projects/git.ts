import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { foldersUpFrom } from "./paths.js";

/** In a hook, git names the repository in variables, and would then take any folder for its top. */
const LOCATES_REPOSITORY = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|PREFIX)$/;

export function runGit(
  folder: string,
  args: readonly string[],
  encoding: BufferEncoding = "utf8",
): SpawnSyncReturns<string> {
  // A commit can have an index of its own, which is not that of a repository within this one.
  const isForeign = (name: string): boolean =>
    LOCATES_REPOSITORY.test(name) || (name === "GIT_INDEX_FILE" && folder !== process.cwd());
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isForeign(name)));
  return spawnSync("git", ["-c", "core.fsmonitor=false", ...args], {
    cwd: folder,
    env,
    encoding,
    maxBuffer: Infinity,
  });
}

/** The names in the output of a command that was given `-z`. */
export function splitNames(output: string): string[] {
  return output.split("\0").filter((name) => name !== "");
}

/** Found without git, which a CI image may lack, and which refuses a checkout of another owner. */
export function findRepositoryRoot(folder: string): string | undefined {
  return foldersUpFrom(folder).find((it) => fs.existsSync(path.join(it, ".git")));
}
