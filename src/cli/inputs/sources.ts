import fs from "node:fs";
import path from "node:path";
import { getEntries, getStats } from "../../projects/disk.js";
import { findFramework, type FrameworkName, getFrameworkName } from "../../projects/frameworks.js";
import { createGlobMatcher, filterIgnored, GitIgnores } from "../../projects/ignores.js";
import { isInPackage, isSamePath, isWithin, pathKey } from "../../projects/paths.js";
import { isLintable } from "../../projects/source-files.js";
import { SetupError } from "../../util/errors.js";
import { addTo, cached, groupBy } from "../../util/memo.js";
import type { Options } from "../config/options.js";
import { findChangedFiles } from "./changes.js";

/** The paths that lead to one file, the real one first. A tsconfig may list any of them. */
export type Spellings = readonly [real: string, ...linked: string[]];

/** Why a file is skipped. The name of a framework says that it is not installed. */
export type Exclusion =
  "git" | "flag" | "config" | "size" | "unmatched" | "astro" | "program" | FrameworkName;

export interface Sources {
  readonly files: readonly Spellings[];
  readonly excluded: ReadonlyMap<Exclusion, readonly string[]>;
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
  // A file can be staged, and then removed from the disk.
  for (const it of changed ?? [])
    if (isLintable(it) && !getStats(it)) addTo(excluded, "unmatched", it);
  const named = new Set<string>();
  const ignored = isLenient
    ? filterIgnored(
        paths.filter((it) => getStats(it)?.isFile() ?? false).map((it) => fs.realpathSync(it)),
      )
    : [];
  for (const given of paths) {
    const stats = getStats(given);
    const place = stats && { seen: path.resolve(given), real: fs.realpathSync(given) };
    const { met } = walk;
    if (place && stats.isDirectory()) walk.folder(place, new GitIgnores(place.real));
    else if (place)
      walk.file(
        place,
        ignored.includes(place.real)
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
  return exclude({ files, excluded }, "size", (file) => (getStats(file)?.size ?? 0) > maxFileSize);
}

export function exclude(
  sources: Sources,
  reason: Exclusion,
  isLeftOut: (file: string) => boolean,
): Sources {
  const groups = groupBy(sources.files, ([file]) => isLeftOut(file));
  const leftOut = groups.get(true)?.map(([file]) => file);
  return {
    files: groups.get(false) ?? [],
    excluded: new Map([...sources.excluded, ...(leftOut ? [[reason, leftOut] as const] : [])]),
  };
}
