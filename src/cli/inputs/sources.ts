import fs from "node:fs";
import path from "node:path";
import { getEntries, getStats } from "../../projects/disk.js";
import { findFramework, type FrameworkName, getFrameworkName } from "../../projects/frameworks.js";
import { createGlobMatcher, createIgnoreTest, GitIgnores } from "../../projects/ignores.js";
import { isInPackage, isSamePath, isWithin, pathKey, showPath } from "../../projects/paths.js";
import { isLintable } from "../../projects/source-files.js";
import { SetupError } from "../../util/errors.js";
import { addTo, cached, groupBy } from "../../util/memo.js";
import type { Options } from "../config/options.js";
import { findChangedFiles, readIndex } from "./changes.js";
import { readSource, type SourceText } from "./files.js";
import { isGenerated } from "./generated.js";

/** The paths that lead to one file, the real one first. A tsconfig may list any of them. */
export type Spellings = readonly [real: string, ...linked: string[]];

/** Why a file is skipped. The name of a framework says that it is not installed. */
export type Exclusion =
  | "git"
  | "flag"
  | "config"
  | "size"
  | "generated"
  | "unmatched"
  | "astro"
  | "program"
  | FrameworkName;

export interface Sources {
  readonly files: readonly Spellings[];
  readonly excluded: ReadonlyMap<Exclusion, readonly string[]>;
  /** Under `--staged`, what the index has for the files that differ from it, by their keys. */
  readonly indexed: ReadonlyMap<string, SourceText>;
}

const NEVER_ENTERED = ["node_modules", ".git", ".yarn"];

/** A place as the walk reached it, and where it really is. */
interface Place {
  readonly seen: string;
  readonly real: string;
}

class Walk {
  readonly files = new Map<string, [string, ...string[]]>();
  readonly excluded = new Map<string, { readonly file: string; readonly reason: Exclusion }>();
  /** Files of any kind that were met, counting each time. */
  met = 0;
  readonly isFlagged: (file: string) => boolean;
  readonly #followed = new Set<string>();

  readonly #changed: ReadonlySet<string> | undefined;

  constructor(options: Options, changed: readonly string[] | undefined) {
    this.#changed = changed && new Set(changed.map(pathKey));
    this.isFlagged = createGlobMatcher(options.ignore ?? [], process.cwd());
  }

  file({ seen, real }: Place, exclusion?: Exclusion): void {
    const isAstro = seen.endsWith(".astro");
    if (!isAstro && !isLintable(seen)) return;
    this.met++;
    if (this.#changed?.has(pathKey(real)) === false) return;
    const missing = findFramework(real) ? undefined : getFrameworkName(real);
    const reason = exclusion ?? (isAstro ? "astro" : missing);
    if (reason !== undefined) this.excluded.set(pathKey(real), { file: real, reason });
    else {
      const spellings = cached(this.files, pathKey(real), (): [string] => [real]);
      if (!spellings.includes(seen)) spellings.push(seen);
    }
  }

  /** An excluded folder is entered too, to count its files. */
  folder({ seen, real }: Place, git: GitIgnores, inherited?: Exclusion): void {
    for (const entry of getEntries(real)) {
      if (NEVER_ENTERED.includes(entry.name)) continue;
      const isFolder = entry.isDirectory();
      const isLink = entry.isSymbolicLink();
      const child = { seen: path.join(seen, entry.name), real: path.join(real, entry.name) };
      const exclusion = inherited ?? this.#exclusionOf(child, git, isFolder);
      if (isFolder) {
        this.folder(child, exclusion ? git : new GitIgnores(child.real, git), exclusion);
      } else if (!isLink) this.file(child, exclusion);
      else if (!exclusion) this.#link(child, git);
    }
  }

  #exclusionOf({ seen, real }: Place, git: GitIgnores, isFolder: boolean): Exclusion | undefined {
    if (git.has(real, isFolder)) return "git";
    return this.isFlagged(seen) || (real !== seen && this.isFlagged(real)) ? "flag" : undefined;
  }

  #link({ seen, real: link }: Place, git: GitIgnores): void {
    const stats = getStats(link);
    if (!stats || this.#followed.has(link)) return;
    this.#followed.add(link);
    const real = fs.realpathSync(link);
    if (isInPackage(real) && !isInPackage(link)) return;
    if (stats.isFile()) this.file({ seen, real });
    // Windows lists any reparse point as a link, and so a folder that OneDrive keeps.
    else if (isSamePath(real, link)) this.folder({ seen, real }, new GitIgnores(real, git));
    else if (!isWithin(real, link)) this.folder({ seen, real }, new GitIgnores(real));
  }
}

/** The source files under the paths, each once. One that is given by name is ignored only in a lenient run. */
export function findSources(options: Options): Sources {
  const { paths, isLenient, maxFileSize } = options;
  const changed = findChangedFiles(options);
  const walk = new Walk(options, changed);
  const excluded = new Map<Exclusion, string[]>();
  // A compiler finds its files on disk, and to skip this one would pass a commit unseen.
  const gone = changed?.find(
    (it) =>
      isLintable(it) &&
      !walk.isFlagged(it) &&
      !getStats(it) &&
      paths.some((given) => isWithin(path.resolve(given), it)),
  );
  if (gone !== undefined)
    throw new SetupError(
      `${showPath(gone)} is staged, but not on disk. Restore it, or unstage it.`,
    );
  const named = new Set<string>();
  const isIgnored = createIgnoreTest();
  for (const given of paths) {
    const stats = getStats(given);
    const place = stats && { seen: path.resolve(given), real: fs.realpathSync(given) };
    const { met } = walk;
    if (place && stats.isDirectory()) walk.folder(place, new GitIgnores(place.real));
    else if (place)
      walk.file(
        place,
        isLenient && isIgnored(place.real)
          ? "git"
          : isLenient && walk.isFlagged(place.seen)
            ? "flag"
            : undefined,
      );
    if (place && walk.met > met) named.add(pathKey(place.real));
    else if (options["no-error-on-unmatched-pattern"])
      addTo(excluded, "unmatched", path.resolve(given));
    else
      throw new SetupError(
        stats ? `no TypeScript or JavaScript file at ${given}` : `no such file or folder: ${given}`,
      );
  }
  for (const [key, { file, reason }] of walk.excluded) {
    if (named.has(key) && walk.files.has(key)) continue;
    // A link does not bring back a file that is ignored where it really is.
    walk.files.delete(key);
    addTo(excluded, reason, file);
  }
  const files = [...walk.files.values()].sort(([a], [b]) => (a < b ? -1 : 1));
  const indexed = options.staged ? readIndex() : new Map<string, SourceText>();
  const isLarge = (file: string): boolean => (getStats(file)?.size ?? 0) > maxFileSize;
  const isMade = (file: string): boolean =>
    (isLenient || !named.has(pathKey(file))) &&
    isGenerated((indexed.get(pathKey(file)) ?? readSource(file)).text);
  return exclude(exclude({ files, excluded, indexed }, "size", isLarge), "generated", isMade);
}

export function exclude(
  sources: Sources,
  reason: Exclusion,
  isLeftOut: (file: string) => boolean,
): Sources {
  const groups = groupBy(sources.files, ([file]) => isLeftOut(file));
  const leftOut = groups.get(true)?.map(([file]) => file);
  return {
    ...sources,
    files: groups.get(false) ?? [],
    excluded: new Map([...sources.excluded, ...(leftOut ? [[reason, leftOut] as const] : [])]),
  };
}
