import type ignore from "ignore";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type picomatch from "picomatch";
import { cached } from "../util/memo.js";
import { findRepositoryRoot, runGit, splitNames } from "./git.js";
import {
  foldersUpFrom,
  isSamePath,
  isWithin,
  pathKey,
  relativePath,
  withSlashes,
} from "./paths.js";

// Most runs need neither library, and each would hold up the start.
const require = createRequire(import.meta.url);

export type Ignores = (file: string, isFolder: boolean) => boolean;

/** A router's `(shop)`, `(.)photo`, `[id]` or `[[...slug]]`, which is a name and no group or class. */
const ROUTE_NAME = /(?<=^|\/)(?:(?:\(\.+\))+|\([^|()/]+\)(?=\/|$)|\[\[?[\w.=-]+\]\]?(?=[./]|$))/g;

/** A glob with no `/` matches a name at any depth. One that matches a folder covers all in it. */
export function createGlobMatcher(
  globs: readonly string[],
  from: string,
): (file: string) => boolean {
  const patterns = globs.flatMap((given) => {
    const glob = path.isAbsolute(given) ? `./${relativePath(from, given)}` : withSlashes(given);
    const trimmed = glob
      .replace(/\/+$/, "")
      .replace(ROUTE_NAME, (name) => name.replace(/[()[\]]/g, "\\$&"));
    const pattern = trimmed.includes("/") ? trimmed.replace(/^\.\//, "") : `**/${trimmed}`;
    return [pattern, `${pattern}/**`];
  });
  if (patterns.length === 0) return () => false;
  const matches = (require("picomatch") as typeof picomatch)(patterns, {
    dot: true,
    nonegate: true,
  });
  // Outside the folder, `**` would have to match `..`.
  return (file) =>
    matches(relativePath(from, file)) ||
    (!isWithin(from, file) && matches(withSlashes(file).replace(/^\//, "")));
}

/** Git's own answer, which takes in global settings and files that were added by force. */
function askGit(folder: string): Ignores | undefined {
  const flags = ["-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { status, stdout } = runGit(folder, ["ls-files", ...flags]);
  if (status !== 0) return undefined;
  const names = splitNames(stdout);
  // A folder that the user names is linted, though git may ignore all of it.
  if (names.includes("./") && runGit(folder, ["check-ignore", "--quiet", "."]).status === 0)
    return undefined;
  const ignored = new Set(names.map((name) => pathKey(path.resolve(folder, name))));
  return (file) => ignored.has(pathKey(file));
}

/** Without git or a repository, as in a container or an archive, `.gitignore` files still count. */
function readIgnoreFile(folder: string, above: Ignores | undefined): Ignores | undefined {
  const list = path.join(folder, ".gitignore");
  if (!fs.existsSync(list)) return above;
  const rules = (require("ignore") as typeof ignore)({ ignorecase: isSamePath("/a", "/A") }).add(
    fs.readFileSync(list, "utf8"),
  );
  return (file, isFolder) => {
    const { ignored, unignored } = rules.test(relativePath(folder, file) + (isFolder ? "/" : ""));
    return ignored || (!unignored && above?.(file, isFolder) === true);
  };
}

/** The `.gitignore` files above a folder: up to its repository's top or, outside one, to the working folder. */
function readIgnoreFilesOver(folder: string): Ignores | undefined {
  const top = findRepositoryRoot(folder) ?? process.cwd();
  const ignores = foldersUpFrom(folder)
    .slice(1)
    .filter((it) => isWithin(top, it))
    .reduceRight<Ignores | undefined>((above, it) => readIgnoreFile(it, above), undefined);
  // A folder that the user names is linted, though they may ignore all of it.
  return ignores?.(folder, true) === true ? undefined : ignores;
}

/** What git ignores in one folder of a walk. */
export class GitIgnores {
  readonly #ignores: Ignores | undefined;
  readonly #isFromGit: boolean;

  /** `above` is that of the folder which the walk came from. */
  constructor(folder: string, above?: GitIgnores) {
    const startsAnew = !above || fs.existsSync(path.join(folder, ".git"));
    const answer = startsAnew ? askGit(folder) : above.#isFromGit ? above.#ignores : undefined;
    this.#isFromGit = answer !== undefined;
    this.#ignores =
      answer ?? readIgnoreFile(folder, startsAnew ? readIgnoreFilesOver(folder) : above.#ignores);
  }

  has(file: string, isFolder: boolean): boolean {
    return this.#ignores?.(file, isFolder) ?? false;
  }
}

/** Whether git ignores a file, as a walk down to it would find. */
export function createIgnoreTest(): (file: string) => boolean {
  const known = new Map<string, GitIgnores | undefined>();
  const enter = (folder: string): GitIgnores | undefined =>
    cached(known, folder, () => {
      const isTop = isWithin(folder, findRepositoryRoot(folder) ?? process.cwd());
      if (isTop || folder === path.dirname(folder)) return new GitIgnores(folder);
      const above = enter(path.dirname(folder));
      return above?.has(folder, true) === false ? new GitIgnores(folder, above) : undefined;
    });
  return (file) => enter(path.dirname(file))?.has(file, false) ?? true;
}
