import fs from "node:fs";
import type { FileIndex } from "../../compiler/compiler.js";
import { indexText } from "../../compiler/text-index.js";
import { pathKey } from "../../projects/paths.js";
import { cached } from "../../util/memo.js";

function getText(file: string): string {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The text index of files on disk, which are far quicker to read than their trees are to fetch. */
export class DiskIndex {
  readonly #index = new Map<string, FileIndex>();

  of(file: string): FileIndex {
    return cached(this.#index, pathKey(file), () => indexText(getText(file), file));
  }

  forget(file: string): void {
    this.#index.delete(pathKey(file));
  }
}
