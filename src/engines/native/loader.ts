import type * as Sync from "@typescript/native/sync";
import path from "node:path";
import { isWithin, pathKey } from "../../projects/paths.js";
import type { CheckerProcess } from "./checker.js";
import { getProject, type NativeConfigs } from "./configs.js";

// Each open project costs memory, though far less than one whose checker has been used.
const MOST_OPEN = 24;

/** A snapshot that has a project, and the way to say that it is no longer needed. */
export interface Lease {
  readonly snapshot: Sync.Snapshot;
  readonly release: () => void;
}

export function createLease(snapshot: Sync.Snapshot): Lease {
  return {
    snapshot,
    release: () => {
      snapshot.dispose();
    },
  };
}

/**
 * Opens the projects of a run several at a time, and closes each after its turn. The packages of a
 * workspace take in mostly the same files, which one snapshot finds, reads and parses only once.
 */
export class ProjectLoader {
  readonly #process: CheckerProcess;
  readonly #configs: NativeConfigs;
  /** The projects of the latest snapshot whose turn has not come. */
  #waiting = new Set<string>();
  /** The tsconfigs that translations stand in for there. */
  #translated = new Set<string>();
  #latest: { readonly config: string; readonly snapshot: Sync.Snapshot } | undefined;
  readonly #released = new WeakSet<Sync.Snapshot>();

  constructor(process: CheckerProcess, configs: NativeConfigs) {
    this.#process = process;
    this.#configs = configs;
  }

  load(config: string, upcoming: readonly string[]): Lease {
    const last = this.#latest;
    // Projects are opened only in a new snapshot: a derived one can take a link for a folder.
    const snapshot =
      last && this.#waiting.has(config)
        ? last.snapshot.update({ closeProjects: [last.config] })
        : this.#open(getWindow(config, upcoming));
    if (last && this.#released.has(last.snapshot)) last.snapshot.dispose();
    this.#waiting.delete(config);
    this.#latest = { config, snapshot };
    const release = (): void => {
      if (snapshot === this.#latest?.snapshot) this.#released.add(snapshot);
      else snapshot.dispose();
    };
    if (!this.#extendsTranslation(snapshot, config)) return { snapshot, release };
    release();
    return createLease(this.#process.api.createSnapshot(this.#configs.openParams(config)));
  }

  #open(configs: readonly string[]): Sync.Snapshot {
    const params = this.#configs.openParams(...configs);
    this.#waiting = new Set(configs);
    this.#translated = new Set(Object.keys(params.fileSystem?.files ?? {}).map(pathKey));
    return this.#process.api.createSnapshot(params);
  }

  /** Whether a project has inherited options that were meant for another. */
  #extendsTranslation(snapshot: Sync.Snapshot, config: string): boolean {
    const bases = getProject(snapshot, config).program.getConfigFileNames();
    return bases.some((it) => pathKey(it) !== pathKey(config) && this.#translated.has(pathKey(it)));
  }
}

/** A tsconfig above another is often its base, and so waits for a later snapshot. */
function getWindow(config: string, upcoming: readonly string[]): string[] {
  const chosen = [config];
  for (const next of upcoming) {
    if (chosen.length === MOST_OPEN || chosen.some((it) => isWithin(path.dirname(next), it))) break;
    chosen.push(next);
  }
  return chosen;
}
