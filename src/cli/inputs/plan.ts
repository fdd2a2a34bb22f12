import type { Engine, Project } from "../../compiler/engine.js";
import { type Candidate, ProjectFinder } from "../../projects/finder.js";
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
  readonly strays: string[] = [];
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
      this.strays.push(real);
    } catch (error) {
      if (!(error instanceof UnreadableConfig)) throw error;
      addTo(this.unreadable, error, real);
    }
  }

  /** The deepest first, since a file that one lacks goes on to those above it. */
  #queue(): string[] {
    const depth = (config: string): number => foldersUpFrom(config).length;
    return [...this.#waiting.keys()].sort((a, b) => depth(b) - depth(a));
  }

  /** The caller disposes of each project. */
  *batches(): Iterable<Batch> {
    for (;;) {
      const [config, ...upcoming] = this.#queue();
      if (config === undefined) return;
      const waiting = this.#waiting.get(config) ?? [];
      this.#waiting.delete(config);
      const project = this.#engine.load(config, upcoming);
      const contents = new Set(project.compiler.fileNames().map(pathKey));
      this.#contents.set(config, contents);
      const members: Member[] = [];
      for (const search of waiting) {
        if (contents.has(pathKey(search.file))) members.push(search);
        else this.#advance(search);
      }
      if (members.length > 0) yield { config, project, members };
      else project.dispose();
    }
  }
}
