import fs from "node:fs";
import { cached } from "../memo.js";
import { pathKey } from "../projects/paths.js";
import { BOX_TAG } from "./compiler.js";

/** What the text of files on disk shows, which is far quicker to read than their trees are to fetch. */
export class FileTexts {
  readonly #tagged = new Map<string, boolean>();

  mentionsBoxTag(file: string): boolean {
    return cached(this.#tagged, pathKey(file), () => {
      try {
        return fs.readFileSync(file).includes(`@${BOX_TAG}`);
      } catch {
        return false;
      }
    });
  }

  forget(file: string): void {
    this.#tagged.delete(pathKey(file));
  }
}
