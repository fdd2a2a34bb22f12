import type * as Sync from "@typescript/native/sync";
import fs from "node:fs";
import path from "node:path";
import { SetupError } from "../../errors.js";
import { cached } from "../../memo.js";
import { SOURCE_EXTENSION } from "../../source-files.js";
import { BOX_TAG } from "../compiler.js";
import { isConfigFault, pathKey, ProjectFinder } from "../tsconfigs.js";
import type { HeadStart } from "./head-start.js";
import { Watch } from "./watch.js";

/** TypeScript 7 has dropped options that 6 accepts. It would read such a project wrongly. */
export class RejectedConfig extends SetupError {
  constructor(
    readonly config: string,
    readonly diagnostic: string,
  ) {
    super(
      `TypeScript 7 rejects ${config}: ${diagnostic}\n` +
        "Mend that, or take types from the program with `tristate.configs.typed`.",
    );
  }
}

const REMOVED_OPTION_CODES = [5102, 5108];

function assertUsable({ program, configFileName }: Sync.Project): void {
  const fault =
    program.getConfigFileParsingDiagnostics().find(isConfigFault) ??
    program.getProgramDiagnostics().find(({ code }) => REMOVED_OPTION_CODES.includes(code));
  if (fault) throw new RejectedConfig(configFileName ?? "the tsconfig", fault.text);
}

export interface Loaded {
  readonly snapshot: Sync.Snapshot;
  readonly project: Sync.Project;
  /** All but the compiler's own `lib` files. */
  readonly files: ReadonlySet<string>;
}

// Checking this many files costs next to nothing, so it is done before every lint.
const ALWAYS_CHECKED = 64;
const LIB_FILE = /\/lib\/lib\.[\w.]*d\.ts$/;

/** The projects as they are on disk. Each is loaded when a file first needs it. */
export class Workspace {
  readonly finder: ProjectFinder;
  readonly #api: Sync.API;
  readonly #loaded = new Map<string, Loaded>();
  // Apart, so that thousands of declaration files do not slow the checks on a small project.
  readonly #own = new Watch();
  readonly #dependencies = new Watch();
  readonly #tagged = new Map<string, boolean>();

  constructor(api: Sync.API) {
    this.#api = api;
    this.finder = new ProjectFinder({
      parse: (config) => {
        this.#own.addFile(config, Date.now());
        return api.parseConfigFile(config);
      },
      imports: (config, file) => this.load(config).files.has(pathKey(file)),
    });
  }

  load(config: string): Loaded {
    return cached(this.#loaded, config, () =>
      this.#adopt(config, () => this.#api.createSnapshot({ openProjects: [config] })),
    );
  }

  /** Starts to load a project. Call what it returns soon, and before anything else here. */
  loadAhead(config: string, headStart: HeadStart): () => void {
    if (this.#loaded.has(config)) return () => undefined;
    const params = { openProjects: [config] };
    const askedAt = Date.now();
    headStart(this.#api.createSnapshot.gen(params));
    return () => {
      this.#loaded.set(
        config,
        this.#adopt(config, () => this.#api.createSnapshot(params), askedAt),
      );
    };
  }

  /** The last loaded project that has a file. It may not be the file's own. */
  loadedWith(file: string): Loaded | undefined {
    return [...this.#loaded.values()].findLast(({ files }) => files.has(pathKey(file)));
  }

  #adopt(config: string, takeSnapshot: () => Sync.Snapshot, loadedAt = Date.now()): Loaded {
    const snapshot = takeSnapshot();
    const project = snapshot.getConfiguredProject(config);
    try {
      if (!project) throw new RejectedConfig(config, "it cannot be opened as a project.");
      assertUsable(project);
    } catch (error) {
      snapshot.dispose();
      throw error;
    }
    const files = project.program.getSourceFileNames().filter((it) => !LIB_FILE.test(it));
    const folders = new Set([path.dirname(config)]);
    for (const file of [...files, ...project.program.getConfigFileNames()]) {
      const isOwn = !file.includes("/node_modules/");
      (isOwn ? this.#own : this.#dependencies).addFile(file, loadedAt);
      if (isOwn) folders.add(path.dirname(file));
    }
    // A new file or package can resolve an import that failed, or take over one that did not.
    for (const folder of folders) {
      this.#own.addFolder(folder);
      if (folder.startsWith(path.dirname(config) + path.sep)) folders.add(path.dirname(folder));
    }
    this.#own.addFile(path.join(path.dirname(config), "package.json"), loadedAt);
    this.#dependencies.addFolder(path.join(path.dirname(config), "node_modules"));
    return { snapshot, project, files: new Set(files.map(pathKey)) };
  }

  mentionsBoxTag(config: string): boolean {
    const hasTag = (file: string): boolean =>
      isFile(file) && fs.readFileSync(file).includes(`@${BOX_TAG}`);
    return [...this.load(config).files].some((it) => cached(this.#tagged, it, () => hasTag(it)));
  }

  /** Takes in edits to source files. False if more than that changed, and all must be loaded anew. */
  refresh(force: boolean): boolean {
    const isSmall = this.#own.size <= ALWAYS_CHECKED;
    const changes = [...this.#own.changes(force || isSmall), ...this.#dependencies.changes(force)];
    if (!changes.every((file) => SOURCE_EXTENSION.test(file) && isFile(file))) return false;
    for (const file of changes) this.#tagged.delete(pathKey(file));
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
    return true;
  }

  dispose(): void {
    for (const { snapshot } of this.#loaded.values()) snapshot.dispose();
  }
}

function isFile(file: string): boolean {
  return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
}
