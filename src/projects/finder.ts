import fs from "node:fs";
import path from "node:path";
import { cached } from "../util/memo.js";
import { isComponent } from "./frameworks.js";
import { pathKey } from "./paths.js";
import { TYPESCRIPT_EXTENSION } from "./source-files.js";
import { getReferences, type ParsedConfig, UnreadableConfig } from "./tsconfig.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];

interface Listing {
  readonly files: ReadonlySet<string>;
  readonly references: readonly string[];
  readonly takesJavaScript: boolean;
}

/** A project that lists a file, or else could take it in through an import. */
export interface Candidate {
  readonly config: string;
  readonly isListed: boolean;
}

/** Finds the project that a file belongs to: the nearest tsconfig, or one that it refers to. */
export class ProjectFinder {
  readonly #parse: (config: string) => ParsedConfig;
  readonly #configsAbove = new Map<string, string[]>();
  readonly #listings = new Map<string, Listing | UnreadableConfig>();

  constructor(parse: (config: string) => ParsedConfig) {
    this.#parse = parse;
  }

  /** The tsconfigs in a folder and in those above it, nearest first. */
  #above(folder: string): string[] {
    return cached(this.#configsAbove, folder, () => {
      const here = CONFIG_NAMES.map((name) => path.join(folder, name)).filter(fs.existsSync);
      const parent = path.dirname(folder);
      return parent === folder ? here : [...here, ...this.#above(parent)];
    });
  }

  #read(config: string): Listing | UnreadableConfig {
    return cached(this.#listings, config, () => {
      try {
        const parsed = this.#parse(config);
        return {
          files: new Set(parsed.fileNames.map(pathKey)),
          references: getReferences(parsed),
          takesJavaScript: parsed.options.allowJs ?? parsed.options.checkJs ?? false,
        };
      } catch (error) {
        if (error instanceof UnreadableConfig) return error;
        throw error;
      }
    });
  }

  hasConfigAbove(file: string): boolean {
    return this.#above(path.dirname(file)).length > 0;
  }

  isReadable(config: string): boolean {
    return !(this.#read(config) instanceof UnreadableConfig);
  }

  /** Best first. It throws on reaching an unreadable tsconfig that may be the file's own. */
  *candidatesFor(file: string): Generator<Candidate, void> {
    for (const root of this.#above(path.dirname(file))) {
      const family = new Set([root]);
      const importers: string[] = [];
      let fault: UnreadableConfig | undefined;
      for (const config of family) {
        const listing = this.#read(config);
        if (listing instanceof UnreadableConfig) {
          fault ??= listing;
          continue;
        }
        const { files, references, takesJavaScript } = listing;
        if (files.has(pathKey(file))) yield { config, isListed: true };
        const isSolution = files.size === 0 && references.length > 0;
        // A listing has no components, so only the loaded project can tell.
        if (
          isComponent(file) ||
          (!isSolution && (takesJavaScript || TYPESCRIPT_EXTENSION.test(file)))
        ) {
          importers.push(config);
        }
        for (const reference of references) family.add(reference);
      }
      for (const config of importers) yield { config, isListed: false };
      if (fault) throw fault;
    }
  }

  /** Lets the unreadable tsconfigs be read again, and gives their names. */
  forgetFaults(): string[] {
    const faults = [...this.#listings.values()].filter((it) => it instanceof UnreadableConfig);
    for (const { config } of faults) this.#listings.delete(config);
    return faults.map(({ config }) => config);
  }

  /** The user may add a tsconfig in a folder that nothing watches. */
  forgetFolders(): void {
    this.#configsAbove.clear();
  }
}
