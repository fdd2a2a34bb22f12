import type * as Sync from "@typescript/native/sync";
import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { BOX_TAG, type CompilerFile } from "../compiler.js";
import { type Host, openInProject } from "./adapter.js";
import { type HeadStart, headStartOn, type Wire } from "./head-start.js";
import type { NativeTypeScript } from "./install.js";
import { Workspace } from "./workspace.js";

interface Channel extends Wire {
  readonly child?: ChildProcess;
  close(): void;
}

/** One checker process. Its library unrefs it, and it ends when this process closes its input. */
export class Session {
  readonly #typescript: NativeTypeScript;
  readonly #api: Sync.API;
  readonly #headStart: HeadStart;
  readonly #linted = new Set<string>();
  #workspace: Workspace;
  /** The last text that differed from the disk. */
  #overlay: Sync.Snapshot | undefined;

  constructor(typescript: NativeTypeScript) {
    this.#typescript = typescript;
    this.#api = new typescript.API({ cwd: process.cwd() });
    this.#headStart = headStartOn(this.#channel);
    this.#workspace = new Workspace(this.#api);
  }

  /** The API has no public way to see or end its process without talking to it. */
  get #channel(): Channel | undefined {
    return (this.#api as { client?: { channel?: Channel } }).client?.channel;
  }

  /** Once Node has seen it end, its descriptors may belong to other files and must not be used. */
  get hasEnded(): boolean {
    const child = this.#channel?.child;
    return (child?.exitCode ?? child?.signalCode ?? null) !== null;
  }

  abandon(): void {
    this.#channel?.close();
  }

  #reload(): void {
    this.#workspace.dispose();
    this.#workspace = new Workspace(this.#api);
  }

  /** The tsconfig of a file on disk, once that project has loaded. */
  configOf(file: string): string | undefined {
    const config = this.#workspace.finder.find(file);
    if (config !== undefined) this.#workspace.load(config);
    return config;
  }

  /** Starts to load a file's project. The function that it returns waits for that. */
  loadAhead(file: string): (() => void) | undefined {
    const config = this.#workspace.finder.find(file);
    return config === undefined ? undefined : this.#workspace.loadAhead(config, this.#headStart);
  }

  /** Has the checker encode a file's tree while the linter is busy with its own. */
  expect(file: string): void {
    const loaded = this.#linted.has(file) ? undefined : this.#workspace.loadedWith(file);
    if (loaded) this.#headStart(loaded.project.program.getSourceFile.gen(file));
  }

  /** A file with the text that the linter holds; nothing if it is in no project. */
  open(file: string, text: string): CompilerFile | undefined {
    this.#overlay?.dispose();
    this.#overlay = undefined;
    // A second look at a file is an edit or a pass of `--fix`, and must see the disk as it is now.
    if (!this.#workspace.refresh(this.#linted.has(file))) this.#reload();
    this.#linted.add(file);

    const { finder } = this.#workspace;
    const config = finder.find(file);
    if (config !== undefined) {
      const { project } = this.#workspace.load(config);
      const saved = project.program.getSourceFile(file);
      // Unlike `text`, this is not kept for as long as the project is.
      if (saved?.originalText === text) return openInProject(project, saved, this.#hostFor(config));
      return this.#openUnsaved(config, file, text, "changed");
    }
    if (fs.existsSync(file)) return undefined;
    // Only the compiler can tell whether some `include` would take a file that was never saved.
    for (const root of finder.configsAbove(path.dirname(file))) {
      for (const candidate of finder.familyOf(root)) {
        const opened = this.#openUnsaved(candidate, file, text, "created");
        if (opened) return opened;
      }
    }
    return undefined;
  }

  #hostFor(config: string, unsaved = ""): Host {
    return {
      api: this.#api,
      enums: this.#typescript.enums,
      headStart: this.#headStart,
      mentionsBoxTag: () =>
        unsaved.includes(`@${BOX_TAG}`) || this.#workspace.mentionsBoxTag(config),
    };
  }

  #openUnsaved(
    config: string,
    file: string,
    text: string,
    change: "changed" | "created",
  ): CompilerFile | undefined {
    this.#overlay?.dispose();
    this.#overlay = this.#workspace.load(config).snapshot.update({
      fileSystem: { kind: "layer", files: { [file]: text } },
      fileNotifications: { [change]: [file] },
      ensurePrograms: true,
    });
    const project = this.#overlay.getConfiguredProject(config);
    const sourceFile = project?.program.getSourceFile(file);
    return project && sourceFile && openInProject(project, sourceFile, this.#hostFor(config, text));
  }
}
