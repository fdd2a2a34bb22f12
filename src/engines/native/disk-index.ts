import fs from "node:fs";
import type { FileIndex } from "../../compiler/compiler.js";
import { indexText } from "../../compiler/text-index.js";
import { pathKey } from "../../projects/paths.js";
import { attempt } from "../../util/errors.js";
import { cached } from "../../util/memo.js";

/** The text index of files on disk, which are far quicker to read than their trees are to fetch. */
export class DiskIndex {
  readonly #index = new Map<string, FileIndex>();

  of(file: string): FileIndex {
    const read = (): string => fs.readFileSync(file, "utf8");
    return cached(this.#index, pathKey(file), () => indexText(attempt(read) ?? "", file));
  }

  forget(file: string): void {
    this.#index.delete(pathKey(file));
  }
}
