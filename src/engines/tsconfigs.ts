import fs from "node:fs";
import path from "node:path";
import { cached } from "../memo.js";

interface ParsedConfig {
  readonly fileNames: readonly string[];
  readonly projectReferences?: readonly { readonly path: string }[] | undefined;
}

/** What either compiler can say about a tsconfig. */
export interface ConfigReader {
  parse(config: string): ParsedConfig;
  /** Whether the project takes in a file that it does not list, through an import. */
  imports(config: string, file: string): boolean;
}

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

/** One spelling for a path, as compilers use `/` everywhere and some disks ignore case. */
export function pathKey(file: string): string {
  const normal = path.sep === "/" ? file : file.replaceAll("\\", "/");
  return process.platform === "linux" ? normal : normal.toLowerCase();
}

/** Finds the project that a file belongs to: the nearest tsconfig, or one that it refers to. */
export class ProjectFinder {
  readonly #reader: ConfigReader;
  readonly #configsAbove = new Map<string, string[]>();
  readonly #parsed = new Map<string, { files: Set<string>; references: string[] }>();

  constructor(reader: ConfigReader) {
    this.#reader = reader;
  }

  /** The tsconfigs in a folder and in those above it, nearest first. */
  configsAbove(folder: string): string[] {
    return cached(this.#configsAbove, folder, () => {
      const here = CONFIG_NAMES.map((name) => path.join(folder, name)).filter(fs.existsSync);
      const parent = path.dirname(folder);
      return parent === folder ? here : [...here, ...this.configsAbove(parent)];
    });
  }

  #read(config: string): { files: Set<string>; references: string[] } {
    return cached(this.#parsed, config, () => {
      const { fileNames, projectReferences = [] } = this.#reader.parse(config);
      const references = projectReferences
        .map((it) => path.resolve(it.path, it.path.endsWith(".json") ? "" : "tsconfig.json"))
        .filter(fs.existsSync);
      return { files: new Set(fileNames.map(pathKey)), references };
    });
  }

  /** A tsconfig and all that it refers to, each read only when the search gets that far. */
  *familyOf(root: string): Iterable<string> {
    const family = new Set([root]);
    for (const config of family) {
      const { files, references } = this.#read(config);
      if (files.size > 0 || references.length === 0) yield config;
      for (const reference of references) family.add(reference);
    }
  }

  /** The project that has a file, in the family of one tsconfig. */
  findFrom(root: string, file: string): string | undefined {
    for (const config of this.familyOf(root)) {
      if (this.#read(config).files.has(pathKey(file))) return config;
    }
    return [...this.familyOf(root)].find((config) => this.#reader.imports(config, file));
  }

  find(file: string): string | undefined {
    for (const root of this.configsAbove(path.dirname(file))) {
      const config = this.findFrom(root, file);
      if (config !== undefined) return config;
    }
    // The user may answer this by adding a tsconfig, in a folder that nothing watches.
    this.#configsAbove.clear();
    return undefined;
  }
}

/** An empty project is no fault: a solution file has only references. */
export function isConfigFault({ code }: { readonly code: number }): boolean {
  return code !== 18002 && code !== 18003;
}
