import type * as Sync from "@typescript/native/sync";
import path from "node:path";
import type { CompilerNode } from "../../compiler/compiler.js";
import { getStats } from "../../projects/disk.js";
import { ProjectFinder } from "../../projects/finder.js";
import { isInPackage, pathKey } from "../../projects/paths.js";
import { findResolutionInputs } from "../../projects/resolution.js";
import { isLintable } from "../../projects/source-files.js";
import { cached } from "../../util/memo.js";
import { getCompiler, type Host } from "./adapter.js";
import type { CheckerProcess } from "./checker.js";
import { getProject, NativeConfigs } from "./configs.js";
import { DiskIndex } from "./disk-index.js";
import { Watch } from "./watch.js";

export interface Loaded {
  readonly snapshot: Sync.Snapshot;
  readonly project: Sync.Project;
  readonly host: Host;
  /** All but the compiler's own `lib` files. */
  readonly files: ReadonlySet<string>;
}

// Checking this many files costs next to nothing, so it is done before every lint.
const ALWAYS_CHECKED = 64;

/** The projects as they are on disk. Each is loaded when a file first needs it. */
export class Workspace {
  readonly createdAt = Date.now();
  readonly finder: ProjectFinder;
  readonly #process: CheckerProcess;
  readonly #configs: NativeConfigs;
  readonly #loaded = new Map<string, Loaded>();
  // Apart, so that thousands of declaration files do not slow the checks on a small project.
  readonly #own = new Watch();
  readonly #dependencies = new Watch();
  readonly #disk = new DiskIndex();

  constructor(process: CheckerProcess) {
    this.#process = process;
    this.#configs = new NativeConfigs(process);
    this.finder = new ProjectFinder((config) => {
      this.#own.addFile(config, Date.now());
      return this.#configs.parse(config);
    });
  }

  /** The tsconfig of a file on disk. */
  configOf(file: string): string | undefined {
    for (const { config, isListed } of this.finder.candidatesFor(file)) {
      if (isListed || this.load(config).files.has(pathKey(file))) return config;
    }
    this.finder.forgetFolders();
    return undefined;
  }

  /** What mends a tsconfig may be any file that it extends, or an install. */
  forgetFaults(): void {
    for (const config of this.finder.forgetFaults()) this.#configs.forget(config);
  }

  load(config: string): Loaded {
    return cached(this.#loaded, config, () =>
      this.#adopt(config, () => this.#process.api.createSnapshot(this.#configs.openParams(config))),
    );
  }

  /** A relative import can lead to a folder that has no file of the project yet. */
  watchImports(file: string, specifiers: readonly CompilerNode[]): void {
    for (const { text = "" } of specifiers) {
      if (!text.startsWith("../")) continue;
      const target = path.resolve(path.dirname(file), text);
      for (const folder of [target, path.dirname(target)]) this.#dependencies.addFolder(folder);
    }
  }

  #adopt(config: string, takeSnapshot: () => Sync.Snapshot): Loaded {
    const loadedAt = Date.now();
    const snapshot = takeSnapshot();
    const project = getProject(snapshot, config);
    const { options } = this.#configs.parse(config);
    const host = { process: this.#process, config, options, disk: this.#disk, unsaved: new Map() };
    const files = getCompiler(project, host).fileNames();
    for (const file of [...files, ...project.program.getConfigFileNames()]) {
      (isInPackage(file) ? this.#dependencies : this.#own).addFile(file, loadedAt);
    }
    const known = this.#loaded.get(config)?.files;
    const keys = new Set(files.map(pathKey));
    if (!known || [...keys].some((key) => !known.has(key))) {
      const ownFiles = files.filter((it) => !isInPackage(it));
      const inputs = findResolutionInputs(config, options, ownFiles);
      for (const folder of inputs.folders) {
        (isInPackage(folder) ? this.#dependencies : this.#own).addFolder(folder);
      }
      for (const file of inputs.files) this.#dependencies.addFile(file, loadedAt);
    }
    return { snapshot, project, host, files: keys };
  }

  /** Takes in edits to source files. If more than that changed, it is outdated and must be made anew. */
  refresh(force: boolean): "same" | "edited" | "outdated" {
    const isSmall = this.#own.size <= ALWAYS_CHECKED;
    const changes = [...this.#own.changes(force || isSmall), ...this.#dependencies.changes(force)];
    const isEdit = (file: string): boolean => isLintable(file) && getStats(file)?.isFile() === true;
    if (!changes.every(isEdit)) return "outdated";
    for (const file of changes) this.#disk.forget(file);
    for (const [config, { snapshot, files }] of this.#loaded) {
      const changed = changes.filter((file) => files.has(pathKey(file)));
      if (changed.length === 0) continue;
      const update = { fileNotifications: { changed }, ensurePrograms: true } as const;
      this.#loaded.set(
        config,
        this.#adopt(config, () => snapshot.update(update)),
      );
      snapshot.dispose();
    }
    return changes.length > 0 ? "edited" : "same";
  }

  dispose(): void {
    for (const { snapshot } of this.#loaded.values()) snapshot.dispose();
  }
}
