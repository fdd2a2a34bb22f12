import path from "node:path";
import type { Engine, Project } from "../../compiler/engine.js";
import { type Candidate, ProjectFinder } from "../../projects/finder.js";
import { runGit, splitNames } from "../../projects/git.js";
import { findPackageName, readManifest } from "../../projects/packages.js";
import { foldersUpFrom, pathKey } from "../../projects/paths.js";
import { UnreadableConfig } from "../../projects/tsconfig.js";
import { addTo } from "../../util/memo.js";
import type { Spellings } from "./sources.js";

export interface Member {
  /** As its project spells it. */
  readonly file: string;
  readonly spellings: Spellings;
}

/** A loaded project, and the files that are linted with its types. */
export interface Batch {
  readonly config: string;
  readonly project: Project;
  readonly members: readonly Member[];
}

interface Search {
  readonly spellings: Spellings;
  readonly candidates: Iterator<Candidate & { readonly file: string }, void>;
}

/** Shares files out among projects, so that each project is loaded once and can then be let go. */
export class Plan {
  /** Those that no tsconfig above them has. Another project may still import them. */
  #strays: Spellings[] = [];
  /** The files that each unreadable tsconfig may have had. */
  readonly unreadable = new Map<UnreadableConfig, string[]>();
  readonly #engine: Engine;
  readonly #finder: ProjectFinder;
  readonly #waiting = new Map<string, (Search & Member)[]>();
  readonly #contents = new Map<string, ReadonlySet<string>>();

  constructor(engine: Engine, files: readonly Spellings[]) {
    this.#engine = engine;
    this.#finder = new ProjectFinder(engine.parse);
    for (const spellings of files) {
      this.#advance({ spellings, candidates: this.#candidatesFor(spellings) });
    }
  }

  get strays(): string[] {
    return this.#strays.map(([real]) => real);
  }

  *#candidatesFor(spellings: Spellings): Search["candidates"] {
    for (const file of spellings) {
      for (const candidate of this.#finder.candidatesFor(file)) yield { ...candidate, file };
    }
  }

  /** Has a file wait for the next project that may have it. */
  #advance(search: Search): void {
    const [real] = search.spellings;
    try {
      for (
        let next = search.candidates.next();
        next.done !== true;
        next = search.candidates.next()
      ) {
        const { config, file } = next.value;
        if (this.#contents.get(config)?.has(pathKey(file)) === false) continue;
        addTo(this.#waiting, config, { ...search, file });
        return;
      }
      this.#strays.push(search.spellings);
    } catch (error) {
      if (!(error instanceof UnreadableConfig)) throw error;
      addTo(this.unreadable, error, real);
    }
  }

  #takeStrays(contents: ReadonlySet<string>): Member[] {
    const members = this.#strays.flatMap((spellings) =>
      spellings
        .filter((it) => contents.has(pathKey(it)))
        .slice(0, 1)
        .map((file) => ({ file, spellings })),
    );
    this.#strays = this.#strays.filter((it) => !members.some(({ spellings }) => spellings === it));
    return members;
  }

  /** Queues one more project that has a stray, or that depends on the workspace package of one. */
  #offerStrays(): void {
    const hasStray = (contents: ReadonlySet<string>): boolean =>
      this.#strays.flat().some((it) => contents.has(pathKey(it)));
    const config =
      [...this.#contents].find(([, contents]) => hasStray(contents))?.[0] ??
      this.#findDependents(this.strays.filter((it) => !this.#finder.hasConfigAbove(it))).find(
        (it) => !this.#contents.has(it),
      );
    if (config !== undefined) this.#waiting.set(config, []);
  }

  #findDependents(files: readonly string[]): string[] {
    const names = new Set(files.map(findPackageName).filter((it) => it !== undefined));
    if (names.size === 0) return [];
    const { status, stdout } = runGit(process.cwd(), [
      "ls-files",
      "-z",
      "--cached",
      "--others",
      "--exclude-standard",
      "*/tsconfig.json",
    ]);
    return (status === 0 ? splitNames(stdout) : [])
      .map((it) => path.resolve(it))
      .filter((config) => {
        const { dependencies, devDependencies } = readManifest(path.dirname(config));
        const isDependent = [dependencies, devDependencies].some((list) =>
          Object.keys(list ?? {}).some((it) => names.has(it)),
        );
        return isDependent && this.#finder.isReadable(config);
      });
  }

  /** The deepest first, since a file that one lacks goes on to those above it. */
  #queue(): string[] {
    const depth = (config: string): number => foldersUpFrom(config).length;
    return [...this.#waiting.keys()].sort((a, b) => depth(b) - depth(a));
  }

  /** The caller disposes of each project. `inspect` sees also those that have none of the files. */
  *batches(inspect: (project: Project) => void): Iterable<Batch> {
    for (;;) {
      if (this.#waiting.size === 0) this.#offerStrays();
      const [config, ...upcoming] = this.#queue();
      if (config === undefined) return;
      const waiting = this.#waiting.get(config) ?? [];
      this.#waiting.delete(config);
      const project = this.#engine.load(config, upcoming);
      inspect(project);
      const contents = new Set(project.compiler.fileNames().map(pathKey));
      this.#contents.set(config, contents);
      const members: Member[] = [];
      for (const search of waiting) {
        if (contents.has(pathKey(search.file))) members.push(search);
        else this.#advance(search);
      }
      members.push(...this.#takeStrays(contents));
      if (members.length > 0) yield { config, project, members };
      else project.dispose();
    }
  }
}
