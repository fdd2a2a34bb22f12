import fs from "node:fs";
import path from "node:path";
import { getEntries, getStats } from "../../projects/disk.js";
import { createGlobMatcher, GitIgnores } from "../../projects/ignores.js";
import { isInPackage, isWithin, pathKey } from "../../projects/paths.js";
import { SOURCE_EXTENSION } from "../../projects/source-files.js";
import { SetupError } from "../../util/errors.js";
import { cached } from "../../util/memo.js";

/** The paths that lead to one file, the real one first. A tsconfig may list any of them. */
export type Spellings = readonly [real: string, ...linked: string[]];

export type Exclusion = "git" | "flag" | "Vue" | "Svelte" | "Astro";

export interface Sources {
  readonly files: readonly Spellings[];
  readonly excluded: ReadonlyMap<Exclusion, number>;
}

const COMPONENTS: Partial<Record<string, Exclusion>> = {
  ".astro": "Astro",
  ".svelte": "Svelte",
  ".vue": "Vue",
};
const NEVER_ENTERED = ["node_modules", ".git", ".yarn"];

/** A place as the walk reached it, and where it really is. */
interface Place {
  readonly seen: string;
  readonly real: string;
}

class Walk {
  readonly files = new Map<string, [string, ...string[]]>();
  readonly excluded = new Map<string, Exclusion>();
  /** Files of any kind that were met, counting each time. */
  met = 0;
  readonly #isFlagged: (file: string) => boolean;
  readonly #followed = new Set<string>();

  constructor(globs: readonly string[]) {
    this.#isFlagged = createGlobMatcher(globs, process.cwd());
  }

  file({ seen, real }: Place, exclusion?: Exclusion): void {
    const extension = path.extname(seen);
    const component = COMPONENTS[extension];
    if (component === undefined && !SOURCE_EXTENSION.test(extension)) return;
    this.met++;
    const reason = exclusion ?? component;
    if (reason !== undefined) this.excluded.set(pathKey(real), reason);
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
      else if (!exclusion) this.#link(child);
    }
  }

  #exclusionOf({ seen, real }: Place, git: GitIgnores, isFolder: boolean): Exclusion | undefined {
    if (git.has(real, isFolder)) return "git";
    return this.#isFlagged(seen) || (real !== seen && this.#isFlagged(real)) ? "flag" : undefined;
  }

  #link({ seen, real: link }: Place): void {
    const stats = getStats(link);
    if (!stats || this.#followed.has(link)) return;
    this.#followed.add(link);
    const real = fs.realpathSync(link);
    if (isInPackage(real) && !isInPackage(link)) return;
    if (stats.isFile()) this.file({ seen, real });
    else if (!isWithin(real, link)) this.folder({ seen, real }, new GitIgnores(real));
  }
}

/** The source files under some paths, each once. One that is given by name is never ignored. */
export function findSources(paths: readonly string[], ignoredGlobs: readonly string[]): Sources {
  const walk = new Walk(ignoredGlobs);
  const named = new Set<string>();
  for (const given of paths) {
    const stats = getStats(given);
    if (!stats) throw new SetupError(`no such file or folder: ${given}`);
    const place = { seen: path.resolve(given), real: fs.realpathSync(given) };
    const { met } = walk;
    if (stats.isDirectory()) walk.folder(place, new GitIgnores(place.real));
    else walk.file(place);
    if (walk.met === met) throw new SetupError(`no TypeScript or JavaScript file at ${given}`);
    named.add(pathKey(place.real));
  }
  const excluded = new Map<Exclusion, number>();
  for (const [key, reason] of walk.excluded) {
    if (named.has(key) && walk.files.has(key)) continue;
    // A link does not bring back a file that is ignored where it really is.
    walk.files.delete(key);
    excluded.set(reason, (excluded.get(reason) ?? 0) + 1);
  }
  const files = [...walk.files.values()].sort(([a], [b]) => (a < b ? -1 : 1));
  return { files, excluded };
}
