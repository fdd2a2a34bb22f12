import type * as Sync from "@typescript/native/sync";
import {
  assertReadable,
  getReferences,
  translateOptions,
  UnreadableConfig,
} from "../../projects/tsconfig.js";
import { cached } from "../../util/memo.js";

/** Reads tsconfigs, and tells the checker how to open them as their own TypeScript would. */
export class NativeConfigs {
  readonly #api: Sync.API;
  readonly #parsed = new Map<string, Sync.ParsedCommandLine>();

  constructor(api: Sync.API) {
    this.#api = api;
  }

  #read(config: string): Sync.ParsedCommandLine {
    return cached(this.#parsed, config, () => {
      const { error } = this.#api.readConfigFile(config);
      if (error) throw new UnreadableConfig(config, error.text);
      return this.#api.parseConfigFile(config);
    });
  }

  readonly parse = (config: string): Sync.ParsedCommandLine => {
    const parsed = this.#read(config);
    assertReadable(config, parsed.errors);
    return parsed;
  };

  forget(config: string): void {
    this.#parsed.delete(config);
  }

  /** Translated tsconfigs stand in for the real ones, in the checker's memory alone. */
  openParams(...configs: readonly string[]): Sync.CreateSnapshotParams {
    const files: Record<string, string> = {};
    const family = new Set(configs);
    for (const member of family) {
      let parsed: Sync.ParsedCommandLine;
      try {
        parsed = this.#read(member);
      } catch (error) {
        // One that is only referred to is named when a file of its own is linted.
        if (error instanceof UnreadableConfig) continue;
        throw error;
      }
      for (const reference of getReferences(parsed)) family.add(reference);
      const added = translateOptions(member, parsed.options);
      if (Object.keys(added).length === 0) continue;
      const raw = parsed.raw as { compilerOptions?: object } | undefined;
      const compilerOptions = { ...raw?.compilerOptions, ...added };
      files[member] = JSON.stringify({ ...raw, compilerOptions });
    }
    const isTranslated = Object.keys(files).length > 0;
    return {
      openProjects: configs,
      ...(isTranslated && { fileSystem: { kind: "layer", files } }),
    };
  }
}

export function getProject(snapshot: Sync.Snapshot, config: string): Sync.Project {
  const project = snapshot.getConfiguredProject(config);
  if (project) return project;
  snapshot.dispose();
  throw new UnreadableConfig(config, "it cannot be opened as a project.");
}

/** A snapshot in which some files have other texts than on disk. */
export function withTexts(
  snapshot: Sync.Snapshot,
  config: string,
  texts: ReadonlyMap<string, string>,
  change: "changed" | "created" = "changed",
): Sync.Snapshot {
  return snapshot.update({
    fileSystem: { kind: "layer", files: Object.fromEntries(texts) },
    fileNotifications: { [change]: [...texts.keys()] },
    ensurePrograms: [getProject(snapshot, config).id],
  });
}
