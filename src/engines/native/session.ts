import type * as Sync from "@typescript/native/sync";
import fs from "node:fs";
import type { CompilerFile } from "../../compiler/compiler.js";
import { getStats } from "../../projects/disk.js";
import type { Framework } from "../../projects/frameworks.js";
import { openInProject } from "./adapter.js";
import { CheckerProcess } from "./checker.js";
import { withTexts } from "./configs.js";
import { Workspace } from "./workspace.js";

const CLOCK_TICK_MS = 20;

/** Serves a linter that hands over one file at a time, and may stay open while the disk changes. */
export class Session {
  readonly process: CheckerProcess;
  readonly #linted = new Set<string>();
  #workspace: Workspace;
  /** The last text that differed from the disk. */
  #overlay: Sync.Snapshot | undefined;

  constructor(frameworks: readonly Framework[]) {
    this.process = new CheckerProcess(frameworks);
    this.#workspace = new Workspace(this.process);
  }

  #reload(): void {
    this.#workspace.dispose();
    this.#workspace = new Workspace(this.process);
  }

  /** Looks at the disk now, and says if the types that were given out are older. */
  catchUp(): boolean {
    const outcome = this.#workspace.refresh(true);
    if (outcome === "outdated") this.#reload();
    return outcome !== "same";
  }

  /** A file that is in no project may have been made, or moved there, since the projects were read. */
  #findConfig(file: string): string | undefined {
    const config = this.#workspace.configOf(file);
    const changedAt = config === undefined ? getStats(file)?.ctimeMs : undefined;
    if (changedAt === undefined) return config;
    if (changedAt > this.#workspace.createdAt - CLOCK_TICK_MS) this.#reload();
    else this.catchUp();
    return this.#workspace.configOf(file);
  }

  /** A file with the text that the linter holds; nothing if it is in no project. */
  open(file: string, text: string): CompilerFile | undefined {
    this.#overlay?.dispose();
    this.#overlay = undefined;
    // A second look at a file is an edit or a pass of `--fix`, and must see the disk as it is now.
    const isSecondLook = this.#linted.has(file);
    if (this.#workspace.refresh(isSecondLook) === "outdated") this.#reload();
    if (isSecondLook) this.#workspace.forgetFaults();
    this.#linted.add(file);

    const config = this.#findConfig(file);
    if (config !== undefined) {
      const { project, host } = this.#workspace.load(config);
      const saved = project.program.getSourceFile(file);
      this.#workspace.watchImports(file, saved?.imports ?? []);
      // Unlike `text`, this is not kept for as long as the project is.
      if (saved?.originalText === text) return openInProject(project, saved, host);
      return this.#openUnsaved(config, file, text, "changed");
    }
    if (fs.existsSync(file)) return undefined;
    // Only the compiler can tell whether some `include` would take a file that was never saved.
    for (const candidate of this.#workspace.finder.candidatesFor(file)) {
      const opened = this.#openUnsaved(candidate.config, file, text, "created");
      if (opened) return opened;
    }
    return undefined;
  }

  #openUnsaved(
    config: string,
    file: string,
    text: string,
    change: "changed" | "created",
  ): CompilerFile | undefined {
    const { snapshot, host } = this.#workspace.load(config);
    const unsaved = new Map([[file, text]]);
    this.#overlay?.dispose();
    this.#overlay = withTexts(snapshot, config, unsaved, change);
    const project = this.#overlay.getConfiguredProject(config);
    const sourceFile = project?.program.getSourceFile(file);
    return project && sourceFile && openInProject(project, sourceFile, { ...host, unsaved });
  }
}
