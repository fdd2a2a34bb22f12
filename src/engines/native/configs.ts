import type * as Sync from "@typescript/native/sync";
import {
  assertReadable,
  listReferences,
  translateOptions,
  UnreadableConfig,
} from "../../projects/tsconfig.js";
import { cached } from "../../util/memo.js";
import type { CheckerProcess } from "./checker.js";
import { createMapping, type Mapping } from "./mapping.js";

/** Reads tsconfigs, and tells the checker how to open them as their own TypeScript would. */
export class NativeConfigs {
  readonly #api: Sync.API;
  readonly #mapping: Mapping | undefined;
  readonly #parsed = new Map<string, Sync.ParsedCommandLine>();

  constructor({ api, frameworks }: CheckerProcess) {
    this.#api = api;
    this.#mapping = frameworks.length > 0 ? createMapping(frameworks) : undefined;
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

  /** Nothing for one that is only referred to, which is named when a file of its own is linted. */
  #readIfAble(config: string): Sync.ParsedCommandLine | undefined {
    try {
      return this.#read(config);
    } catch (error) {
      if (error instanceof UnreadableConfig) return undefined;
      throw error;
    }
  }

  /**
   * Translated tsconfigs stand in for the real ones, in the checker's memory alone. Where it may start
   * a mapper, it sees no real one at all, not even one that is broken or missing.
   */
  openParams(...configs: readonly string[]): Sync.CreateSnapshotParams {
    const { contentMappers, files: shown } = this.#mapping ?? {};
    const files = { ...shown };
    const family = new Set(configs);
    for (const member of family) {
      const parsed = this.#readIfAble(member);
      for (const reference of parsed ? listReferences(parsed) : []) family.add(reference);
      const added = parsed ? translateOptions(member, parsed.options) : {};
      if (!contentMappers && Object.keys(added).length === 0) continue;
      const raw = (parsed ? parsed.raw : { files: [] }) as { compilerOptions?: object } | undefined;
      const compilerOptions = { ...raw?.compilerOptions, ...added };
      files[member] = JSON.stringify({ ...raw, compilerOptions, contentMappers });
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
