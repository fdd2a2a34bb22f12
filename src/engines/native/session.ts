import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import type * as Sync from "@typescript/native/sync";
import type { CompilerFile } from "../compiler.js";
import { openInProject } from "./adapter.js";
import type { NativeTypeScript } from "./install.js";
import { Workspace } from "./workspace.js";

interface Channel {
  readonly child?: ChildProcess;
  close(): void;
}

/** One checker process. Its library unrefs it, and it ends when this process closes its input. */
export class Session {
  readonly #typescript: NativeTypeScript;
  readonly #api: Sync.API;
  readonly #linted = new Set<string>();
  #workspace: Workspace;
  /** The last text that differed from the disk. */
  #overlay: Sync.Snapshot | undefined;

  constructor(typescript: NativeTypeScript) {
    this.#typescript = typescript;
    this.#api = new typescript.API({ cwd: process.cwd() });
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

  /** A file with the text that the linter holds; nothing if it is in no project. */
  open(file: string, text: string): CompilerFile | undefined {
    this.#overlay?.dispose();
    this.#overlay = undefined;
    // A second look at a file is an edit or a pass of `--fix`, and must see the disk as it is now.
    if (!this.#workspace.refresh(this.#linted.has(file))) this.#reload();
    this.#linted.add(file);

    const { enums } = this.#typescript;
    const config = this.#workspace.finder.find(file);
    const saved = config === undefined ? undefined : this.#workspace.load(config).project;
    const savedFile = saved?.program.getSourceFile(file);
    if (saved && savedFile?.text === text) return openInProject(saved, savedFile, enums);

    const { finder } = this.#workspace;
    // Only the compiler can tell whether some `include` would take a file that was never saved.
    const isNew = config === undefined && !fs.existsSync(file);
    const nearby = isNew ? finder.configsAbove(path.dirname(file)) : [];
    const candidates =
      config === undefined ? nearby.flatMap((it) => [...finder.familyOf(it)]) : [config];
    for (const candidate of candidates) {
      const project = this.#withText(candidate, file, text, isNew);
      const sourceFile = project?.program.getSourceFile(file);
      if (project && sourceFile) return openInProject(project, sourceFile, enums);
    }
    return undefined;
  }

  #withText(config: string, file: string, text: string, isNew: boolean): Sync.Project | undefined {
    this.#overlay?.dispose();
    this.#overlay = this.#workspace.load(config).snapshot.update({
      fileSystem: { kind: "layer", files: { [file]: text } },
      fileNotifications: isNew ? { created: [file] } : { changed: [file] },
      ensurePrograms: true,
    });
    return this.#overlay.getConfiguredProject(config);
  }
}
